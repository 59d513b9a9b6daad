/** The farm's section of the report. */
import {
  Hint,
  Inputs,
  ReportMap,
  Result,
  Section,
  SideBySide,
  Table,
  texts,
  turbines,
  useCalc,
} from "../../kit";
import { SurroundingsMarks } from "../../overlays/marks";
import type { EnergyResult } from "../../python/declared";
import { climateText } from "./climate";
import { currentMethod, METHOD_NAMES, methodKeys, methodPage, WIND_DATA_NAMES, words } from "./names";
import { IN_THE_CANARIES, OfficialFacts, officialTitle } from "./official";
import { FarmOverlay } from "./overlay";
import { ByTurbine, Coefficients, Headline, POSITION_COLUMNS, usedSettings, WindFacts } from "./results";
import { ByDirection } from "./wakes";

const t = texts({
  map: ["Turbines, ideal rows and sensitivity area", "Aerogeneradores, filas ideales y área de sensibilidad"],
});

function Contents({ energy }: { energy: EnergyResult }) {
  const { method, directions, official } = energy;
  const isRegulatory = !official || method === "canary";
  const keys = ["method", "air_density_kg_m3", ...methodKeys(method)];
  return (
    <>
      <Headline energy={energy} />

      <ReportMap title={isRegulatory ? t.map : words.turbines} maxZoom={14}>
        {isRegulatory && <FarmOverlay withArea />}
        <SurroundingsMarks />
      </ReportMap>
      <SideBySide>
        <div class="stack">
          <Inputs
            path={["energy"]}
            keys={keys}
            names={{ method: METHOD_NAMES, wind_data: WIND_DATA_NAMES }}
            placeholders={{ method, ...usedSettings(energy) }}
          />
          <WindFacts energy={energy} />
          <Hint>{climateText()}</Hint>
        </div>
        {directions && directions.length > 1 && <ByDirection directions={directions} />}
      </SideBySide>
      <Table title={words.turbines} rows={energy.turbines} columns={POSITION_COLUMNS} />
      <ByTurbine energy={energy} />
      {!directions && <Coefficients energy={energy} />}
      {official && (IN_THE_CANARIES || isRegulatory) && (
        <Section title={officialTitle(official)} method="canary">
          <OfficialFacts official={official} />
        </Section>
      )}
    </>
  );
}

export default function FarmReport() {
  const enabled = turbines.value.length > 0;
  const energy = useCalc("energy", { enabled });
  if (!enabled) return null;
  return (
    <Section title={words.energy} method={methodPage(energy.result?.method ?? currentMethod())}>
      <Result of={energy}>{(result) => <Contents energy={result} />}</Result>
    </Section>
  );
}
