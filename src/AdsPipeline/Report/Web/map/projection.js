// The maps are drawn in the project's own system. Longitude and latitude are interpolated in the
// lattice that Lattice.cs wrote, so any system that PROJ knows will do.
import { addCoordinateTransforms, addProjection, fromLonLat, Projection, toLonLat } from 'ol/proj.js';
import { mapFile } from './map-files.js';

/** How many of the lattice's steps beyond its edge it is trusted. */
const REACH = 12;

const { lattice } = mapFile('base map').stored;

/**
 * The first of the three nearest nodes along one axis, and their weights for a parabola.
 * @param {number} position In steps from the first node.
 * @param {number} nodes
 */
function parabola(position, nodes) {
  const middle = Math.min(nodes - 2, Math.max(1, Math.round(position)));
  const t = position - middle;
  return { first: middle - 1, weights: [t * (t - 1) / 2, 1 - t * t, t * (t + 1) / 2] };
}

/**
 * @param {Lattice} nodes
 * @param {number[]} place
 */
function interpolate({ grid, longitudes, latitudes }, [x, y]) {
  const across = parabola((x - grid.west) / grid.cell_size - 0.5, grid.columns);
  const down = parabola((grid.north - y) / grid.cell_size - 0.5, grid.rows);
  const degrees = [0, 0];
  for (let row = 0; row < 3; row++) {
    for (let column = 0; column < 3; column++) {
      const node = (down.first + row) * grid.columns + across.first + column;
      const weight = down.weights[row] * across.weights[column];
      degrees[0] += weight * longitudes[node];
      degrees[1] += weight * latitudes[node];
    }
  }

  return degrees;
}

/**
 * The place with this longitude and latitude, by Newton's method from the lattice's centre.
 * @param {Lattice} nodes
 * @param {number[]} degrees
 */
function locate(nodes, [longitude, latitude]) {
  const { west, north, cell_size: size, columns, rows } = nodes.grid;
  let x = west + size * columns / 2;
  let y = north - size * rows / 2;
  for (let round = 0; round < 6; round++) {
    const here = interpolate(nodes, [x, y]);
    const east = interpolate(nodes, [x + 1, y]).map((value, axis) => value - here[axis]);
    const up = interpolate(nodes, [x, y + 1]).map((value, axis) => value - here[axis]);
    const gap = [wrapped(longitude - here[0]), latitude - here[1]];
    const determinant = east[0] * up[1] - up[0] * east[1];
    x += (gap[0] * up[1] - up[0] * gap[1]) / determinant;
    y += (east[0] * gap[1] - gap[0] * east[1]) / determinant;
  }

  return [x, y];
}

/** @param {number} degrees */
const wrapped = degrees => degrees - 360 * Math.round(degrees / 360);

/** Where degrees are known. */
export const knownExtent = lattice && [
  lattice.grid.west - REACH * lattice.grid.cell_size,
  lattice.grid.north - (lattice.grid.rows + REACH) * lattice.grid.cell_size,
  lattice.grid.west + (lattice.grid.columns + REACH) * lattice.grid.cell_size,
  lattice.grid.north + REACH * lattice.grid.cell_size,
];

/** Lengths are the system's own metres, as areas are in the tables. */
export const projection = new Projection({
  code: 'project',
  units: 'm',
  getPointResolution: resolution => resolution,
});

addProjection(projection);
if (lattice) {
  addCoordinateTransforms(
    projection,
    'EPSG:3857',
    place => fromLonLat(interpolate(lattice, place)),
    place => locate(lattice, toLonLat(place)));
}

/**
 * Longitude and latitude, or nothing far beyond the frame.
 * @param {number[]} place
 */
export function degreesAt(place) {
  if (!lattice || !knownExtent) return null;
  const [west, south, east, north] = knownExtent;
  const isKnown = place[0] >= west && place[0] <= east && place[1] >= south && place[1] <= north;
  return isKnown ? interpolate(lattice, place) : null;
}

/**
 * @param {number} axis 0 for longitude, 1 for latitude.
 * @param {number} value
 * @param {number} digits
 */
export function degreesText(axis, value, digits) {
  const sides = axis === 0 ? 'EW' : 'NS';
  return `${Math.abs(wrapped(value)).toFixed(digits)}°${sides[wrapped(value) < 0 ? 1 : 0]}`;
}

/** @param {number[]} place */
export function placeText(place) {
  const degrees = degreesAt(place);
  return degrees
    ? `${degreesText(1, degrees[1], 4)}, ${degreesText(0, degrees[0], 4)}`
    : `x ${fixed(place[0])}, y ${fixed(place[1])}`;
}
