// Density and risk.
import { rasterLayer, withOpacity } from '../map/layers.js';
import { rasterOf } from '../map/map-files.js';

const RISK = ['#bcd4ea', '#8fb4d9', '#8c96c6', '#8c6bb1', '#88419d', '#4d004b'];

/**
 * Hectares a hectare are a share, and read the same in acres.
 * @param {{ weight: string }} summary
 * @returns {{ unit: string, of: (density: number) => number }}
 */
export const densityScale = summary => (summary.weight === 'trees'
  ? { unit: `trees per ${ONE_AREA}`, of: density => density / facts.area.per_hectare }
  : { unit: `${AREA} per 100 ${AREA}`, of: density => density * 100 });

/**
 * All years share one scale.
 * @param {{ kind?: string, agent?: string, opacity?: number }} [options]
 * @returns {Theme | null}
 */
export function densityTheme({ kind = 'density', agent = view.agent, opacity = 1 } = {}) {
  const raster = rasterOf(view.year, kind, agent);
  const years = ofAgent(data.density, agent);
  if (!raster) return null;
  const { unit, of } = densityScale(years[0]);
  const peak = of(Math.max(...years.map(row => row.peak_density ?? 0)));
  const classes = classesOf(`Density (${unit})`, breaksBetween(peak / 200, peak, HEAT.length), HEAT);
  /** @param {number} value */
  const colourOf = value => (value > raster.decode(1) && classes.colourOf(of(value))) || FAINT;
  return {
    classes,
    keys: [['Less dense', FAINT]],
    layers: () => [rasterLayer(raster, value => withOpacity(colourOf(value), opacity))],
    at: place => [raster.codeAt(place)
      ? {
        title: 'Density',
        details: [['Mean', `${raster.wordsAt(place, value => rough(of(value)))} ${unit}`], ['Over', `this ${raster.square}`]],
      }
      : { title: `Nothing counted within ${distance(years[0].radius_m)}` }],
  };
}

/**
 * The chosen agent's or, for all damage, that of the first agent with any.
 * @param {number} year
 */
export function riskRow(year) {
  const rows = data.risk.filter(row => row.year === year && row.conditioned_on !== 'none');
  return ofAgent(rows)[0] ?? (view.agent === 'all' ? rows[0] : undefined);
}

/** @param {RiskRow} row */
export const riskName = row => (row.conditioned_on === 'susceptibility' ? 'Susceptibility' : 'Risk');

/**
 * @param {number} year
 * @returns {Theme | null}
 */
export function riskTheme(year) {
  const row = riskRow(year);
  const raster = row && rasterOf(`risk ${year}`, 'risk', row.agent);
  if (!raster) return null;
  const isRating = row.conditioned_on !== 'supplied_raster';
  const breaks = [0, 0.05, 0.1, 0.2, 0.4, 0.6].map(share => share * (isRating ? 100 : row.max_risk));
  const classes = classesOf(`${riskName(row)} (${isRating ? '0 to 100' : 'as supplied'})`, breaks, RISK);
  return {
    classes,
    layers: () => [rasterLayer(raster, value => classes.colourOf(value) ?? RISK[0])],
    at: place => [raster.codeAt(place)
      ? { title: riskName(row), details: [['Mean', raster.wordsAt(place, rough)], ['Over', `this ${raster.square}`]] }
      : { title: 'Not at risk, or unknown' }],
  };
}
