/** Lines, switches and the chosen fault on the map. */
import { COLOURS, Key, type Shape, texts } from "../../kit";
import type { LineFault, ReliabilityResult, RoutedLine } from "../../python/declared";
import { lineTitle, RESERVE_STYLE, substationShapes } from "../cables/map";
import { nameOf, type Place } from "../cables/network";
import { ENDS, type End, STATE_NAMES, STATES, type SwitchState, switchAt } from "./switches";

export const words = texts({
  head: ["Switch at the head", "Interruptor en cabecera"],
  tail: ["Switch at the tail", "Interruptor en cola"],
  existing: ["Existing switch", "Interruptor existente"],
  new: ["New switch or reserve", "Interruptor nuevo o reserva"],
});

export const SUPPLY_COLOURS = { faulted: COLOURS.red, isolated: COLOURS.orange, recovered: COLOURS.green };
const SWITCH_COLOURS = { none: COLOURS.white, new: RESERVE_STYLE.colour, existing: COLOURS.ink };

/** How far along its line a switch is drawn, clear of the turbine. */
const SWITCH_SHARE = 0.27;

function along(points: Place[], share: number): Place {
  const steps = points
    .slice(1)
    .map(([x, y], index) => Math.hypot(x - points[index][0], y - points[index][1]));
  let left = share * steps.reduce((sum, step) => sum + step, 0);
  for (const [index, step] of steps.entries()) {
    if (left < step)
      return points[index].map((value, axis) => value + ((points[index + 1][axis] - value) * left) / step);
    left -= step;
  }
  return points[0];
}

/** The colour of each turbine that a fault cuts off. */
export function supplyColours(fault: LineFault | undefined): Map<number, string> {
  const painted = (numbers: number[] = [], colour: string) =>
    numbers.map((number) => [number, colour] as const);
  return new Map([
    ...painted(fault?.lost, SUPPLY_COLOURS.isolated),
    ...painted(fault?.faulted_zone, SUPPLY_COLOURS.faulted),
    ...painted(fault?.recovered, SUPPLY_COLOURS.recovered),
  ]);
}

function styleOf(
  line: RoutedLine,
  index: number,
  chosen: number | undefined,
  fault: LineFault | undefined,
  supply: Map<number, string>,
): Shape {
  if (line.reserve) {
    const closed = fault?.rescues.some((reserve) => reserve.line === index + 1);
    return closed
      ? { colour: SUPPLY_COLOURS.recovered, width: 6 }
      : { ...RESERVE_STYLE, width: index === chosen ? 5 : 2.5 };
  }
  if (index === chosen) return { colour: SUPPLY_COLOURS.faulted, width: 7 };
  const [upstream, downstream] = [supply.get(line.from), supply.get(line.to)];
  const faultedFromUpstream = upstream === SUPPLY_COLOURS.faulted && switchAt(line, "head") === "none";
  const colour = faultedFromUpstream
    ? upstream
    : upstream === downstream || switchAt(line, "tail") === "none"
      ? downstream
      : undefined;
  return { colour: colour ?? COLOURS.white, width: colour ? 4 : 3 };
}

export interface Handlers {
  choose(index: number): void;
  setSwitch(index: number, end: End, state: SwitchState): void;
}

/** The chosen line also shows its empty places for switches. A click takes a switch to its next state. */
function switchShapes(line: RoutedLine, index: number, chosen: boolean, handlers?: Handlers): Shape[] {
  if (line.reserve || !line.points.length) return [];
  return ENDS.filter((end) => chosen || switchAt(line, end) !== "none").map((end) => {
    const state = switchAt(line, end);
    const next = STATES[(STATES.indexOf(state) + 1) % STATES.length];
    return {
      point: along(line.points, end === "head" ? SWITCH_SHARE : 1 - SWITCH_SHARE),
      marker: state === "none" ? "circle" : state === "new" ? "diamond" : "square",
      colour: SWITCH_COLOURS[state],
      radius: chosen ? 7 : 4.5,
      title: `${nameOf(line)} · ${words[end]}: ${STATE_NAMES[state]}`,
      onClick: handlers && (() => (chosen ? handlers.setSwitch(index, end, next) : handlers.choose(index))),
    };
  });
}

export function networkShapes(
  { lines, faults, substations }: ReliabilityResult,
  chosen?: number,
  handlers?: Handlers,
): Shape[] {
  const fault = faults.find(({ line }) => line - 1 === chosen);
  const supply = supplyColours(fault);
  return [
    ...lines.map((line, index) => ({
      line: line.points,
      title: lineTitle(line),
      onClick: handlers && (() => handlers.choose(index)),
      ...styleOf(line, index, chosen, fault, supply),
    })),
    ...lines.flatMap((line, index) => switchShapes(line, index, index === chosen, handlers)),
    ...substationShapes(substations),
  ];
}

export const NetworkKey = () => (
  <Key
    items={[
      [words.existing, SWITCH_COLOURS.existing],
      [words.new, SWITCH_COLOURS.new],
    ]}
  />
);
