// The landscape under hot cells against all host cells: Nelson and Boots (2007), figs. 5 to 8.
import { HOT } from '../themes/hot-spots.js';

const WHOLE = 'Whole area';

/** @type {Record<string, { title: string, axis: string, phrase: (name: string) => string }>} */
const VARIABLES = {
  age: { title: 'Stand age', axis: 'Stand age (years)', phrase: name => `stands of ${name} years` },
  pine_share: { title: 'Pine', axis: 'Share of pine (%)', phrase: name => `stands of ${name}% pine` },
  elevation: { title: 'Elevation', axis: 'Elevation (m)', phrase: name => `ground at ${name} m` },
  aspect: { title: 'Aspect', axis: 'Direction that the slope faces', phrase: name => `slopes facing ${name}` },
};

/** Shares that differ by less than this are called alike. */
const NOTABLE_GAP = 0.02;

/** @param {string} name 2300-2400 becomes 2300–, which fits under its point. */
const lowerEnd = name => name.replace(/(?<=\d)-.*/, '–');

const regions = [...new Set(data.profiles.flatMap(row => row.region ?? []))].sort();
if (regions.length > 0) {
  addControls('landscape', choice('Region', 'region', [[null, WHOLE], ...regions.map(name => [name, capital(name)])]));
}

/**
 * @param {ProfileRow} profile
 * @param {(name: string) => string} phrase
 */
function readingOf(profile, phrase) {
  const classes = profile.classes.map((name, i) => ({ name, hot: profile.hot[i], host: profile.host[i] }));
  const favoured = most(classes, one => one.hot - one.host);
  return favoured.hot - favoured.host < NOTABLE_GAP
    ? 'Hot cells are spread over the classes much as all host cells are.'
    : `${capital(phrase(favoured.name))}: ${percent(favoured.hot)} of the hot cells, `
      + `against ${percent(favoured.host)} of all host cells.`;
}

/** @type {(name: string, profile: ProfileRow, shares: number[], style: object) => Series} */
const lineOf = (name, profile, shares, style) =>
  ({ name, x: profile.classes, y: shares.map(toPercent), style });

for (const [variable, { title, axis, phrase }] of Object.entries(VARIABLES)) {
  figure('landscape', `landscape-${variable}`, 'hotspot_profile', () => {
    const region = view.region ?? null;
    const years = ofAgent(data.profiles).filter(row => row.variable === variable && row.region === region);
    const [profile] = ofYear(years);
    if (!profile) return null;

    const pale = { mode: 'lines', line: { color: '#e3b5ad', width: 1 } };
    const otherYears = years.filter(row => row !== profile).map((row, index) => ({
      ...lineOf('Hot cells in other years', row, row.hot, pale),
      labels: row.classes.map(() => `Hot cells, ${row.year}`),
      isInLegend: index === 0,
    }));
    const classes = [...new Map(years.flatMap(row => row.classes.map((name, i) => [name, row.starts[i]])))]
      .sort((a, b) => a[1] - b[1]).map(([name]) => name);
    const isChance = !chosen(data.hot)[0]?.significant_hotspots;
    return {
      title: `${title} under hot spots: ${subject()}${region ? `, ${region}` : ''}`,
      reading: readingOf(profile, phrase),
      note: isChance
        ? 'No spot was significant in this year, so any difference may be chance.'
        : 'This takes all hot cells, some of them hot by chance. The difference is not tested.',
      chart: {
        x: categoryAxis(title, {
          title: axis, categoryorder: 'array', categoryarray: classes, tickvals: classes, ticktext: classes.map(lowerEnd),
        }),
        y: percentAxis('Share of the cells'),
        height: 260,
        series: [
          ...otherYears,
          lineOf('All host cells', profile, profile.host, { mode: 'lines', line: { color: INK, width: 2, dash: 'dot' } }),
          lineOf(`Hot cells, ${view.year}`, profile, profile.hot, lineStyle({ colour: HOT, symbol: 'circle' }, true)),
        ],
      },
    };
  });
}
