/** Words that the panel, the map and the report share. */
import { texts } from "../../kit";

export const words = texts({
  site: ["Site", "Emplazamiento"],
  search: ["Search", "Búsqueda"],
  layout: ["Layout", "Implantación"],
  investment: ["Investment", "Inversión"],
  tracks: ["Tracks", "Viales"],
  cables: ["Cables", "Cables"],
  proposed: ["Proposed turbines", "Aerogeneradores propuestos"],
  npv: ["NPV", "VAN"],
  energy: ["Net energy", "Energía neta"],
  turbines: ["Turbines", "Aerogeneradores"],
  costs: ["Costs", "Costes"],
});

export const PART_NAMES = texts({
  boundary: ["Boundary", "Perímetro"],
  forbidden: ["Forbidden zone", "Zona prohibida"],
  roads: ["Main road", "Carretera"],
  grid_lines: ["Grid line", "Línea de la red"],
  soil: ["Soil zone", "Zona geotécnica"],
});

export const OBJECTIVE_NAMES = texts({
  npv: ["Greatest NPV", "Máximo VAN"],
  aep: ["Most energy", "Máxima energía"],
});

export const FOUNDATION_NAMES = texts({ piles: ["Piles", "Pilotes"], footing: ["Footing", "Zapata"] });
