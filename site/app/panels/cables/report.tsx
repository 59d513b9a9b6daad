/** The report's section on the electrical network. */
import {
  Inputs,
  ReportMap,
  Result,
  Section,
  Shapes,
  SideBySide,
  texts,
  turbinePoints,
  useCalc,
} from "../../kit";
import type { CablesResult } from "../../python/declared";
import { SiteShapes } from "../layout/drawing";
import { CableKey, cableShapes, substationShapes } from "./map";
import { hasNetwork, NETWORK } from "./network";
import { Bill, Headline, LineLoads } from "./results";
import { CablesTable } from "./tables";

const t = texts({
  title: ["Electrical network", "Red eléctrica"],
  map: ["Cables and substation", "Cables y subestación"],
});

const placesOf = ({ substations, high_voltage_lines }: CablesResult) => [
  ...turbinePoints.value,
  ...substations,
  ...high_voltage_lines.flatMap(({ points }) => points),
];

export default function CablesReport() {
  const cables = useCalc("cables.current", { enabled: hasNetwork() });
  if (!hasNetwork()) return null;
  return (
    <Section title={t.title} method="cables">
      <Result of={cables}>
        {(result) => (
          <>
            <Headline result={result} />
            <ReportMap title={t.map} fit={placesOf(result)} numbered>
              <SiteShapes />
              <Shapes shapes={[...cableShapes(result), ...substationShapes(result.substations)]} />
            </ReportMap>
            <CableKey result={result} />
            <SideBySide>
              <Bill result={result} />
              <LineLoads result={result} />
            </SideBySide>
            <SideBySide>
              <Inputs
                path={NETWORK}
                keys={[
                  "voltage_kv",
                  "installation_factor",
                  "substation_fixed_cost",
                  "substation_cost_per_mw",
                ]}
              />
              <CablesTable />
            </SideBySide>
          </>
        )}
      </Result>
    </Section>
  );
}
