// Next year's flight, and the sampling designs compared.
'use strict';

/** The four of Ha (2015), and the recommended one, are shown until the reader asks for all. */
const DESIGN_NAMES = {
  recommended: 'Recommended', srs: 'Simple random', stratified: 'Stratified', pps: 'Proportional to size', nonaligned: 'Non-aligned',
};
const designOrder = [...new Set([...Object.keys(DESIGN_NAMES), ...data.designs.map(row => row.design)])];
const isMainDesign = row => Object.hasOwn(DESIGN_NAMES, row.design);
const designName = design => DESIGN_NAMES[design] ?? (design === 'pips' ? 'Proportional, no repeats' : capital(design));
const designStyle = design => lineStyle(look(designOrder.indexOf(design) - 1), design === 'recommended');
const sizeAxis = () => ({ title: 'Transects flown', format: fixed, rangemode: 'tozero' });

function shownDesigns(rows) {
  const all = chosen(rows).sort((a, b) => designOrder.indexOf(a.design) - designOrder.indexOf(b.design));
  return view.allDesigns || !all.some(isMainDesign) ? all : all.filter(isMainDesign);
}

/** Each design's value at the simulated size that is nearest the plan's. */
function atPlannedSize(designs, column) {
  const size = most(designs.flatMap(row => row.sizes), one => -Math.abs(one - (data.flight[0]?.sample_size ?? 30)));
  const values = designs.filter(row => row.sizes.includes(size))
    .map(row => ({ name: designName(row.design), value: row[column][row.sizes.indexOf(size)] })).sort((a, b) => a.value - b.value);
  return { size, lowest: values[0], highest: values.at(-1) };
}

function span(lowest, highest) {
  const words = ({ name, value }) => `${percent(value)} (${name})`;
  if (lowest !== highest && percent(lowest.value) === percent(highest.value)) return `${percent(lowest.value)} for all`;
  return lowest === highest ? words(lowest) : `between ${words(lowest)} and ${words(highest)}`;
}

const againstSize = (designs, column) => designs.map(row => (
  { name: designName(row.design), x: row.sizes, y: row[column].map(toPercent), style: designStyle(row.design) }));

const guide = (axis, at) => ({
  type: 'line', line: { color: MUTED, width: 1, dash: 'dot' },
  ...(axis === 'y' ? { xref: 'paper', x0: 0, x1: 1, y0: at, y1: at } : { yref: 'paper', y0: 0, y1: 1, x0: at, x1: at }),
});

if (!data.designs.every(isMainDesign)) addControls('designs', checkbox('Compare every design', 'allDesigns', false));

figure('flight', 'flight-error', 'flight_plan_error', () => {
  const rows = data.flight_errors;
  if (rows.length === 0) return null;
  const errors = (name, column, style) => seriesOf(name, rows, row => toPercent(row[column]), row => labelOf(row.agent), style);
  const ends = rows.map(row => ({ name: labelOf(row.agent), value: row.relative_error }));
  return {
    title: `The error to expect in ${data.flight[0].year}`,
    reading: `Judged on past surveys, the standard error is ${span(ends[0], ends.at(-1))}.`,
    note: 'A 95% margin is about twice the standard error. It covers sampling error alone, not differences between observers.',
    chart: {
      x: percentAxis('Standard error'), y: categoryAxis('Agent', { autorange: 'reversed' }), height: Math.max(420, 34 * rows.length),
      layout: { bargap: 0.45 },
      series: [
        errors(rows.some(row => row.years_judged > 1) ? 'A typical year' : 'The one year judged', 'relative_error', barStyle(GREEN, 'h')),
        errors('The worst year', 'worst_relative_error', { mode: 'markers', marker: { color: INK, symbol: 'diamond', size: 8 } }),
      ].slice(0, rows.some(row => row.years_judged > 1) ? 2 : 1),
    },
  };
});

figure('designs', 'design-error', 'sampling_simulation', () => {
  const designs = shownDesigns(data.designs);
  if (designs.length === 0) return null;
  const { size, lowest, highest } = atPlannedSize(designs, 'error');
  return {
    title: `True error of each design: ${subject()}`,
    reading: `With ${size} transects the error is ${span(lowest, highest)}.`,
    chart: { x: sizeAxis(), y: percentAxis('Error of the total'), series: againstSize(designs, 'error'), height: 300 },
  };
});

figure('designs', 'design-coverage', 'sampling_simulation', () => {
  const designs = shownDesigns(data.designs);
  if (designs.length === 0) return null;
  const { size, lowest, highest } = atPlannedSize(designs, 'coverage');
  return {
    title: `How often the 95% interval is right: ${subject()}`,
    reading: `With ${size} transects the share of intervals that hold the true total is ${span(lowest, highest)}.`,
    note: 'The true total here is what this survey mapped on every flown transect. Another observer would map another.',
    chart: {
      x: sizeAxis(), y: { ...percentAxis('Coverage'), rangemode: 'normal' }, series: againstSize(designs, 'coverage'), height: 300,
      layout: { shapes: [guide('y', 95)] },
    },
  };
});

