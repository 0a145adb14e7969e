// The bundle runs after report-figures.js and before the other scripts of Assets,
// so within a section its figures come first.
import 'ol/ol.css';
import './map/map.css';
import './sections/summary.css';

import './sections/summary.js';
import './sections/main-map.js';
import './sections/history.js';
import './sections/hot-spots.js';
import './sections/flight-map.js';
import './sections/landscape.js';
import './sections/error-curves.js';
import './sections/survey-error.js';
