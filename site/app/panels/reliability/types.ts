/** The result of calc's `reliability` calculator. A `line` counts the study's lines from 1. */
import type { Line, Network, Place } from "../cables/network";

export interface Fault {
  line: number;
  from: number;
  to: number;
  lost: number[];
  recovered: number[];
  faulted_zone: number[];
  rescues: { line: number; from: number; to: number; turbines: number[] }[];
  failures_per_year: number;
  hours: number;
  radial_loss_kwh: number;
  meshed_loss_kwh: number;
}

export interface Period {
  hours: number;
  energy_kwh: number;
  joule_loss_kwh: number;
  unproduced_kwh: number;
}

export interface Upgrade {
  from: number;
  to: number;
  current_a: number;
  limit_a: number;
  section_mm2: number;
  new_section_mm2: number | null;
  cost: number;
}

export interface Reliability {
  radial_kwh: number;
  meshed_kwh: number;
  recovered_kwh: number;
  co2_avoided_t: number;
  investment: number;
  costs: { reserves: number; switches: number; upgrades: number };
  npv: number;
  npv_at_project_payback: number;
  lifetime_years: number;
  project_payback_years: number;
  sale_price_per_kwh: number;
  break_even_price_per_kwh: number | null;
  break_even_price_at_project_payback_per_kwh: number | null;
  payback_year: number | null;
  npv_by_year: number[];
  npv_by_price: { price_per_kwh: number; npv: number; npv_at_project_payback: number }[];
  periods: Record<"normal" | "turbine_faults" | "line_faults_radial" | "line_faults_meshed", Period>;
  losses_pct: Record<"turbine_availability" | "grid_availability" | "electrical", number>;
  faults: Fault[];
  ranking: number[];
  upgrades: Upgrade[];
  lines: Line[];
  substations: Place[];
  network: Network;
}

export interface Suggested extends Reliability {
  suggestion: { pays: boolean; reserves: number; switches: number; gain: number };
}

/** Whether the network has anything that the radial one lacks. */
export const isMeshed = ({ lines }: Reliability): boolean =>
  lines.some((line) => line.reserve || line.new_switches !== "none");
