/** The network on the map: cables by section, substations, the high-voltage line, and what is wrong. */
import { useMemo } from "preact/hooks";
import {
  type Calculation,
  COLOURS,
  format,
  Key,
  type Shape,
  Shapes,
  texts,
  turbines,
  useCalc,
  useTurbineShapes,
  valueAt,
} from "../../kit";
import type { CablesResult, ErrorMarks, RoutedLine } from "../../python/declared";
import {
  changeNetwork,
  NETWORK,
  nameOf,
  type Place,
  placeOf,
  sectionText,
  storedLines,
  storedSubstations,
  words,
} from "./network";

const t = texts({
  highVoltage: ["High-voltage line", "Línea de alta tensión"],
  faulty: ["To correct", "Por corregir"],
});

/** From thin to thick. Width says the same, for those who cannot tell the colours apart. */
const SECTION_COLOURS = [COLOURS.white, COLOURS.yellow, COLOURS.orange, COLOURS.blue, COLOURS.ink];

const sectionsOf = (lines: RoutedLine[]): number[] =>
  [...new Set(lines.filter((line) => !line.reserve).map((line) => line.section_mm2))].sort((a, b) => a - b);

function sectionStyle(sections: number[], section: number) {
  const spread = Math.min((SECTION_COLOURS.length - 1) / Math.max(sections.length - 1, 1), 1);
  const rank = Math.round(sections.indexOf(section) * spread);
  return { colour: SECTION_COLOURS[rank], width: 2 + 0.8 * rank };
}

export const lineTitle = (line: RoutedLine): string =>
  `${line.reserve ? words.reserve : words.line} ${nameOf(line)} · ${sectionText(line.section_mm2)} · ${format.length(line.length_km * 1000)}`;

export const RESERVE_STYLE = { colour: COLOURS.pink, width: 2.5, dashed: true };

export function substationShapes(places: Place[], movable = false): Shape[] {
  const move = (index: number) => (point: Place, gesture: unknown) => {
    const [substation, ...more] = places.with(index, point);
    changeNetwork(
      { substation, more_substations: more.length ? more : undefined, move_substation: undefined },
      gesture,
    );
  };
  return places.map((point, index) => ({
    point,
    marker: "square",
    radius: 7,
    colour: COLOURS.ink,
    label: "0",
    title: places.length > 1 ? `${words.substation} ${index + 1}` : words.substation,
    onMove: movable ? move(index) : undefined,
  }));
}

export function cableShapes({ lines, high_voltage_lines }: CablesResult): Shape[] {
  const sections = sectionsOf(lines);
  return [
    ...high_voltage_lines.map(({ points, length_km }) => ({
      line: points,
      colour: COLOURS.green,
      width: 4,
      title: `${t.highVoltage} · ${format.length(length_km * 1000)}`,
    })),
    ...lines.map((line) => ({
      line: line.points,
      title: lineTitle(line),
      ...(line.reserve ? RESERVE_STYLE : sectionStyle(sections, line.section_mm2)),
    })),
  ];
}

export function CableKey({ result: { lines, high_voltage_lines } }: { result: CablesResult }) {
  const sections = sectionsOf(lines);
  const items = sections.map((section): [string, string] => [
    sectionText(section),
    sectionStyle(sections, section).colour,
  ]);
  if (lines.some((line) => line.reserve)) items.push([words.reserve, RESERVE_STYLE.colour]);
  if (high_voltage_lines.some((line) => line.length_km > 0)) items.push([t.highVoltage, COLOURS.green]);
  return <Key items={items} />;
}

/** The lines and nodes that a calculation's errors are about. */
export function useErrorMarks({ errors }: Calculation<unknown>): ErrorMarks | undefined {
  return useCalc("cables.marks", {
    enabled: errors.length > 0 && storedLines().length > 0,
  }).current;
}

/** Lines go by turbine numbers, so the turbines show those here. */
export function useNumberedTurbines(
  marks: ErrorMarks | undefined,
  colours?: ReadonlyMap<number, string>,
): void {
  useTurbineShapes(
    ({ number }) => {
      const colour = marks?.nodes.includes(number) ? COLOURS.red : colours?.get(number);
      return { label: String(number), ...(colour && { colour }) };
    },
    [marks, colours],
  );
}

/** The study's lines just as they are written, for when calc refuses them. */
export function UncheckedLines({ marks }: { marks: ErrorMarks | undefined }) {
  const shapes = useMemo((): Shape[] => {
    const drawn = storedLines().map(({ from, to, points, substation, reserve }, index): Shape => {
      const ends = [placeOf(from, substation), placeOf(to, substation)].filter((end) => end !== undefined);
      const faulty = marks?.lines.includes(index);
      return {
        line: points?.length ? points : ends,
        colour: faulty ? COLOURS.red : COLOURS.grey,
        width: faulty ? 5 : 2,
        dashed: reserve,
        title: `${faulty ? t.faulty : words.line}: ${nameOf({ from, to })}`,
      };
    });
    const rings = (marks?.nodes ?? []).map(
      (node): Shape => ({ point: placeOf(node), marker: "ring", radius: 17, colour: COLOURS.red }),
    );
    return [...drawn, ...rings.filter(({ point }) => point), ...substationShapes(storedSubstations(), true)];
  }, [valueAt(NETWORK), turbines.value, marks]);
  return <Shapes shapes={shapes} />;
}
