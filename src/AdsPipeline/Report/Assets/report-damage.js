// Hectares by agent, in one year and over time.
'use strict';

/** Points are joined only where both surveys flew the same area, so that a smaller flight never looks like a fall. */
function trendSeries({ name: agent, label }) {
  const rows = ofAgent(data.trend, agent), { colour, symbol } = lookOfAgent(agent);
  const joined = rows.flatMap((row, i) => (i > 0 && !row.comparable ? [null, row] : [row]));
  const style = lineStyle({ colour, symbol }, agent === view.agent);
  style.marker.symbol = joined.map(row => (row?.complete ? symbol : `${symbol}-open`));
  return seriesOf(label, joined, row => row?.year ?? null, row => toArea(row?.footprint_ha ?? null), style);
}

function estimateSeries(estimates) {
  const margin = limit => estimates.map(row => toArea(Math.abs((row[limit] ?? row.total_ha) - row.total_ha)));
  const { colour } = lookOfAgent(view.agent);
  return seriesOf('Estimate from the sample, with its 95% interval', estimates, row => row.year, row => toArea(row.total_ha), {
    mode: 'markers', marker: { color: colour, symbol: 'star', size: 11 },
    error_y: { array: margin('upper_ha'), arrayminus: margin('lower_ha'), color: colour },
  });
}

function trendReading() {
  const [now] = chosen(data.trend), complete = ofAgent(data.trend).filter(row => row.complete);
  const peak = most(complete, row => row.footprint_ha);
  const change = now.change_share === null
    ? ''
    : `, ${percent(Math.abs(now.change_share))} ${now.change_share < 0 ? 'less' : 'more'} than in ${now.previous_year}`;
  const height = complete.length < 2 || !peak.footprint_ha ? ''
    : peak === now ? ' No complete survey found more.' : ` The peak was ${area(peak.footprint_ha)} in ${peak.year}.`;
  const where = now.complete ? '' : ' of the area flown';
  return `${labelOf(view.agent)} covered ${area(now.footprint_ha)}${where} in ${now.year}${change}.${height}`;
}

figure('damage', 'trend', 'damage_trend', () => {
  const estimates = ofAgent(facts.estimates), years = [...new Set([...facts.years, ...estimates.map(row => row.year)])];
  if (years.length < 2) return null;
  // The total would flatten a chosen agent's line.
  const agents = facts.agents.filter(agent => view.agent === 'all' || agent.name !== 'all');
  return {
    title: 'Damage over time',
    reading: trendReading(),
    note: (PARTIAL_NOTE || estimates.length > 0) && '* Partly flown or sampled. Years are joined only where the same area was flown.',
    chart: {
      x: yearAxis(years), y: areaAxis(), height: 330,
      series: [...agents.map(trendSeries), ...(estimates.length ? [estimateSeries(estimates)] : [])],
    },
  };
});

figure('damage', 'agents', 'damage_total', () => {
  const all = surveyOf(view.year);
  const rows = ofYear(data.trend).filter(row => row.agent !== 'all' && row.footprint_ha > 0)
    .sort((a, b) => b.footprint_ha - a.footprint_ha);
  if (rows.length === 0) return null;
  const bars = [all, ...rows];
  const style = {
    ...barStyle(bars.map(row => lookOfAgent(row.agent).colour), 'h'), text: bars.map(row => amount(toArea(row.footprint_ha))),
    textposition: 'outside',
  };
  return {
    title: `Damage by agent, ${view.year}`,
    reading: `${labelOf(rows[0].agent)} is on ${percent(rows[0].share_of_all)} of the ${area(all.footprint_ha)} mapped.`,
    note: 'Agents can share ground, and all damage includes agents that are not named here.',
    chart: {
      x: { ...areaAxis(), range: [0, 1.25 * toArea(all.footprint_ha)] }, y: categoryAxis('Agent', { autorange: 'reversed' }),
      height: Math.max(facts.years.length > 1 ? 340 : 0, 70 + 38 * bars.length),
      series: [seriesOf(String(view.year), bars, row => toArea(row.footprint_ha), row => labelOf(row.agent), style)],
      layout: { bargap: 0.35 },
    },
  };
});
