/** What is seen from one place, in plain words and as a wireline. */
import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import {
  Button,
  Buttons,
  COLOURS,
  catalog,
  fit,
  format,
  Hint,
  type Point,
  place,
  Result,
  Shapes,
  texts,
  toMap,
  turbinePoints,
  turbines,
  useCalc,
  useMapClick,
  useTurbineShapes,
} from "../../kit";
import { Icon, type IconName } from "../../kit/icons";
import { within } from "../../map/coordinates";
import { places } from "../../map/geography";
import type { WirelineResult } from "../../python/declared";
import { Wireline } from "./wireline";

const t = texts({
  none: ["You would see no turbine.", "No vería ningún aerogenerador."],
  hidden: ["The ground hides them.", "El terreno los oculta."],
  theOne: ["You would see the turbine.", "Vería el aerogenerador."],
  all: [
    (all: number) => `You would see all ${all} turbines.`,
    (all: number) => `Vería los ${all} aerogeneradores.`,
  ],
  some: [
    (seen: number, all: number) => `You would see ${seen} of the ${all} turbines.`,
    (seen: number, all: number) => `Vería ${seen} de los ${all} aerogeneradores.`,
  ],
  atMost: [
    (seen: number, all: number) => `You would see at most ${seen} of ${all}.`,
    (seen: number, all: number) => `Vería como mucho ${seen} de ${all}.`,
  ],
  onlyBlades: ["Only the blades would show.", "Solo asomarían las palas."],
  someBlades: [
    (count: number) => `Of ${count} of them, only the blades would show.`,
    (count: number) => `De ${count} de ellos solo asomarían las palas.`,
  ],
  size: [
    (size: string) => `The largest would look as tall as ${size} held at arm's length.`,
    (size: string) => `El mayor se vería como un objeto de ${size} con el brazo extendido.`,
  ],
  towering: ["The nearest would tower over you.", "El más cercano se alzaría sobre usted."],
  nearest: [
    (distance: string, direction: string) => `The nearest stands ${distance} to the ${direction}.`,
    (distance: string, direction: string) => `El más cercano está a ${distance} al ${direction}.`,
  ],
  pick: [
    "Click any spot on the map, or search for a town, to learn what it would be like there.",
    "Pulse cualquier punto del mapa, o busque una población, para saber cómo sería allí.",
  ],
});

const ARM_CM = 60;
const TOWERING_DEG = 30;
const ROOMY_PX = 450;
const TOWNS_OFFERED = 4;

/** A finding in bold, and then what explains it. */
export function Impression(props: { icon: IconName; lead: string; children?: ComponentChildren }) {
  return (
    <li>
      <Icon name={props.icon} />
      <p>
        <b>{props.lead}</b> {props.children}
      </p>
    </li>
  );
}

function sizeText(heightDeg: number): string {
  if (heightDeg > TOWERING_DEG) return t.towering;
  const cm = 2 * ARM_CM * Math.tan((heightDeg * Math.PI) / 360);
  return t.size(cm < 0.95 ? format.quantity(Math.max(10 * cm, 1), "mm") : format.quantity(cm, "cm"));
}

function countText({ view: { tips_visible: seen, terrain_known }, turbines: { length } }: WirelineResult) {
  if (!seen) return t.none;
  if (!terrain_known) return t.atMost(seen, length);
  return length === 1 ? t.theOne : seen === length ? t.all(length) : t.some(seen, length);
}

function ViewImpression({ wireline }: { wireline: WirelineResult }) {
  const { tips_visible, hubs_visible, height_deg, nearest_m, nearest_bearing_deg } = wireline.view;
  const blades = tips_visible - hubs_visible;
  const direction = format.directionName(nearest_bearing_deg);
  const distance =
    nearest_m < 995 ? format.quantity(nearest_m, "m") : format.quantity(nearest_m / 1000, "km", 1);
  const sentences = [
    blades > 0 && (hubs_visible ? t.someBlades(blades) : t.onlyBlades),
    tips_visible ? sizeText(height_deg) : t.hidden,
    t.nearest(distance, direction),
  ];
  return (
    <Impression icon="eye" lead={countText(wireline)}>
      {sentences.filter(Boolean).join(" ")}
    </Impression>
  );
}

export const useWireline = ([x, y]: readonly number[], height_m?: number | null) =>
  useCalc("visibility.wireline", { args: { x, y, height_m } });

/** The drawing, and under it the view in words. */
export function ViewFrom({ wireline }: { wireline: ReturnType<typeof useWireline> }) {
  return (
    <Result of={wireline}>
      {(result) => (
        <>
          <Wireline view={result} />
          <ul class="impressions">
            <ViewImpression wireline={result} />
          </ul>
        </>
      )}
    </Result>
  );
}

/** On the map: a line to each turbine that is seen, and the hidden ones in grey. */
export function SightLines({ point, wireline }: { point: Point; wireline?: WirelineResult }) {
  const seen = new Set(wireline?.turbines.filter((one) => one.tip_visible).map(({ code }) => code));
  useTurbineShapes(
    ({ code }) => (wireline && !seen.has(code) ? { colour: COLOURS.grey } : undefined),
    [wireline],
  );
  const shapes = useMemo(
    () =>
      turbines.value
        .filter(({ code }) => seen.has(code))
        .map((turbine) => ({
          line: [point, turbine.point],
          colour: "#ffffffb0",
          width: 1,
          casing: "#14212e30",
        })),
    [wireline],
  );
  return <Shapes shapes={shapes} />;
}

/** A click on the map picks the place. The answer is at the panel's top, where a phone has no room for the tabs. */
export function usePickedPlace(): Point | undefined {
  useMapClick(({ point }) => {
    place.value = point;
    return true;
  });
  const isOpening = useRef(true);
  useEffect(() => {
    const panel = document.getElementById("step");
    const answer = panel?.querySelector(".section");
    if (panel && answer && place.value && !isOpening.current) {
      const top = panel.scrollTop + answer.getBoundingClientRect().top - panel.getBoundingClientRect().top;
      panel.scrollTo({ top: panel.clientHeight < ROOMY_PX ? top - 8 : 0 });
    }
    isOpening.current = false;
  }, [place.value?.join()]);
  return place.value;
}

/** How to pick a place, with the towns nearest to the farm. */
export function PickAPlace({ towns: withTowns = true }: { towns?: boolean }) {
  const farm = turbinePoints.value;
  const [x, y] = toMap(farm[farm.length >> 1]);
  const towns = places.value
    .filter(({ point }) => within(point, catalog.bounds))
    .map((town) => ({ ...town, away: Math.hypot(town.onMap[0] - x, town.onMap[1] - y) }))
    .sort((a, b) => a.away - b.away)
    .slice(0, TOWNS_OFFERED);
  const pick = (point: Point) => {
    place.value = format.roundedPoint(point);
    fit([...farm, point]);
  };
  return (
    <>
      <Hint>{t.pick}</Hint>
      {withTowns && towns.length > 0 && (
        <Buttons>
          {towns.map(({ name, point }) => (
            <Button key={name} icon="pin" onClick={() => pick(point)}>
              {name}
            </Button>
          ))}
        </Buttons>
      )}
    </>
  );
}
