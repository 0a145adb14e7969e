// Where most of the damage is, whether any place is more clustered than chance, and how places change.
import { mapOf } from '../map/map-figure.js';
import { damageTheme } from '../themes/damage.js';
import { backdrop, flownTheme, withZone } from '../themes/ground.js';
import {
  coreTheme, HOT, hotCellTheme, pText, significantSpotTheme, TRENDS, trendTheme,
} from '../themes/hot-spots.js';

/** @type {Record<string, string | undefined>} */
const CHANCE = {
  modelled_risk: 'Chance means damage scattered in proportion to the modelled risk.',
  susceptibility: 'Chance means damage scattered in proportion to stand susceptibility.',
  supplied_raster: 'Chance means damage scattered in proportion to the supplied risk.',
  forest_share: 'Chance means damage scattered over the forest, host trees or not.',
  study_area: 'Chance means damage scattered over the study area, forest or not.',
  surveyed_area: 'Chance means damage scattered over the area flown, forest or not.',
  data_extent: 'Chance means damage scattered over the box around the data, so a spot may only show '
    + 'where the host grows or where the aircraft flew.',
};

/** @param {CoreRow} row */
const whatCoresHold = row => (row.basis === 'trees' ? 'the trees counted' : 'the mapped damage');

figure('hotspots', 'map-cores', 'damage_core', () => {
  const [cores] = chosen(data.cores);
  const theme = coreTheme({ isSubject: true });
  if (!cores || !theme) return null;
  const [{ weight, features, features_without_weight: uncounted }] = chosen(data.density);
  const leftOut = cores.basis === 'trees' && weight === 'trees' && uncounted > 0
    ? ` ${fixed(uncounted)} of ${count(features, 'feature')} have no tree count, and take no part.`
    : '';
  const note = 'Cores are the smallest ground that holds half of the smoothed damage. '
    + 'Even scattered damage has them, so they are no evidence of clustering.' + leftOut;
  return {
    title: `Where most of the damage lies: ${subject()}`,
    reading: `${count(cores.cores, 'core')} on ${area(cores.area_ha)} hold${cores.cores === 1 ? 's' : ''} `
      + `${percent(Math.min(1, cores.share))} of ${whatCoresHold(cores)}.`,
    ...mapOf([...backdrop(), flownTheme(), damageTheme({ isBackdrop: true }), theme], { note }),
  };
});

/** @param {HotRow} summary */
const canTell = summary => summary.hot_share !== null && summary.randomizations >= facts.least_randomizations;

/** @param {HotRow} summary */
function spotFinding(summary) {
  const { significant_hotspots: spots, significant_area_ha: hectares } = summary;
  if (!canTell(summary)) return `${count(summary.randomizations, 'randomization')} cannot tell a cluster from chance.`;
  if (spots === 0) return 'The test finds no place more clustered than chance.';
  return `${count(spots, 'spot')} on ${area(hectares)} ${spots === 1 ? 'is' : 'are'} more clustered than chance.`;
}

/** @param {HotRow} summary */
function spotReading(summary) {
  const { hot_share: share, expected_hot_share: expected } = summary;
  const byChance = expected === null ? '' : `; chance alone would give about ${percent(expected)}`;
  return `${spotFinding(summary)} Of the cells tested, ${percent(share ?? 0)} are hot${byChance}.`;
}

figure('hotspots', 'map-hotspots', 'hotspot, hotspot_summary', () => {
  const [summary] = chosen(data.hot);
  if (!summary?.hotspots) return null;
  const unsteady = summary.randomizations_needed
    ? ` Another seed could change which spots are significant: use ${fixed(summary.randomizations_needed)} randomizations.`
    : '';
  const unflown = summary.assumes_all_flown ? ' The test assumes that all the ground was flown.' : '';
  const themes = [...backdrop(), flownTheme(), hotCellTheme(), significantSpotTheme({ isSubject: true })];
  return {
    title: `The test against chance: ${subject()}`,
    reading: spotReading(summary),
    ...mapOf(themes, { note: `${CHANCE[summary.conditioned_on] ?? ''}${unflown}${unsteady}` }),
  };
});

