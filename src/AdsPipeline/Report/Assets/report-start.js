// Connects the selectors, and draws the page on opening, resizing and printing.
'use strict';

const main = document.querySelector('main');
const wanted = { ...view };
let latestRequest = 0;

function coverageCaution() {
  const { kind, complete, surveyed_share: share, year } = surveyOf(view.year);
  if (complete) return '';
  return kind === 'sample'
    ? `Only a sample of lines was flown in ${year}. Figures for that year show what was seen on them, not the year’s total.`
    : `${year} was partly flown: ${percent(share)} of the frame. Figures for that year show only what was seen.`;
}

/** Unpacking takes a moment, in which the figures must go on reading the old choice, and a newer one may arrive. */
async function refresh() {
  const request = ++latestRequest;
  main.setAttribute('aria-busy', true);
  await unpackMaps(wanted);
  if (request !== latestRequest) return;

  Object.assign(view, wanted);
  figures.forEach(one => one.update());
  for (const section of document.querySelectorAll('.topic')) {
    const caution = section.querySelector('.caution');
    caution.textContent = ['maps', 'damage'].includes(section.id) ? coverageCaution() : '';
    caution.hidden = !caution.textContent;
    arrange(section);
  }

  redraw();
  main.setAttribute('aria-busy', false);
}

function choose(key, value) {
  wanted[key] = value;
  refresh();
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
