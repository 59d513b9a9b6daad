import { texts } from "../../kit";

/** Words that several parts of the noise panel and its report share. */
export const words = texts({
  noise: ["Noise", "Ruido"],
  level: ["Level", "Nivel"],
  soundLevel: ["Sound level", "Nivel sonoro"],
  excess: ["Excess over the limit", "Exceso sobre el límite"],
  limit: ["Limit", "Límite"],
  receivers: ["Receivers", "Receptores"],
  zones: ["Zones", "Zonas"],
  soundPower: ["Sound power", "Potencia sonora"],
  estimated: ["estimated sound power", "potencia sonora estimada"],
  conditions: ["Air and ground", "Aire y suelo"],
  scope: [
    "Every place counts as downwind, with all turbines at their loudest. Barriers and reflections are left out: a hill in between does not lower the level.",
    "Todo lugar se supone a sotavento, con todos los aerogeneradores en su modo más ruidoso. No se cuentan barreras ni reflexiones: una loma intermedia no reduce el nivel.",
  ],
});

export const CONDITION_KEYS = [
  "ground_factor",
  "temperature_c",
  "humidity_pct",
  "pressure_kpa",
  "edition",
  "receiver_height_m",
];
