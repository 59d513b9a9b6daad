/**
 * Warnings about what the atlas or the catalogue lacks. They hold for nearly every study on that atlas, so one
 * line names them, and their texts are folded under it.
 */
import type { Problem } from "../python/declared";
import { texts } from "./texts";

const NAMES: Readonly<Record<string, string>> = texts({
  above_top_height: ["the wind at hub height", "el viento a la altura del buje"],
  assumed_shear: ["the wind at hub height", "el viento a la altura del buje"],
  assumed_rose: ["the wind rose", "la rosa de los vientos"],
  assumed_weibull_k: ["the spread of speeds", "la dispersión de las velocidades"],
  assumed_air_density: [
    "sea-level air where terrain is missing",
    "aire a nivel del mar donde falta el relieve",
  ],
  generic_thrust: ["the thrust curve", "la curva de empuje"],
  generic_spectrum: ["the sound's spectrum", "el espectro sonoro"],
  sound_power_estimated: ["the sound power", "la potencia sonora"],
  noise_no_terrain: ["flat ground", "terreno llano"],
  no_grid_connection: ["no line to the grid", "que no hay línea de evacuación"],
});

const t = texts({
  assumed: [
    (names: string) => `Assumed, for want of data: ${names}`,
    (names: string) => `Se supone, a falta de datos: ${names}`,
  ],
});

export const isDataGap = ({ code }: Problem): boolean => Object.hasOwn(NAMES, code);

export const dataGapsTitle = (gaps: readonly Problem[]): string =>
  t.assumed([...new Set(gaps.map(({ code }) => NAMES[code]))].join(", "));
