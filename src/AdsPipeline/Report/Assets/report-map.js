// The maps of damage, hot spots, density and risk, over forest cover and transects.
'use strict';

const FOREST = '#d3e0d0', HOT = '#b2182b', TRANSECT = '#59655e', RISK = ['#bcd4ea', '#8fb4d9', '#8c96c6', '#8c6bb1', '#88419d', '#4d004b'];
const comingYear = facts.years.at(-1) + 1;
const forest = layerOf('base map', 'forest');
const frameRings = baseMap.transects.flatMap(transect => transect.rings);
const stripWidth = Math.sqrt(home.width * home.height) / home.leastZoom / 2 / baseMap.transects.length;

const withOpacity = (colour, opacity) => colour + Math.round(255 * opacity).toString(16).padStart(2, '0');
const squareOf = layer => `${distance(layer.grid.cell_size)} square`;

/** The risk maps are of the chosen agent or, for all damage, of the first that has any. */
function riskOf(year, agent = view.agent) {
  const rows = data.risk.filter(row => row.year === year && row.conditioned_on !== 'none');
  const row = ofAgent(rows, agent)[0] ?? (agent === 'all' ? rows[0] : undefined);
  return { row, layer: row && layerOf(`risk ${year}`, 'risk', row.agent) };
}

function unpackMaps({ year, agent, ahead }) {
  const ofSurvey = mapFile(year).layers.filter(layer => (layer.agent ?? agent) === agent);
  return Promise.all([forest, ...ofSurvey, riskOf(ahead ? comingYear : year, agent).layer].map(layer => layer?.unpack()));
}

/** The `map` and `legend` of a figure. `describe` gives the first line under the pointer, or nothing where there is nothing to say. */
function mapOf({ layer, classes, colourOf = classes?.colourOf, describe, keys = [], traces = [], annotations = [], isSurvey }) {
  const unflown = isSurvey && layerOf(view.year, 'unflown');
  const transects = metresPerPixel => outlines(view.transects ? frameRings : [], {
    // Close lines would grey the whole map.
    line: { color: withOpacity(TRANSECT, Math.min(0.5, 0.012 * stripWidth / metresPerPixel + 0.02)), width: 1 },
  });
  const map = {
    annotations,
    // Plotly takes images in one place for the same image, so each lies a millimetre from the last.
    images: metresPerPixel => [
      forest?.image(share => withOpacity(FOREST, share)), unflown && unflown.image(share => withOpacity('#777777', 0.3 * share)),
      layer?.image(colourOf, ['damage', 'hotspots'].includes(layer.kind) ? metresPerPixel : 0),
    ].filter(Boolean).map((image, i) => ({ ...image, x: image.x + i / 1000 })),
    traces: scale => [transects(scale), outlines(baseMap.study_area, { line: { color: INK, width: 1 } }), ...traces],
    describe: (x, y) => {
      const transect = transectAt(x, y), missed = unflown ? unflown.valueAt(x, y) : 0;
      return [
        missed === 1 && !layer?.codeAt(x, y) ? 'Not flown' : describe(x, y, transect), missed === 0.5 && 'Partly flown',
        (transect ? `Transect ${transect.id}` : 'Outside the frame')
          + (forest?.codeAt(x, y) ? ` · about ${percent(forest.valueAt(x, y))} forest` : ''),
      ];
    },
  };
  const common = [
    forest && ['Forest', FOREST], unflown && ['Not flown', NOT_FLOWN], view.transects && ['Transects', lineKey(PALE)],
    baseMap.study_area.length && ['Study area', lineKey(INK)],
  ];
  return { map, legend: legendOf(classes, [...keys, ...common.filter(Boolean)]) };
}

addControls('maps',
  element('span', { id: 'map-hint', class: 'hint' }, 'Point for values. Drag or use the arrow keys to move; double-click, + or − to zoom.'),
  checkbox('Transects', 'transects', true));

figure('maps', 'map-damage', 'damage_observation, damage_total', () => {
  const layer = layerOf(view.year, 'damage', view.agent), [total] = chosen(data.trend);
  const breaks = [0, 0.02, 0.05, 0.1, 0.25, 0.5];
  const classes = layer && classesOf(`Share of each ${squareOf(layer)} (%)`, breaks, HEAT, share => rough(100 * share));
  const areaOf = share => `${rough(toArea(share * layer.grid.cell_size ** 2 / 1e4))} ${AREA}`;
  const describe = (x, y) => (layer?.codeAt(x, y)
    ? `${layer.wordsAt(x, y, areaOf)} mapped\nin this ${squareOf(layer)}`
    : 'No damage mapped');
  return {
    title: `Mapped damage: ${subject()}`,
    reading: total.features
      ? `${count(total.features, 'mapped feature')} cover${total.features === 1 ? 's' : ''} ${area(total.footprint_ha)}.`
      : 'None was mapped in this year.',
    ...mapOf({ layer, classes, describe, isSurvey: true }),
  };
});

