// Round degrees along a map's top and left edges, which also give a printed map its place.
import { degreesAt, degreesText } from './projection.js';

const STEPS = [20, 10, 5, 2, 1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001];
const LEAST_GAP_PIXELS = 100;

/** The corners hold the buttons and the scale. */
const CORNER_PIXELS = 60;

/**
 * @param {number} axis 0 for longitude, 1 for latitude.
 * @param {number} pixels The edge's length.
 * @param {(pixel: number) => number[]} placeAt
 */
function ticksAlong(axis, pixels, placeAt) {
  const values = Array.from({ length: pixels }, (_, pixel) => degreesAt(placeAt(pixel))?.[axis] ?? NaN);
  const known = values.filter(Number.isFinite);
  const perPixel = Math.abs(known[known.length - 1] - known[0]) / known.length;
  const step = STEPS.findLast(one => one >= LEAST_GAP_PIXELS * perPixel);
  if (!step) return [];

  const digits = Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
  return values.flatMap((value, pixel) => {
    const isCrossing = Math.abs(Math.floor(value / step) - Math.floor(values[pixel - 1] / step)) === 1;
    if (!isCrossing || pixel < CORNER_PIXELS || pixel > pixels - 1.5 * CORNER_PIXELS) return [];
    const attributes = axis === 0
      ? { class: 'longitude', style: `left:${pixel}px` }
      : { class: 'latitude', style: `top:${pixel}px` };
    return [element('span', attributes, degreesText(axis, step * Math.round(value / step), digits))];
  });
}

/**
 * @param {number[]} extent
 * @param {number[]} size In pixels.
 */
export function degreeTicks([west, , east, north], [width, height]) {
  const metres = (east - west) / width;
  return [
    ...ticksAlong(0, width, pixel => [west + pixel * metres, north]),
    ...ticksAlong(1, height, pixel => [west, north - pixel * metres]),
  ];
}
