/** The report's section on the site, the search and the investment. */
import {
  Facts,
  format,
  Inputs,
  modelName,
  ReportMap,
  Result,
  Section,
  texts,
  turbines,
  useCalc,
  valueAt,
} from "../../kit";
import type { InvestmentResult } from "../../python/declared";
import { Receptors } from "../noise/drawing";
import { MapKey, SiteShapes, Tracks } from "./drawing";
import { BindingConstraints, Comparison, ConvergenceChart, Headline, InvestmentTable } from "./results";
import { useSearch } from "./search";
import { countRange, modelsToTry } from "./settings";
import { currentSite, outlineOf } from "./site";
import { OBJECTIVE_NAMES, words } from "./words";

const t = texts({
  map: ["The site and its tracks", "El emplazamiento y sus viales"],
  models: ["Models to try", "Modelos candidatos"],
  count: ["Number of turbines", "Número de aerogeneradores"],
});

const SETTING_KEYS = [
  "objective",
  "rotor_heights_m",
  "min_spacing_diameters",
  "road_setback_m",
  "max_investment",
  "keep_flicker_limit",
  "seed",
];

/** Only a result that is the study's layout belongs in its report. */
function AcceptedSearch() {
  const { outcome, accepted } = useSearch();
  const found = accepted && outcome.current;
  return found ? (
    <>
      <Headline found={found} />
      <BindingConstraints found={found} />
      {found.own && <Comparison found={found} own={found.own} />}
      <ConvergenceChart of={found} objective={found.objective} />
    </>
  ) : null;
}

/** Finance prints the items, unless a typed investment has taken their place there. */
function InvestmentSummary({ costs }: { costs: InvestmentResult }) {
  if (valueAt(["finance", "capex"]) !== undefined) return <InvestmentTable costs={costs} />;
  return <Facts items={[[words.tracks, format.length(costs.track_length_m)]]} />;
}

export default function LayoutReport() {
  const site = currentSite();
  const enabled = Boolean(site.boundary) && turbines.value.length > 0;
  const costs = useCalc("layout.farm", { enabled });
  if (!site.boundary) return null;
  const count = [...new Set(countRange())].map((value) => format.number(value)).join("–");
  return (
    <Section title={words.layout} method="layout">
      <ReportMap title={t.map} fit={outlineOf(site)}>
        <SiteShapes />
        <Receptors noise={undefined} />
        {costs.current && <Tracks tracks={costs.current.tracks} />}
      </ReportMap>
      <MapKey />
      <AcceptedSearch />
      {valueAt(["layout"]) !== undefined && (
        <>
          <Facts
            items={[
              [t.models, modelsToTry().map(modelName).join(", ")],
              [t.count, count],
            ]}
          />
          <Inputs path={["layout"]} keys={SETTING_KEYS} names={{ objective: OBJECTIVE_NAMES }} />
        </>
      )}
      <Result of={costs}>{(result) => <InvestmentSummary costs={result} />}</Result>
      <Inputs path={["layout", "costs"]} />
    </Section>
  );
}
