// The mapped polygons and points themselves, as DamageShapes.cs wrote them.
import { manyShapesLayer } from '../map/layers.js';
import { mapFile } from '../map/map-files.js';
import { inflate, unpackNumbers } from '../map/packed.js';
import { Shapes } from '../map/shapes.js';

const OTHER = '#6d6f78';
const UNRATED = '#8d99a6';

/** The Forest Service's classes of percent affected. */
const SEVERITIES = [
  { name: 'Under 4% affected', least: 0, colour: '#f0bf3a' },
  { name: '4 to 10%', least: 4, colour: '#f08c2e' },
  { name: '11 to 29%', least: 10.5, colour: '#d6503f' },
  { name: '30 to 50%', least: 30, colour: '#98266a' },
  { name: 'Over 50%', least: 50.5, colour: '#42106b' },
];

/** @param {Sighting} sighting */
function severityText({ percent_affected: affected, severity }) {
  const code = severity ? ` (code ${severity})` : '';
  return affected === undefined ? `Not rated${code}` : `About ${rough(affected)}% affected${code}`;
}

/** @type {(stored: StoredDamage) => Sighting[]} */
const sightingsOf = stored => JSON.parse(new TextDecoder().decode(inflate(stored.sightings)));

class Survey {
  /**
   * @param {number} year
   * @param {StoredDamage} stored
   */
  constructor(year, stored) {
    this.year = year;
    this.sightings = sightingsOf(stored);
    this.shapes = new Shapes(stored.shapes);
    this.areas = unpackNumbers(stored.areas);
    this.kinds = unpackNumbers(stored.kinds);
    this.trees = unpackNumbers(stored.trees);

    /** Where each shape's observations start, ending with their total. */
    this.firsts = new Uint32Array(this.shapes.count + 1);
    unpackNumbers(stored.observations).forEach((number, shape) => {
      this.firsts[shape + 1] = this.firsts[shape] + number;
    });
    this.largestFirst = Uint32Array.from(this.areas.keys()).sort((a, b) => this.areas[b] - this.areas[a]);
  }

  /** @param {number} shape */
  hectares(shape) {
    return this.areas[shape] / 100;
  }

  /** @param {number} shape */
  radius(shape) {
    return Math.sqrt(this.hectares(shape) * 1e4 / Math.PI);
  }

  /**
   * The highest score among each shape's observations.
   * @param {(sighting: Sighting) => number} scoreOf
   */
  highest(scoreOf) {
    const scores = this.sightings.map(scoreOf);
    const highest = new Float32Array(this.shapes.count).fill(-Infinity);
    for (let shape = 0; shape < highest.length; shape++) {
      for (let at = this.firsts[shape]; at < this.firsts[shape + 1]; at++) {
        highest[shape] = Math.max(highest[shape], scores[this.kinds[at]]);
      }
    }

    return highest;
  }

  /**
   * @param {number} shape
   * @returns {Finding}
   */
  finding(shape) {
    /** @type {(string[] | false)[]} */
    const details = [['Year', `${this.year}`], ['Area', this.areas[shape] ? area(this.hectares(shape)) : 'None given']];
    const agents = new Set();
    for (let at = this.firsts[shape]; at < this.firsts[shape + 1]; at++) {
      const sighting = this.sightings[this.kinds[at]];
      agents.add(sighting.cause);
      details.push(
        ['Agent', sighting.cause],
        ['Host', sighting.host],
        !!sighting.damage_type && ['Damage', sighting.damage_type],
        ['Severity', severityText(sighting)],
        this.trees[at] >= 0 && ['Trees', fixed(this.trees[at])]);
    }

    return {
      title: [...agents].join(', '),
      details: details.filter(pair => pair !== false),
      geometry: this.shapes.geometry(shape),
    };
  }
}

/** @type {Map<number, Survey>} */
const surveys = new Map();

/** @type {(year: number, stored: StoredDamage) => Survey} */
function surveyFor(year, stored) {
  const survey = surveys.get(year) ?? new Survey(year, stored);
  surveys.set(year, survey);
  return survey;
}

