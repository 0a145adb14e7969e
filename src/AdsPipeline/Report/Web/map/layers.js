// Makes OpenLayers layers of the page's rasters and shapes.
import Feature from 'ol/Feature.js';
import ImageLayer from 'ol/layer/Image.js';
import VectorLayer from 'ol/layer/Vector.js';
import ImageCanvas from 'ol/source/ImageCanvas.js';
import VectorSource from 'ol/source/Vector.js';
import { Fill, Stroke, Style, Text } from 'ol/style.js';
import { projection } from './projection.js';

/** @import { Outlines } from './map-files.js' */
/** @import { Raster } from './raster.js' */
/** @import { Shapes } from './shapes.js' */

/** A shape that would be smaller than this on the screen is drawn at this size. */
const SPECK_PIXELS = 2;

/** @type {(colour: string, opacity: number) => string} */
export const withOpacity = (colour, opacity) =>
  colour + Math.round(255 * opacity).toString(16).padStart(2, '0');

/**
 * @param {(context: CanvasRenderingContext2D, extent: number[], metresPerPixel: number) => void} paint
 * Draws in pixels from the extent's top left corner.
 */
function paintedLayer(paint) {
  const source = new ImageCanvas({
    projection,
    ratio: 1,
    canvasFunction: (extent, metresPerPixel, pixelRatio, [width, height]) => {
      const canvas = element('canvas', { width: Math.round(width), height: Math.round(height) });
      const context = canvas.getContext('2d');
      context?.scale(pixelRatio, pixelRatio);
      if (context) paint(context, extent, metresPerPixel);
      return canvas;
    },
  });
  return new ImageLayer({ source });
}

/**
 * @param {Raster} raster
 * @param {(value: number) => string} colourOf
 * @param {boolean} [isSmooth] Whether to blur the squares' edges, for a mere background.
 */
export function rasterLayer(raster, colourOf, isSmooth = false) {
  const picture = raster.picture(colourOf);
  const { west, north, cell_size: size, columns, rows } = raster.grid;
  return paintedLayer((context, extent, metres) => {
    context.imageSmoothingEnabled = isSmooth || size < metres;
    const left = (west - extent[0]) / metres;
    const top = (extent[3] - north) / metres;
    context.drawImage(picture, left, top, columns * size / metres, rows * size / metres);
  });
}

/**
 * Paints straight from the flat arrays. The library's vector layer needs an object a shape,
 * which is too slow for the tens of thousands in a state's year.
 * @param {Shapes} shapes
 * @param {Iterable<number>} order The shapes to draw, from the bottom up.
 * @param {(shape: number) => string} colourOf
 * @param {{ opacity: number, radiusOf?: (shape: number) => number }} look
 */
export function manyShapesLayer(shapes, order, colourOf, { opacity, radiusOf = () => 0 }) {
  const { xy, boxes, runStarts, firstRuns } = shapes;
  return paintedLayer((context, extent, metres) => {
    const [west, , , north] = extent;
    context.lineJoin = 'round';

    /** @param {number} shape */
    function trace(shape) {
      for (let run = firstRuns[shape]; run < firstRuns[shape + 1]; run++) {
        context.moveTo((xy[runStarts[run]] - west) / metres, (north - xy[runStarts[run] + 1]) / metres);
        for (let at = runStarts[run] + 2; at < runStarts[run + 1]; at += 2) {
          context.lineTo((xy[at] - west) / metres, (north - xy[at + 1]) / metres);
        }

        context.closePath();
      }
    }

    // Far out, a ring for each of a survey's points would hide its polygons.
    const leastRadius = metres > 150 ? 0 : 3 * metres;
    let colour = '';
    for (const shape of order) {
      const isPoint = shapes.isPoint(shape);
      const radius = isPoint ? Math.max(radiusOf(shape), leastRadius) : 0;
      if (!shapes.meets(shape, extent, radius + metres)) continue;
      if (colour !== colourOf(shape)) {
        colour = colourOf(shape);
        context.fillStyle = colour;
        context.strokeStyle = colour;
      }

      const at = 4 * shape;
      const x = ((boxes[at] + boxes[at + 2]) / 2 - west) / metres;
      const y = (north - (boxes[at + 1] + boxes[at + 3]) / 2) / metres;
      const across = Math.max(boxes[at + 2] - boxes[at], boxes[at + 3] - boxes[at + 1], 2 * radius);
      if (across < SPECK_PIXELS * metres) {
        context.fillRect(x - SPECK_PIXELS / 2, y - SPECK_PIXELS / 2, SPECK_PIXELS, SPECK_PIXELS);
        continue;
      }

      context.beginPath();
      if (isPoint) context.arc(x, y, radius / metres, 0, 2 * Math.PI);
      else trace(shape);
      const isRoomy = across > 4 * SPECK_PIXELS * metres;
      context.globalAlpha = isRoomy ? opacity : 1;
      context.fill('evenodd');
      context.globalAlpha = 1;
      if (isRoomy) context.stroke();
    }
  });
}

/**
 * Each feature's id is its place among the outlines.
 * @param {Outlines} outlines
 * @param {import('ol/style/Style.js').StyleLike} style
 * @param {boolean} [declutter] Whether to leave out labels that would overlap.
 */
export function outlineLayer({ shapes }, style, declutter = false) {
  const features = Array.from({ length: shapes.count }, (_, shape) => {
    const feature = new Feature(shapes.geometry(shape));
    feature.setId(shape);
    return feature;
  });
  return new VectorLayer({ source: new VectorSource({ features }), style, declutter });
}

/** @param {{ line: string, width?: number, dash?: number[], fill?: string }} look */
export const outlineStyle = ({ line, width = 1, dash, fill }) => new Style({
  stroke: new Stroke({ color: line, width, lineDash: dash }),
  fill: fill ? new Fill({ color: fill }) : undefined,
});

/**
 * Where a label goes: inside the largest part.
 * @param {import('ol/geom/MultiPolygon.js').default} shape
 */
export const innerPoint = shape => most(shape.getPolygons(), part => part.getArea()).getInteriorPoint();

/**
 * Drawn on a canvas, so a name is never read as markup.
 * @param {string} text
 * @param {string} colour
 * @param {import('ol/geom/Geometry.js').default} geometry
 */
export const labelStyle = (text, colour, geometry) => new Style({
  geometry,
  text: new Text({
    text,
    font: '600 12px sans-serif',
    padding: [2, 4, 2, 4],
    fill: new Fill({ color: colour }),
    stroke: new Stroke({ color: '#fff', width: 3.5 }),
  }),
});
