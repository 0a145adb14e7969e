// The shapes that PackedShapes.cs wrote, in flat arrays: a state's year opens without making
// an object for each of its polygons.
import { createEmpty, extendXY } from 'ol/extent.js';
import { MultiLineString, MultiPoint, MultiPolygon } from 'ol/geom.js';
import { unpackNumbers } from './packed.js';

/** What a run of vertices is, as in PackedShapes.cs. */
const SHELL = 0;
const HOLE = 1;
const LINE = 2;
const POINT = 3;
const ROLES = 4;

export class Shapes {
  /** @param {StoredShapes} stored */
  constructor(stored) {
    const parts = unpackNumbers(stored.parts);
    const starts = unpackNumbers(stored.starts);
    const steps = unpackNumbers(stored.steps);
    this.count = stored.count;

    /** The x and y of every vertex, in metres. */
    this.xy = new Float64Array(starts.length + steps.length);
    this.roles = new Uint8Array(starts.length / 2);

    /** Where each run starts in xy, and each shape among the runs. Both end with the total. */
    this.runStarts = new Uint32Array(this.roles.length + 1);
    this.firstRuns = new Uint32Array(this.count + 1);

    /** West, south, east and north of each shape. */
    this.boxes = new Float64Array(4 * this.count);
    this.#unpack(parts, starts, steps, stored.step_m);
  }

  /**
   * @param {Float64Array} parts
   * @param {Float64Array} starts
   * @param {Float64Array} steps
   * @param {number} metres
   */
  #unpack(parts, starts, steps, metres) {
    const { xy } = this;
    let part = 0;
    let run = 0;
    let step = 0;
    let end = 0;
    let startX = 0;
    let startY = 0;
    for (let shape = 0; shape < this.count; shape++) {
      const box = createEmpty();
      for (let runsLeft = parts[part++]; runsLeft > 0; runsLeft--) {
        const vertices = Math.floor(parts[part] / ROLES);
        this.roles[run] = parts[part++] % ROLES;
        startX += starts[2 * run] * metres;
        startY += starts[2 * run + 1] * metres;
        for (let vertex = 0; vertex < vertices; vertex++, end += 2) {
          xy[end] = vertex === 0 ? startX : xy[end - 2] + steps[step++] * metres;
          xy[end + 1] = vertex === 0 ? startY : xy[end - 1] + steps[step++] * metres;
          extendXY(box, xy[end], xy[end + 1]);
        }

        this.runStarts[++run] = end;
      }

      this.firstRuns[shape + 1] = run;
      this.boxes.set(box, 4 * shape);
    }
  }

  /** @param {number} shape */
  isPoint(shape) {
    return this.roles[this.firstRuns[shape]] === POINT;
  }

  /**
   * @param {number} shape
   * @param {number[]} extent
   * @param {number} margin
   */
  meets(shape, extent, margin) {
    const { boxes } = this;
    const at = 4 * shape;
    return boxes[at] <= extent[2] + margin && boxes[at + 2] >= extent[0] - margin
      && boxes[at + 1] <= extent[3] + margin && boxes[at + 3] >= extent[1] - margin;
  }

  /** @param {number} shape */
  geometry(shape) {
    /** @type {number[][][][]} */
    const polygons = [];
    /** @type {number[][][]} */
    const others = [];
    for (let run = this.firstRuns[shape]; run < this.firstRuns[shape + 1]; run++) {
      const vertices = this.#vertices(run);
      if (this.roles[run] === SHELL) polygons.push([]);
      if (this.roles[run] <= HOLE) polygons.at(-1)?.push([...vertices, vertices[0]]);
      else others.push(vertices);
    }

    const role = this.roles[this.firstRuns[shape]];
    if (role === POINT) return new MultiPoint(others.flat());
    return role === LINE ? new MultiLineString(others) : new MultiPolygon(polygons);
  }

  /** @param {number} run */
  #vertices(run) {
    const vertices = [];
    for (let at = this.runStarts[run]; at < this.runStarts[run + 1]; at += 2) {
      vertices.push([this.xy[at], this.xy[at + 1]]);
    }

    return vertices;
  }

  /**
   * The shapes that hold a place or, if none does, those within reach of it, nearest first.
   * Points within reach always count, or one that lies on a polygon could not be picked.
   * @param {number[]} place
   * @param {number} reach In metres.
   * @param {{ isShown?: (shape: number) => boolean, radiusOf?: (shape: number) => number }} [options]
   * The radius is that of a point which stands for an area.
   */
  at(place, reach, { isShown = () => true, radiusOf = () => 0 } = {}) {
    const extent = [...place, ...place];
    const near = [];
    for (let shape = 0; shape < this.count; shape++) {
      const radius = this.isPoint(shape) ? radiusOf(shape) : 0;
      if (!isShown(shape) || !this.meets(shape, extent, reach + radius)) continue;
      const geometry = this.geometry(shape);
      const [x, y] = geometry.getClosestPoint(place);
      const gap = Math.max(0, Math.hypot(x - place[0], y - place[1]) - radius);
      near.push({ shape, gap: geometry.intersectsCoordinate(place) ? 0 : gap });
    }

    const widest = near.some(one => one.gap === 0) ? 0 : reach;
    return near
      .filter(one => one.gap <= (this.isPoint(one.shape) ? reach : widest))
      .sort((a, b) => a.gap - b.gap)
      .map(one => one.shape);
  }
}
