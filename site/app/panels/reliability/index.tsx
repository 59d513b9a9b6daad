/** The Grid step's second view: what faults cost, and whether reserve lines and switches pay. */
import { useMemo, useState } from "preact/hooks";
import {
  Buttons,
  Fold,
  Hint,
  JobButton,
  NeedsTurbines,
  Result,
  Section,
  Shapes,
  texts,
  turbines,
  useCalc,
  useJob,
  useMapClick,
} from "../../kit";
import type { ReliabilityResult } from "../../python/declared";
import { DesignControls } from "../cables/design";
import { UncheckedLines, useErrorMarks, useNumberedTurbines } from "../cables/map";
import { hasNetwork } from "../cables/network";
import { DrawLine } from "../cables/tables";
import { SiteShapes } from "../layout/drawing";
import { NpvByPrice, NpvByYear, Ranking } from "./charts";
import { ChosenLine } from "./fault";
import { type Handlers, networkShapes, supplyColours } from "./map";
import { Headline, Losses, OperatingPeriodsTable, Returns, Upgrades } from "./results";
import { Settings, UseLosses } from "./settings";
import { Suggestion } from "./suggestion";
import { isMeshed, setSwitch } from "./switches";

const t = texts({
  title: ["Does meshing pay?", "¿Compensa mallar la red?"],
  radial: [
    "The network is radial: a fault stops turbines until it is repaired. Add a reserve line or switches, or ask for a suggestion.",
    "La red es radial: una avería detiene aerogeneradores hasta que se repara. Añada una línea de reserva o interruptores, o pida una sugerencia.",
  ],
  suggest: ["Suggest", "Sugerir"],
  money: ["Return", "Rentabilidad"],
  energy: ["Energy", "Energía"],
  periods: ["Time and energy in each state", "Tiempo y energía en cada estado"],
  losses: ["Computed losses", "Pérdidas calculadas"],
});

const OUT_OF_DATE_CODES = ["network_out_of_date", "turbine_not_connected", "unknown_node"];

function Details({ result, onChoose }: { result: ReliabilityResult; onChoose(index: number): void }) {
  return (
    <>
      {(isMeshed(result) || result.upgrades.length > 0) && (
        <Section title={t.money} method="reliability#money">
          <NpvByYear result={result} />
          <NpvByPrice result={result} />
          <Returns result={result} />
          <Upgrades result={result} />
        </Section>
      )}
      <Section title={t.energy} method="reliability#power">
        <Ranking result={result} onChoose={onChoose} />
        <Fold title={t.periods}>
          <OperatingPeriodsTable result={result} />
        </Fold>
      </Section>
      <Section title={t.losses} method="reliability#loss-table">
        <Losses result={result} />
        <UseLosses />
      </Section>
    </>
  );
}

export default function ReliabilityPanel() {
  const reliability = useCalc("reliability", { enabled: hasNetwork() });
  const job = useJob("reliability.suggest");
  const [picked, choose] = useState<number>();
  const marks = useErrorMarks(reliability);
  const preview = job.current?.suggestion.pays ? job.current : undefined;
  const shown = preview ?? (reliability.errors.length ? undefined : reliability.result);
  const chosen = preview || !shown?.lines[picked ?? -1] ? undefined : picked;
  const editable = preview ? undefined : reliability.current;
  const shapes = useMemo(() => {
    const handlers: Handlers | undefined = editable && {
      choose,
      setSwitch: (...change) => setSwitch(editable.network, ...change),
    };
    return shown ? networkShapes(shown, chosen, handlers) : [];
  }, [shown, chosen, editable]);
  const supply = useMemo(
    () => supplyColours(shown?.faults.find(({ line }) => line - 1 === chosen)),
    [shown, chosen],
  );
  useNumberedTurbines(marks, supply);
  useMapClick(() => {
    choose(undefined);
    return chosen !== undefined;
  });
  if (!turbines.value.length) return <NeedsTurbines />;
  return (
    <>
      <SiteShapes />
      {shown ? (
        <Shapes shapes={shapes} faded={!preview && reliability.stale} />
      ) : (
        <UncheckedLines marks={marks} />
      )}
      <Section title={t.title} method="reliability#money">
        <Result of={reliability}>
          {(result) => (
            <>
              <Headline result={result} />
              {!isMeshed(result) && <Hint>{t.radial}</Hint>}
            </>
          )}
        </Result>
        {!hasNetwork() || reliability.errors.some(({ code }) => OUT_OF_DATE_CODES.includes(code)) ? (
          <DesignControls of={reliability} />
        ) : (
          <Buttons>
            <JobButton job={job} fraction={job.progress?.done} disabled={!reliability.current}>
              {t.suggest}
            </JobButton>
            {editable && <DrawLine reserve shown={editable.network} />}
          </Buttons>
        )}
        <Suggestion job={job} own={reliability.current} />
      </Section>
      {!reliability.errors.length && (
        <Result of={reliability} quiet>
          {(result) => (
            <>
              {!preview && <ChosenLine result={result} chosen={chosen} onChoose={choose} />}
              <Details result={result} onChoose={choose} />
            </>
          )}
        </Result>
      )}
      <Settings />
    </>
  );
}
