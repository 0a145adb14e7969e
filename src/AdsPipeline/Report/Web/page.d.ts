// What the bundle finds in the page: the data that the report stage wrote, and the globals of the scripts in Assets.

// Report/Maps

interface Grid { west: number; north: number; cell_size: number; columns: number; rows: number }
interface Bounds { west: number; south: number; east: number; north: number }
interface Lattice { grid: Grid; longitudes: number[]; latitudes: number[] }
interface StoredShapes { step_m: number; count: number; parts: string; starts: string; steps: string }

interface StoredRaster {
  kind: string; agent?: string; grid: Grid; top: number; steps: number; steps_per_decade?: number; codes: string;
}

interface StoredOutlines {
  kind: string; agent?: string; layer?: string; shapes: StoredShapes; values: Record<string, string>; names?: string[];
}

interface Sighting {
  cause: string; host: string; damage_type?: string; percent_affected?: number; severity?: string; agents: string[];
}

interface StoredDamage {
  shapes: StoredShapes; box?: Bounds; sightings: string;
  areas: string; observations: string; kinds: string; trees: string;
  left_out: number; left_out_share: number; largest_left_out_ha: number;
}

interface StoredMap {
  layers?: StoredRaster[]; outlines?: StoredOutlines[]; damage?: StoredDamage; lattice?: Lattice; frame?: Bounds;
}

// Assets/report-datasets*.sql

interface OfYear { year: number }
interface OfAgent { agent: string }
interface OfSeries extends OfYear, OfAgent {}

interface TrendRow extends OfSeries {
  footprint_ha: number; features: number; trees: number | null; affected_ha: number; unrated_ha: number;
  kind: string; flown_share: number | null; complete: boolean; comparable: boolean;
  previous_year: number | null; previous_ha: number | null; previous_affected_ha: number | null; rating_note: string | null;
  both_flown_ha: number | null; both_flown_footprint_ha: number | null; both_flown_previous_ha: number | null;
  new_ha: number | null; cumulative_ha: number | null;
}

type Breakdown = [name: string, hectares: number, now: number | null, before: number | null, trees: number | null];
type ZoneEntry = [...Breakdown, fresh: number, cumulative: number, flown: number | null];

interface CoreRow extends OfSeries { basis: string; cores: number; area_ha: number; share: number }

interface HotRow extends OfSeries {
  hotspots: number; hot_share: number | null; expected_hot_share: number | null; conditioned_on: string;
  significant_hotspots: number; significant_area_ha: number; assumes_all_flown: boolean;
  randomizations: number; randomizations_needed: number | null;
}

interface RiskRow extends OfSeries {
  conditioned_on: string; at_risk_ha: number; mean_risk: number; max_risk: number; mean_susceptibility: number;
}

interface ProfileRow extends OfSeries {
  region: string | null; variable: string; classes: string[]; starts: number[]; hot: number[]; host: number[];
}

interface UncertaintyRow extends OfSeries {
  realisations: number; position_error_m: number; count_error: string; recorded_weight: number; mean_weight: number;
}

interface Curve extends OfSeries { design: string; cv: number; a: number; b: number; fit: number | null; size: number; sill: number }

interface TrendSummary extends OfAgent {
  first_year: number; last_year: number; reason: string | null; assumes_all_flown: boolean;
  emerging_ha: number | null; persistent_ha: number | null; recurring_ha: number | null; fading_ha: number | null;
}

interface Estimate extends OfSeries { measure: string; total: number; lower: number; upper?: number }

declare const data: {
  trend: TrendRow[];
  breakdowns: (OfSeries & { breakdown: 'cause' | 'host'; rows: Breakdown[] })[];
  zones: (OfSeries & { zone_layer: string; zones: number; damaged: number; unflown: number; rows: ZoneEntry[] })[];
  zone_layers: { name: string }[];
  cores: CoreRow[];
  largest_cores: (OfSeries & { core_id: number; area_ha: number; share: number; x: number; y: number; longitude: number; latitude: number })[];
  hot: HotRow[];
  trend_summary: TrendSummary[];
  density: (OfSeries & {
    weight: string; radius_m: number; peak_density: number | null; features: number; features_without_weight: number;
  })[];
  uncertainty: UncertaintyRow[];
  field_errors: (OfSeries & { recorded: number[]; corrected: number[] })[];
  risk: RiskRow[];
  profiles: ProfileRow[];
  designs: (OfSeries & { design: string; sizes: number[]; estimated: (number | null)[] })[];
  curves: Curve[];
  flight: (OfYear & {
    design: string; sample_size: number; frame_size: number; basis: string; lines: [transect: number, km: number][];
  })[];
};

