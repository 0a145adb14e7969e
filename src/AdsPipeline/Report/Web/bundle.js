// Writes report-bundle.js, report-bundle.css and report-licences.txt to the folder that holds node_modules.
// Report.targets runs it as: node bundle.js FOLDER
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { argv } from 'node:process';

const folder = argv[2];
const modules = join(folder, 'node_modules');

/** @type {typeof import('esbuild')} */
const esbuild = createRequire(join(folder, 'package.json'))('esbuild');

/**
 * The page is passed around by itself, so it carries the licence of each library in it.
 * @param {string} library
 */
function licenceOf(library) {
  const home = join(modules, library);
  const file = readdirSync(home).find(name => /^licen[cs]e/i.test(name));
  if (!file) throw new Error(`${library} has no licence file.`);
  const { version } = JSON.parse(readFileSync(join(home, 'package.json'), 'utf8'));
  return `${library} ${version}\n\n${readFileSync(join(home, file), 'utf8').trim()}\n`;
}

const { outputFiles, metafile } = esbuild.buildSync({
  entryPoints: { 'report-bundle': 'main.js' },
  outdir: folder,
  nodePaths: [modules],
  bundle: true,
  minify: true,
  format: 'iife',
  target: 'es2022',
  legalComments: 'none',
  metafile: true,
  write: false,
});

const bundled = Object.values(metafile.outputs)
  .flatMap(output => Object.keys(output.inputs))
  .flatMap(path => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []);

// plotly.js is under the same MIT licence as fflate. Its file gives only the copyright and the licence's name.
const mit = licenceOf('fflate');
const plotly = `plotly.js\n\nMIT License\n\nCopyright (c) Plotly, Inc.\n\n${mit.slice(mit.indexOf('Permission'))}`;
const licences = [...[...new Set(bundled)].sort().map(licenceOf), plotly];

writeFileSync(join(folder, 'report-licences.txt'), licences.join('\n\n'));
for (const { path, text } of outputFiles) {
  writeFileSync(path, text);
}
