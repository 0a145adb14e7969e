// What the damage lies on: forest, transects, the study area, zones and the ground that was flown.
import { buffer, containsExtent, getArea, getIntersection, isEmpty } from 'ol/extent.js';
import Feature from 'ol/Feature.js';
import { MultiPolygon, Point } from 'ol/geom.js';
import { fromExtent } from 'ol/geom/Polygon.js';
import VectorLayer from 'ol/layer/Vector.js';
import VectorSource from 'ol/source/Vector.js';
import { frameExtent, homeExtent } from '../map/home.js';
import { innerPoint, labelStyle, outlineLayer, outlineStyle, rasterLayer, withOpacity } from '../map/layers.js';
import { mapFile, outlinesOf, rasterOf } from '../map/map-files.js';

const FOREST = '#d3e0d0';
const ZONE_COLOURS = ['#37474f', '#7a4a12', '#1a5276', '#5b2c6f'];

/** With more zones than this, only those that take up room on the screen are named. */
const FEW_ZONES = 200;
const NAMED_PIXELS = 14;

/** Places tried for a name, along each side of a zone. */
const TRIED_ACROSS = 11;

/** @returns {Theme | null} */
export function forestTheme() {
  const forest = rasterOf('base map', 'forest');
  if (!forest) return null;
  const opacity = view['show-base'] ? 0.4 : 1;
  return {
    keys: [['Forest', FOREST]],
    layers: () => [rasterLayer(forest, share => withOpacity(FOREST, opacity * share), true)],
  };
}

/** @returns {Theme | null} */
export function studyAreaTheme() {
  const outlines = outlinesOf('base map', 'study_area');
  if (!outlines) return null;
  return {
    keys: [['Study area', lineKey(INK)]],
    layers: () => [outlineLayer(outlines, outlineStyle({ line: INK }))],
  };
}

/** @returns {Theme | null} */
export function transectTheme() {
  const outlines = outlinesOf('base map', 'transects');
  if (!outlines) return null;
  const width = Math.sqrt(getArea(frameExtent)) / outlines.shapes.count;
  // Close lines would grey the whole map.
  /** @param {number} metresPerPixel */
  const opacityAt = metresPerPixel => Math.min(0.5, 0.012 * width / metresPerPixel + 0.02);
  return {
    keys: [['Transects', lineKey(PALE)]],
    layers: () => [outlineLayer(outlines, (_, metres) => outlineStyle({ line: withOpacity(MUTED, opacityAt(metres)) }))],
    at: place => outlines.shapes.at(place, 0).map(shape => ({ title: `Transect ${outlines.values('id')[shape]}` })),
  };
}

/**
 * All the ground outside the shapes.
 * @param {import('../map/shapes.js').Shapes} shapes
 */
function outside(shapes) {
  const polygons = Array.from({ length: shapes.count }, (_, shape) => shapes.geometry(shape))
    .flatMap(geometry => (geometry instanceof MultiPolygon ? geometry.getCoordinates() : []));
  const [everywhere] = fromExtent(buffer(frameExtent, 5e6)).getCoordinates();
  const holes = polygons.flatMap(rings => rings.slice(1).map(ring => [ring]));
  return new MultiPolygon([[everywhere, ...polygons.map(rings => rings[0])], ...holes]);
}

/**
 * A veil over all that was not flown.
 * @returns {Theme | null}
 */
export function flownTheme() {
  const { year } = view;
  const outlines = outlinesOf(year, 'flown');
  if (!outlines) return null;

  const style = outlineStyle({ line: '#77777799', fill: '#77777740' });
  return {
    keys: [[`Not flown in ${year}`, NOT_FLOWN]],
    layers() {
      const source = new VectorSource({ features: [new Feature(outside(outlines.shapes))] });
      return [new VectorLayer({ source, style })];
    },
    at: place => [{ title: `${outlines.shapes.at(place, 0).length ? 'Flown' : 'Not flown'} in ${year}` }],
  };
}

export const zoneLayers = () => mapFile('zones').outlines.map(({ stored }) => stored.layer ?? '');

/**
 * A county may reach far beyond the forest, so its name goes in the middle of the part that the map opens on.
 * @param {MultiPolygon} zone
 */
