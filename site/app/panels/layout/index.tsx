/** The optimiser: a site, a search, and its result beside the visitor's own layout. */
import {
  Button,
  Buttons,
  Fold,
  format,
  goTo,
  Hint,
  isFormat1,
  JobButton,
  Note,
  Result,
  Section,
  study,
  texts,
  turbines,
  useCalc,
  useTurbineShapes,
  valueAt,
} from "../../kit";
import { SurroundingsFold } from "../../overlays/surroundings";
import type { LayoutProgress, LayoutResult } from "../../python/declared";
import { Receptors } from "../noise/drawing";
import { FoundShapes, LiveTurbines, MapKey, Tracks } from "./drawing";
import { NoiseLimits } from "./noise-limits";
import {
  BindingConstraints,
  Comparison,
  ConvergenceChart,
  Headline,
  InvestmentTable,
  TurbineTable,
} from "./results";
import { type Search, useSearch } from "./search";
import { Costs, currentObjective, Settings } from "./settings";
import { currentSite } from "./site";
import { SiteEditor } from "./site-editor";
import { words } from "./words";
import "./layout.css";

const t = texts({
  start: ["Find the best layout", "Buscar la mejor implantación"],
  again: ["Search again", "Buscar de nuevo"],
  reading: ["Reading the site…", "Leyendo el emplazamiento…"],
  noneYet: ["No feasible layout yet", "Aún no hay una implantación viable"],
  best: [
    (count: number, value: string) => `Best so far: ${count} turbines, about ${value}`,
    (count: number, value: string) => `La mejor hasta ahora: ${count} aerogeneradores, unos ${value}`,
  ],
  stopping: ["Stop keeps the best layout so far.", "Al detenerla se conserva la mejor hasta el momento."],
  accept: ["Use this layout", "Usar esta implantación"],
  accepted: ["This is now the study's layout.", "Esta es ahora la implantación del estudio."],
  undo: ["Back to mine", "Volver a la mía"],
  undoToNone: ["Take it back", "Deshacer"],
  finance: ["See its finance", "Ver sus finanzas"],
  convergence: ["How the search went", "Cómo ha ido la búsqueda"],
  checking: [
    "The best layout is being checked in full, with its cables.",
    "Se está comprobando a fondo la mejor implantación, con sus cables.",
  ],
  details: ["Turbines and investment", "Aerogeneradores e inversión"],
  own: ["Investment of the study's farm", "Inversión del parque del estudio"],
  stated: [
    "Finance uses the investment typed there, not this one.",
    "El paso Finanzas usa la inversión indicada en él, no esta.",
  ],
});

function statusOf(progress: LayoutProgress | undefined): string {
  if (!progress) return t.reading;
  const value =
    currentObjective() === "npv" ? format.shortMoney(progress.value) : format.energy(progress.value);
  return progress.feasible ? t.best(progress.points.length, value) : t.noneYet;
}

function Decision({ search, found }: { search: Search; found: LayoutResult }) {
  if (!search.accepted) {
    return (
      <Buttons>
        <Button kind="primary" icon="check" disabled={search.outcome.stale} onClick={search.accept}>
          {t.accept}
        </Button>
      </Buttons>
    );
  }
  return (
    <>
      <Note tone="good">{t.accepted}</Note>
      <Buttons>
        <Button icon="undo" onClick={search.undo}>
          {found.own ? t.undo : t.undoToNone}
        </Button>
        <Button icon="next" onClick={() => goTo("finance")}>
          {t.finance}
        </Button>
      </Buttons>
    </>
  );
}

function Outcome({ search }: { search: Search }) {
  return (
    <Result of={search.outcome}>
      {(found) => (
        <>
          <Headline found={found} />
          <Decision search={search} found={found} />
          <MapKey proposal={!search.accepted} cables={found.cables.length > 0} />
          {found.own && <Comparison found={found} own={found.own} />}
          <BindingConstraints found={found} />
          <Fold title={t.details}>
            <TurbineTable found={found} />
            <InvestmentTable costs={found} />
          </Fold>
          <Fold title={t.convergence}>
            <ConvergenceChart of={found} objective={found.objective} />
          </Fold>
        </>
      )}
    </Result>
  );
}

function Searching({ search }: { search: Search }) {
  const { job, outcome, accepted } = search;
  const live = job.busy || outcome.busy ? job.progress : undefined;
  const proposing = Boolean(live) || (outcome.current !== undefined && !accepted);
  useTurbineShapes(
    () => (proposing ? { marker: "circle", radius: 5, label: undefined } : undefined),
    [proposing],
  );
  return (
    <>
      <JobButton
        job={job}
        status={statusOf(job.progress)}
        fraction={valueAt(["layout", "time_limit_s"]) ? job.progress?.done : undefined}
      >
        {outcome.result ? t.again : t.start}
      </JobButton>
      {job.busy && <Hint>{t.stopping}</Hint>}
      {outcome.busy && <Hint>{t.checking}</Hint>}
      {job.busy && live && <ConvergenceChart of={live} objective={currentObjective()} />}
      {live && <LiveTurbines points={live.points} feasible={live.feasible} />}
      {outcome.current && <FoundShapes found={outcome.current} accepted={accepted} />}
      <Outcome search={search} />
    </>
  );
}

function OwnFarm({ drawn }: { drawn: boolean }) {
  const costs = useCalc("layout.farm");
  return (
    <>
      {drawn && costs.result && <Tracks tracks={costs.result.tracks} faded={costs.stale} />}
      <Fold title={t.own}>
        <Result of={costs}>{(result) => <InvestmentTable costs={result} />}</Result>
        {valueAt(["finance", "capex"]) !== undefined && <Hint>{t.stated}</Hint>}
      </Fold>
    </>
  );
}

export default function LayoutPanel() {
  const search = useSearch();
  const drawn = Boolean(currentSite().boundary);
  const around = useCalc("layout.around", { enabled: !drawn && turbines.value.length > 0 });
  const offered = around.errors.length ? undefined : around.result?.boundary;
  // In format 2, a search with no boundary takes the offered one by itself.
  const hasSite = drawn || (offered !== undefined && !isFormat1(study.value));
  const showsSearch = search.job.busy || search.outcome.busy || search.outcome.current !== undefined;
  return (
    <>
      <Section title={words.site} method="layout#site">
        <SiteEditor offered={drawn ? undefined : offered} pending={around.busy} />
        {hasSite && <NoiseLimits />}
        <SurroundingsFold roles={["dwellings", "turbines", "power_lines", "roads"]} rules />
        <Receptors noise={undefined} />
      </Section>
      {hasSite && (
        <Section title={words.search} method="layout#search">
          <Searching search={search} />
          <Settings />
        </Section>
      )}
      {(hasSite || turbines.value.length > 0) && (
        <Section title={words.investment} method="layout#investment">
          {turbines.value.length > 0 && <OwnFarm drawn={!showsSearch} />}
          <Costs />
        </Section>
      )}
    </>
  );
}
