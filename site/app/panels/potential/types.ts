/** The results of calc's potential actions. */
import type { Bounds, Grid } from "../../kit";

export interface Land {
  area_km2: number;
  capacity_mw: number;
  energy_gwh: number;
  capacity_factor_pct: number | null;
  lcoe_per_kwh: number | null;
}

export interface PriorityArea extends Land {
  number: number;
  X: number;
  Y: number;
  bounds: Bounds;
}

export type Threshold = "max_slope_pct" | "max_elevation_m" | "min_wind_speed_m_s";

export type Exclusions = Partial<Record<Threshold, number>> & { buffers_m?: Record<string, number> };

export interface Rule {
  id: string;
  title: string;
  value: number;
  unit: string;
  removed_km2: number;
  regained_km2: number;
}

export interface SupplyPoint extends Omit<Land, "capacity_factor_pct"> {
  lcoe_per_kwh: number;
}

/** Pairs are with the input 10% lower and 10% higher. */
export interface Swing {
  title: string;
  lcoe_per_kwh: [number, number];
  priority_energy_gwh: [number, number];
}

export interface Potential extends Land {
  total_area_km2: number;
  priority: Land & { count: number };
  regions: (Land & { title: string })[];
  rules: Rule[];
  priority_areas: PriorityArea[];
  supply_curve: SupplyPoint[];
  sensitivity: Swing[];
  inputs: {
    model_id: string;
    model_name: string;
    rotor_height: number;
    capacity_mw_km2: number;
    capex_per_kw: number;
    losses_pct: number;
    max_lcoe_per_kwh: number;
    exclusions: Exclusions;
  };
  /** A byte for each cell: a shade from `shades.first` up, and below that no open land. */
  pictures: { grid: Grid; bytes: string }[];
  shades: { first: number; lcoe_per_kwh: number[]; energy_gwh_km2: number[]; usual: [number, number] };
  default_buffers_m: Record<string, number>;
}

export interface AreaWind {
  height_m: number;
  area_km2: number;
  wind_speed_m_s: number;
  windiest_10_pct_m_s: number;
  power_density_w_m2: number;
  distribution: { from_m_s: number; to_m_s: number; area_pct: number }[];
  sectors: {
    direction_deg: number;
    frequency: number;
    wind_speed_m_s: number | null;
    energy_share: number;
  }[];
  sector_step: number;
}
