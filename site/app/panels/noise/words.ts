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
  conditions: ["Method, air and ground", "Método, aire y suelo"],
  fromAtlas: ["from the atlas", "del atlas"],
  byNight: ["by night", "de noche"],
  scope: [
    "Every place counts as downwind, with all turbines at their loudest. Buildings and reflections are left out.",
    "Todo lugar se supone a sotavento, con todos los aerogeneradores en su máximo de ruido. No se cuentan edificios ni reflexiones.",
  ],
});

export const METHOD_NAMES = texts({
  iso9613: ["ISO 9613-2", "ISO 9613-2"],
  interim: ["German interim method", "Método provisional alemán"],
  ioa: ["British good practice (IOA)", "Buenas prácticas británicas (IOA)"],
});

export const CONDITION_KEYS = [
  "method",
  "margin_db",
  "terrain",
  "ground_factor",
  "temperature_c",
  "humidity_pct",
  "pressure_kpa",
  "edition",
  "receiver_height_m",
];
