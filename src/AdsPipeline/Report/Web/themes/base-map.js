// Tiles from the server that `report.base_map` names. Nothing is asked of it until the reader turns the layer on.
import TileLayer from 'ol/layer/Tile.js';
import XYZ from 'ol/source/XYZ.js';
import { knownExtent } from '../map/projection.js';

const settings = facts.base_map;

/** Tiles cannot be placed without the lattice of degrees. */
export const hasBaseMap = Boolean(settings && knownExtent);

/** @type {XYZ | undefined} */
let tiles;

/** @returns {Theme | null} */
export function baseMapTheme() {
  if (!settings || !knownExtent) return null;
  const source = tiles ??= new XYZ({ url: settings.url, maxZoom: settings.max_zoom });
  return {
    note: `The base map needs the network.${settings.attribution ? ` Base map: ${settings.attribution}` : ''}`,
    layers: () => [new TileLayer({ source, extent: knownExtent, opacity: 0.8 })],
  };
}
