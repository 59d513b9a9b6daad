/** The Farm step: lay out turbines, and see what they yield. */
import { useMemo } from "preact/hooks";
import "./farm.css";
import {
  Assumptions,
  Button,
  Buttons,
  type Calculation,
  catalog,
  edit,
  Field,
  Fields,
  Fold,
  Form,
  Hint,
  hasErrorAt,
  isFormat1,
  Result,
  Section,
  Select,
  study,
  texts,
  turbines,
  useCalc,
  valueAt,
} from "../../kit";
import { SurroundingsFold } from "../../overlays/surroundings";
import type { EnergyResult } from "../../python/declared";
import { Climate } from "./climate";
import { Comparison } from "./compare";
import { FollowingHeadline } from "./dragging";
import { LossColours } from "./loss-colours";
import {
  currentMethod,
  METHOD_NAMES,
  type Method,
  methodKeys,
  methodPage,
  ROW_PROBLEM_CODES,
  WIND_DATA_NAMES,
  words,
} from "./names";
import { Neighbours } from "./neighbours";
import { IN_THE_CANARIES, Official, RegulatoryGeometry } from "./official";
import { InferRowsButton, Positions } from "./positions";
import { ByTurbine, Coefficients, usedSettings, WindFacts } from "./results";
import { Selection } from "./selection";
import { DrawTools, ExampleButton, FileTools } from "./tools";
import { ByDirection, BySector, WakeMap } from "./wakes";

const t = texts({
  start: [
    "Put turbines on the map, and see at once what the farm yields.",
    "Coloque aerogeneradores en el mapa y vea al momento cuánto produce el parque.",
  ],
  table: ["Table of positions", "Tabla de posiciones"],
  coefficients: ["Coefficients of each turbine", "Coeficientes de cada aerogenerador"],
  wakeMap: ["Draw the wakes on the map", "Dibujar las estelas en el mapa"],
  sectors: ["Loss by turbine and sector", "Pérdida por aerogenerador y sector"],
  compare: ["Compare the methods", "Comparar los métodos"],
  settings: ["Air and wake settings", "Ajustes de aire y estelas"],
  climate: ["Wind climate", "Clima de viento"],
  useWakes: ["Use a wake method", "Usar un método de estelas"],
});

const DIRECTION = ["energy", "predominant_direction_deg"];
const FROM_ELEVATION = ["energy", "air_density_from_elevation"];
const METHOD_OPTIONS = Object.entries(METHOD_NAMES) as [Method, string][];

/** Whether the Canary spacing rules bear on the result itself. */
const isRegulatory = () => isFormat1(study.value) || currentMethod() === "canary";

/** The Canary method wants straight rows across the wind; these are the two ways out. */
function RowFixes({ energy }: { energy: Calculation<EnergyResult> }) {
  if (![...energy.errors, ...energy.warnings].some(({ code }) => ROW_PROBLEM_CODES.includes(code)))
    return null;
  return (
    <Buttons>
      <InferRowsButton />
      <Button onClick={() => edit(["energy", "method"], "park2")}>{t.useWakes}</Button>
    </Buttons>
  );
}

function Details({ energy }: { energy: EnergyResult }) {
  const { directions, turbines } = energy;
  return (
    <>
      <WindFacts energy={energy} />
      <ByTurbine energy={energy} />
      {directions && directions.length > 1 && turbines.length > 1 && <ByDirection directions={directions} />}
      {directions ? (
        <Fold title={t.sectors}>
          <BySector energy={energy} />
        </Fold>
      ) : (
        <Fold title={t.coefficients}>
          <Coefficients energy={energy} />
        </Fold>
      )}
    </>
  );
}

function Settings({ method, energy }: { method: Method; energy?: EnergyResult }) {
  // A stated constant that this method ignores stays in view, to be cleared.
  const stated = ["wake_decay", "turbulence_intensity_pct"].filter(
    (key) => valueAt(["energy", key]) !== undefined,
  );
  const keys = [
    "air_density_kg_m3",
    ...new Set([...methodKeys(method), ...stated]),
    ...(catalog.regions.some(({ heights_m }) => heights_m.length === 1) ? ["shear_exponent"] : []),
    ...(catalog.validation?.adjusted || valueAt(["energy", "wind_data"]) ? ["wind_data"] : []),
  ];
  const faulty = [...keys, "air_density_from_elevation"].some((key) => hasErrorAt(["energy", key]));
  return (
    <Fold title={t.settings} open={faulty}>
      <Fields
        path={["energy"]}
        keys={keys}
        names={{ wind_data: WIND_DATA_NAMES }}
        placeholders={usedSettings(energy)}
      >
        {(isFormat1(study.value) || valueAt(FROM_ELEVATION) !== undefined) && <Field path={FROM_ELEVATION} />}
      </Fields>
    </Fold>
  );
}

function EnergySection({ energy }: { energy: Calculation<EnergyResult> }) {
  const method = currentMethod();
  const lacksDirection = energy.warnings.some(({ code }) => code === "assumed_rose");
  // Its table and charts would be rendered again at each step of a drag.
  const details = useMemo(() => energy.result && <Details energy={energy.result} />, [energy.result]);
  const asksDirection = lacksDirection || hasErrorAt(DIRECTION) || valueAt(DIRECTION) !== undefined;
  return (
    <Section title={words.energy} method={methodPage(method)}>
      <Form>
        <Select
          label={words.method}
          value={method}
          options={METHOD_OPTIONS}
          onChange={(chosen) => edit(["energy", "method"], chosen)}
        />
        {asksDirection && <Field path={DIRECTION} />}
      </Form>
      {method !== "canary" && (
        <Fold title={t.wakeMap}>
          <WakeMap initialDirection={energy.result?.predominant_direction_deg ?? 0} />
        </Fold>
      )}
      <Result of={energy} quiet>
        {() => details}
      </Result>
      {isRegulatory() && <RegulatoryGeometry />}
      <Fold title={t.compare}>
        <Comparison />
      </Fold>
      <Settings method={method} energy={energy.result} />
      <Fold title={t.climate} open={hasErrorAt(["climate"])}>
        <Climate />
      </Fold>
    </Section>
  );
}

export default function FarmPanel() {
  const empty = turbines.value.length === 0;
  const energy = useCalc("energy", { enabled: !empty });
  const official = energy.errors.length ? undefined : energy.result?.official;
  return (
    <>
      <Section title={words.turbines}>
        {empty && <Hint>{t.start}</Hint>}
        <Buttons>
          <DrawTools primary={empty} />
          <FileTools />
          {empty && <ExampleButton />}
        </Buttons>
        {!empty && (
          <FollowingHeadline energy={energy}>{(result) => <LossColours energy={result} />}</FollowingHeadline>
        )}
        {currentMethod() === "canary" && <RowFixes energy={energy} />}
        {!empty && <Assumptions of="energy" />}

        <Selection />
        <Fold title={t.table}>
          <Positions />
        </Fold>
        <Neighbours count={empty ? undefined : energy.result?.neighbour_count} />
        <SurroundingsFold roles={["turbines"]} rules />
        {!empty && official && (IN_THE_CANARIES || isRegulatory()) && (
          <Official official={official} drawn={isRegulatory()} />
        )}
      </Section>
      {!empty && <EnergySection energy={energy} />}
    </>
  );
}
