// An OpenLayers map with a scale, coordinates, and details of what is clicked or under the keyboard's sight.
import { Control, ScaleLine, Zoom } from 'ol/control.js';
import { platformModifierKeyOnly } from 'ol/events/condition.js';
import { getCenter, getHeight, getWidth } from 'ol/extent.js';
import Feature from 'ol/Feature.js';
import { defaults as usualInteractions, DragPan, MouseWheelZoom } from 'ol/interaction.js';
import VectorLayer from 'ol/layer/Vector.js';
import OlMap from 'ol/Map.js';
import VectorSource from 'ol/source/Vector.js';
import { Circle, Stroke, Style } from 'ol/style.js';
import { degreeTicks } from './degree-ticks.js';
import { placeText } from './projection.js';

const REACH_PIXELS = 6;
const MOST_FINDINGS = 8;

const pickedLine = new Stroke({ color: '#00b7ff', width: 3 });
const PICKED = new Style({ stroke: pickedLine, image: new Circle({ radius: 8, stroke: pickedLine }) });

/** @type {(text: string, label: string, action: () => void) => HTMLButtonElement} */
function button(text, label, action) {
  const node = element('button', { type: 'button', 'aria-label': label, title: label }, text);
  node.addEventListener('click', action);
  return node;
}

/** @param {Finding} finding */
function describe({ title, details = [] }) {
  const pairs = details.flatMap(([name, value]) => [element('dt', {}, name), element('dd', {}, value)]);
  return element('div', { class: 'finding' }, element('b', {}, title), element('dl', {}, ...pairs));
}

/**
 * Each camera's pose when it last showed the whole map. Until the reader moves it, it is fitted afresh to each new size.
 * @type {WeakMap<import('ol/View.js').default, string>}
 */
const fittedPoses = new WeakMap();

export class MapView {
  /** @type {Theme[]} */
  themes = [];

  /** The place in the tour of the largest shapes. */
  #stop = -1;

  /**
   * @param {HTMLElement} node
   * @param {import('ol/View.js').default} camera Maps with one camera move together.
   * @param {number[]} home
   */
  constructor(node, camera, home) {
    this.node = node;
    this.camera = camera;
    this.home = home;
    this.ticks = element('div', { class: 'degrees', 'aria-hidden': true });
    this.position = element('div', { class: 'position', 'aria-hidden': true });
    this.details = element('div', { class: 'details', role: 'status' });
    this.picked = new VectorSource();
    this.map = new OlMap({
      target: node,
      view: camera,
      controls: this.#controls(),
      interactions: this.#interactions(),
    });
    node.append(this.ticks, this.position, this.details);
    this.#listen();
  }

