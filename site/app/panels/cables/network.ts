/** The study's network, as both views of the Grid step read and change it. */
import { edit, format, getIn, setIn, study, texts, turbines, valueAt } from "../../kit";
import { type Line, type Network, READS, type RoutedLine } from "../../python/declared";

export type Place = readonly number[];
export type Switches = RoutedLine["switches"];

export const NETWORK = ["network"];
export const LINES = ["network", "lines"];

/** Up to this many turbines a design takes a second or two, so it can follow every edit. */
const MAX_FOR_LIVE_DESIGN = 30;

export const words = texts({
  line: ["Line", "Línea"],
  reserve: ["Reserve", "Reserva"],
  substation: ["Substation", "Subestación"],
  length: ["Length", "Longitud"],
  section: ["Section", "Sección"],
  cost: ["Cost", "Coste"],
  investment: ["Investment", "Inversión"],
  jouleLoss: ["Joule loss", "Pérdidas Joule"],
  aYear: ["a year", "al año"],
  settings: ["Settings", "Ajustes"],
});

export function storedLines(): Line[] {
  const lines = valueAt<unknown>(LINES);
  return Array.isArray(lines) ? lines.map((line) => line ?? {}) : [];
}

/** Whether there is a network to calculate with, short of a long design. */
export const hasNetwork = (): boolean =>
  turbines.value.length > 0 && (storedLines().length > 0 || turbines.value.length <= MAX_FOR_LIVE_DESIGN);

export function storedSubstations(): Place[] {
  const { substation, more_substations = [] } = valueAt<Network>(NETWORK) ?? {};
  return substation ? [substation, ...more_substations] : [];
}

export const placeOf = (
  node: number,
  substation = 1,
  substations = storedSubstations(),
): Place | undefined => (node === 0 ? substations[substation - 1] : turbines.value[node - 1]?.point);

export const nameOf = ({ from, to }: Pick<Line, "from" | "to">): string => `${from}–${to}`;

export const sectionText = (section: number): string => `${format.plain(section)}\u00a0mm²`;

/** Changes some keys of the section in one step of undo, and leaves the visitor's settings as typed. */
export function changeNetwork(change: object, gesture?: unknown): void {
  const entries = Object.entries(change);
  const next = entries.reduce(
    (network, [key, value]) => setIn(network, [key], value),
    valueAt<unknown>(NETWORK),
  );
  edit(NETWORK, Object.keys(next ?? {}).length ? next : undefined, gesture);
}

/** Puts a result's lines and substations in the study. */
export function storeNetwork({ substation, more_substations, move_substation, lines }: Network): void {
  changeNetwork({ substation, more_substations, move_substation, lines });
}

/** Changes the lines. A design that was only on screen enters the study first. */
export function changeLines(shown: Network | undefined, change: (lines: Line[]) => Line[]): void {
  const network = storedLines().length || !shown ? (valueAt<Network>(NETWORK) ?? {}) : shown;
  const lines = change(network.lines ?? []);
  storeNetwork({ ...network, lines: lines.length ? lines : undefined });
}

/** Tells whether a long job's answer is still for the study that asked. */
export const designInputs = (): string =>
  JSON.stringify(READS.cables.map((key) => getIn(study.peek(), [key])));