declare const facts: {
  years: number[];
  agents: { name: string; label: string }[];
  area: { name: string; per_hectare: number };
  spots: (OfSeries & { hotspot_id: number; area_ha: number; p_value: number; x: number; y: number; place: string })[];
  estimates: Estimate[];
  ground: string;
  least_randomizations: number;
  has_flown_areas: boolean;
  base_map?: { url: string; attribution?: string; max_zoom: number };
};

// Assets/report-data.js

declare const view: { year: number; agent: string; region?: string | null; [choice: string]: unknown };
declare const AREA: string;
declare const ONE_AREA: string;
declare function ofYear<Row extends OfYear>(rows: Row[]): Row[];
declare function ofAgent<Row extends OfAgent>(rows: Row[], agent?: string): Row[];
declare function chosen<Row extends OfSeries>(rows: Row[]): Row[];
declare function surveyOf(year: number): TrendRow;
declare function sum(values: (number | null)[]): number;
declare function most<Row>(rows: Row[], score: (row: Row) => number): Row;
declare function capital(text: string): string;
declare function labelOf(agent: string): string;
declare function subject(): string;
declare function fixed(value: number, digits?: 0 | 1 | 2): string;
declare function rough(value: number): string;
declare function count(value: number, noun: string): string;
declare function amount(value: number): string;
declare function toArea(hectares: number): number;
declare function toArea(hectares: number | null): number | null;
declare function area(hectares: number): string;
declare function distance(metres: number): string;
declare function percent(share: number): string;
declare function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag, attributes?: Record<string, string | number | boolean>, ...children: (Node | string)[]): HTMLElementTagNameMap[Tag];

// Assets/report-charts.js and report-sampling.js

interface Look { colour: string; symbol: string }
interface LineStyle { mode: string; line: object; marker: object }
interface Classes { title: string; colours: string[]; labels: string[]; colourOf(value: number): string | undefined }

interface Series {
  name: string; x: (number | string | null)[]; y: (number | string | null)[]; style: object;
  labels?: string[]; decoration?: boolean; isInLegend?: boolean;
}

declare const INK: string, MUTED: string, PALE: string, GREEN: string, NOT_FLOWN: string, FAINT: string;
declare const HEAT: string[];
declare const PARTIAL_NOTE: string | null;
declare function look(index: number): Look;
declare function lookOfAgent(agent: string): Look;
declare function lineStyle(look: Look, isStrong: boolean): LineStyle;
declare function barStyle(colour: string): object;
declare function areaAxis(title?: string): object;
declare function percentAxis(title: string): object;
declare function categoryAxis(name: string, more?: object): object;
declare function yearAxis(years?: number[]): object;
declare function toPercent(share: number | null): number | null;
declare function seriesOf<Row>(
  name: string, rows: Row[], x: (row: Row) => number | null, y: (row: Row) => number | null, style: object): Series;
declare function classesOf(title: string, breaks: number[], colours: string[]): Classes;
declare function breaksBetween(low: number, peak: number, howMany: number): number[];
declare function lineKey(colour: string): string;
declare function legendOf(classes: Classes | null, keys: string[][]): HTMLElement[];
declare function designName(design: string): string;
declare function designStyle(design: string): LineStyle;

// Assets/report-figures.js and report-start.js

interface Table { columns: string[]; rows: (Node | string | number)[][]; labels?: number }

interface FigureContent {
  title: string; reading: string; note?: string | null; legend?: HTMLElement[]; numbers?: () => Table;
  table?: Table;
  chart?: { x: object; y: object; series: Series[]; height?: number; layout?: object };
  map?: { height(width: number): number; draw(node: HTMLElement, titleId: string): void };
}

declare function figure(
  section: string, id: string, source: string, make: () => FigureContent | null,
  options?: { wide?: boolean; controls?: HTMLElement[]; isEager?: boolean }): void;
declare function choice(label: string, key: string, options: (string | null)[][]): HTMLElement;
declare function checkbox(label: string, key: string, isChecked: boolean): HTMLElement;
declare function addControls(section: string, ...controls: HTMLElement[]): void;
declare function choose(key: string, value: unknown): void;

// The bundle's own

/** Something at a place on a map. Details are pairs of a name and a value. */
interface Finding { title: string; details?: string[][]; geometry?: import('ol/geom/Geometry.js').default }

/** One subject of a map: its layers, its part of the legend, and what it has at a place. */
interface Theme {
  layers(): import('ol/layer/Base.js').default[];
  /** What the map is mainly about. It comes first in the legend and the details. */
  isSubject?: boolean;
  classes?: Classes;
  keys?: string[][];
  note?: string;
  at?(place: number[], reachM: number): Finding[];
  /** The shapes in order of size, from 0, for the keyboard's tour. */
  largest?(stop: number): Finding | undefined;
}
