// Cores, the spots and cells of the hot-spot test, and the cells' trends.
import { MultiPolygon } from 'ol/geom.js';
import {
  innerPoint, labelStyle, manyShapesLayer, outlineLayer, outlineStyle, rasterLayer, withOpacity,
} from '../map/layers.js';
import { outlinesOf, rasterOf } from '../map/map-files.js';

export const HOT = '#b2182b';
const CORE = '#5e3c99';
const PALE_HOT = '#f2b3a5';

/** As many as the table of the largest cores lists. */
const NUMBERED_CORES = 5;

/** In the legend's order. The groups are those of cell_trend_summary. */
export const TRENDS = new Map([
  ['new', { colour: '#e7298a', group: 'Emerging', meaning: 'Hot in the latest survey, and never before' }],
  ['consecutive', { colour: '#f46d43', group: 'Emerging', meaning: 'Hot in the last surveys running, and never before' }],
  ['intensifying', { colour: '#67001f', group: 'Emerging', meaning: 'Hot in nine surveys of ten, and rising' }],
  ['persistent', { colour: '#c51b29', group: 'Persistent', meaning: 'Hot in nine surveys of ten, with no clear rise or fall' }],
  ['sporadic', { colour: '#f5b82e', group: 'On and off', meaning: 'Hot in the latest survey, and on and off before' }],
  ['oscillating', { colour: '#8c6bb1', group: 'On and off', meaning: 'Hot in the latest survey, but cold in an earlier one' }],
  ['diminishing', { colour: '#b07a63', group: 'Fading', meaning: 'Hot in nine surveys of ten, but falling' }],
  ['historical', { colour: '#6f6f6f', group: 'Fading', meaning: 'Hot in nine surveys of ten, but not in the latest' }],
  ['cold', { colour: '#8fb9dd', group: '', meaning: 'Less damaged than the ground at large' }],
]);

/** @param {string} name A trend_class. The cold classes share one colour. */
const shownClass = name => (name.endsWith('_cold') ? 'cold' : name);

/** @param {number} p */
export const pText = p => (p < 0.001 ? 'under 0.001' : p.toFixed(3));

/**
 * @param {{ isSubject?: boolean }} [options]
 * @returns {Theme | null}
 */
export function coreTheme({ isSubject = false } = {}) {
  const outlines = outlinesOf(view.year, 'cores', view.agent);
  if (!outlines) return null;
  const border = outlineStyle({ line: CORE, width: 1.6, fill: withOpacity(CORE, isSubject ? 0.3 : 0.08) });

  /** @type {import('ol/style/Style.js').StyleFunction} */
  const style = feature => {
    const id = outlines.values('id')[Number(feature.getId())];
    const geometry = feature.getGeometry();
    if (!isSubject || id > NUMBERED_CORES || !(geometry instanceof MultiPolygon)) return border;
    return [border, labelStyle(`${id}`, INK, innerPoint(geometry))];
  };

  /** @param {number} shape */
  const finding = shape => ({
    title: `Core ${outlines.values('id')[shape]}`,
    details: [
      ['Area', area(outlines.hectares('area', shape))],
      ['Holds', `${percent(outlines.values('share')[shape] / 1e6)} of the damage`],
    ],
    geometry: outlines.shapes.geometry(shape),
  });
  return {
    isSubject,
    keys: [['Cores', withOpacity(CORE, 0.55)]],
    layers: () => [outlineLayer(outlines, style)],
    at: place => outlines.shapes.at(place, 0).map(finding),
    largest: stop => (stop < outlines.shapes.count ? finding(stop) : undefined),
  };
}

/**
 * @param {{ isSubject?: boolean }} [options]
 * @returns {Theme | null}
 */
export function significantSpotTheme({ isSubject = false } = {}) {
  const outlines = outlinesOf(view.year, 'spots', view.agent);
  if (!outlines) return null;
  const style = outlineStyle({ line: HOT, width: 1.8, fill: withOpacity(HOT, isSubject ? 0.6 : 0.1) });
  /** @param {number} shape */
  const finding = shape => ({
    title: `Significant spot ${outlines.values('id')[shape]}`,
    details: [
      ['Area', area(outlines.hectares('area', shape))],
      ['p-value', pText(outlines.values('p')[shape] / 1e6)],
    ],
    geometry: outlines.shapes.geometry(shape),
  });
  return {
    isSubject,
    keys: [['Significant spots (p ≤ 0.05)', HOT]],
    layers: () => [outlineLayer(outlines, style)],
    at: place => outlines.shapes.at(place, 0).map(finding),
    largest: stop => (stop < outlines.shapes.count ? finding(stop) : undefined),
  };
}

/** @returns {Theme | null} */
export function hotCellTheme() {
  const raster = rasterOf(view.year, 'hotspots', view.agent);
  if (!raster) return null;
  return {
    keys: [['Hot cells, some by chance', PALE_HOT]],
    layers: () => [rasterLayer(raster, share => withOpacity(PALE_HOT, 0.4 + 0.6 * share))],
    at: place => (raster.codeAt(place) ? [{ title: `Hot cells in this ${raster.square}` }] : []),
  };
}

/**
 * @param {{ isSubject?: boolean }} [options]
 * @returns {Theme | null}
 */
export function trendTheme({ isSubject = false } = {}) {
  const outlines = outlinesOf('trends', 'trends', view.agent);
  if (!outlines) return null;
  const shown = outlines.names.map(shownClass);
  /** @param {number} shape */
  const classOf = shape => outlines.values('class')[shape];
  /** @param {number} shape */
  const lookOf = shape => TRENDS.get(shown[classOf(shape)]) ?? { colour: PALE, meaning: '' };
  /** @param {number} shape */
  const finding = shape => ({
    title: `Trend: ${outlines.names[classOf(shape)].replace('_', ' ')}`,
    details: [
      ['Meaning', lookOf(shape).meaning],
      ['Last flown', `${outlines.values('last_year')[shape]}`],
    ],
    geometry: outlines.shapes.geometry(shape),
  });
  return {
    isSubject,
    keys: [...TRENDS].filter(([name]) => shown.includes(name))
      .map(([name, { colour }]) => [isSubject ? capital(name) : `Trend: ${name}`, colour]),
    layers() {
      const cells = [...outlines.values('class').keys()];
      const layer = manyShapesLayer(outlines.shapes, cells, shape => lookOf(shape).colour, { opacity: 1 });
      layer.setOpacity(isSubject ? 0.9 : 0.5);
      return [layer];
    },
    at: place => outlines.shapes.at(place, 0).slice(0, 1).map(finding),
  };
}
