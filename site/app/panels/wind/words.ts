/** A place's wind in plain words. */
import { format, texts } from "../../kit";
import type { PointWind } from "./cell";

const KMH_PER_M_S = 3.6;

/** Lower limits in m/s of Beaufort forces 2 to 6. */
const BEAUFORT_M_S = [1.6, 3.4, 5.5, 8, 10.8];

/** A rule of thumb for the mean speed at a large turbine's hub, in m/s. */
const GRADE_M_S = [4.5, 6, 7, 8.5];

const t = texts({
  grades: [
    ["Little wind", "Modest wind", "Fair wind", "Good wind", "Excellent wind"],
    ["Viento escaso", "Viento moderado", "Viento aceptable", "Viento bueno", "Viento excelente"],
  ],
  prospects: [
    [
      "As a rule that is too little for a wind turbine to pay.",
      "As a rule, only a turbine made for light winds is worth a look.",
      "To pay here, a wind farm needs tall towers, large rotors and a good price.",
      "Wind farms are commonly built in wind like this.",
      "Few places on land offer a turbine more.",
    ],
    [
      "Por lo general es demasiado poco para rentabilizar un aerogenerador.",
      "Por lo general, solo merece estudiarse un aerogenerador para vientos flojos.",
      "Para ser rentable aquí, un parque necesita torres altas, rotores grandes y un buen precio.",
      "Es habitual construir parques eólicos con un viento así.",
      "Pocos lugares en tierra ofrecen más a un aerogenerador.",
    ],
  ],
  effects: [
    [
      "barely enough to make smoke drift",
      "enough to rustle leaves",
      "enough to stretch a light flag",
      "enough to raise dust and move small branches",
      "enough to sway small trees",
      "enough to move large branches",
    ],
    [
      "apenas lo justo para desviar el humo",
      "suficiente para agitar las hojas",
      "suficiente para desplegar una bandera",
      "suficiente para levantar polvo y mover ramas pequeñas",
      "suficiente para mecer árboles pequeños",
      "suficiente para mover ramas grandes",
    ],
  ],

  average: [
    (height: string, speed: string, effect: string) =>
      `At ${height} above the ground it averages ${speed} over the year, ${effect}.`,
    (height: string, speed: string, effect: string) =>
      `A ${height} del suelo, la media anual es de ${speed}, ${effect}.`,
  ],
  averageAtSea: [
    (height: string, speed: string) => `At ${height} above the water it averages ${speed} over the year.`,
    (height: string, speed: string) => `A ${height} sobre el agua, la media anual es de ${speed}.`,
  ],
  atSea: [
    "A farm at sea costs more than one on land, so it needs more wind to pay.",
    "Un parque marino cuesta más que uno terrestre, así que necesita más viento para ser rentable.",
  ],
  mostly: [
    (name: string) => `It comes most often from the ${name}.`,
    (name: string) => `Viene sobre todo del ${name}.`,
  ],
});

const classOf = (limits: number[], speed: number) => limits.filter((limit) => speed >= limit).length;

export function inWords(wind: PointWind) {
  const { wind_speed_m_s: speed, height_m, predominant_direction_deg: from } = wind;
  const atSea = wind.surface === "sea";
  const grade = classOf(GRADE_M_S, speed);
  const sentences = [
    (atSea ? t.averageAtSea : t.average)(
      format.quantity(height_m, "m"),
      format.quantity(speed * KMH_PER_M_S, "km/h"),
      t.effects[classOf(BEAUFORT_M_S, speed)],
    ),
    from !== null && t.mostly(format.directionName(from)),
    atSea ? t.atSea : t.prospects[grade],
  ];
  return {
    grade,
    grades: t.grades.length,
    verdict: t.grades[grade],
    text: sentences.filter(Boolean).join(" "),
  };
}
