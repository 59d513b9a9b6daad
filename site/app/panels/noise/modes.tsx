/** Quiet modes: finding those that keep the limits, and what the ones in use cost. */
import { useContext, useState } from "preact/hooks";
import {
  Button,
  Buttons,
  CalcError,
  call,
  edit,
  Figure,
  Figures,
  format,
  Hint,
  InReport,
  type Problem,
  ProblemList,
  Result,
  Section,
  study,
  Table,
  texts,
  useCalc,
  valueAt,
} from "../../kit";
import type { Curtailment } from "../../python/declared";

const t = texts({
  title: ["Quiet modes", "Modos de ruido reducido"],
  find: ["Find quiet modes", "Buscar modos de ruido reducido"],
  again: ["Find them again", "Volver a buscarlos"],
  finding: ["Searching…", "Buscando…"],
  remove: ["Run normally", "Volver al modo normal"],
  offer: [
    "Turbines can run more slowly, and so more quietly, at the cost of some energy. The search keeps every limit at the least loss.",
    "Los aerogeneradores pueden girar más despacio, y hacer menos ruido, a costa de algo de energía. Se buscan los modos que cumplen todos los límites con la menor pérdida.",
  ],
  counted: [
    "The levels above follow these modes, and the loss counts in P50 and in the finances. Night is from 23 to 7 h.",
    "Los niveles anteriores tienen en cuenta estos modos, y la pérdida se descuenta del P50 y de las finanzas. La noche va de 23 a 7 h.",
  ],
  unproven: [
    "These are the best modes that the search found; it did not prove that none lose less.",
    "Son los mejores modos que ha encontrado la búsqueda; no ha demostrado que no haya otros con menos pérdida.",
  ],
  lost: ["Energy lost", "Energía perdida"],
  aYear: [(energy: string) => `${energy} a year`, (energy: string) => `${energy} al año`],
  affected: ["Turbines curtailed", "Aerogeneradores limitados"],
  modes: ["Modes in use", "Modos en uso"],
  turbine: ["Turbine", "Aerogenerador"],
  day: ["By day", "De día"],
  night: ["By night", "De noche"],
  loss: ["Loss", "Pérdida"],
  normal: ["Normal", "Normal"],
  stopped: ["Stopped", "Parado"],
  generic: [(db: string) => `−${db} dB (generic)`, (db: string) => `−${db} dB (genérico)`],
});

const KEPT = ["noise", "curtailment"];

function modeName(mode: string): string {
  const generic = /^generic_(\d+)db$/.exec(mode);
  return generic ? t.generic(generic[1]) : mode === "normal" || mode === "stopped" ? t[mode] : mode;
}

const isQuiet = (mode: string) => mode !== "normal";

function Cost({ curtailment }: { curtailment: Curtailment }) {
  const { turbines, loss_pct, loss_kwh } = curtailment;
  const rows = turbines.filter(({ day_mode, night_mode }) => isQuiet(day_mode) || isQuiet(night_mode));
  if (!rows.length) return null;
  return (
    <>
      <Figures>
        <Figure
          label={t.lost}
          value={format.number(loss_pct, 2)}
          unit="%"
          note={t.aYear(format.energy(loss_kwh))}
        />
        <Figure label={t.affected} value={format.number(rows.length)} unit={`/ ${turbines.length}`} />
      </Figures>
      <Table
        title={t.modes}
        rows={rows}
        columns={[
          { title: t.turbine, value: ({ code }) => code },
          { title: t.day, value: (row) => modeName(row.day_mode) },
          { title: t.night, value: (row) => modeName(row.night_mode) },
          { title: t.loss, unit: "%", value: (row) => row.loss_pct, decimals: 1 },
        ]}
      />
      <Hint>{t.counted}</Hint>
    </>
  );
}

interface Search {
  busy?: boolean;
  errors?: Problem[];
  warnings?: Problem[];
  unproven?: boolean;
  /** What it found, so that its remarks go when those modes do. */
  modes?: unknown;
}

/** Shows while a limit is broken, or while the study keeps modes. */
export function QuietModes({ complies }: { complies: boolean }) {
  const inReport = useContext(InReport);
  const modes = valueAt(KEPT);
  const kept = useCalc("noise.modes", { enabled: modes !== undefined });
  const [search, setSearch] = useState<Search>({});
  if (modes === undefined && (complies || inReport)) return null;

  async function find() {
    const asked = study.value;
    setSearch({ busy: true });
    try {
      const { curtailment, notices } = await call("noise.curtail");
      if (study.value !== asked) return setSearch({});
      const { day_modes, night_modes, optimal } = curtailment;
      const lists = Object.entries({ day_modes, night_modes }).filter(([, names]) => names.some(isQuiet));
      edit(KEPT, lists.length ? Object.fromEntries(lists) : undefined);
      const warnings = notices.filter(({ code }) => code !== "generic_modes");
      setSearch({ warnings, unproven: !optimal, modes: valueAt(KEPT) });
    } catch (error) {
      setSearch({ errors: error instanceof CalcError ? error.problems : [] });
      if (!(error instanceof CalcError)) throw error;
    }
  }

  const isOfSearch = search.modes === modes;
  return (
    <Section title={t.title} method="noise#modes">
      {modes === undefined ? (
        <Hint>{t.offer}</Hint>
      ) : (
        <Result of={kept}>{({ curtailment }) => <Cost curtailment={curtailment} />}</Result>
      )}
      <ProblemList problems={search.errors ?? []} tone="error" />
      {isOfSearch && <ProblemList problems={search.warnings ?? []} tone="warning" />}
      {isOfSearch && search.unproven && <Hint>{t.unproven}</Hint>}
      {!inReport && (
        <Buttons>
          <Button kind={complies ? undefined : "primary"} icon="play" disabled={search.busy} onClick={find}>
            {search.busy ? t.finding : modes === undefined ? t.find : t.again}
          </Button>
          {modes !== undefined && <Button onClick={() => edit(KEPT, undefined)}>{t.remove}</Button>}
        </Buttons>
      )}
    </Section>
  );
}
