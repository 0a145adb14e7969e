// What a map shows when it opens.
import { buffer, getArea, getHeight, getWidth } from 'ol/extent.js';
import { mapFile } from './map-files.js';

/** @param {Bounds} box */
const extentOf = ({ west, south, east, north }) => [west, south, east, north];

const { frame: frameBox } = mapFile('base map').stored;
const damageBox = mapFile(`damage ${view.year}`).stored.damage?.box;

export const frameExtent = extentOf(/** @type {Bounds} */ (frameBox));

const damageExtent = damageBox && buffer(extentOf(damageBox), 1000);

/** The frame, or the latest damage where that takes up only a corner of it. */
export const homeExtent =
  damageExtent && 9 * getArea(damageExtent) < getArea(frameExtent) ? damageExtent : frameExtent;

/**
 * @param {number[]} extent
 * @param {number} width
 * @param {number} tallest
 */
export function heightFor(extent, width, tallest) {
  const fitting = width * getHeight(extent) / getWidth(extent);
  return Math.round(Math.max(260, Math.min(fitting, 1.2 * width, tallest)));
}
