// The fitted error curves, and how they vary with unevenness: Ha (2015), figs. 4.3 to 4.5.

/** The three designs whose curves the dissertation compares. */
const COMPARED = ['srs', 'stratified', 'pps'];

const { curves } = data;
const designs = [...new Set(curves.map(row => row.design))];
const compared = designs.some(design => COMPARED.includes(design))
  ? COMPARED.filter(design => designs.includes(design))
  : designs;

/** @param {number[]} values */
function median(values) {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

/** @param {Curve} curve */
function pointsAndCurve(curve) {
  const simulated = chosen(data.designs).find(row => row.design === curve.design);
  if (!simulated) return [];
  const { line, marker } = designStyle(curve.design);
  const sizes = Array.from({ length: Math.max(...simulated.sizes) + 1 }, (_, size) => size);
  const fitted = sizes.map(size => 100 * curve.a * Math.exp(-curve.b * size));
  const name = designName(curve.design);
  return [
    { name, x: sizes, y: fitted, style: { mode: 'lines', line }, decoration: true },
    { name, x: simulated.sizes, y: simulated.estimated.map(toPercent), style: { mode: 'markers', marker } },
  ];
}

figure('curves', 'error-curve', 'sampling_error_curve, sampling_simulation', () => {
  const shown = compared.flatMap(design => chosen(curves).filter(curve => curve.design === design));
  const [first] = shown;
  if (!first) return null;
  const fit = first.fit === null ? '' : ` Its fit to the points is ${first.fit.toFixed(3)}, where 1 is perfect.`;
  return {
    title: `The fitted error curve: ${subject()}`,
    reading: `For the ${designName(first.design).toLowerCase()} design, the curve halves with every `
      + `${count(Math.round(Math.LN2 / first.b), 'more transect')}.${fit}`,
    note: 'Points are the errors that simulated samples estimated for themselves, and lines the curves fitted to them. '
      + 'Left of the first point a curve is a guess, and too low.',
    chart: {
      x: { title: 'Transects flown', format: fixed, rangemode: 'tozero' },
      y: percentAxis('Standard error of the total'),
      series: shown.flatMap(pointsAndCurve),
      height: 300,
    },
  };
}, { wide: true });

/**
 * Every agent and year is a point.
 * @param {(curve: Curve) => number} valueOf
 * @param {string} title The vertical axis.
 * @param {(value: number) => string} format
 */
function againstUnevenness(valueOf, title, format) {
  const byDesign = compared.map(design => ({ design, rows: curves.filter(curve => curve.design === design) }));
  const series = byDesign.map(({ design, rows }) => ({
    ...seriesOf(designName(design), rows, row => row.cv, valueOf, {
      mode: 'markers',
      marker: { ...designStyle(design).marker, opacity: 0.7 },
    }),
    labels: rows.map(row => `${designName(design)}: ${labelOf(row.agent)}, ${row.year}`),
  }));
  const medians = byDesign.map(({ design, rows }) => `${format(median(rows.map(valueOf)))} (${designName(design)})`);
  const x = {
    title: 'Unevenness: the coefficient of variation',
    format: (/** @type {number} */ value) => fixed(value, 2),
    rangemode: 'tozero',
  };
  return { medians: medians.join(', '), chart: { x, y: { title, format }, series, height: 300 } };
}

figure('curves', 'effective-size', 'sampling_error_curve', () => {
  if (curves.length === 0) return null;
  const { medians, chart } = againstUnevenness(curve => curve.size, 'Effective sample size (transects)', fixed);
  return {
    title: 'Effective sample size against unevenness',
    reading: `The median, in transects, is ${medians}.`,
    note: 'It is the size at which the fitted error falls to a twentieth of its start, and may exceed the frame. '
      + 'Each point is one agent in one year.',
    chart,
  };
});

figure('curves', 'starting-error', 'sampling_error_curve', () => {
  if (curves.length === 0) return null;
  const { medians, chart } = againstUnevenness(curve => curve.sill, 'Starting error over unevenness', value => fixed(value, 2));
  return {
    title: 'Starting error against unevenness',
    reading: `The median is ${medians}.`,
    note: 'It is the fitted error near zero transects, divided by the coefficient of variation: the relative partial sill. '
      + 'The lower it is, the smaller the error that a design reports for a small sample.',
    chart,
  };
});
