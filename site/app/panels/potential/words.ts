import { texts } from "../../kit";

/** Words that several parts of the potential panel and its report share. */
export const words = texts({
  potential: ["Potential", "Potencial"],
  wind: ["Wind of the area", "Viento del área"],
  area: ["Area", "Superficie"],
  openLand: ["Open land", "Terreno libre"],
  capacity: ["Capacity", "Potencia"],
  energy: ["Energy", "Energía"],
  yield: ["Yield", "Producción"],
  rules: ["Rules", "Restricciones"],
  priority: ["Priority areas", "Áreas prioritarias"],
  ceiling: ["Cost ceiling", "Coste máximo"],
  matters: ["What matters most", "Qué influye más"],
});

export const PER_KWH = "currency/kWh";

/** The finance section's terms that the LCOE uses. */
export const COST_KEYS = [
  "opex_per_kw_year",
  "opex_per_kwh",
  "discount_rate_pct",
  "lifetime_years",
  "inflation_pct",
];
