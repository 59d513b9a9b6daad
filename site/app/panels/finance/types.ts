/** What calc.finance answers. */
import { turbines, valueAt } from "../../kit";

export const LEVELS = ["P50", "P75", "P90", "P95", "P99"] as const;
export type Level = (typeof LEVELS)[number];

/** The parts of the study that the cash flow depends on. */
export const FINANCE_SECTIONS = [
  "turbines",
  "models",
  "climate",
  "energy",
  "uncertainty",
  "finance",
  "site",
  "layout",
  "network",
  "reliability",
];

export const hasEnergy = (): boolean =>
  turbines.value.length > 0 ||
  ["finance", "uncertainty"].some((key) => valueAt([key, "aep_kwh"]) !== undefined);

export interface Loss {
  name: string;
  loss_pct: number;
  loss_kwh: number;
  remaining_kwh: number;
}

export interface Period {
  years: number;
  total_uncertainty_pct: number;
  exceedance_kwh: Record<Level, number>;
  npv: Record<Level, number>;
}

export interface Uncertainty extends Period {
  gross_aep_kwh: number;
  total_loss_pct: number;
  losses: Loss[];
  sensitivity: number;
  speed_pct: Record<string, number>;
  energy_pct: Record<string, number>;
  periods: (Period & { curve: { probability_pct: number; energy_kwh: number }[] })[];
}

export interface Returns {
  npv: number;
  irr_pct: number | null;
  payback_year: number | null;
  lcoe_per_kwh: number | null;
  delivered_kwh: number;
  cumulative_discounted: number[];
}

export interface Year {
  year: number;
  energy_kwh: number;
  income: number;
  opex: number;
  tolls: number;
  depreciation: number;
  tax: number;
  net_flow: number;
  cumulative: number;
  cumulative_discounted: number;
}

export interface Swing {
  input: string;
  npv: { low: number; high: number };
  lcoe_per_kwh: { low: number; high: number };
}

export interface Finance extends Returns {
  exceedance: Level;
  capex: number;
  investment: Record<string, number>;
  at_p90: Returns;
  years: Year[];
  tornado: Swing[];
  uncertainty: Uncertainty;
}