/**
 * A colouring ranks observations. A shape takes the colour of its highest, and `keys` lists the
 * colours from rank 0 up.
 * @typedef {{ rank: (sighting: Sighting) => number, keys: string[][] }} Colouring
 */

/** @returns {Colouring} */
function byAgent() {
  // The smaller of two agents on one shape wins, or a family would hide its members.
  const agents = ofYear(data.trend)
    .filter(row => row.agent !== 'all' && (view.agent === 'all' || row.agent === view.agent))
    .sort((a, b) => b.features - a.features)
    .map(row => row.agent);
  const other = facts.agents.length > 1 ? 'Other agents' : 'Damage';
  return {
    rank: sighting => 1 + agents.findLastIndex(agent => sighting.agents.includes(agent)),
    keys: [[other, OTHER], ...agents.map(agent => [labelOf(agent), lookOfAgent(agent).colour])],
  };
}

/** @returns {Colouring} */
const bySeverity = () => ({
  rank: ({ percent_affected: affected }) => 1 + SEVERITIES.findLastIndex(one => (affected ?? -1) >= one.least),
  keys: [['Not rated', UNRATED], ...SEVERITIES.map(one => [one.name, one.colour])],
});

/** @param {StoredDamage} stored */
function fidelityNote({ shapes, left_out: leftOut, left_out_share: share, largest_left_out_ha: largest }) {
  const notes = [];
  if (shapes.step_m > 1) {
    notes.push(`To keep this file small, outlines are simplified and may be up to ${distance(2 * shapes.step_m)} off.`);
  }

  if (leftOut > 0) {
    const size = largest > 0 ? `of up to ${area(largest)} each, with ${percent(share)} of the mapped area,` : 'which have no area,';
    notes.push(`The ${fixed(leftOut)} smallest features, ${size} are not drawn.`);
  }

  return notes.length ? `${notes.join(' ')} Areas and totals come from the full shapes.` : undefined;
}

/**
 * @param {{ isBackdrop?: boolean }} [options] A backdrop is grey, under the map's real subject.
 * @returns {Theme | null}
 */
export function damageTheme({ isBackdrop = false } = {}) {
  const { year, agent } = view;
  const stored = mapFile(`damage ${year}`).stored.damage;
  if (!stored) return null;

  const backdrop = { rank: () => 0, keys: [['Mapped damage', OTHER]] };
  const { rank, keys } = isBackdrop ? backdrop : view.colours === 'severity' ? bySeverity() : byAgent();
  /** @param {Sighting} sighting */
  const rankIfChosen = sighting => (agent === 'all' || sighting.agents.includes(agent) ? rank(sighting) : -1);
  const used = new Set(sightingsOf(stored).map(rankIfChosen));

  /** Not before the map is drawn, since the legend needs no shapes. */
  function unpack() {
    const survey = surveyFor(year, /** @type {StoredDamage} */ (stored));
    const ranks = survey.highest(rankIfChosen);
    return { survey, ranks, shown: survey.largestFirst.filter(shape => ranks[shape] >= 0) };
  }

  const present = keys.filter((_, index) => used.has(index));
  return {
    isSubject: !isBackdrop,
    keys: used.has(0) ? [...present.slice(1), present[0]] : present,
    note: isBackdrop ? undefined : fidelityNote(stored),
    layers() {
      const { survey, ranks, shown } = unpack();
      const look = { opacity: 0.55, radiusOf: (/** @type {number} */ shape) => survey.radius(shape) };
      return [manyShapesLayer(survey.shapes, shown, shape => keys[ranks[shape]][1], look)];
    },
    at(place, reach) {
      const { survey, ranks } = unpack();
      const found = survey.shapes.at(place, reach, {
        isShown: shape => ranks[shape] >= 0,
        radiusOf: shape => survey.radius(shape),
      });
      return found.map(shape => survey.finding(shape));
    },
    largest(stop) {
      const { survey, shown } = unpack();
      return stop < shown.length ? survey.finding(shown[stop]) : undefined;
    },
  };
}
