/** The results of calc's noise actions, and the places of the study's `noise` section. */
import type { Grid } from "../../kit";

/** What noise depends on. */
export const NOISE_SECTIONS = ["turbines", "models", "noise"];

export const RECEIVERS = ["noise", "receivers"];
export const ZONES = ["noise", "zones"];

export interface Receiver {
  name?: string;
  X: number;
  Y: number;
  preset?: string;
}

export interface Zone {
  name?: string;
  polygon: [number, number][];
  preset?: string;
}

export interface Contributor {
  code: string;
  level_dba: number;
  share_pct: number;
  distance_m: number;
}

/** A receiver, or the loudest place of a zone. */
export interface Heard {
  name: string;
  X: number;
  Y: number;
  height_m: number;
  level_dba: number;
  bands_dba: number[];
  limit_dba: number | null;
  night_limit_dba: number | null;
  excess_db: number | null;
  complies: boolean | null;
  contributors: Contributor[];
}

export interface Source {
  model_id: string;
  name: string;
  turbines: number;
  sound_power_dba: number;
  octaves_dba: number[];
  origin: "octaves" | "total" | "estimate";
}

export interface Noise {
  receivers: Heard[];
  zones: Heard[];
  complies: boolean;
  verdict: string;
  limits_checked: number;
  octaves_hz: number[];
  sources: Source[];
}

export interface NoiseMap {
  grid: Grid;
  /** Base64 of int16 in hundredths of a dB. */
  level: string;
  excess: string | null;
  contours: { level_dba: number; area_km2: number; lines: number[][][] }[];
  limit_lines: number[][][];
  open_limit_dba: number | null;
}

export interface Presets {
  year: number;
  presets: { id: string; title: string; uses_background: boolean }[];
}

export const everyone = ({ receivers, zones }: Noise): Heard[] => [...receivers, ...zones];

export const isEstimated = (noise: Noise | undefined): boolean =>
  noise?.sources.some(({ origin }) => origin === "estimate") ?? false;

/** The place nearest to its limit, or furthest over it; with no limits, the loudest. */
export function worstOf(noise: Noise): Heard | undefined {
  const rank = ({ excess_db, level_dba }: Heard) => excess_db ?? level_dba - 1000;
  return everyone(noise).toSorted((a, b) => rank(b) - rank(a))[0];
}
