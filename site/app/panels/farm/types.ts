/** What calc.energy answers. */
import type { Grid, Point, Problem } from "../../kit";

export type Method = "canary" | "jensen" | "frandsen" | "gaussian" | "iea37";

/** The parts of the study that the energy depends on. */
export const ENERGY_SECTIONS = ["turbines", "models", "climate", "energy"];

interface Figures {
  gross_aep_kwh: number;
  net_aep_kwh: number;
  wake_loss_pct: number;
  capacity_factor_pct: number;
}

export interface TurbineEnergy extends Figures {
  code: string;
  model_id: string;
  X: number;
  Y: number;
  rotor_height: number;
  wind_speed_m_s: number;
  weibull_a_m_s: number | null;
  weibull_k: number | null;
  air_density_kg_m3: number;
  full_load_hours: number;
  row_offset_m?: number;
  row_efficiency?: number;
  neighbour_diameters?: number | null;
  neighbour_coefficient?: number;
  upwind_diameters?: number | null;
  upwind_coefficient?: number;
  angle_deg?: number;
  angle_coefficient?: number;
  sector_wake_loss_pct?: number[];
}

export interface DirectionEnergy extends Omit<Figures, "capacity_factor_pct"> {
  direction_deg: number;
}

export interface Energy extends Figures {
  method: Method;
  rated_power_kw: number;
  full_load_hours: number;
  ibee_kwh_m2: number;
  sensitivity_area_m2: number;
  predominant_direction_deg: number | null;
  wake_decay?: number;
  wind_data?: "original" | "adjusted";
  directions?: DirectionEnergy[];
  turbines: TurbineEnergy[];
}

export interface Geometry {
  breaches: { first: number; second: number; distance_m: number; least_m: number }[];
  ideal_rows: Point[][];
  sensitivity_area: Point[][];
}

export interface Compared extends Partial<Figures> {
  method: Method;
  ibee_kwh_m2?: number;
  refusal?: Problem;
}

export interface Flow {
  grid: Grid;
  deficit_pct: string;
  free_m_s: number[];
  waked_m_s: number[];
}
