// How damage lies along the frame's transects.
'use strict';

const transectIds = data.transects.map(row => row.transect_id);
const transectAxis = () => ({
  title: `Transect, ${facts.axis}`, range: [transectIds[0] - 0.5, transectIds.at(-1) + 0.5], showgrid: false, zeroline: false,
});
const stripsOf = row => row.ha.map((ha, i) => ({ year: row.year, id: transectIds[i], ha }));

figure('pattern', 'heat', 'transect_damage', () => {
  const years = ofAgent(data.strips), cells = years.flatMap(stripsOf), peak = most(cells, cell => cell.ha);
  if (years.length < 2 || !peak.ha) return null;
  const damaged = cells.map(cell => toArea(cell.ha)).filter(Boolean).sort((a, b) => a - b);
  const breaks = breaksBetween(damaged[Math.floor(damaged.length / 5)], damaged.at(-1), HEAT.length);
  const classes = classesOf(`Damage on the transect (${AREA})`, [0, ...breaks], [FAINT, ...HEAT]);
  const shown = cells.filter(cell => cell.ha !== 0), words = cell => (cell.ha === null ? 'not flown' : area(cell.ha));
  // Bars of one unit each way make the cells, since Plotly's small build has no heat map.
  const style = {
    ...barStyle(shown.map(cell => (cell.ha === null ? NOT_FLOWN : classes.colourOf(toArea(cell.ha))))),
    width: 0.94, base: shown.map(cell => cell.id - 0.5), hovertext: shown.map(cell => `Transect ${cell.id}, ${cell.year}: ${words(cell)}`),
  };
  return {
    title: `Every transect in every year: ${labelOf(view.agent)}`,
    reading: `The most on one transect was ${area(peak.ha)}, on transect ${peak.id} in ${peak.year}.`,
    note: PARTIAL_NOTE,
    legend: legendOf(classes, [['None', '#fff'], ...(cells.some(cell => cell.ha === null) ? [['Not flown', NOT_FLOWN]] : [])]),
    chart: {
      x: yearAxis(), y: transectAxis(), height: 440, layout: { barmode: 'overlay' },
      series: [seriesOf('', shown, cell => cell.year, () => 1, style)],
    },
    numbers: () => ({
      columns: ['Transect', ...years.map(row => `${row.year} (${AREA})`)],
      rows: transectIds.map((id, i) => [id, ...years.map(row => (row.ha[i] === null ? 'not flown' : amount(toArea(row.ha[i]))))]),
    }),
  };
});

/** Each transect's mean over the other years in which it was flown. */
function usualStrips() {
  const others = ofAgent(data.strips).filter(row => row.year !== view.year);
  return transectIds.map((id, i) => {
    const flown = others.map(row => row.ha[i]).filter(ha => ha !== null);
    return { id, ha: flown.length ? sum(flown) / flown.length : null };
  });
}

figure('pattern', 'profile', 'transect_damage', () => {
  const strips = stripsOf(chosen(data.strips)[0]), flown = strips.filter(strip => strip.ha !== null);
  const total = sum(flown.map(strip => strip.ha));
  if (total === 0) return null;
  const worst = flown.toSorted((a, b) => b.ha - a.ha).slice(0, Math.ceil(flown.length / 10));
  const profile = (name, rows, style) => seriesOf(name, rows, strip => toArea(strip.ha), strip => strip.id, style);
  const unflown = strips.filter(strip => strip.ha === null).map(({ id }) => ({
    type: 'rect', xref: 'paper', x0: 0, x1: 1, y0: id - 0.5, y1: id + 0.5, fillcolor: NOT_FLOWN,
    opacity: 0.5, line: { width: 0 }, layer: 'below',
  }));
  const usual = profile('Mean of the other years', usualStrips(), { mode: 'lines', line: { color: INK, width: 1.2 } });
  return {
    title: `From ${facts.axis}: ${subject()}`,
    reading: `${fixed(flown.filter(strip => strip.ha > 0).length)} of ${count(flown.length, 'flown transect')} have damage, `
      + `and ${percent(sum(worst.map(strip => strip.ha)) / total)} of it lies on the worst ${worst.length === 1 ? 'one' : worst.length}.`,
    legend: unflown.length ? legendOf(null, [['Not flown', NOT_FLOWN]]) : null,
    chart: {
      x: areaAxis('Damage on the transect'), y: transectAxis(), height: facts.years.length > 1 ? 470 : 330,
      layout: { bargap: 0.1, shapes: unflown },
      series: [profile(String(view.year), strips, barStyle(GREEN, 'h')), ...(facts.years.length > 1 ? [usual] : [])],
    },
  };
});

const moranAxis = () => ({ title: 'Moran’s I (no unit)', format: value => fixed(value, 2), rangemode: 'tozero' });
const isSignificant = row => row.moran_p !== null && row.moran_p <= 0.05;

figure('pattern', 'moran', 'transect_pattern', () => {
  const all = ofAgent(data.pattern), rows = all.filter(row => row.moran_i !== null), [now] = ofYear(rows);
  if (rows.length < 2) return null;
  const style = lineStyle(lookOfAgent(view.agent), true);
  style.marker.symbol = all.map(row => (isSignificant(row) ? 'circle' : 'circle-open'));
  return {
    title: `Likeness of neighbouring transects: ${labelOf(view.agent)}`,
    reading: `Neighbouring transects were more alike than in a shuffled order in ${rows.filter(row => isSignificant(row) && row.moran_i > 0).length} `
      + `of ${rows.length} years${now ? `; Moran’s I was ${fixed(now.moran_i, 2)} in ${now.year}` : ''}.`,
    note: '0 is no pattern, and 1 is strong likeness. Filled points have p ≤ 0.05, as 1 year in 20 does by chance. '
      + `The forest’s shape, the ground flown, or one polygon across several transects can also make them alike. ${PARTIAL_NOTE ?? ''}`,
    chart: { x: yearAxis(), y: moranAxis(), series: [seriesOf(labelOf(view.agent), all, row => row.year, row => row.moran_i, style)] },
  };
});

figure('pattern', 'moran-cv', 'transect_pattern', () => {
  const rows = data.pattern.filter(row => row.moran_i !== null && row.cv !== null), [now] = chosen(rows);
  if (rows.length === 0) return null;
  const points = (name, some, style) => seriesOf(name, some, row => row.cv, row => row.moran_i, { mode: 'markers', ...style });
  const ofOne = ({ name, label }) => {
    const some = ofAgent(rows, name), { colour, symbol } = lookOfAgent(name);
    const labels = some.map(row => `${label}, ${row.year}`);
    return { ...points(label, some, { marker: { color: colour, symbol, size: 8, opacity: 0.8 } }), labels };
  };
  const ring = { ...points('', now ? [now] : [], { marker: { symbol: 'circle-open', size: 19, color: INK } }), decoration: true };
  return {
    title: 'Clustering against unevenness',
    reading: now
      ? `${subject()} (ringed) has Moran’s I ${fixed(now.moran_i, 2)} and a coefficient of variation of ${fixed(now.cv, 2)}.`
      : 'Each point is one agent in one year.',
    note: 'Further right, more transects must be flown; higher up, spreading them evenly helps more.',
    chart: {
      x: { title: 'Coefficient of variation (no unit)', format: value => fixed(value, 2), rangemode: 'tozero' }, y: moranAxis(),
      series: [...facts.agents.map(ofOne).filter(series => series.x.length), ring],
    },
  };
});