figure('hotspots', 'core-largest', 'damage_core', () => {
  const rows = chosen(data.largest_cores);
  const [cores] = chosen(data.cores);
  if (rows.length === 0) return null;
  const share = percent(Math.min(1, sum(rows.map(row => row.share))));
  return {
    title: `The largest cores: ${subject()}`,
    reading: `${rows.length === 1 ? 'This holds' : 'These hold'} ${share} of ${whatCoresHold(cores)}. The numbers are on the map.`,
    table: {
      columns: ['No.', 'Densest at', `Area (${AREA})`, 'Share of damage'],
      labels: 2,
      rows: rows.map(row => [row.core_id, withZone(placeOf(row), row), amount(toArea(row.area_ha)), percent(row.share)]),
    },
  };
});

/** @param {{ latitude: number, longitude: number }} place */
const placeOf = ({ latitude, longitude }) =>
  `${Math.abs(latitude).toFixed(3)}°${latitude < 0 ? 'S' : 'N'}, ${Math.abs(longitude).toFixed(3)}°${longitude < 0 ? 'W' : 'E'}`;

figure('hotspots', 'hot-largest', 'hotspot', () => {
  const spots = chosen(facts.spots);
  if (spots.length === 0) return null;
  const all = chosen(data.hot)[0].significant_hotspots;
  return {
    title: `Significant spots: ${subject()}`,
    reading: `${all > spots.length ? `The ${spots.length} largest of ${all}. ` : ''}`
      + 'The p-value is how often scattered damage gives so strong a spot anywhere on the map.',
    table: {
      columns: ['No.', 'Around', `Area (${AREA})`, 'p-value'],
      labels: 2,
      rows: spots.map(spot => [spot.hotspot_id, withZone(spot.place, spot), amount(toArea(spot.area_ha)), pText(spot.p_value)]),
    },
  };
});

figure('hotspots', 'map-trends', 'cell_trend, cell_trend_summary', () => {
  const [summary] = ofAgent(data.trend_summary);
  const theme = trendTheme({ isSubject: true });
  if (!summary || !theme) return null;
  const note = 'A cell is hot when it and its neighbours have much more damage than the mean of all cells and years. '
    + 'The classes describe the record and are no test: scattered damage gets them too.'
    + (summary.assumes_all_flown ? ' Years with no record of what was flown count as flown whole.' : '');
  /** @param {number | null} hectares */
  const text = hectares => area(hectares ?? 0);
  return {
    title: `Emerging, persisting and fading: ${labelOf(view.agent)}, ${summary.first_year} to ${summary.last_year}`,
    reading: `${text(summary.emerging_ha)} are emerging, ${text(summary.persistent_ha)} persistent, `
      + `${text(summary.recurring_ha)} hot on and off, and ${text(summary.fading_ha)} fading.`,
    ...mapOf([...backdrop(), theme], { note }),
    numbers: () => ({
      columns: ['Class', 'Counted as', 'Meaning'],
      labels: 3,
      rows: [...TRENDS].map(([name, { group, meaning }]) => [capital(name), group, meaning]),
    }),
  };
});

figure('hotspots', 'hot-trend', 'hotspot_summary', () => {
  const rows = ofAgent(data.hot).filter(canTell);
  if (rows.length < 2 || !rows.some(row => row.hotspots)) return null;
  const significant = rows.filter(row => row.significant_hotspots > 0);
  const others = rows.filter(row => !row.significant_hotspots);
  /** @type {(name: string, some: HotRow[], colour: string) => Series} */
  const bars = (name, some, colour) =>
    seriesOf(name, some, row => row.year, row => toPercent(row.hot_share), { ...barStyle(colour), width: 0.7 });
  const chance = seriesOf('What chance would give', rows, row => row.year, row => toPercent(row.expected_hot_share), {
    mode: 'markers',
    marker: { color: INK, symbol: 'diamond', size: 9, line: { color: '#fff', width: 1 } },
  });
  const series = [bars('Years with a significant spot', significant, HOT), bars('Years without', others, PALE), chance];
  return {
    title: `Hot share against chance: ${labelOf(view.agent)}`,
    reading: `${significant.length} of ${rows.length} years ${significant.length === 1 ? 'has' : 'have'} a significant spot. `
      + 'Scattered damage would have one in about 1 year of 20.',
    note: `${CHANCE[rows[rows.length - 1].conditioned_on] ?? ''} ${PARTIAL_NOTE ?? ''}`,
    chart: {
      x: yearAxis(),
      y: { ...percentAxis('Hot cells among those tested'), format: (/** @type {number} */ value) => fixed(value, 2) },
      layout: { barmode: 'overlay' },
      series: series.filter(one => one.y.some(value => value !== null)),
    },
  };
});
