/** The report's section on the network's reliability. */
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
  valueAt,
} from "../../kit";
import { hasNetwork, storedLines } from "../cables/network";
import { NpvByPrice, NpvByYear, Ranking } from "./charts";
import { NetworkKey, networkShapes } from "./map";
import { Headline, Losses, OperatingPeriodsTable, Returns, Upgrades } from "./results";
import { MONEY_KEYS, RELIABILITY } from "./settings";
import { isMeshed } from "./switches";

const t = texts({
  title: ["Reliability of the network", "Fiabilidad de la red"],
  map: ["Lines, reserves and switches", "Líneas, reservas e interruptores"],
});

export default function ReliabilityReport() {
  const wanted = hasNetwork() && (storedLines().length > 0 || valueAt(RELIABILITY) !== undefined);
  const reliability = useCalc("reliability", { enabled: wanted });
  if (!wanted) return null;
  return (
    <Section title={t.title} method="reliability">
      <Result of={reliability}>
        {(result) => (
          <>
            <Headline result={result} />
            {isMeshed(result) && (
              <>
                <ReportMap title={t.map} fit={[...turbinePoints.value, ...result.substations]} numbered>
                  <Shapes shapes={networkShapes(result)} />
                </ReportMap>
                <NetworkKey />
                <Returns result={result} />
                <SideBySide>
                  <NpvByYear result={result} />
                  <NpvByPrice result={result} />
                </SideBySide>
              </>
            )}
            <Upgrades result={result} />
            <OperatingPeriodsTable result={result} />
            <Losses result={result} />
            <Ranking result={result} />
            <Inputs path={RELIABILITY} omit={["correlation_speeds_m_s"]} />
            <Inputs path={["finance"]} keys={MONEY_KEYS} />
          </>
        )}
      </Result>
    </Section>
  );
}
