/** The report's section on the potential. */
import "./potential.css";
import { boundsOf, corners, Inputs, ReportMap, Result, Section, useCalc, valueAt } from "../../kit";
import type { PotentialMapResult } from "../../python/declared";
import { AreaOutline, areaName } from "./area";
import { OpenLand, PriorityMarks } from "./drawing";
import { Areas, Headline, PriorityFigures, Regions, Removal, Sensitivity, Supply } from "./results";
import { useAreaWind, WindOfArea } from "./wind";
import { COST_KEYS, words } from "./words";

const KEYS = [
  "include_sea",
  "model_id",
  "rotor_height",
  "spacing_diameters",
  "capex_per_kw",
  "losses_pct",
  "max_lcoe_per_kwh",
];

function Contents({ result }: { result: PotentialMapResult }) {
  const { exclusions, spacing_diameters, include_sea, wake_loss_pct, ...inputs } = result.inputs;
  const fit = result.pictures.flatMap(({ grid }) => corners(boundsOf(grid)));
  return (
    <>
      <Headline result={result} />
      <ReportMap title={words.openLand} fit={fit}>
        <OpenLand result={result} colouring="lcoe" />
        <PriorityMarks areas={result.priority_areas} />
        <AreaOutline />
      </ReportMap>
      <Inputs
        path={["potential"]}
        keys={KEYS}
        placeholders={inputs}
        names={{ model_id: { [inputs.model_id]: inputs.model_name } }}
      />
      <Inputs path={["finance"]} keys={COST_KEYS} />
      <Regions result={result} />
      <Removal result={result} />
      <Section title={words.priority}>
        <PriorityFigures result={result} />
        <Supply result={result} />
        <Areas result={result} />
      </Section>
      <Sensitivity result={result} />
    </>
  );
}

export default function PotentialReport() {
  const enabled = valueAt(["potential"]) !== undefined;
  const wind = useAreaWind(enabled);
  const potential = useCalc("potential.map", { enabled });
  if (!enabled) return null;
  return (
    <Section title={`${words.potential}: ${areaName()}`} method="potential">
      <Result of={wind} quiet>
        {(result) => <WindOfArea wind={result} />}
      </Result>
      <Result of={potential}>{(result) => <Contents result={result} />}</Result>
    </Section>
  );
}
