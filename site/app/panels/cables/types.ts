/** The result of calc's `cables` calculator. */
import type { Line, Network, Place } from "./network";

export interface BillRow {
  item: "cable" | "substation" | "high_voltage" | "meshing";
  size: number | null;
  quantity: number;
  unit_price: number;
  cost: number;
}

export interface Cables {
  length_m: number;
  cost: number;
  costs: { cables: number; substations: number; high_voltage: number; joule_losses: number };
  substations: Place[];
  feeders: number;
  joule_loss_kwh: number;
  joule_loss_pct: number;
  lines: Line[];
  loads: { current_a: number; loading_pct: number; joule_loss_kwh: number }[];
  high_voltage_lines: { length_km: number; power_mw: number; points: Place[] }[];
  bill: BillRow[];
  network: Network;
}
