// Turns a chart's description, { x, y, series, layout }, into a Plotly drawing and into a table of the same numbers.
'use strict';

const INK = '#1e2823', MUTED = '#59655e', PALE = '#b7c0b9', GREEN = '#2f7d5d', NOT_FLOWN = '#d9d9d9';

// Okabe and Ito's colours, without the yellow. Marker shapes repeat the difference for print and for any eyes.
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#7b6a58'];
const SYMBOLS = ['square', 'diamond', 'triangle-up', 'triangle-down', 'bowtie', 'hourglass', 'triangle-left', 'triangle-right'];

// From light to dark, so that the order survives any colour blindness and a grey printer.
const FAINT = '#fdecb6', HEAT = ['#fbd25c', '#f9a242', '#ea6c3b', '#c43c4e', '#8a226a', '#42106b'];

/** Plotly reads a little HTML in its labels. */
const plain = text => String(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

const look = index => (index < 0
  ? { colour: INK, symbol: 'circle' }
  : { colour: COLOURS[index % COLOURS.length], symbol: SYMBOLS[index % SYMBOLS.length] });
const lookOfAgent = agent => look(facts.agents.findIndex(one => one.name === agent) - 1);

const lineStyle = ({ colour, symbol }, strong) => ({
  mode: 'lines+markers', line: { color: colour, width: strong ? 3 : 1.5 }, marker: { color: colour, symbol, size: strong ? 8 : 6.5 },
});
const barStyle = (colour, orientation = 'v') => ({ type: 'bar', orientation, marker: { color: colour } });

const areaAxis = (title = 'Damage') => ({ title: `${title} (${AREA})`, format: amount, rangemode: 'tozero', tickformat: ',~r' });
const percentAxis = title => ({ title: `${title} (%)`, format: value => fixed(value, 1), rangemode: 'tozero' });
const categoryAxis = (name, more = {}) => ({ name, type: 'category', showgrid: false, ...more });
const toPercent = share => (share === null ? null : 100 * share);

const PARTIAL_NOTE = facts.years.every(year => surveyOf(year).complete) ? null : '* Partly flown or sampled: only what was seen.';
const yearLabel = year => `${year}${surveyOf(year)?.complete ? '' : '*'}`;

function yearAxis(years = facts.years) {
  const range = [Math.min(...years) - 0.5, Math.max(...years) + 0.5];
  return { name: 'Year', format: yearLabel, tickvals: years, ticktext: years.map(yearLabel), range, showgrid: false };
}

/** Labels every second or third year where all would not fit, unless some carry a mark. */
function withRoomyYears(axis, width) {
  if (axis.name !== 'Year' || PARTIAL_NOTE) return axis;
  const step = Math.ceil((axis.range[1] - axis.range[0]) * 38 / (width - 80));
  const tickvals = axis.tickvals.filter(year => (axis.tickvals.at(-1) - year) % step === 0);
  return { ...axis, tickvals, ticktext: tickvals.map(yearLabel) };
}

/** A series of rows; `x` and `y` pick from each. */
const seriesOf = (name, rows, x, y, style) => ({ name, x: rows.map(x), y: rows.map(y), style });

const headingOf = axis => axis.title ?? axis.name;
const textOf = (axis, value) => (value === null ? '' : (axis.format ?? String)(value));

function traceOf(chart, { name, x, y, labels, style, decoration }) {
  const values = (axis, all) => (axis.type === 'category' ? all.map(plain) : all);
  const hover = i =>
    [labels?.[i] ?? name, ...[[chart.x, x], [chart.y, y]].map(([axis, all]) => `${headingOf(axis)}: ${textOf(axis, all[i])}`)];
  return {
    name: plain(name), x: values(chart.x, x), y: values(chart.y, y), cliponaxis: false,
    hoverinfo: decoration ? 'skip' : 'text', hovertext: decoration ? [] : x.map((_, i) => hover(i).map(plain).join('<br>')), ...style,
  };
}

function drawChart(node, chart) {
  const axisOf = ({ title, name, format, ...rest }) => ({
    title: { text: plain(title ?? ''), standoff: 8 }, automargin: true, fixedrange: true, gridcolor: '#eceee7', zerolinecolor: '#c5cbc4',
    ticklabelstandoff: 4, autotickangles: [0, -45, -90], ...rest,
  });
  const layout = {
    width: node.clientWidth, height: node.clientHeight, margin: { l: 8, r: 14, t: 10, b: 8 }, hovermode: 'closest', dragmode: false,
    font: { family: getComputedStyle(node).fontFamily, size: node.clientWidth < 400 ? 10.5 : 12, color: MUTED },
    hoverlabel: { bgcolor: INK, bordercolor: INK, font: { color: '#fff' }, align: 'left' },
    showlegend: false, xaxis: axisOf(withRoomyYears(chart.x, node.clientWidth)), yaxis: axisOf(chart.y), ...chart.layout,
  };
  Plotly.react(node, chart.series.map(series => traceOf(chart, series)), layout, { displayModeBar: false });
}

function numbersOf(chart) {
  const [first, second] = chart.series.some(series => series.style.orientation === 'h') ? ['y', 'x'] : ['x', 'y'];
  const rowsOf = series => series.x.flatMap((_, i) => (series[second][i] === null
    ? []
    : [[series.labels?.[i] ?? series.name, textOf(chart[first], series[first][i]), textOf(chart[second], series[second][i])]]));
  return {
    columns: ['Series', headingOf(chart[first]), headingOf(chart[second])],
    rows: chart.series.filter(series => !series.decoration).flatMap(rowsOf),
  };
}

/** Values from each break up to the next share a colour. */
function classesOf(title, breaks, colours, label = rough) {
  const labels = breaks.map(least => (least === 0 ? '> 0' : label(least)));
  return { title, colours, labels, colourOf: value => colours[breaks.findLastIndex(least => value >= least * (1 - 1e-9))] };
}

/** Round breaks that end below `peak`: 1, 2, 5, 10 and so on if that reaches down to about `low`, and else 1, 3, 10. */
function breaksBetween(low, peak, howMany) {
  const steps = peak / low <= 10 ** (howMany / 3) ? [1, 2, 5] : [1, 3], decade = Math.floor(Math.log10(peak));
  const ladder = Array.from({ length: howMany + 1 }, (_, i) => steps.map(step => step * 10 ** (decade - howMany + i))).flat();
  return ladder.filter(value => value < peak / 1.2).slice(-howMany);
}

/** In HTML, because Plotly's own legend takes most of a narrow chart. */
function legendOfSeries(chart) {
  const first = value => [value].flat()[0], named = chart.series.filter(series => !series.decoration && series.isInLegend !== false);
  const key = ({ name, style: { marker, line }, keyColour }) => [
    name, keyColour ?? (marker ? first(marker.color) : lineKey(line.color)), first(marker?.symbol)?.replace('-open', ''),
  ];
  return named.length > 1 ? legendOf(null, named.map(key)) : null;
}

const lineKey = colour => `linear-gradient(#0000 42%, ${colour} 42% 58%, #0000 58%)`;

/** Each key is a name, a CSS background and perhaps the name of a marker. */
function legendOf(classes, keys) {
  const step = (label, i) => element('span', { style: `color:${classes.colours[i]}` }, element('b', {}, label));
  const ramp = classes ? [element('div', { class: 'ramp' }, classes.title, element('div', {}, ...classes.labels.map(step)))] : [];
  const swatch = (fill, symbol) => element('i', { style: `background:${fill}`, ...(symbol && { 'data-symbol': symbol }) });
  return [...ramp, ...keys.map(([name, fill, symbol]) => element('span', {}, swatch(fill, symbol), name))];
}
