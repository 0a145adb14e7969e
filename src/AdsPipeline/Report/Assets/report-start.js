// Connects the selectors, and draws the page on opening, resizing and printing.
'use strict';

const main = document.querySelector('main');
const wanted = { ...view };
let latestRequest = 0;

function coverageCaution() {
  const { kind, complete, flown_share: share, year } = surveyOf(view.year);
  if (complete) return '';
  return kind === 'sample'
    ? `Only a sample of lines was flown in ${year}. Figures for that year show what was seen on them, not the year’s total.`
    : `${year} was partly flown: ${percent(share)} of ${facts.ground}. Figures for that year show only what was seen.`;
}

function refresh() {
  Object.assign(view, wanted);
  document.getElementById('year').value = view.year;
  figures.forEach(one => one.update());
  const isLatest = view.year === facts.years.at(-1) && view.agent === 'all';
  document.querySelectorAll('.latest').forEach(answers => answers.toggleAttribute('hidden', !isLatest));
  for (const section of document.querySelectorAll('.topic')) {
    const caution = section.querySelector('.caution');
    caution.textContent = ['summary', 'maps', 'breakdown', 'hotspots', 'pattern', 'designs'].includes(section.id) ? coverageCaution() : '';
    caution.hidden = !caution.textContent;
    arrange(section);
  }

  redraw();
}

/** Earlier years and the charts' library come after this script, so that the first map need not wait for them. */
const pageRead = new Promise(resolve => addEventListener('DOMContentLoaded', resolve));

/** Of choices that come faster than they can be drawn, as from the slider, only the last is drawn. */
async function choose(key, value) {
  const request = ++latestRequest;
  wanted[key] = value;
  main.setAttribute('aria-busy', true);
  await pageRead;
  await new Promise(resolve => setTimeout(resolve));
  if (request !== latestRequest) return;
  refresh();
  main.setAttribute('aria-busy', false);
}

document.getElementById('year').addEventListener('change', event => choose('year', Number(event.target.value)));
document.getElementById('agent').addEventListener('change', event => choose('agent', event.target.value));

let drawnWidth = main.clientWidth;
new ResizeObserver(() => {
  // In the next frame, because redrawing changes the height that is being observed.
  if (main.clientWidth !== drawnWidth) requestAnimationFrame(() => redraw());
  drawnWidth = main.clientWidth;
}).observe(main);

let closedForReading = [];
addEventListener('beforeprint', () => {
  closedForReading = [...document.querySelectorAll('#quality details:not([open])')];
  closedForReading.forEach(details => details.toggleAttribute('open', true));
  document.body.classList.add('printing');
  redraw(true);
});
addEventListener('afterprint', () => {
  closedForReading.forEach(details => details.toggleAttribute('open', false));
  document.body.classList.remove('printing');
  redraw();
});

refresh();
pageRead.then(() => {
  figures.filter(one => one.isNear).forEach(one => one.draw());
  if (latestRequest === 0) main.setAttribute('aria-busy', false);
});
