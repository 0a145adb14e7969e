// Hot spots over time, the largest ones, and the landscape under them.
'use strict';

figure('hotspots', 'hot-trend', 'hotspot_summary, hotspot_change', () => {
  const rows = ofAgent(data.hot), [now] = ofYear(rows);
  if (rows.length < 2 || !rows.some(row => row.hotspots)) return null;
  const part = (name, colour, hectares) => seriesOf(name, rows, row => row.year, row => toArea(hectares(row)), {
    type: 'bar',
    marker: { color: colour, pattern: { shape: rows.map(row => (surveyOf(row.year).complete ? '' : '/')), fillmode: 'overlay' } },
  });
  return {
    title: `Hot area over time: ${labelOf(view.agent)}`,
    reading: now.previous_year === null || !now.hotspots
      ? `${area(now.hot_area_ha)} were hot in ${now.year}.`
      : `Of ${area(now.hot_area_ha)} hot in ${now.year}, ${area(now.new_ha)} were new; `
        + `${area(now.gone_ha)} have cooled since ${now.previous_year}.`,
    note: PARTIAL_NOTE,
    chart: {
      x: yearAxis(), y: areaAxis('Hot area'), layout: { barmode: 'stack', bargap: 0.3 },
      series: [
        part('Hot the survey before', HEAT[4], row => row.persistent_ha), part('New', HEAT[1], row => row.new_ha),
        part('Not tested before', PALE, row => row.untested_before_ha ?? row.hot_area_ha),
      ],
    },
  };
});

figure('hotspots', 'hot-largest', 'hotspot', () => {
  const spots = chosen(facts.spots), [summary] = chosen(data.hot);
  if (spots.length === 0) return null;
  const { unit, of } = densityScale(chosen(data.density)[0]);
  return {
    title: `The largest hot spots: ${subject()}`,
    reading: `These hold ${percent(Math.min(1, sum(spots.map(spot => spot.area_ha)) / summary.hot_area_ha + 1e-9))} of the hot area. `
      + 'Their numbers are on the map.',
    table: {
      columns: ['No.', 'Around', `Area (${AREA})`, `Peak (${unit})`], labels: 2,
      rows: spots.map(spot => [spot.hotspot_id, spot.place, amount(toArea(spot.area_ha)), rough(of(spot.peak_density))]),
    },
  };
});

const LANDSCAPE = {
  age: ['Stand age', 'Stand age (years)', name => `stands of ${name} years`],
  pine_share: ['Pine', 'Share of pine (%)', name => `stands of ${name}% pine`],
  elevation: ['Elevation', 'Elevation (m)', name => `ground at ${name} m`],
  aspect: ['Aspect', 'Direction that the slope faces', name => `slopes facing ${name}`],
};

/** 2300-2400 becomes 2300–, which fits under its bar. */
const lowerEnd = name => name.replace(/(?<=\d)-.*/, '–');

for (const [variable, [title, axisTitle, phrase]] of Object.entries(LANDSCAPE)) {
  figure('hotspots', `landscape-${variable}`, 'hotspot_profile', () => {
    const profile = chosen(data.profiles).find(row => row.variable === variable);
    if (!profile) return null;
    const classes = profile.classes.map((name, i) => ({ name, hot: profile.hot[i], host: profile.host[i] }));
    const favoured = most(classes, one => one.hot - one.host);
    const bars = (name, colour, share) => seriesOf(name, classes, one => one.name, one => toPercent(one[share]), barStyle(colour));
    return {
      title: `${title} under hot spots: ${subject()}`,
      reading: `${capital(phrase(favoured.name))}: ${percent(favoured.hot)} of the hot area, `
        + `against ${percent(favoured.host)} of all host forest.`,
      chart: {
        x: categoryAxis(title, { title: axisTitle, tickvals: profile.classes, ticktext: profile.classes.map(lowerEnd) }),
        y: percentAxis('Share of the area'), height: 260,
        series: [bars('Hot spots', HOT, 'hot'), bars('All host forest', PALE, 'host')],
      },
    };
  });
}
