// Turns a list of themes into the `map`, `legend` and `note` of a figure.
import { getHeight, getWidth } from 'ol/extent.js';
import View from 'ol/View.js';
import { frameExtent, heightFor, homeExtent } from './home.js';
import { MapView } from './map-view.js';
import { projection } from './projection.js';

const MOST_METRES_PER_PIXEL = Math.max(getWidth(frameExtent), getHeight(frameExtent), 20_000) / 100;

export const newCamera = () => new View({
  projection,
  enableRotation: false,
  minResolution: 0.25,
  maxResolution: MOST_METRES_PER_PIXEL,
});

/**
 * @param {(Theme | null | false)[]} wanted From the bottom up. A theme with nothing to show is null.
 * @param {{ camera?: View, home?: number[], tallest?: number, note?: string }} [options]
 */
export function mapOf(wanted, { camera, home = homeExtent, tallest = 520, note } = {}) {
  const themes = wanted.flatMap(theme => theme || []);
  const listed = [...themes.filter(one => one.isSubject), ...themes.filter(one => !one.isSubject).reverse()];
  return {
    legend: listed.flatMap(theme => legendOf(theme.classes ?? null, theme.keys ?? [])),
    note: [note, ...listed.map(theme => theme.note)].filter(Boolean).join(' '),
    map: {
      /** @param {number} width */
      height: width => heightFor(home, width, tallest),

      /** @type {(node: HTMLElement & { mapView?: MapView }, titleId: string) => void} */
      draw(node, titleId) {
        if (!node.mapView) {
          node.classList.add('map');
          node.tabIndex = 0;
          node.setAttribute('role', 'application');
          node.setAttribute('aria-labelledby', titleId);
          node.setAttribute('aria-describedby', 'map-hint');
          node.mapView = new MapView(node, camera ?? newCamera(), home);
        }

        node.mapView.show(themes);
      },
    },
  };
}
