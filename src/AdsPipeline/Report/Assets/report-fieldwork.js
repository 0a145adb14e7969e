// Survey accuracy and the follow-up surveys. None depends on the year or agent that is chosen.
'use strict';

figure('accuracy', 'accuracy-within', 'survey_accuracy, accuracy_within', () => {
  const [{ pairs, bias, bias_low: low, bias_high: high }] = data.accuracy;
  const interval = low === null ? '' : ` (95% interval ${fixed(low, 1)} to ${fixed(high, 1)})`;
  const style = { ...barStyle(GREEN), text: data.accuracy_within.map(row => percent(row.share)), textposition: 'auto' };
  return {
    title: 'Counts from the air against counts on the ground',
    reading: `Over ${count(pairs, 'site')}, the aerial count less the ground count averages ${fixed(bias, 1)} trees${interval}.`,
    chart: {
      x: categoryAxis('Within', { title: 'Difference of at most (trees)' }), y: { ...percentAxis('Sites'), range: [0, 100] }, height: 250,
      series: [seriesOf('Sites', data.accuracy_within, row => String(row.trees), row => toPercent(row.share), style)],
      layout: { bargap: 0.4 },
    },
  };
});

figure('accuracy', 'accuracy-matrix', 'accuracy_matrix', () => {
  const classes = column => [...new Set(data.accuracy_matrix.map(cell => cell[column]))];
  const rowOf = aerial => data.accuracy_matrix.filter(cell => cell.aerial_class === aerial).map(cell => fixed(cell.pairs));
  return {
    title: 'Sites by their count from the air and on the ground',
    reading: `The aerial count is in the right class at ${percent(data.accuracy[0].classed_agreement)} of sites.`,
    table: {
      columns: ['Trees from the air', ...classes('field_class').map(name => `${name} on the ground`)],
      rows: classes('aerial_class').map(aerial => [aerial, ...rowOf(aerial)]),
    },
  };
});

const treesAxis = title => ({ title, format: fixed, tickformat: ',~r' });

figure('followup', 'pilot', 'three_stage_estimate', () => {
  const whole = data.pilot.find(row => row.stratum === 'all') ?? data.pilot[0];
  if (!whole) return null;
  const style = { ...barStyle(GREEN, 'h'), error_x: { array: data.pilot.map(row => row.standard_error), color: INK, thickness: 1.2 } };
  return {
    title: 'Dead trees by the three-stage pilot survey',
    reading: `Photo and ground plots put the total at ${count(Math.round(whole.total), 'dead tree')}`
      + `${whole.percent_se === null ? '' : `, with a standard error of ${percent(whole.percent_se / 100)}`}.`,
    note: 'Whiskers are one standard error each way.',
    chart: {
      x: treesAxis('Dead trees'), y: categoryAxis('Stratum', { autorange: 'reversed' }),
      height: 90 + 40 * data.pilot.length, layout: { bargap: 0.4 },
      series: [seriesOf('Estimate', data.pilot, row => row.total, row => capital(row.stratum), style)],
    },
  };
});

figure('followup', 'allocation', 'three_stage_allocation', () => {
  const [first] = data.allocations;
  if (!first) return null;
  const goal = row => (row.budget === null ? `Error of ${row.target_se}%` : `Budget of ${fixed(row.budget)}`);
  return {
    title: 'The best three-stage survey for each goal',
    reading: `A standard error of ${fixed(first.percent_se, 1)}% takes ${count(first.photo_plots, 'photo plot')}, `
      + `with ground work on ${fixed(first.subsampled_plots)}.`,
    note: 'Cost is in person-hours, unless other costs were given.',
    table: {
      columns: ['Goal', 'Design', 'Photo plots', 'Visited', 'Ground plots on each', 'Cost', 'Error (%)'], labels: 2,
      rows: data.allocations.map(row => [
        goal(row), capital(row.design),
        ...[row.photo_plots, row.subsampled_plots, row.ground_plots_per_photo, row.cost].map(value => fixed(value)),
        fixed(row.percent_se, 1),
      ]),
    },
  };
});

figure('followup', 'adaptive', 'adaptive_simulation, adaptive_grid', () => {
  const names = { adaptive: 'Adaptive clusters', strips: 'Plain strips', cells: 'Random cells' }, rows = data.adaptive;
  if (rows.length === 0) return null;
  const style = barStyle(rows.map(row => (row.design === 'adaptive' ? GREEN : PALE)), 'h');
  return {
    title: 'Adaptive cluster sampling, at equal effort',
    reading: rows[0].verdict,
    chart: {
      x: percentAxis('Standard error of the total'), y: categoryAxis('Design', { autorange: 'reversed' }),
      height: 200, layout: { bargap: 0.4 },
      series: [seriesOf(`${fixed(rows[0].expected_cells)} cells visited`, rows, row => row.percent_se, row => names[row.design], style)],
    },
  };
});

figure('followup', 'crowns', 'crown_summary', () => {
  const rows = data.crowns, total = column => sum(rows.map(row => row[column]));
  if (rows.length === 0) return null;
  const classes = ['green_crowns', 'red_crowns', 'grey_crowns'];
  return {
    title: 'Tree crowns in aerial images',
    reading: `${fixed(total('red_crowns'))} of ${count(sum(classes.map(total)), 'crown')} `
      + `on ${area(total('imaged_ha'))} were classed as red.`,
    note: 'Red usually means recently killed, but reddish soil can pass for a crown. Check some against the image.',
    table: {
      columns: ['Image', `Area (${AREA})`, 'Green crowns', 'Red', 'Grey'],
      rows: rows.map(row => [row.image, amount(toArea(row.imaged_ha)), ...classes.map(column => fixed(row[column]))]),
    },
  };
});
