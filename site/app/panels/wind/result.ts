/** What calc's `place` action gives. */
import { type Point, useCalc } from "../../kit";
import type { PointWind } from "./cell";

export interface Yield {
  model_id: string;
  gross_aep_kwh: number;
  capacity_factor_pct: number;
  full_load_hours: number;
  air_density_kg_m3: number;
  bins: { wind_speed_m_s: number; hours: number; power_kw: number; energy_kwh: number }[];
}

export interface PlaceResult extends PointWind {
  distribution: { wind_speed_m_s: number; time_pct_per_m_s: number }[];
  profile: { height_m: number; wind_speed_m_s: number; stored: boolean }[];
  energy: Yield | null;
}

export function usePlace([x, y]: Point, height_m: number, model_id?: string) {
  return useCalc<PlaceResult>("place", {
    args: { x, y, height_m, model_id },
    sections: ["models", "energy"],
  });
}
