/** The parts of data/catalog.json and of the turbines file that the page reads. */

export type Localised = Record<string, string>;

/** x and y in the atlas's coordinate system. */
export type Point = readonly [number, number];

export type Bounds = [west: number, south: number, east: number, north: number];

/** North-up cells; `west` and `north` are outer edges. */
export interface Grid {
  west: number;
  north: number;
  dx: number;
  dy: number;
  width: number;
  height: number;
}

export interface Band {
  variable: string;
  sector?: number;
  scale: number;
  offset: number;
  derived?: boolean;
}

export interface Raster {
  path: string;
  bytes: number;
  height_m: number | null;
  grid: Grid;
  block: number;
  dtype: string;
  nodata: number | null;
  bands: Band[];
  tile_index: [number, number];
}

export interface Region {
  id: string;
  title: Localised;
  bounds: Bounds;
  bounds_lonlat: Bounds;
  heights_m: number[];
  sectors: number;
  assumed_weibull_k: number | null;
  coast: string | null;
  /** For a large region: its coarse potential with a new study's settings, by language. */
  first_look?: Record<string, string>;
  roses?: { x: number | null; y: number | null; frequency: number[] }[];
  /** Wind by the hour. With no place, it serves the whole region. */
  series?: { path: string; bytes: number; x: number | null; y: number | null }[];
  rasters: Raster[];
}

export interface Variable {
  title: Localised;
  unit: string;
  range: [number, number];
  colours: string[];
  circular: boolean;
}

export interface LayerSource {
  region: string;
  path: string;
  band: number;
  scale: number;
  offset: number;
  nodata: number | null;
  bytes: number;
  grid: Grid;
}

export interface Layer {
  id: string;
  variable: string;
  height_m: number | null;
  sector: number | null;
  sources: LayerSource[];
}

export interface BaseMap {
  title?: Localised;
  url: string | null;
  /** A PMTiles file of the site, in place of `url`. */
  path?: string | null;
  max_zoom?: number;
  has_names?: boolean;
  /** The layers to ask of a WMS; without them, `url` is a template of XYZ tiles. */
  layers?: string | null;
  attribution?: string | null;
}

export interface Geography {
  bounds_lonlat: Bounds;
  credits: string[];
  map?: string;
  places: string | null;
  /** The regions whose wind ends at the coast. */
  land_only?: string[];
}

export interface Catalog {
  format_version: number;
  edition: string;
  built: string;
  title: Localised;
  attribution: Localised;
  synthetic: boolean;
  modelled?: { trial: boolean };
  currency: string;
  crs: { id: string | null; wkt: string; proj4: string; geographic: boolean; unit_m: number };
  bounds: Bounds;
  bounds_lonlat: Bounds;
  heights_m: number[];
  turbines: string;
  tile_server: string | null;
  /** Set where the rasters are also published in parts of this size. */
  part_bytes?: number;
  base_map: BaseMap | null;
  base_maps?: BaseMap[];
  geography?: Geography | null;
  overlays: unknown[];
  exclusions: unknown[];
  validation: Record<string, unknown> | null;
  regions: Region[];
  variables: Record<string, Variable>;
  layers: Layer[];
}

/** A node of the study's JSON Schema. */
export interface Schema {
  type?: string;
  enum?: (string | number)[];
  anyOf?: Schema[];
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  items?: Schema;
  prefixItems?: Schema[];
  default?: unknown;
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  "x-label"?: Localised;
  "x-help"?: Localised;
  "x-default-format-1"?: unknown;
  "x-unit"?: string;
  "x-advanced"?: boolean;
}
