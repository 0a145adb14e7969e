// The office's yearly tables: damage by agent, cause, host and zone, beside the survey before.
// A change is given only for ground that both surveys flew.

/** A table shows this many rows, and "Show the numbers" the rest. */
const SHOWN_ROWS = 10;

/** A smaller change would be written as 0.0%. */
const NO_CHANGE = 0.0005;

/**
 * `now` and `before` are the two surveys' areas on the ground that both flew, or null without any.
 * @typedef {{ name: string, hectares: number, now: number | null, before: number | null, trees?: number | null, more?: string[] }} Entry
 */

/** @param {number | null} hectares */
const cell = hectares => (hectares === null ? '–' : amount(toArea(hectares)));

/** In the first survey, the new and the cumulative area would only repeat the year's. */
const hasHistory = () => view.year > facts.years[0];
const historyHeadings = () => (hasHistory() ? ['New', `Since ${facts.years[0]}`] : []);

/** @param {(number | null)[]} areas */
const historyCells = (...areas) => (hasHistory() ? areas.map(cell) : []);

/** @type {(now: number | null, before: number | null) => string} */
function changeText(now, before) {
  if (now === null || before === null) return '–';
  if (before === 0) return now === 0 ? 'none' : 'from none';
  const change = now / before - 1;
  if (Math.abs(change) < NO_CHANGE) return 'same';
  if (change >= 9) return `×${fixed(now / before)}`;
  return `${change < 0 ? '−' : '+'}${percent(Math.abs(change))}`;
}

/** @type {(entry: Entry, largest: number) => HTMLElement} */
const nameWithBar = ({ name, hectares }, largest) =>
  element('span', { class: 'bar', style: `--share:${largest > 0 ? 100 * hectares / largest : 0}%` }, name);

/**
 * @param {string} heading
 * @param {Entry[]} entries The largest first.
 * @param {{ more?: string[], total?: number, isOnCommonGround?: boolean }} [options]
 * `more` heads the further columns, and `total` is the number of entries before any were cut.
 */
function tablesOf(heading, entries, { more = [], total = entries.length, isOnCommonGround } = {}) {
  const { year, previous_year: previous, comparable } = surveyOf(view.year);
  const isCompared = entries.some(entry => entry.before !== null);
  const showsBoth = isCompared && (isOnCommonGround ?? !comparable);
  // A survey of points with no area has only its trees to show.
  const showsTrees = entries.some(entry => entry.trees && !entry.hectares);
  const columns = [
    heading,
    `${year} (${AREA})`,
    ...(showsBoth ? [`${year}, flown in both`, `${previous}, flown in both`] : isCompared ? [`${previous}`] : []),
    ...(isCompared ? ['Change'] : []),
    ...more,
    ...(showsTrees ? ['Trees'] : []),
  ];
  const largest = most(entries, entry => entry.hectares).hectares;
  /** @param {Entry} entry */
  const rowOf = entry => [
    nameWithBar(entry, largest),
    cell(entry.hectares),
    ...(showsBoth ? [cell(entry.now)] : []),
    ...(isCompared ? [cell(entry.before), changeText(entry.now, entry.before)] : []),
    ...entry.more ?? [],
    ...(showsTrees ? [typeof entry.trees === 'number' ? fixed(entry.trees) : '–'] : []),
  ];
  const isCut = entries.length > SHOWN_ROWS + 2;
  const listed = total > entries.length ? `; ${fixed(entries.length)} are under Show the numbers` : '';
  return {
    table: { columns, rows: (isCut ? entries.slice(0, SHOWN_ROWS) : entries).map(rowOf) },
    numbers: isCut ? () => ({ columns, rows: entries.map(rowOf) }) : undefined,
    cut: isCut ? `These are the first ${SHOWN_ROWS} of ${fixed(total)}${listed}. ` : '',
  };
}

/** @param {Entry[]} entries The largest first. */
function leaderText([first, second], whole = chosen(data.trend)[0].footprint_ha) {
  if (!first.hectares) return `No area was mapped in ${view.year}${first.trees ? ', only counted trees' : ''}.`;
  const share = `${area(first.hectares)}, or ${percent(Math.min(1, first.hectares / whole + 1e-6))} of the mapped area`;
  if (first.name === 'Not recorded') return `None was recorded for ${share}.`;
  return second && area(second.hectares) === area(first.hectares)
    ? `${first.name} and ${second.name} each have ${share}.`
    : `${first.name} has the most: ${share}.`;
}

/** @param {TrendRow} survey */
function comparisonText(survey) {
  const { previous_year: previous, both_flown_ha: both } = survey;
  if (previous === null) return 'There is no earlier survey to compare with.';
  const unrecorded = [surveyOf(previous), survey].find(one => one.flown_share === null);
  if (survey.comparable) {
    return unrecorded
      ? `The change from ${previous} assumes that both surveys flew the same ground, which is not recorded.`
      : `The same ground was flown in ${previous}.`;
  }

  if (!both) return `No ground is known to have been flown in both this survey and that of ${previous}, so no change is given.`;
  const assumption = unrecorded ? `, if ${unrecorded.year} was flown whole` : '';
  return `The ground flown differs from ${previous}, so change is measured on the ${area(both)} that both surveys flew${assumption}.`;
}

/**
 * @param {TrendRow} row
 * @returns {Entry}
 */
