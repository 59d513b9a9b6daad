/** What would it be like here? The noise, the shadow and the view at one spot, in plain words. */

import { format, type Point, Result, texts, useCalc } from "../../kit";
import { isDataGap } from "../../kit/data-gaps";
import { FoldedWarnings } from "../../kit/result";
import type { NearbyPlace, SpotResult } from "../../python/declared";
import { Impression, type useWireline, ViewFrom } from "../visibility/view-from";

const t = texts({
  unheard: ["You would hardly hear it.", "Apenas lo oiría."],
  heard: [(level: string) => `You would hear up to ${level}.`, (level: string) => `Oiría hasta ${level}.`],
  atMost: [(level: string) => `It stays under ${level}.`, (level: string) => `No llega a ${level}.`],
  whisper: [
    "Outdoors and downwind, that is about as loud as a whisper.",
    "Al aire libre y con el viento hacia usted, es más o menos como un susurro.",
  ],
  fridge: [
    "Outdoors and downwind, that is about as loud as a fridge.",
    "Al aire libre y con el viento hacia usted, es más o menos como una nevera.",
  ],
  rain: [
    "Outdoors and downwind, that is about as loud as steady rain.",
    "Al aire libre y con el viento hacia usted, es más o menos como una lluvia moderada.",
  ],
  talk: [
    "Outdoors and downwind, that is about as loud as a conversation.",
    "Al aire libre y con el viento hacia usted, es más o menos como una conversación.",
  ],
  within: [
    (limit: string) => `That is within the limit of ${limit}.`,
    (limit: string) => `Cumple el límite de ${limit}.`,
  ],
  over: [
    (limit: string) => `That is over the limit of ${limit}.`,
    (limit: string) => `Supera el límite de ${limit}.`,
  ],
  noLimit: ["The study sets no limit.", "El estudio no fija ningún límite."],
  estimated: ["The turbines' loudness is an estimate.", "La potencia sonora es una estimación."],
  noShadow: ["No moving shadow would reach you.", "No le llegaría la sombra de las palas."],
  shadow: [
    (hours: string) => `The blades' shadow would pass over you for up to ${hours} a year.`,
    (hours: string) => `La sombra de las palas le llegaría hasta ${hours} al año.`,
  ],
  days: [
    (days: number, minutes: string) =>
      `It comes on ${days} days, for ${minutes} at most, if the sun always shines.`,
    (days: number, minutes: string) =>
      `Serían ${days} días, con ${minutes} como mucho, si siempre hiciera sol.`,
  ],
  expected: [
    (hours: string) => `With clouds and calms, expect about ${hours}.`,
    (hours: string) => `Con nubes y calmas, cabe esperar en torno a ${hours}.`,
  ],
  limits: [
    (hours: string, minutes: string) => `${hours} a year and ${minutes} a day`,
    (hours: string, minutes: string) => `${hours} al año y ${minutes} al día`,
  ],
  terrainGaps: ["Some terrain on the way is unknown", "Faltan datos del relieve en parte del trayecto"],
  overExpected: [
    "That is over the limit for the expected hours.",
    "Supera el límite de las horas esperadas.",
  ],
});

/** Our own rough comparisons, each up to a level in dB(A). */
const FAINT_DBA = 25;
const COMPARISONS = [
  [35, t.whisper],
  [45, t.fridge],
  [55, t.rain],
  [Number.POSITIVE_INFINITY, t.talk],
] as const;

/** One gap in the terrain draws a warning from each calculator. */
const TERRAIN_GAP_CODES = [
  "visibility_terrain_gaps",
  "noise_terrain_gaps",
  "noise_level_ground",
  "flicker_level_ground",
];

const hoursText = (hours: number) => format.quantity(hours, "h", hours < 9.95 ? 1 : 0);

function Limit({ complies, limit }: { complies: boolean; limit: string }) {
  return complies ? t.within(limit) : <b class="fails">{t.over(limit)}</b>;
}

function NoiseImpression({ noise: { level_dba, limit_dba, complies }, sound_power_estimated }: SpotResult) {
  if (level_dba < FAINT_DBA && complies !== false) {
    return (
      <Impression icon="noise" lead={t.unheard}>
        {t.atMost(format.quantity(FAINT_DBA, "dB(A)"))}
      </Impression>
    );
  }
  // Near the limit, whole decibels would make a pass and a fail read alike.
  const decimals = limit_dba !== null && Math.abs(level_dba - limit_dba) < 1 ? 1 : 0;
  return (
    <Impression icon="noise" lead={t.heard(format.quantity(level_dba, "dB(A)", decimals))}>
      {COMPARISONS.find(([below]) => level_dba < below)?.[1]}{" "}
      {complies === null ? (
        t.noLimit
      ) : (
        <Limit complies={complies} limit={`${format.significant(limit_dba)}\u00a0dB(A)`} />
      )}{" "}
      {sound_power_estimated && t.estimated}
    </Impression>
  );
}

export const flickerLimits = (of: Pick<SpotResult, "limit_hours_per_year" | "limit_minutes_per_day">) =>
  t.limits(
    `${format.significant(of.limit_hours_per_year)}\u00a0h`,
    format.quantity(of.limit_minutes_per_day, "min"),
  );

function ShadowImpression(spot: SpotResult) {
  const { hours_per_year, days_per_year, max_minutes_per_day, expected_hours_per_year, complies } =
    spot.flicker;
  if (!hours_per_year) return <Impression icon="sun" lead={t.noShadow} />;
  const keepsWorstCase =
    hours_per_year <= spot.limit_hours_per_year && max_minutes_per_day <= spot.limit_minutes_per_day;
  return (
    <Impression icon="sun" lead={t.shadow(hoursText(Math.max(hours_per_year, 0.1)))}>
      {t.days(days_per_year, format.quantity(max_minutes_per_day, "min"))}{" "}
      {keepsWorstCase && !complies ? (
        <b class="fails">{t.overExpected}</b>
      ) : (
        <Limit complies={complies} limit={flickerLimits(spot)} />
      )}{" "}
      {expected_hours_per_year !== null && t.expected(hoursText(expected_hours_per_year))}
    </Impression>
  );
}

interface SpotProps {
  point: Point;
  wireline: ReturnType<typeof useWireline>;
  /** The table's row for this place, which may have a height and limits of its own. */
  listed?: NearbyPlace;
}

export function Spot({ point: [x, y], wireline, listed }: SpotProps) {
  const spot = useCalc("neighbours.spot", { args: { x, y } });
  // The spot's own warning of level ground speaks for the view too.
  const isLevel = spot.warnings.some(({ code }) => code === "neighbours_no_terrain");
  const warnings = [...wireline.warnings, ...spot.warnings].filter(
    (one) => !isDataGap(one) && !(isLevel && one.code === "visibility_no_terrain"),
  );
  const ofTerrain = warnings.filter(({ code }) => TERRAIN_GAP_CODES.includes(code));
  return (
    <>
      <ViewFrom wireline={{ ...wireline, warnings: [] }} />
      <Result
        of={{ ...spot, warnings: warnings.filter((one) => !ofTerrain.includes(one)) }}
        quiet={!wireline.result}
      >
        {(found) => {
          const shown = listed ? { ...found, noise: listed.noise, flicker: listed.flicker } : found;
          return (
            <ul class="impressions">
              <NoiseImpression {...shown} />
              <ShadowImpression {...shown} />
            </ul>
          );
        }}
      </Result>
      {ofTerrain.length > 0 && <FoldedWarnings title={t.terrainGaps} warnings={ofTerrain} />}
    </>
  );
}
