// The results of the report stage's work units, each unpacked when it is first drawn.
import { unpackNumbers } from './packed.js';
import { Raster } from './raster.js';
import { Shapes } from './shapes.js';

/** Shapes of one kind with their facts, as Outlines.cs wrote them. */
export class Outlines {
  /** @type {Shapes | undefined} */
  #shapes;

  /** @type {Record<string, Float64Array>} */
  #values = {};

  /** @param {StoredOutlines} stored */
  constructor(stored) {
    this.stored = stored;
    this.names = stored.names ?? [];
  }

  get shapes() {
    return this.#shapes ??= new Shapes(this.stored.shapes);
  }

  /** @param {string} column */
  values(column) {
    return this.#values[column] ??= unpackNumbers(this.stored.values[column]);
  }

  /**
   * @param {string} column An area in hundredths of a hectare.
   * @param {number} shape
   */
  hectares(column, shape) {
    return this.values(column)[shape] / 100;
  }
}

/** @typedef {{ rasters: Raster[], outlines: Outlines[], stored: StoredMap }} MapFile */

/** @type {Map<string, MapFile>} */
const files = new Map();

/**
 * @param {string | number} name Such as 2020, "damage 2020", "risk 2020" or "base map".
 * @returns {MapFile}
 */
export function mapFile(name) {
  const known = files.get(`${name}`);
  if (known) return known;

  const text = document.querySelector(`script[data-map="${name}"]`)?.textContent;
  /** @type {StoredMap} */
  const stored = JSON.parse(text ?? '{}');
  const file = {
    rasters: (stored.layers ?? []).map(layer => new Raster(layer)),
    outlines: (stored.outlines ?? []).map(outlines => new Outlines(outlines)),
    stored,
  };
  if (text) files.set(`${name}`, file);
  return file;
}

/** @type {(file: string | number, kind: string, agent?: string) => Raster | undefined} */
export const rasterOf = (file, kind, agent) =>
  mapFile(file).rasters.find(({ stored }) => stored.kind === kind && stored.agent === agent);

/** @type {(file: string | number, kind: string, agent?: string) => Outlines | undefined} */
export const outlinesOf = (file, kind, agent) =>
  mapFile(file).outlines.find(({ stored }) => stored.kind === kind && stored.agent === agent);