  #controls() {
    const reset = button('⌂', 'Show the whole map', () => this.reset());
    return [
      new Zoom({ duration: 0 }),
      new Control({ element: element('div', { class: 'ol-control reset' }, reset) }),
      new ScaleLine({ units: AREA === 'ha' ? 'metric' : 'imperial' }),
    ];
  }

  /** The wheel and one finger scroll the page, unless the reader has first clicked the map. */
  #interactions() {
    const hasFocus = () => this.node.contains(document.activeElement);
    const usual = usualInteractions({
      altShiftDragRotate: false,
      pinchRotate: false,
      dragPan: false,
      mouseWheelZoom: false,
      keyboard: false,
    });
    const drag = new DragPan({
      condition: ({ originalEvent: event, activePointers }) =>
        !('pointerType' in event) || event.pointerType !== 'touch' || (activePointers?.length ?? 0) > 1,
    });
    const wheel = new MouseWheelZoom({ condition: event => hasFocus() || platformModifierKeyOnly(event) });
    return usual.extend([drag, wheel]);
  }

  #listen() {
    const { map } = this;
    map.on('click', event => this.pick(event.coordinate));
    map.on('pointermove', event => {
      this.position.textContent = placeText(event.coordinate);
    });
    map.on('movestart', () => this.ticks.replaceChildren());
    map.on('moveend', () => this.#label());
    this.node.addEventListener('keydown', event => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      const action = this.#keys(event.shiftKey ? 5 : 60)[event.key];
      if (!action || (event.key === 'Enter' && event.target !== this.node)) return;
      event.preventDefault();
      action();
    });
  }

  /**
   * @param {number} pixels
   * @returns {Record<string, (() => void) | undefined>}
   */
  #keys(pixels) {
    const { camera } = this;
    const step = pixels * this.#metresPerPixel;
    return {
      ArrowLeft: () => camera.adjustCenter([-step, 0]),
      ArrowRight: () => camera.adjustCenter([step, 0]),
      ArrowUp: () => camera.adjustCenter([0, step]),
      ArrowDown: () => camera.adjustCenter([0, -step]),
      '+': () => camera.adjustZoom(1),
      '=': () => camera.adjustZoom(1),
      '-': () => camera.adjustZoom(-1),
      0: () => this.reset(),
      n: () => this.#visit(1),
      p: () => this.#visit(-1),
      Enter: () => this.pick(this.#centre),
      Escape: () => this.#close(),
    };
  }

  get #metresPerPixel() {
    return this.camera.getResolution() ?? 1;
  }

  get #centre() {
    return this.camera.getCenter() ?? getCenter(this.home);
  }

  get #pose() {
    return `${this.#centre} ${this.#metresPerPixel}`;
  }

  /** @param {Theme[]} themes From the bottom up. */
  show(themes) {
    const { map } = this;
    if (themes !== this.themes) {
      this.themes = themes;
      this.#stop = -1;
      this.#close();
      const picked = new VectorLayer({ source: this.picked, style: PICKED });
      const earlier = [...map.getLayers().getArray()];
      map.setLayers([...themes.flatMap(theme => theme.layers()), picked]);
      earlier.forEach(layer => layer.dispose());
    }

    map.updateSize();
    if ((fittedPoses.get(this.camera) ?? this.#pose) === this.#pose) this.reset();
    // At once, because a page that is being printed gets no further frame.
    map.renderSync();
    this.#label();
  }

  reset() {
    this.#frame(this.home, 1.04, 0);
    fittedPoses.set(this.camera, this.#pose);
  }

  /** @type {(extent: number[], margin: number, leastMetresPerPixel: number) => void} */
  #frame(extent, margin, leastMetresPerPixel) {
    const { clientWidth: width, clientHeight: height } = this.node;
    const fitting = margin * Math.max(getWidth(extent) / width, getHeight(extent) / height);
    this.camera.setResolution(Math.max(fitting, leastMetresPerPixel));
    this.camera.setCenter(getCenter(extent));
  }

  #label() {
    const size = [this.node.clientWidth, this.node.clientHeight];
    this.ticks.replaceChildren(...degreeTicks(this.camera.calculateExtent(size), size));
    this.position.textContent = placeText(this.#centre);
  }

  /** @param {number[]} place */
  pick(place) {
    const reach = REACH_PIXELS * this.#metresPerPixel;
    const byTheme = this.themes.map(theme => ({ theme, found: theme.at?.(place, reach) ?? [] })).reverse();
    const leading = byTheme.filter(({ theme }) => theme.isSubject);
    const others = byTheme.filter(({ theme }) => !theme.isSubject);
    const findings = [...leading, ...others].flatMap(({ found }) => {
      const more = found.length - MOST_FINDINGS;
      return more > 0 ? [...found.slice(0, MOST_FINDINGS), { title: `And ${fixed(more)} more here` }] : found;
    });
    this.#open(findings, place);
  }

  /** @param {number} direction 1 for the next smaller shape, -1 for the next larger. */
  #visit(direction) {
    const stop = Math.max(0, this.#stop + direction);
    const finding = this.themes.findLast(theme => theme.isSubject)?.largest?.(stop);
    if (!finding?.geometry) return;
    this.#stop = stop;
    this.#frame(finding.geometry.getExtent(), 3, 5);
    this.#open([finding], this.#centre);
  }

  /** @type {(findings: Finding[], place: number[]) => void} */
  #open(findings, place) {
    this.#close();
    const geometry = findings[0]?.geometry;
    if (geometry) this.picked.addFeature(new Feature(geometry));
    const close = button('×', 'Close the details', () => {
      this.#close();
      this.node.focus();
    });
    this.details.append(close, ...findings.map(describe), element('p', {}, placeText(place)));
    this.details.classList.toggle('right', place[0] < this.#centre[0]);
  }

  #close() {
    this.picked.clear();
    this.details.replaceChildren();
  }
}