figure('designs', 'design-spread', 'sampling_distribution', () => {
  const designs = shownDesigns(data.spread), BIN = 5, LAST_BIN = 300, CLOSE = 10;
  if (designs.length === 0) return null;
  const bins = designs.flatMap(row => row.percent.filter((_, i) => row.share[i] >= 0.0005));
  const [from, to] = [Math.max(0, Math.min(...bins) - BIN), Math.min(LAST_BIN, Math.max(...bins) + BIN)];
  const x = Array.from({ length: (to - from) / BIN + 1 }, (_, i) => from + i * BIN);
  const close = row => sum(row.share.filter((_, i) => Math.abs(row.percent[i] - 100) <= CLOSE)), best = most(designs, close);
  const curve = row => ({
    name: designName(row.design), x, y: x.map(bin => toPercent(row.share[row.percent.indexOf(bin)] ?? 0)), style: designStyle(row.design),
  });
  return {
    title: `Where the estimates fall: ${subject()}`,
    reading: `With ${best.sample_size} transects, at best ${percent(Math.min(1, close(best)))} of samples come within ${CLOSE + BIN / 2}% `
      + `of the true total (${designName(best.design)}).`,
    note: `Bins are ${BIN}% wide.${to === LAST_BIN ? ' The last one takes all beyond it.' : ''}`,
    chart: {
      x: { title: 'Estimate (% of the true total)', format: fixed }, y: percentAxis('Samples'), series: designs.map(curve), height: 340,
      layout: { shapes: [guide('x', 100)] },
    },
  };
});

/** Ha (2015), chapter 4: N t (relative error) + n, times the cost of a transect. Null if the design has no optimum by this method. */
function lossPlusCost(row) {
  const index = row.methods.findIndex((method, i) => method === view.method && row.ts[i] === view.t);
  if (index < 0) return null;
  const best = { size: row.sizes[index], value: row.least[index] };
  const at = (size, error) => ({ size, value: (row.frame_size * view.t * error + size) * (facts.transect_cost ?? 1) });
  const { sizes, error } = chosen(data.designs).find(one => one.design === row.design);
  const points = view.method === 'exact'
    ? sizes.map((size, i) => at(size, error[i]))
    : Array.from({ length: Math.max(sizes.at(-1), best.size) }, (_, i) => at(i + 1, row.a * Math.exp(-row.b * (i + 1))));
  return { design: row.design, best, points: [...points.filter(point => point.size !== best.size), best].sort((a, b) => a.size - b.size) };
}

const methods =
  [['exact', 'true error'], ['exponential', 'fitted curve']].filter(([method]) => data.optima.some(row => row.methods.includes(method)));
const lossControls = [
  choice('Error', 'method', methods),
  choice('Standard errors counted as loss', 't', [...new Set(data.optima.flatMap(row => row.ts))].sort((a, b) => b - a).map(t => [t, t])),
];

figure('designs', 'loss-plus-cost', 'optimal_sample_size, sampling_error_curve', () => {
  const designs = shownDesigns(data.optima), curves = designs.map(lossPlusCost).filter(Boolean);
  if (designs.length === 0) return null;
  const winner = most(curves, curve => -curve.best.value), unit = facts.transect_cost ? 'money' : 'transects';
  const line = (name, points, style) => seriesOf(name, points, point => point.size, point => point.value, style);
  const colours = curves.map(curve => designStyle(curve.design).line.color);
  const optima = {
    ...line('Optimum', curves.map(curve => curve.best), {
      mode: 'markers', marker: { symbol: 'star', size: 14, color: colours, line: { color: '#fff', width: 1 } },
    }),
    keyColour: MUTED, labels: curves.map(curve => `Optimum of ${designName(curve.design)}`),
  };
  const style = design => ({ ...designStyle(design), ...(view.method === 'exact' || { mode: 'lines' }) });
  return {
    title: `Loss plus cost: ${subject()}`,
    reading: winner
      ? `The cost of flying plus the loss from error is least with ${count(winner.best.size, 'transect')} (${designName(winner.design)}).`
      : 'No design has an optimum by this measure of error. Try the other.',
    note: 'This is with hindsight, for one year, so the plan may differ.',
    chart: {
      x: sizeAxis(), y: { title: `Loss plus cost (${unit})`, format: value => fixed(value, 1) }, height: 300,
      series: [...curves.map(curve => line(designName(curve.design), curve.points, style(curve.design))), optima],
    },
  };
}, { controls: lossControls });
