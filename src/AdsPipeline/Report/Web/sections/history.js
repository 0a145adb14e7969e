// Damage over the years: each survey's, and all the ground that has had any.

/** A note names at most this many years. */
const LISTED_YEARS = 5;

/** A survey of points with no area has only its trees to show. */
const countsTrees = data.trend.every(row => row.footprint_ha === 0) && data.trend.some(row => row.trees);

/**
 * Points are joined only where both surveys flew the same ground, so that a smaller flight never looks like a fall.
 * @param {{ name: string, label: string }} agent
 * @param {(row: TrendRow) => number | null} valueOf
 */
function trendSeries({ name, label }, valueOf) {
  const { colour, symbol } = lookOfAgent(name);
  const joined = ofAgent(data.trend, name).flatMap((row, i) => (i > 0 && !row.comparable ? [null, row] : [row]));
  const style = lineStyle({ colour, symbol }, name === view.agent);
  const marker = { ...style.marker, symbol: joined.map(row => (row?.complete ? symbol : `${symbol}-open`)) };
  return seriesOf(label, joined, row => row?.year ?? null, row => row && valueOf(row), { ...style, marker });
}

/** @param {Estimate[]} estimates */
function estimateSeries(estimates) {
  /** @param {number} value */
  const shown = value => (countsTrees ? value : toArea(value));
  /** @param {'lower' | 'upper'} limit */
  const margin = limit => estimates.map(row => shown(Math.abs((row[limit] ?? row.total) - row.total)));
  const { colour } = lookOfAgent(view.agent);
  return seriesOf('Estimate from the sample, with its 95% interval', estimates, row => row.year, row => shown(row.total), {
    mode: 'markers',
    marker: { color: colour, symbol: 'star', size: 11 },
    error_y: { array: margin('upper'), arrayminus: margin('lower'), color: colour },
  });
}

/** @param {TrendRow} row */
const amountOf = row => (countsTrees ? row.trees : toArea(row.footprint_ha));

function trendReading() {
  const complete = ofAgent(data.trend).filter(row => row.complete);
  if (complete.length < 2) return `Fewer than two surveys covered ${facts.ground}, so no year can be called the peak.`;
  const isRecorded = complete.every(row => row.flown_share !== null);
  const surveys = `${complete.length} ${isRecorded ? 'complete surveys' : 'surveys taken as complete'}`;
  const peak = most(complete, row => amountOf(row) ?? 0);
  if (!amountOf(peak)) return 'No complete survey found any.';
  if (complete.every(row => Math.abs((amountOf(row) ?? 0) / (amountOf(peak) ?? 1) - 1) < 0.005)) {
    return `All ${surveys} found about the same.`;
  }

  const found = countsTrees ? count(Math.round(peak.trees ?? 0), 'tree') : area(peak.footprint_ha);
  return `Of ${surveys}, that of ${peak.year} found the most: ${found}.`;
}

figure('damage', 'trend', 'damage_trend', () => {
  const estimates = ofAgent(facts.estimates).filter(row => row.measure === (countsTrees ? 'trees' : 'footprint_ha'));
  const years = [...new Set([...facts.years, ...estimates.map(row => row.year)])];
  if (years.length < 2) return null;
  // The total would flatten a chosen agent's line.
  const agents = facts.agents.filter(agent => view.agent === 'all' || agent.name !== 'all');
  const isBroken = data.trend.some(row => row.previous_year !== null && !row.comparable);
  const notes = [
    PARTIAL_NOTE,
    isBroken && 'Years are joined only where the same ground was flown.',
    estimates.length > 0 && 'An interval covers sampling error alone, not differences between observers.',
  ];
  return {
    title: `Damage over time: ${labelOf(view.agent)}`,
    reading: trendReading(),
    note: notes.filter(Boolean).join(' '),
    chart: {
      x: yearAxis(years),
      y: countsTrees ? { title: 'Trees', format: fixed, rangemode: 'tozero' } : areaAxis(),
      height: 330,
      series: [...agents.map(agent => trendSeries(agent, amountOf)), ...(estimates.length ? [estimateSeries(estimates)] : [])],
    },
  };
});

figure('damage', 'cumulative', 'damage_cumulative', () => {
  const rows = ofAgent(data.trend).filter(row => row.cumulative_ha !== null);
  const [now] = ofYear(rows);
  if (rows.length < 2 || !now || !rows.some(row => row.cumulative_ha)) return null;
  const sumOfYears = sum(rows.filter(row => row.year <= now.year).map(row => row.footprint_ha));
  return {
    title: `New and cumulative area: ${labelOf(view.agent)}`,
    reading: now === rows[0]
      ? `${now.year} is the first survey, so all of its ${area(now.footprint_ha)} count as new.`
      : `From ${rows[0].year} to ${now.year}, damage was mapped on ${area(now.cumulative_ha ?? 0)}. `
        + `The yearly areas add up to ${area(sumOfYears)}.`,
    note: `New ground had no such damage mapped in any earlier survey, whether or not it was flown. ${PARTIAL_NOTE ?? ''}`,
    chart: {
      x: yearAxis(),
      y: areaAxis('Area'),
      height: 330,
      layout: { bargap: 0.3 },
      series: [
        seriesOf('New', rows, row => row.year, row => toArea(row.new_ha), barStyle(HEAT[1])),
        seriesOf('Cumulative', rows, row => row.year, row => toArea(row.cumulative_ha), lineStyle(look(-1), true)),
      ],
    },
  };
});

figure('damage', 'affected', 'damage_trend', () => {
  const rows = ofAgent(data.trend);
  const [now] = ofYear(rows);
  if (rows.length < 2 || !rows.some(row => row.affected_ha)) return null;
  const rerated = rows.filter(row => row.rating_note).map(row => row.year);
  const when = rerated.length > LISTED_YEARS ? `in ${rerated.length} of ${rows.length} surveys` : `in ${rerated.join(', ')}`;

  /** @param {TrendRow} row */
  const unrated = row => percent(row.footprint_ha > 0 ? Math.min(1, row.unrated_ha / row.footprint_ha) : 0);

  /** @type {(name: string, some: TrendRow[], colour: string) => Series} */
  const bars = (name, some, colour) => ({
    ...seriesOf(name, some, row => row.year, row => toArea(row.affected_ha), { ...barStyle(colour), width: 0.7 }),
    labels: some.map(row => `${name}, with ${unrated(row)} not rated`),
  });
  const series = [
    bars('Affected area', rows.filter(row => !row.rating_note), HEAT[3]),
    bars('Rated unlike the survey before', rows.filter(row => row.rating_note), '#e3b5ad'),
  ];
  return {
    title: `Area weighted by severity: ${labelOf(view.agent)}`,
    reading: now.footprint_ha > 0
      ? `In ${now.year} the affected area was ${area(now.affected_ha)}, with ${unrated(now)} of the mapped area not rated.`
      : `No area was mapped in ${now.year}.`,
    note: `Affected area is each hectare times its percent affected. ${PARTIAL_NOTE ?? ''} `
      + (rerated.length ? `The rating method or the unrated share changed ${when}, so a step there may be no change in the forest.` : ''),
    chart: {
      x: yearAxis(),
      y: areaAxis('Affected area'),
      height: 260,
      layout: { barmode: 'overlay' },
      series: series.filter(one => one.x.length > 0),
    },
  };
});
