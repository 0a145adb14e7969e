// One of the grids that MapLayer.cs wrote.
import { inflate } from './packed.js';

export class Raster {
  /** @type {Uint8Array | undefined} */
  #codes;

  /** @param {StoredRaster} stored */
  constructor(stored) {
    this.stored = stored;
    this.grid = stored.grid;
  }

  get codes() {
    return this.#codes ??= inflate(this.stored.codes);
  }

  /** Such as "200 m square". */
  get square() {
    return `${distance(this.grid.cell_size)} square`;
  }

  /** @param {number} code */
  decode(code) {
    const { top, steps, steps_per_decade: perDecade } = this.stored;
    if (code === 0) return 0;
    return top * (perDecade ? 10 ** ((code - steps) / perDecade) : code / steps);
  }

  /** @param {number[]} place */
  codeAt([x, y]) {
    const { west, north, cell_size: size, columns, rows } = this.grid;
    const column = Math.floor((x - west) / size);
    const row = Math.floor((north - y) / size);
    const isInside = column >= 0 && column < columns && row >= 0 && row < rows;
    return isInside ? this.codes[row * columns + column] : 0;
  }

  /**
   * Such as "About 12". The lowest code stands for anything above zero and below the next.
   * @param {number[]} place
   * @param {(value: number) => string} format
   */
  wordsAt(place, format) {
    const code = this.codeAt(place);
    return code === 1 ? `Under ${format(this.decode(1.5))}` : `About ${format(this.decode(code))}`;
  }

  /**
   * A picture with one pixel a square.
   * @param {(value: number) => string} colourOf Gives #rrggbb or #rrggbbaa.
   */
  picture(colourOf) {
    const { codes, grid: { columns, rows }, stored: { steps } } = this;
    const channels = new Uint8Array(4 * (steps + 1));
    for (let code = 1; code <= steps; code++) {
      const colour = colourOf(this.decode(code)).padEnd(9, 'f');
      channels.set([1, 3, 5, 7].map(at => parseInt(colour.slice(at, at + 2), 16)), 4 * code);
    }

    const image = new ImageData(columns, rows);
    const palette = new Uint32Array(channels.buffer);
    const pixels = new Uint32Array(image.data.buffer);
    for (let i = 0; i < pixels.length; i++) pixels[i] = palette[codes[i]];
    const canvas = element('canvas', { width: columns, height: rows });
    canvas.getContext('2d')?.putImageData(image, 0, 0);
    return canvas;
  }
}
