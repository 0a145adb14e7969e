// Next year's lines.
import { outlineLayer, outlineStyle } from '../map/layers.js';
import { outlinesOf } from '../map/map-files.js';

const LINE = '#005a9c';

/** @param {number} metres */
export const lengthText = metres =>
  (AREA === 'ha' ? `${fixed(metres / 1000, 1)} km` : `${fixed(metres / 1609.344, 1)} miles`);

/**
 * @param {{ isSubject?: boolean }} [options]
 * @returns {Theme | null}
 */
export function flightTheme({ isSubject = false } = {}) {
  const outlines = outlinesOf('flight', 'lines');
  const [plan] = data.flight;
  if (!outlines || !plan) return null;
  /** @param {number} shape */
  const finding = shape => ({
    title: `Line ${shape + 1} of ${plan.year}`,
    details: [
      ['Transect', `${outlines.values('transect')[shape]}`],
      ['Length', lengthText(outlines.values('length_m')[shape])],
    ],
    geometry: outlines.shapes.geometry(shape),
  });
  return {
    isSubject,
    keys: [[`Lines to fly in ${plan.year}`, lineKey(LINE)]],
    layers: () => [outlineLayer(outlines, outlineStyle({ line: LINE, width: 2 }))],
    at: (place, reach) => outlines.shapes.at(place, reach).slice(0, 1).map(finding),
    largest: stop => (stop < outlines.shapes.count ? finding(stop) : undefined),
  };
}