const CONDITIONS = {
  modelled_risk: 'the modelled risk', susceptibility: 'stand susceptibility', supplied_raster: 'the supplied risk',
  forest_share: 'forest cover',
};

figure('maps', 'map-hotspots', 'hotspot, hotspot_summary', () => {
  const layer = layerOf(view.year, 'hotspots', view.agent), [summary] = chosen(data.hot), spots = chosen(facts.spots);
  if (!layer) return null;
  const annotations = spots.map(({ x, y, hotspot_id: id }) => ({
    x, y, text: String(id), ax: -20, ay: -18, arrowhead: 0, arrowwidth: 1, arrowcolor: INK, bgcolor: '#fff', bordercolor: INK,
    width: 11, font: { size: 11, color: INK, family: 'sans-serif', weight: 700 },
  }));
  const describe = (x, y) => {
    const share = layer.valueAt(x, y);
    return share === 0 ? 'No hot spot' : share === 1 ? 'Hot spot' : `Hot spot on about ${percent(share)}\nof this ${squareOf(layer)}`;
  };
  return {
    title: `Hot spots: ${subject()}`,
    reading: `Damage is denser than ${CONDITIONS[summary.conditioned_on] ?? 'chance'} would explain on ${area(summary.hot_area_ha)}, `
      + `in ${count(summary.hotspots, 'hot spot')}. The largest are numbered.`,
    ...mapOf({
      layer, colourOf: share => withOpacity(HOT, 0.3 + 0.7 * share), describe, annotations, isSurvey: true,
      keys: [[`Hot spot (p ≤ ${summary.alpha})`, HOT]],
    }),
  };
});

/** Hectares a hectare are a share, and read the same in acres. */
function densityScale(summary) {
  return summary.weight === 'trees'
    ? { unit: `trees per ${ONE_AREA}`, of: density => density / facts.area.per_hectare }
    : { unit: `${AREA} per 100 ${AREA}`, of: density => density * 100 };
}

figure('maps', 'map-density', 'density_summary, rasters/density', () => {
  const layer = layerOf(view.year, 'density', view.agent), [summary] = chosen(data.density);
  if (!layer) return null;
  const { unit, of } = densityScale(summary);
  const peakOfAllYears = of(Math.max(...ofAgent(data.density).map(row => row.peak_density)));
  const breaks = breaksBetween(peakOfAllYears / 200, peakOfAllYears, HEAT.length);
  const classes = classesOf(`Density (${unit})`, breaks, HEAT);
  const colourOf = value => (value > layer.decode(1) && classes.colourOf(of(value))) || FAINT;
  const describe = (x, y) => (layer.codeAt(x, y)
    ? `${layer.wordsAt(x, y, value => rough(of(value)))} ${unit}\nthe mean of this ${squareOf(layer)}`
    : `None within ${distance(summary.radius_m)}`);
  return {
    title: `Density: ${subject()}`,
    reading: `Smoothed over ${distance(summary.radius_m)}, damage peaks at ${rough(of(summary.peak_density))} ${unit}.`
      + (chosen(data.hot)[0].hotspots ? '' : ' There is no hot spot.'),
    note: `All years share one scale.${summary.weight !== 'trees' && summary.peak_density > 1 ? ' Overlapping features each count.' : ''}`,
    ...mapOf({ layer, classes, colourOf, describe, isSurvey: true, keys: [['Less', FAINT]] }),
  };
});

figure('maps', 'map-risk', 'risk_summary, rasters/risk', () => {
  const year = view.ahead ? comingYear : view.year, { row, layer } = riskOf(year);
  if (!layer) return null;
  const isRating = row.conditioned_on !== 'supplied_raster', name = row.conditioned_on === 'susceptibility' ? 'Susceptibility' : 'Risk';
  const breaks = [0, 0.05, 0.1, 0.2, 0.4, 0.6].map(share => share * (isRating ? 100 : row.max_risk));
  const classes = classesOf(`${name} (${isRating ? '0 to 100' : 'as supplied'})`, breaks, RISK);
  const mean = row.conditioned_on === 'susceptibility' ? row.mean_susceptibility : row.mean_risk;
  const describe = (x, y) =>
    (layer.codeAt(x, y) ? `${layer.wordsAt(x, y, rough)}\nthe mean of this ${squareOf(layer)}` : 'Not at risk, or unknown');
  return {
    title: `${name}: ${labelOf(row.agent)}, ${year}`,
    reading: `${area(row.at_risk_ha)} are at risk, with a mean ${name.toLowerCase()} of ${rough(mean)}${isRating ? ' out of 100' : ''}.`,
    ...mapOf({ layer, classes, describe }),
  };
});

if (data.risk.length) addControls('maps', checkbox(`Risk for ${comingYear}`, 'ahead', false));
