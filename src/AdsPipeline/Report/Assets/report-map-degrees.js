// Latitude and longitude on the maps, interpolated in the lattice that Lattice.cs wrote.
'use strict';

const DEGREE_STEPS = [20, 10, 5, 2, 1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01];

/** { latitude, longitude }, or nothing beyond the lattice. */
function degreesAt({ x, y }) {
  if (!baseMap.lattice) return null;
  const { grid, latitudes, longitudes } = baseMap.lattice;
  const across = (x - grid.west) / grid.cell_size - 0.5, down = (grid.north - y) / grid.cell_size - 0.5;
  if (across < -4 || across > grid.columns + 3 || down < -4 || down > grid.rows + 3) return null;
  const within = (value, size) => Math.min(size - 2, Math.max(0, Math.floor(value)));
  const column = within(across, grid.columns), row = within(down, grid.rows), first = row * grid.columns + column;
  const mix = (from, to, share) => from + (to - from) * share;
  const alongRow = (values, at) => mix(values[at], values[at + 1], across - column);
  const interpolate = values => mix(alongRow(values, first), alongRow(values, first + grid.columns), down - row);
  return { latitude: interpolate(latitudes), longitude: interpolate(longitudes) };
}

function degreesText(kind, value, digits) {
  const wrapped = value - 360 * Math.round(value / 360), sides = kind === 'latitude' ? 'NS' : 'EW';
  return `${Math.abs(wrapped).toFixed(digits)}°${sides[wrapped < 0 ? 1 : 0]}`;
}

function placeText(place) {
  const degrees = degreesAt(place);
  return degrees && ['latitude', 'longitude'].map(kind => degreesText(kind, degrees[kind], 3)).join(', ');
}

/** Labels for round degrees along an edge of the map. `placeAt` gives the place of each of its pixels. */
function degreeLabels(kind, pixels, placeAt) {
  if (!baseMap.lattice) return [];
  // Where the map's edge lies beyond the lattice, the lattice's own edge stands in for it.
  const { west, north } = baseMap.lattice.grid;
  const onLattice = ({ x, y }) => (kind === 'latitude' ? { x: Math.max(x, west), y } : { x, y: Math.min(y, north) });
  const values = Array.from({ length: pixels }, (_, pixel) => degreesAt(onLattice(placeAt(pixel)))?.[kind]);
  const known = values.filter(value => value !== undefined), perPixel = Math.abs(known.at(-1) - known[0]) / known.length;
  const step = DEGREE_STEPS.findLast(one => one >= 85 * perPixel), digits = step < 0.1 ? 2 : step < 1 ? 1 : 0;
  return values.flatMap((value, pixel) => {
    const isCrossing = Math.abs(Math.floor(value / step) - Math.floor(values[pixel - 1] / step)) === 1;
    if (!isCrossing || pixel < 45 || pixel > pixels - 60) return [];
    const style = `${kind === 'latitude' ? 'top' : 'left'}:${pixel}px`;
    return [element('span', { class: kind, style }, degreesText(kind, step * Math.round(value / step), digits))];
  });
}
