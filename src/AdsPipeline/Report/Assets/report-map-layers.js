// Unpacks the layers that MapLayer.cs wrote, a year at a time, and paints them.
'use strict';

class Layer {
  constructor(stored) {
    Object.assign(this, stored, { pictures: {} });
    const { west, north, cell_size: size, columns, rows } = this.grid;
    this.box = { west, north, east: west + columns * size, south: north - rows * size };
  }

  async unpack() {
    if (this.squares) return;
    const text = atob(this.codes), bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    const inflated = new Response(bytes).body.pipeThrough(new DecompressionStream('deflate'));
    this.squares = new Uint8Array(await new Response(inflated).arrayBuffer());
  }

  decode(code) {
    if (code === 0) return 0;
    return this.top * (this.steps_per_decade ? 10 ** ((code - this.steps) / this.steps_per_decade) : code / this.steps);
  }

  codeAt(x, y) {
    const { west, north, cell_size: size, columns, rows } = this.grid;
    const column = Math.floor((x - west) / size), row = Math.floor((north - y) / size);
    return column >= 0 && column < columns && row >= 0 && row < rows ? this.squares[row * columns + column] : 0;
  }

  valueAt(x, y) {
    return this.decode(this.codeAt(x, y));
  }

  /** Such as "about 12". The lowest code stands for anything above zero and below the next. */
  wordsAt(x, y, format) {
    const code = this.codeAt(x, y);
    return code === 1 ? `Under ${format(this.decode(1.5))}` : `About ${format(this.decode(code))}`;
  }

  /**
   * A Plotly image. `colourOf` gives #rrggbb or #rrggbbaa for a value, or nothing to leave it clear.
   * Squares smaller than `leastMetres` are merged, keeping the highest, since a browser would drop those smaller than a pixel.
   */
  image(colourOf, leastMetres = 0) {
    const { west, north, cell_size: size } = this.grid, side = Math.max(1, Math.ceil(leastMetres / size));
    const [columns, rows] = [this.grid.columns, this.grid.rows].map(squares => Math.ceil(squares / side));
    this.pictures[side] ??= this.paint(colourOf, this.merged(side, columns, rows), columns, rows);
    return {
      source: this.pictures[side], xref: 'x', yref: 'y', x: west, y: north, sizex: columns * side * size, sizey: rows * side * size,
      sizing: 'stretch', layer: 'below',
    };
  }

  merged(side, columns, rows) {
    if (side === 1) return this.squares;
    const codes = new Uint8Array(columns * rows), { squares, grid } = this;
    for (let i = 0; i < squares.length; i++) {
      if (squares[i] === 0) continue;
      const at = Math.floor(i / grid.columns / side) * columns + Math.floor((i % grid.columns) / side);
      codes[at] = Math.max(codes[at], squares[i]);
    }

    return codes;
  }

  paint(colourOf, codes, columns, rows) {
    const channels = new Uint8Array(4 * (this.steps + 1));
    for (let code = 1; code <= this.steps; code++) {
      const colour = (colourOf(this.decode(code)) ?? '#00000000').padEnd(9, 'f');
      channels.set([1, 3, 5, 7].map(at => parseInt(colour.slice(at, at + 2), 16)), 4 * code);
    }

    const picture = new ImageData(columns, rows);
    const palette = new Uint32Array(channels.buffer), pixels = new Uint32Array(picture.data.buffer);
    for (let i = 0; i < pixels.length; i++) pixels[i] = palette[codes[i]];
    const canvas = element('canvas', { width: picture.width, height: picture.height });
    canvas.getContext('2d', { willReadFrequently: true }).putImageData(picture, 0, 0);
    return canvas.toDataURL();
  }
}

const mapFiles = new Map();

/** The output of one work unit of the report stage, such as "2020", "risk 2020" or "base map". */
function mapFile(name) {
  if (!mapFiles.has(name)) {
    const stored = JSON.parse(document.querySelector(`script[data-map="${name}"]`)?.textContent ?? '{"layers":[]}');
    mapFiles.set(name, { ...stored, layers: stored.layers.map(layer => new Layer(layer)) });
  }

  return mapFiles.get(name);
}

const layerOf = (file, kind, agent) => mapFile(file).layers.find(layer => layer.kind === kind && layer.agent === agent);

const baseMap = mapFile('base map');

/** By the even-odd rule, so holes need no telling apart. */
function holds(rings, x, y) {
  const crosses = ([x1, y1], [x2, y2]) => (y1 > y) !== (y2 > y) && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1);
  return sum(rings.map(ring => ring.filter((point, i) => i > 0 && crosses(ring[i - 1], point)).length)) % 2 === 1;
}

const transectAt = (x, y) => baseMap.transects.find(transect => holds(transect.rings, x, y));

/** One Plotly trace for many rings. */
function outlines(rings, style) {
  const along = axis => rings.flatMap(ring => [...ring.map(point => point[axis]), null]);
  return { x: along(0), y: along(1), mode: 'lines', hoverinfo: 'skip', ...style };
}
