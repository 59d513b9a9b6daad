/** The names that calc gives to losses, uncertainties and items of investment, in words. */
import { format, texts } from "../../kit";

const NAMES: Record<string, string> = texts({
  wake: ["Wakes", "Estelas"],
  availability: ["Availability", "Disponibilidad"],
  other: ["Other losses", "Otras pérdidas"],
  turbine_availability: ["Turbine availability", "Disp. de aerogeneradores"],
  grid_availability: ["Grid availability", "Disponibilidad de la red"],
  electrical: ["Electrical", "Eléctricas"],
  own_consumption: ["Own consumption", "Consumo propio"],
  environment: ["Environment", "Ambientales"],
  turbine_performance: ["Turbine performance", "Rend. de aerogeneradores"],
  noise_curtailment: ["Noise curtailment", "Limitación por ruido"],
  flicker_curtailment: ["Flicker stops", "Paradas por parpadeo"],
  export_curtailment: ["Export limit", "Vertidos"],
  battery: ["Battery", "Batería"],
  curtailment: ["Curtailment", "Limitación de potencia"],
  flow_model: ["Flow model", "Modelo de flujo"],
  rugged_terrain: ["Rugged terrain", "Terreno abrupto"],
  long_term: ["Long term", "Largo plazo"],
  vertical_extrapolation: ["Vertical extrapolation", "Extrapolación vertical"],
  anemometer: ["Anemometer", "Anemómetro"],
  mast_interference: ["Mast interference", "Interferencia de la torre"],
  power_curve: ["Power curve", "Curva de potencia"],
  loss_estimates: ["Estimates of losses", "Estimación de pérdidas"],
  stated: ["As stated", "Según lo indicado"],
  turbines: ["Turbines", "Aerogeneradores"],
  towers: ["Towers", "Torres"],
  foundations: ["Foundations", "Cimentaciones"],
  delivery: ["Delivery and erection", "Transporte y montaje"],
  development: ["Development and contingency", "Promoción e imprevistos"],
  tracks: ["Tracks", "Viales"],
  cables: ["Cables", "Cables"],
  substations: ["Substations", "Subestaciones"],
  high_voltage: ["High-voltage line", "Línea de alta tensión"],
});

/** A visitor's own name shows as typed. */
export const nameOf = (key: string): string => (Object.hasOwn(NAMES, key) ? NAMES[key] : key);

export const words = texts({
  npv: ["NPV", "VAN"],
  irr: ["IRR", "TIR"],
  energy: ["Energy", "Energía"],
  investment: ["Investment", "Inversión"],
  year: ["Year", "Año"],
  tax: ["Tax", "Impuestos"],
  payback: ["Discounted payback", "Retorno descontado"],
  atP90: ["At P90: ", "Con P90: "],
  contract: ["Contract and break-even price", "Contrato y precio de equilibrio"],
  debt: ["Debt and equity", "Deuda y fondos propios"],
  returns: ["Returns", "Rentabilidad"],
  losses: ["Losses", "Pérdidas"],
  uncertainty: ["Uncertainty", "Incertidumbre"],
  sensitivity: ["What matters most", "Qué influye más"],
});

export const COMBINE_NAMES = texts({ sum: ["Sum", "Suma"], product: ["Product", "Producto"] });

/** The year of payback as a headline figure; one that never comes lies beyond the lifetime. */
export const paybackFigure = (year: number | null, lifetime: number) => ({
  value: year === null ? `> ${format.number(lifetime)}` : format.number(year),
  unit: format.unitText(year === 1 ? "year" : "years"),
});
