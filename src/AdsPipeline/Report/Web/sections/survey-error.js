// Density with and without correction for survey error: Nelson, Boots and Wulder (2006), figs. 5 and 6.
import { rasterLayer } from '../map/layers.js';
import { mapOf, newCamera } from '../map/map-figure.js';
import { rasterOf } from '../map/map-files.js';
import { backdrop } from '../themes/ground.js';
import { densityScale, densityTheme } from '../themes/surfaces.js';

const LOWER = ['#d1e5f0', '#92c5de', '#4393c3', '#053061'];
const HIGHER = ['#fddbc7', '#f4a582', '#d6604d', '#67001f'];

/** Totals that differ by less than this share are called the same. */
const NO_CHANGE = 0.005;
const HISTOGRAM_BINS = 20;

const camera = newCamera();

/** @param {UncertaintyRow} row */
function totalText(row, weight = row.recorded_weight) {
  return chosen(data.density)[0].weight === 'trees' ? count(Math.round(weight), 'tree') : area(weight);
}

figure('correction', 'map-recorded', 'rasters/density, density_uncertainty', () => {
  const [row] = chosen(data.uncertainty);
  const theme = row && densityTheme();
  if (!theme) return null;
  return {
    title: `Density as recorded: ${subject()}`,
    reading: `The survey taken at its word: ${totalText(row)} in all.`,
    ...mapOf([...backdrop(), theme], { camera }),
  };
});

figure('correction', 'map-corrected', 'rasters/density_mean, density_uncertainty', () => {
  const [row] = chosen(data.uncertainty);
  const theme = row && densityTheme({ kind: 'corrected' });
  if (!theme) return null;
  const counts = row.count_error === 'none' ? 'Counts stay as recorded.' : 'Its count is redrawn from the ground checks.';
  const note = `In each, every point moves by up to ${distance(row.position_error_m)} along each axis. `
    + `${counts} Polygons stay as mapped.`;
  return {
    title: `Density corrected for survey error: ${subject()}`,
    reading: `The mean of ${fixed(row.realisations)} simulated surveys: ${totalText(row, row.mean_weight)} in all.`,
    ...mapOf([...backdrop(), theme], { camera, note }),
  };
});

/**
 * One sign of the difference.
 * @param {'lower' | 'higher'} side
 * @param {number[]} breaks
 * @returns {Theme | null}
 */
function differenceTheme(side, breaks) {
  const raster = rasterOf(view.year, side, view.agent);
  if (!raster) return null;
  const { unit, of } = densityScale(chosen(data.density)[0]);
  const colours = side === 'lower' ? LOWER : HIGHER;
  const classes = classesOf(`${capital(side)} by (${unit})`, breaks, colours);
  return {
    classes,
    layers: () => [rasterLayer(raster, value => classes.colourOf(of(value)) ?? colours[0])],
    at: place => (raster.codeAt(place)
      ? [{
        title: `${capital(side)} when corrected`,
        details: [['By', `${raster.wordsAt(place, value => rough(of(value)))} ${unit}`]],
      }]
      : []),
  };
}

figure('correction', 'map-difference', 'rasters/density_difference, density_uncertainty', () => {
  const [row] = chosen(data.uncertainty);
  const peak = Math.max(...['lower', 'higher'].map(side => rasterOf(view.year, side, view.agent)?.stored.top ?? 0));
  if (!row || peak === 0) return null;
  const shownPeak = densityScale(chosen(data.density)[0]).of(peak);
  const breaks = [0, ...breaksBetween(shownPeak / 30, shownPeak, LOWER.length - 1)];
  const change = row.mean_weight / row.recorded_weight - 1;
  return {
    title: `Corrected less recorded: ${subject()}`,
    reading: Math.abs(change) >= NO_CHANGE
      ? `The correction ${change < 0 ? 'lowers' : 'raises'} the total by ${percent(Math.abs(change))}.`
      : 'The correction leaves the total about the same.',
    ...mapOf([...backdrop(), differenceTheme('higher', breaks), differenceTheme('lower', breaks)], { camera }),
  };
});

figure('correction', 'field-errors', 'density_field_cell', () => {
  const [row] = chosen(data.field_errors);
  if (!row) return null;
  const { unit, of } = densityScale({ weight: 'trees' });
  const recorded = row.recorded.map(of);
  const corrected = row.corrected.map(of);
  const both = [...recorded, ...corrected];
  const range = most(both, value => value) - most(both, value => -value);
  const width = range > 0 ? breaksBetween(range / 100, 2 * range / HISTOGRAM_BINS, 3)[2] : 1;

  /** @type {(name: string, errors: number[], colour: string) => Series} */
  function histogram(name, errors, colour) {
    const bins = errors.map(error => Math.round(error / width));
    const filled = [...new Set(bins)].sort((a, b) => a - b);
    return seriesOf(name, filled, bin => bin * width, bin => bins.filter(one => one === bin).length, barStyle(colour));
  }

  /** @param {number[]} errors */
  const meanGap = errors => rough(sum(errors.map(Math.abs)) / errors.length);
  return {
    title: `Ground counts less each density: ${subject()}`,
    reading: `In ${count(recorded.length, 'cell')} with a ground count, the mean gap is ${meanGap(recorded)} ${unit} as recorded, `
      + `and ${meanGap(corrected)} corrected.`,
    note: 'Left of zero, the density is above the ground count. Smoothing spreads a count over many cells, so neither can match it.',
    chart: {
      x: { title: `Ground count less density (${unit})`, format: rough },
      y: { title: 'Cells', format: fixed },
      height: 420,
      series: [histogram('As recorded', recorded, PALE), histogram('Corrected', corrected, GREEN)],
    },
  };
});