function namePoint(zone) {
  const seen = getIntersection(zone.getExtent(), homeExtent);
  if (isEmpty(seen) || containsExtent(homeExtent, zone.getExtent())) return innerPoint(zone);
  const [west, south, east, north] = seen;
  const steps = Array.from({ length: TRIED_ACROSS }, (_, step) => (step + 0.5) / TRIED_ACROSS);
  const inside = steps
    .flatMap(across => steps.map(up => [west + across * (east - west), south + up * (north - south)]))
    .filter(place => zone.intersectsCoordinate(place));
  if (inside.length === 0) return innerPoint(zone);
  const [x, y] = [0, 1].map(axis => sum(inside.map(place => place[axis])) / inside.length);
  return new Point(most(inside, place => -Math.hypot(place[0] - x, place[1] - y)));
}

/**
 * @param {import('../map/map-files.js').Outlines} outlines
 * @param {string} colour
 * @returns {import('ol/style/Style.js').StyleFunction}
 */
function zoneStyle(outlines, colour) {
  const border = outlineStyle({ line: withOpacity(colour, 0.75), width: 1.2 });
  /** @type {Map<number, import('ol/style/Style.js').default>} */
  const labels = new Map();
  return (feature, metresPerPixel) => {
    const shape = Number(feature.getId());
    const geometry = feature.getGeometry();
    const pixels = Math.sqrt(getArea(geometry?.getExtent() ?? [])) / metresPerPixel;
    if (!(geometry instanceof MultiPolygon) || (outlines.names.length > FEW_ZONES && pixels < NAMED_PIXELS)) {
      return border;
    }

    const label = labels.get(shape) ?? labelStyle(outlines.names[shape], colour, namePoint(geometry));
    labels.set(shape, label);
    return [border, label];
  };
}

/**
 * @param {number} index Among the layers of zones.
 * @returns {Theme | null}
 */
export function zoneTheme(index) {
  const outlines = mapFile('zones').outlines[index];
  if (!outlines) return null;
  const { layer = '', shapes: { step_m: step } } = outlines.stored;
  const colour = ZONE_COLOURS[index % ZONE_COLOURS.length];
  const listed = chosen(data.zones).find(row => row.zone_layer === layer)?.rows ?? [];

  /** @param {number} shape */
  function finding(shape) {
    const name = outlines.names[shape];
    const hectares = listed.find(row => row[0] === name)?.[1];
    const damage = hectares ? [['Damage', `${area(hectares)} in ${view.year}`]] : [];
    return { title: name, details: [['Zone of', capital(layer)], ...damage] };
  }

  return {
    keys: [[capital(layer), lineKey(colour)]],
    note: step > 10 ? `The borders of ${layer} may be up to ${distance(2 * step)} off.` : undefined,
    layers: () => [outlineLayer(outlines, zoneStyle(outlines, colour), true)],
    at: place => outlines.shapes.at(place, 0).map(finding),
  };
}

/** The first layer of zones, unless it has so many that they would hide a small map's subject. */
function leadingZones() {
  const [outlines] = mapFile('zones').outlines;
  return outlines && outlines.names.length <= FEW_ZONES ? outlines : undefined;
}

/** @returns {Theme | null} */
function borderTheme() {
  const outlines = leadingZones();
  if (!outlines) return null;
  const line = withOpacity(ZONE_COLOURS[0], 0.4);
  return {
    keys: [[capital(outlines.stored.layer ?? ''), lineKey(line)]],
    layers: () => [outlineLayer(outlines, outlineStyle({ line }))],
    at: place => outlines.shapes.at(place, 0).map(shape => ({ title: outlines.names[shape] })),
  };
}

/**
 * Such as "44.224°N, 118.403°W (Grant)".
 * @type {(degrees: string, place: { x: number, y: number }) => string}
 */
export function withZone(degrees, { x, y }) {
  const zones = leadingZones();
  const [shape] = zones?.shapes.at([x, y], 0) ?? [];
  return zones && shape !== undefined ? `${degrees} (${zones.names[shape]})` : degrees;
}

/** What lies under each of the smaller maps. */
export const backdrop = () => [forestTheme(), borderTheme(), studyAreaTheme()];
