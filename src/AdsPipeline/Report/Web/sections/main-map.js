// The map of the damage itself, with every other layer at hand, and the maps of density and risk.
import { mapOf } from '../map/map-figure.js';
import { baseMapTheme, hasBaseMap } from '../themes/base-map.js';
import { damageTheme } from '../themes/damage.js';
import { flightTheme } from '../themes/flight.js';
import {
  backdrop, flownTheme, forestTheme, studyAreaTheme, transectTheme, zoneLayers, zoneTheme,
} from '../themes/ground.js';
import { coreTheme, significantSpotTheme, trendTheme } from '../themes/hot-spots.js';
import { densityScale, densityTheme, riskName, riskRow, riskTheme } from '../themes/surfaces.js';

const comingYear = facts.years[facts.years.length - 1] + 1;

/**
 * From the bottom up. A layer is offered if any year has it.
 * @type {{ key: string, label: string, isOffered: boolean, isOn?: boolean, theme: () => Theme | null }[]}
 */
const LAYERS = [
  { key: 'base', label: 'Base map (online)', isOffered: hasBaseMap, theme: baseMapTheme },
  { key: 'forest', label: 'Forest', isOffered: forestTheme() !== null, isOn: true, theme: forestTheme },
  { key: 'flown', label: 'Area flown', isOffered: facts.has_flown_areas, isOn: true, theme: flownTheme },
  { key: 'density', label: 'Density', isOffered: true, theme: () => densityTheme({ opacity: 0.5 }) },
  { key: 'trends', label: 'Trends', isOffered: data.trend_summary.some(row => !row.reason), theme: trendTheme },
  { key: 'transects', label: 'Transects', isOffered: true, theme: transectTheme },
  { key: 'damage', label: 'Damage', isOffered: true, isOn: true, theme: damageTheme },
  { key: 'cores', label: 'Cores', isOffered: data.cores.length > 0, theme: coreTheme },
  {
    key: 'spots',
    label: 'Significant spots',
    isOffered: data.hot.some(row => row.significant_hotspots > 0),
    theme: significantSpotTheme,
  },
  { key: 'lines', label: `Lines to fly in ${comingYear}`, isOffered: data.flight.length > 0, theme: flightTheme },
  ...zoneLayers().map((layer, index) => (
    { key: `zones-${index}`, label: capital(layer), isOffered: true, isOn: index === 0, theme: () => zoneTheme(index) })),
].filter(layer => layer.isOffered);

const slider = element('input', { id: 'year-slider', type: 'range', min: 0, max: facts.years.length - 1, autocomplete: 'off' });
const sliderYear = element('output', { 'aria-hidden': true });
slider.addEventListener('input', () => choose('year', facts.years[slider.valueAsNumber]));

function showYearOnSlider() {
  slider.valueAsNumber = facts.years.indexOf(view.year);
  slider.setAttribute('aria-valuetext', `${view.year}`);
  sliderYear.textContent = `${view.year}`;
}

const damageFirst = [...LAYERS].reverse().sort((a, b) => Number(b.key === 'damage') - Number(a.key === 'damage'));
const controls = [
  ...(facts.years.length > 1 ? [element('label', { class: 'slider' }, 'Year', slider, sliderYear)] : []),
  choice('Colour by', 'colours', [['agent', 'agent'], ['severity', 'severity']]),
  ...damageFirst.map(({ key, label, isOn = false }) => checkbox(label, `show-${key}`, isOn)),
];

addControls('maps', element('span', { id: 'map-hint', class: 'hint' },
  'Click for details. Keys: arrows move, + and − zoom, Enter reads the centre, N goes to the next largest.'));

/** @param {TrendRow} total */
function damageReading({ features, footprint_ha: hectares, trees }) {
  if (features === 0) return 'None was mapped in this year.';
  if (hectares > 0) return `${count(features, 'mapped feature')} cover${features === 1 ? 's' : ''} ${area(hectares)}.`;
  return `${count(features, 'mapped point')} with no area${trees ? `, and ${count(Math.round(trees), 'tree')}` : ''}.`;
}

figure('maps', 'map-damage', 'damage_observation, damage_total', () => {
  showYearOnSlider();
  const themes = LAYERS.filter(layer => view[`show-${layer.key}`]).map(layer => layer.theme());
  return {
    title: `Mapped damage: ${subject()}`,
    reading: damageReading(chosen(data.trend)[0]),
    ...mapOf([...themes, studyAreaTheme()], { tallest: 640 }),
  };
}, { wide: true, controls, isEager: true });

figure('surfaces', 'map-density', 'density_summary, rasters/density', () => {
  const theme = densityTheme();
  const [summary] = chosen(data.density);
  if (!theme || summary.peak_density === null) return null;
  const { unit, of } = densityScale(summary);
  const overlaps = summary.weight !== 'trees' && summary.peak_density > 1 ? ' Overlapping features each count.' : '';
  const leftOut = summary.features_without_weight === 0 ? '' : ` ${fixed(summary.features_without_weight)} of `
    + `${count(summary.features, 'feature')} have no ${summary.weight === 'trees' ? 'tree count' : 'area'}, and add nothing.`;
  return {
    title: `Density: ${subject()}`,
    reading: `Smoothed over ${distance(summary.radius_m)}, damage peaks at ${rough(of(summary.peak_density))} ${unit}.`,
    ...mapOf([...backdrop(), flownTheme(), theme], { note: `All years share one scale.${overlaps}${leftOut}` }),
  };
});

figure('surfaces', 'map-risk', 'risk_summary, rasters/risk', () => {
  const year = view.ahead ? comingYear : view.year;
  const row = riskRow(year);
  const theme = riskTheme(year);
  if (!row || !theme) return null;
  const mean = row.conditioned_on === 'susceptibility' ? row.mean_susceptibility : row.mean_risk;
  const scale = row.conditioned_on === 'supplied_raster' ? '' : ' out of 100';
  return {
    title: `${riskName(row)}: ${labelOf(row.agent)}, ${year}`,
    reading: `${area(row.at_risk_ha)} are at risk, with a mean ${riskName(row).toLowerCase()} of ${rough(mean)}${scale}.`,
    ...mapOf([...backdrop(), theme]),
  };
});

if (data.risk.some(row => row.year === comingYear)) {
  addControls('surfaces', checkbox(`Risk for ${comingYear}`, 'ahead', false));
}
