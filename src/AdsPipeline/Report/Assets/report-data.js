// The page's data, and how its numbers are written. The formats match Wording.cs.
'use strict';

const facts = JSON.parse(document.getElementById('facts').textContent);
const data = JSON.parse(document.getElementById('data').textContent);
const AREA = facts.area.name;
const ONE_AREA = AREA === 'ha' ? 'ha' : 'acre';

/** What the reader has chosen. */
const view = { year: facts.years.at(-1), agent: 'all' };

const ofYear = rows => rows.filter(row => row.year === view.year);
const ofAgent = (rows, agent = view.agent) => rows.filter(row => row.agent === agent);
const chosen = rows => ofYear(ofAgent(rows));
const surveyOf = year => data.trend.find(row => row.year === year && row.agent === 'all');
const sum = values => values.reduce((total, value) => total + (value ?? 0), 0);
const most = (rows, score) => rows.reduce((best, row) => (score(row) > score(best) ? row : best), rows[0]);

const capital = text => text.charAt(0).toUpperCase() + text.slice(1).replaceAll('_', ' ');
const labelOf = agent => (agent === 'all' ? 'All damage' : capital(agent));
const subject = () => `${labelOf(view.agent)}, ${view.year}`;

const fixedFormats = [0, 1, 2].map(digits =>
  new Intl.NumberFormat('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits, signDisplay: 'negative' }));
const roughFormat = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 2 });
const fixed = (value, digits = 0) => fixedFormats[digits].format(value);
const rough = value => roughFormat.format(value);
const count = (value, noun) => `${fixed(value)} ${noun}${value === 1 ? '' : 's'}`;
const amount = value => (value > 0 && value < 0.05 ? 'under 0.1' : fixed(value, value > 0 && value < 9.95 ? 1 : 0));
const toArea = hectares => (hectares === null ? null : hectares * facts.area.per_hectare);
const area = hectares => `${amount(toArea(hectares))} ${AREA}`;
const distance = metres => (metres < 1000 ? `${fixed(metres)} m` : `${Number((metres / 1000).toFixed(2))} km`);

/** Never rounds a part to nothing or to the whole. */
function percent(share) {
  if (share > 0 && share < 0.0005) return 'under 0.1%';
  if (share >= 0.9995 && share < 1) return 'over 99.9%';
  return `${fixed(share * 100, (share > 0 && share < 0.0995) || (share > 0.99 && share < 1) ? 1 : 0)}%`;
}

/** Children that are strings become text, never markup. */
function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.append(...children);
  return node;
}

/** The first `labels` columns are text, and the rest numbers. */
function tableOf({ columns, rows, labels = 1 }) {
  const line = (tag, cells) => element('tr', {}, ...cells.map((cell, i) => element(tag, { class: i < labels ? 'text' : 'number' }, cell)));
  const body = element('tbody');
  rows.forEach(row => body.append(line('td', row)));
  return element('div', { class: 'scroll', tabindex: 0 }, element('table', {}, element('thead', {}, line('th', columns)), body));
}
