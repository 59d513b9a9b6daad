/** One line: what its fault does, and its switches. */
import { Button, Buttons, Facts, format, Hint, Key, Section, Segments, Select, texts } from "../../kit";
import type { LineFault, ReliabilityResult } from "../../python/declared";
import { changeLines, nameOf, words as networkWords } from "../cables/network";
import { NetworkKey, SUPPLY_COLOURS, words } from "./map";
import { ENDS, STATE_NAMES, STATES, setSwitch, switchAt } from "./switches";

const t = texts({
  title: ["What a fault does", "Efecto de una avería"],
  choose: ["Click a line on the map, or choose one", "Pulse una línea en el mapa, o elija una"],
  lost: ["Lost at once", "Se pierden al instante"],
  dead: ["In the faulted zone", "En la zona averiada"],
  waiting: ["Sound, but with no way back", "Sanos, pero sin vía de evacuación"],
  back: ["Back after switching", "Se reponen tras la maniobra"],
  through: [
    (line: string) => `Back through reserve ${line}`,
    (line: string) => `Se reponen por la reserva ${line}`,
  ],
  nobody: ["none", "ninguno"],
  often: ["Fails once in", "Falla una vez cada"],
  radial: ["Yearly loss, radial", "Pérdida anual, radial"],
  meshed: ["Yearly loss, meshed", "Pérdida anual, mallada"],
  closes: ["Closes in the faults of", "Se cierra en las averías de"],
  remove: ["Remove this reserve", "Quitar esta reserva"],
  kinds: [
    "A new switch is paid for and counts as part of the meshing; an existing one also serves the radial network.",
    "Un interruptor nuevo se paga y cuenta como parte del mallado; uno existente sirve también a la red radial.",
  ],
  unplaced: [
    "The substation has no place, so the lines to it are not drawn. Place it under Cables.",
    "La subestación no tiene posición, así que sus líneas no se dibujan. Sitúela en Cables.",
  ],
});

/** Runs of numbers are joined, as in "1…6, 9". */
export function numbersText(numbers: number[]): string {
  const parts = numbers.map((number, index) => {
    const [follows, leads] = [numbers[index - 1] === number - 1, numbers[index + 1] === number + 1];
    return follows && leads ? "…" : String(number);
  });
  return parts.join(", ").replace(/(, …)+, /g, "…") || t.nobody;
}

function FaultFacts({ fault }: { fault: LineFault }) {
  const accountedFor = new Set([...fault.faulted_zone, ...fault.recovered]);
  const restorations = fault.rescues.map(
    (reserve) => [t.through(nameOf(reserve)), numbersText(reserve.turbines)] as const,
  );
  return (
    <>
      <Facts
        items={[
          [t.lost, numbersText(fault.lost)],
          [t.dead, numbersText(fault.faulted_zone)],
          [t.waiting, numbersText(fault.lost.filter((number) => !accountedFor.has(number)))],
          ...(restorations.length ? restorations : [[t.back, t.nobody] as const]),
          [t.often, format.quantity(1 / fault.failures_per_year, "years")],
          [t.radial, format.energy(fault.radial_loss_kwh)],
          [t.meshed, format.energy(fault.meshed_loss_kwh)],
        ]}
      />
      <Key
        items={[
          [t.dead, SUPPLY_COLOURS.faulted],
          [t.waiting, SUPPLY_COLOURS.isolated],
          [t.back, SUPPLY_COLOURS.recovered],
        ]}
      />
    </>
  );
}

function ReserveFacts({
  result,
  index,
  onRemoved,
}: {
  result: ReliabilityResult;
  index: number;
  onRemoved(): void;
}) {
  const served = result.faults.filter(({ rescues }) => rescues.some(({ line }) => line === index + 1));
  const remove = () => {
    changeLines(result.network, (lines) => lines.toSpliced(index, 1));
    onRemoved();
  };
  return (
    <>
      <Facts
        items={[
          [networkWords.length, format.length(result.lines[index].length_km * 1000)],
          [t.closes, served.map(nameOf).join(", ") || "–"],
        ]}
      />
      <Buttons>
        <Button icon="trash" onClick={remove}>
          {t.remove}
        </Button>
      </Buttons>
    </>
  );
}

interface ChosenLineProps {
  result: ReliabilityResult;
  /** An index into the lines. */
  chosen: number | undefined;
  onChoose(index: number | undefined): void;
}

export function ChosenLine({ result, chosen = -1, onChoose }: ChosenLineProps) {
  const line = result.lines[chosen];
  const fault = result.faults.find((each) => each.line === chosen + 1);
  const options = result.lines.map(
    (each, index) =>
      [index, `${each.reserve ? networkWords.reserve : networkWords.line} ${nameOf(each)}`] as const,
  );
  return (
    <Section title={t.title} method="reliability#faults">
      <Select
        label={t.choose}
        value={chosen}
        options={[[-1, "–"], ...options]}
        onChange={(index) => onChoose(index < 0 ? undefined : index)}
      />
      {!result.substations.length && <Hint>{t.unplaced}</Hint>}
      {fault && <FaultFacts fault={fault} />}
      {fault &&
        ENDS.map((end) => (
          <Segments
            key={end}
            label={words[end]}
            value={switchAt(line, end)}
            options={STATES.map((state) => [state, STATE_NAMES[state]] as const)}
            onChange={(state) => setSwitch(result.network, chosen, end, state)}
          />
        ))}
      {fault && <Hint>{t.kinds}</Hint>}
      {line?.reserve && <ReserveFacts result={result} index={chosen} onRemoved={() => onChoose(undefined)} />}
      <NetworkKey />
    </Section>
  );
}
