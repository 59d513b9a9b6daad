/** The `site` section, and what calc/layout answers. */
import type { Study, Turbine } from "../../kit";

export type Place = [number, number];

export interface GridLine {
  name?: string;
  points: Place[];
  capacity_mw?: number;
}

export interface SoilZone {
  polygon: Place[];
  foundation?: "footing" | "piles";
}

export interface Site {
  boundary?: Place[] | { centre: Place; radius_m: number };
  forbidden?: Place[][];
  roads?: Place[][];
  grid_lines?: GridLine[];
  soil?: SoilZone[];
}

export type Part = keyof Site;
export type Objective = "npv" | "aep";

export interface Works {
  investment: Record<string, number>;
  total_investment: number;
  tracks: Place[][];
  track_length_m: number;
}

export interface Figures {
  count: number;
  rated_power_kw: number;
  net_aep_kwh: number;
  wake_loss_pct: number;
  npv: number;
  irr_pct: number | null;
  total_investment: number;
  noise_excess_db: number | null;
}

export interface Convergence {
  tried: number;
  history: { tried: number; value: number }[];
}

/** What the search reports as it goes. `value` is its own estimate of the objective. */
export interface Progress extends Convergence {
  done: number;
  feasible: boolean;
  value: number;
  points: Place[];
}

export interface Found extends Figures, Works, Convergence {
  study: Study;
  objective: Objective;
  binding: string[];
  turbines: (Turbine & {
    code: string;
    wind_speed_m_s: number;
    net_aep_kwh: number;
    wake_loss_pct: number;
  })[];
  cables: Place[][];
  high_voltage_lines: Place[][];
  substations: Place[];
  own: Figures | null;
}

/** The sections that the investment of a farm depends on. */
export const WORKS_SECTIONS = [
  "turbines",
  "models",
  "climate",
  "energy",
  "finance",
  "site",
  "layout",
  "network",
  "reliability",
];