function agentEntry(row) {
  const previousAffected = row.comparable ? row.previous_affected_ha : null;
  const isUnrated = row.footprint_ha > 0 && row.affected_ha === 0;
  const affectedChange = isUnrated ? '–' : changeText(row.affected_ha, previousAffected);
  return {
    name: labelOf(row.agent),
    hectares: row.footprint_ha,
    now: row.comparable ? row.footprint_ha : row.both_flown_footprint_ha,
    before: row.comparable ? row.previous_ha : row.both_flown_previous_ha,
    more: [
      ...historyCells(row.new_ha, row.cumulative_ha),
      isUnrated ? 'not rated' : cell(row.affected_ha),
      affectedChange + (row.rating_note && affectedChange !== '–' ? ' †' : ''),
      row.trees === null ? '–' : fixed(row.trees),
    ],
  };
}

/** @param {TrendRow[]} rows */
function ratingNotes(rows) {
  const marked = rows.filter(row => row.rating_note && row.comparable);
  const shown = marked.find(row => row.agent === view.agent) ?? marked[0];
  return shown
    ? ` † marks a change of rating method or unrated share. ${labelOf(shown.agent)}: ${shown.rating_note}`
    : '';
}

figure('summary', 'agents', 'damage_trend, damage_cumulative', () => {
  const all = surveyOf(view.year);
  const named = ofYear(data.trend)
    .filter(row => row !== all && facts.agents.some(agent => agent.name === row.agent))
    .sort((a, b) => b.footprint_ha - a.footprint_ha);
  const rows = [all, ...named];
  const more = [...historyHeadings(), 'Affected', 'Change', 'Trees'];
  const { cut, ...tables } = tablesOf('Agent', rows.map(agentEntry), { more });
  // A column with nothing in it, such as a change in the first year, is left out.
  const isFilled = tables.table.columns.map((_, column) => tables.table.rows.some(row => row[column] !== '–'));
  /** @param {Table} table */
  const filled = ({ columns, rows: lines }) => ({
    columns: columns.filter((_, column) => isFilled[column]),
    rows: lines.map(line => line.filter((_, column) => isFilled[column])),
  });
  const { numbers } = tables;
  return {
    title: `Damage by agent, ${view.year}`,
    reading: comparisonText(all),
    note: `${cut}Agents can share ground, so rows do not add up. `
      + (hasHistory() ? 'New ground had no such damage mapped in any earlier survey. ' : '')
      + `Affected area is weighted by severity, and leaves out what was not rated.${ratingNotes(rows)}`,
    table: filled(tables.table),
    numbers: numbers && (() => filled(numbers())),
  };
}, { wide: true });

/** @type {(row: Breakdown) => Entry} */
const entryOf = ([name, hectares, now, before, trees]) =>
  ({ name: name.charAt(0).toUpperCase() + name.slice(1), hectares, now, before, trees });

/** These tables stand apart from the first, so each repeats what its changes rest on. */
function comparisonNote() {
  const survey = surveyOf(view.year);
  const isPlain = survey.previous_year === null
    || (survey.comparable && survey.flown_share !== null && surveyOf(survey.previous_year).flown_share !== null);
  return isPlain ? '' : ` ${comparisonText(survey)}`;
}

figure('breakdown', 'causes', 'damage_by_cause', () => {
  const entries = ofYear(data.breakdowns).find(row => row.breakdown === 'cause')?.rows.map(entryOf);
  if (!entries) return null;
  const { cut, ...tables } = tablesOf('Cause', entries);
  return {
    title: `Every cause in the survey, ${view.year}`,
    reading: leaderText(entries, surveyOf(view.year).footprint_ha),
    note: `${cut}Causes can share ground.${comparisonNote()}`,
    ...tables,
  };
});

figure('breakdown', 'hosts', 'damage_by_host', () => {
  const entries = chosen(data.breakdowns).find(row => row.breakdown === 'host')?.rows.map(entryOf);
  if (!entries) return null;
  const { cut, ...tables } = tablesOf('Host', entries);
  return {
    title: `Damage by host: ${subject()}`,
    reading: leaderText(entries),
    note: `${cut}Hosts can share ground.${comparisonNote()}`,
    ...tables,
  };
});

/**
 * @param {ZoneEntry} row
 * @returns {Entry}
 */
function zoneEntry([name, hectares, now, before, trees, fresh, cumulative, flown]) {
  const flownText = flown === null ? [] : [percent(flown)];
  return { name, hectares, now, before, trees, more: [...historyCells(fresh, cumulative), ...flownText] };
}

for (const [index, layer] of data.zone_layers.map(row => row.name).entries()) {
  figure('breakdown', `zones-${index}`, 'zone_damage', () => {
    const zones = chosen(data.zones).find(row => row.zone_layer === layer);
    if (!zones) return null;
    const entries = zones.rows.map(zoneEntry);
    const hasFlown = zones.rows[0][7] !== null;
    const more = [...historyHeadings(), ...(hasFlown ? ['Flown'] : [])];
    const { cut, ...tables } = tablesOf('Zone', entries, { more, total: zones.zones, isOnCommonGround: false });
    const unflown = zones.unflown ? ` ${fixed(zones.unflown)} ${zones.unflown === 1 ? 'was' : 'were'} not flown at all.` : '';
    const isLimited = surveyOf(view.year).previous_year !== null && !surveyOf(view.year).comparable;
    return {
      title: `${capital(layer)}: ${subject()}`,
      reading: `Damage was mapped in ${fixed(zones.damaged)} of ${count(zones.zones, 'zone')}.${unflown}`,
      note: `${cut}${isLimited ? 'A change is given only for zones that both surveys flew whole.' : comparisonNote()}`,
      ...tables,
    };
  }, { wide: true });
}
