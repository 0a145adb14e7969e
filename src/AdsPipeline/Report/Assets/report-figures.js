// The frame around every figure: title, reading, drawing, numbers and source. A figure with nothing to show is hidden.
'use strict';

const LEAST_WIDTH = 100;
const figures = [];

/** Only what is near the screen is drawn, which keeps opening the page and changing the year quick. */
const watcher = new IntersectionObserver(entries => entries.forEach(entry => {
  const watched = figures.find(one => one.node === entry.target);
  watched.isNear = entry.isIntersecting;
  if (watched.isNear) watched.draw();
}), { rootMargin: '400px' });

class Figure {
  /**
   * `make` returns null, or { title, reading, note, legend, numbers } with one of chart, map or table.
   * `controls` are shown above the drawing. An eager figure is drawn even while it is far from the screen.
   */
  constructor(section, id, source, make, { wide = false, controls = [], isEager = false } = {}) {
    Object.assign(this, { section, make, wide, isEager });
    this.title = element('h3', { id: `${id}-title` });
    this.reading = element('p', { class: 'reading' });
    this.drawing = element('div', { class: 'drawing' });
    this.legend = element('div', { class: 'legend' });
    this.note = element('p', { class: 'note' });
    this.numbers = element('details', { class: 'numbers' }, element('summary', {}, 'Show the numbers'), element('div'));
    this.numbers.addEventListener('toggle', () => this.listNumbers());
    this.node = element('figure', { id, class: 'card' },
      element('figcaption', {}, this.title, this.reading),
      ...(controls.length ? [element('div', { class: 'controls' }, ...controls)] : []),
      this.drawing, this.legend, this.note, this.numbers, element('p', { class: 'source' }, 'From ', element('code', {}, source)));
    section.querySelector('.figures').append(this.node);
  }

  update() {
    const content = this.content = this.make();
    this.node.hidden = !content;
    if (!content) return;
    this.title.textContent = content.title;
    this.reading.textContent = content.reading;
    this.note.textContent = content.note || '';
    this.note.hidden = !content.note;
    const keys = [...(content.chart && legendOfSeries(content.chart)) ?? [], ...content.legend ?? []];
    this.legend.replaceChildren(...keys);
    this.legend.hidden = keys.length === 0;
    this.numbers.hidden = !content.chart && !content.numbers;
    this.listNumbers();
    if (content.table) this.drawing.replaceChildren(tableOf(content.table));
  }

  /** Heights are set before anything is drawn, so that the page does not jump while it is scrolled. */
  resize(width) {
    const { chart, map } = this.content;
    this.isDrawn = false;
    if (chart || map) this.drawing.style.height = `${map ? map.height(width) : chart.height ?? 320}px`;
  }

  draw() {
    // A hidden or collapsed window has no room to draw in; it is drawn again when it has.
    if (!this.content || this.isDrawn || this.drawing.clientWidth < LEAST_WIDTH) return;
    // The charts' library comes last in the file.
    if (this.content.chart && !window.Plotly) return;
    this.isDrawn = true;
    if (this.content.map) {
      this.content.map.draw(this.drawing, this.title.id);
    } else if (this.content.chart) {
      this.drawing.setAttribute('role', 'img');
      this.drawing.setAttribute('aria-labelledby', this.title.id);
      drawChart(this.drawing, this.content.chart);
    }
  }

  listNumbers() {
    const isWanted = this.numbers.open && !this.numbers.hidden && this.content;
    this.numbers.lastChild.replaceChildren(...(isWanted ? [tableOf(this.content.numbers?.() ?? numbersOf(this.content.chart))] : []));
  }
}

/** Declares a figure. The page has no section for a stage that did not run, and then no figure either. */
function figure(sectionId, ...rest) {
  const section = document.getElementById(sectionId);
  if (section) figures.push(new Figure(section, ...rest));
}

/** A labelled list that sets view[key]. `options` are pairs of a value and its text. */
function choice(label, key, options) {
  view[key] = options[0]?.[0];
  const select = element('select', { id: key }, ...options.map(([, text]) => element('option', {}, text)));
  select.addEventListener('change', () => choose(key, options[select.selectedIndex][0]));
  return element('label', {}, label, select);
}

function checkbox(label, key, checked) {
  view[key] = checked;
  const box = element('input', { id: key, type: 'checkbox', ...(checked && { checked }) });
  box.addEventListener('change', () => choose(key, box.checked));
  return element('label', {}, box, label);
}

const addControls = (sectionId, ...controls) => document.querySelector(`#${sectionId} .controls`)?.append(...controls);

/** Figures go two to a row. Where one would be left over, the last takes a whole row. */
function arrange(section) {
  const shown = figures.filter(one => one.section === section && one.content);
  const halves = shown.filter(one => !one.wide);
  shown.forEach(one => one.node.classList.toggle('wide', one.wide || (halves.length % 2 === 1 && one === halves.at(-1))));
  section.hidden = shown.length === 0 && !section.querySelector('.answers:not([hidden])');
  document.querySelector(`nav a[href="#${section.id}"]`).hidden = section.hidden;
}

function redraw(everything = false) {
  const shown = figures.filter(one => one.content), widths = shown.map(one => one.drawing.clientWidth);
  shown.forEach((one, i) => one.resize(widths[i]));
  // Not before they have their heights, or all would seem to be on the first screen.
  shown.forEach(one => watcher.observe(one.node));
  shown.filter(one => everything || one.isNear || one.isEager).forEach(one => one.draw());
}
