// A map with zoom, a scale bar and values under the pointer or, by keyboard, at the centre. All maps move together.
'use strict';

const MOST_ZOOM = 64;

/** The frame's transects, or the damage where that takes up only a corner of them. */
const home = (() => {
  const points = baseMap.transects.flatMap(transect => transect.rings.flat());
  const [least, greatest] = [-1, 1].map(sign => axis => most(points, point => sign * point[axis])[axis]);
  const frame = { west: least(0), east: greatest(0), south: least(1), north: greatest(1) };
  const size = box => (box.east - box.west) * (box.north - box.south);
  const damage = layerOf(view.year, 'damage', 'all')?.box;
  const box = damage && size(damage) * 9 < size(frame) ? damage : frame;
  const [width, height] = [box.east - box.west, box.north - box.south];
  const leastZoom = Math.min(0.5, width / (frame.east - frame.west), height / (frame.north - frame.south));
  return { x: box.west + width / 2, y: box.south + height / 2, zoom: 1, width, height, leastZoom };
})();

const camera = { x: home.x, y: home.y, zoom: 1 };

const mapHeight = width => Math.round(Math.max(240, Math.min(width * home.height / home.width, width * 1.2, 600)));

function moveCamera({ x = camera.x, y = camera.y, zoom = camera.zoom }) {
  Object.assign(camera, { x, y, zoom: Math.min(MOST_ZOOM, Math.max(home.leastZoom, zoom)) });
  for (const one of figures.filter(each => each.content?.map)) {
    one.isDrawn = false;
    if (one.isNear) one.draw();
  }
}

class MapView {
  constructor(node, titleId) {
    this.node = node;
    this.plot = element('div', { 'aria-hidden': true });
    this.scale = element('div', { class: 'scale' });
    this.degrees = element('div', { class: 'degrees', 'aria-hidden': true });
    this.readout = element('div', { class: 'readout', role: 'status' });
    const button = (text, label, target) => {
      const control = element('button', { type: 'button', 'aria-label': label, title: label }, text);
      control.addEventListener('click', () => moveCamera(target()));
      return control;
    };
    const zoom = element('div', { class: 'zoom' },
      button('+', 'Zoom in', () => ({ zoom: camera.zoom * 2 })), button('−', 'Zoom out', () => ({ zoom: camera.zoom / 2 })),
      button('⌂', 'Reset the map', () => home));
    node.classList.add('map');
    Object.entries({ tabindex: 0, role: 'application', 'aria-labelledby': titleId, 'aria-describedby': 'map-hint' })
      .forEach(([name, value]) => node.setAttribute(name, value));
    node.append(this.plot, this.degrees, element('div', { class: 'north' }, '↑ N'), this.scale, zoom, this.readout);
    this.listen();
  }

  get metresPerPixel() {
    return 1.03 * Math.max(home.width / this.node.clientWidth, home.height / this.node.clientHeight) / camera.zoom;
  }

  /** `map` is { images(metresPerPixel), traces(metresPerPixel), annotations, describe(x, y) }. */
  show(map) {
    const { clientWidth: width, clientHeight: height } = this.node;
    const axis = (centre, pixels) => ({ visible: false, range: [-1, 1].map(side => centre + side * pixels * this.metresPerPixel / 2) });
    const layout = {
      width, height, margin: { l: 0, r: 0, t: 0, b: 0 }, xaxis: axis(camera.x, width), yaxis: axis(camera.y, height),
      images: map.images(this.metresPerPixel), annotations: map.annotations,
      paper_bgcolor: '#0000', plot_bgcolor: '#0000', showlegend: false, hovermode: false,
      // Until it is zoomed, a finger on the map scrolls the page.
      dragmode: camera.zoom === 1 && matchMedia('(pointer: coarse)').matches ? false : 'pan',
    };
    Plotly.react(this.plot, map.traces(this.metresPerPixel), layout, { displayModeBar: false, doubleClick: false, showTips: false });
    if (!this.map) this.plot.on('plotly_relayout', () => this.followDrag());
    this.map = map;
    this.readout.textContent = '';
    this.drawScale();
    this.degrees.replaceChildren(
      ...degreeLabels('latitude', height, top => this.placeAt(0, top)),
      ...degreeLabels('longitude', width, left => this.placeAt(left, 0)));
  }

  followDrag() {
    const [x, y] = [this.plot.layout.xaxis, this.plot.layout.yaxis].map(axis => sum(axis.range) / 2);
    moveCamera({ x, y });
  }

  drawScale() {
    const [unit, metres] = AREA === 'ha' ? ['km', 1000] : ['mi', 1609.344];
    const longest = 120 * this.metresPerPixel / metres, power = 10 ** Math.floor(Math.log10(longest));
    const length = [5, 2, 1].find(step => step * power <= longest) * power;
    this.scale.style.width = `${length * metres / this.metresPerPixel}px`;
    this.scale.textContent = `${rough(length)} ${unit}`;
  }

  placeAt(left, top) {
    const { clientWidth: width, clientHeight: height } = this.node;
    return { x: camera.x + (left - width / 2) * this.metresPerPixel, y: camera.y - (top - height / 2) * this.metresPerPixel };
  }

  describe(left, top) {
    const { x, y } = this.placeAt(left, top), { readout, node } = this;
    readout.textContent = [...this.map.describe(x, y), placeText({ x, y })].filter(Boolean).join('\n');
    const beside = (at, size, room) => Math.max(0, at + 14 + size > room ? at - 14 - size : at + 14);
    readout.style.left = `${beside(left, readout.offsetWidth, node.clientWidth)}px`;
    readout.style.top = `${beside(top, readout.offsetHeight, node.clientHeight)}px`;
  }

  /** Keeps the place under the pointer where it is. */
  zoomAt(event, factor) {
    const zoom = Math.min(MOST_ZOOM, Math.max(home.leastZoom, camera.zoom * factor)), kept = camera.zoom / zoom;
    const { x, y } = this.placeAt(...this.pixelOf(event));
    moveCamera({ x: x + (camera.x - x) * kept, y: y + (camera.y - y) * kept, zoom });
  }

  pixelOf(event) {
    const box = this.plot.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  listen() {
    const { node, plot } = this;
    const describeCentre = () => this.describe(node.clientWidth / 2, node.clientHeight / 2);
    ['pointermove', 'pointerdown'].forEach(type => plot.addEventListener(type, event => this.describe(...this.pixelOf(event))));
    plot.addEventListener('pointerleave', event => event.pointerType === 'touch' || this.readout.replaceChildren());
    // Plotly covers the map while a button is down, so a double click is seen only in the second press.
    plot.addEventListener('mousedown', event => event.detail === 2 && (event.stopPropagation(), this.zoomAt(event, 2)), true);
    plot.addEventListener('wheel', event => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoomAt(event, event.deltaY < 0 ? 1.25 : 0.8);
    }, { passive: false });
    node.addEventListener('focus', () => node.matches(':focus-visible') && describeCentre());
    node.addEventListener('blur', () => this.readout.replaceChildren());
    node.addEventListener('keydown', event => {
      const step = (event.shiftKey ? 4 : 40) * this.metresPerPixel, { x, y, zoom } = camera;
      const target = {
        ArrowLeft: { x: x - step }, ArrowRight: { x: x + step }, ArrowUp: { y: y + step }, ArrowDown: { y: y - step },
        '+': { zoom: zoom * 2 }, '=': { zoom: zoom * 2 }, '-': { zoom: zoom / 2 }, 0: home,
      }[event.key];
      if (!target || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      moveCamera(target);
      describeCentre();
    });
  }
}
