/** The potential of an area: where could wind go, how much, and at what cost? */
import "./potential.css";
import { useState } from "preact/hooks";
import {
  Assumptions,
  Checkbox,
  corners,
  edit,
  Field,
  Fold,
  Form,
  fit,
  Hint,
  hasErrorAt,
  ModelPicker,
  Note,
  problemsAt,
  Result,
  Section,
  Segments,
  texts,
  valueAt,
} from "../../kit";
import type { PotentialMapResult, PriorityAreaFigures } from "../../python/declared";
import { AreaChoice, AreaOutline, useFirstArea } from "./area";
import { type Colouring, OpenLand, PriorityMarks } from "./drawing";
import { Priority } from "./priority";
import { useRefinedPotential } from "./refining";
import { Headline, Regions, Removal, Sensitivity } from "./results";
import { Rules } from "./rules";
import { useAreaWind, WindOfArea } from "./wind";
import { COST_KEYS, words } from "./words";

const t = texts({
  reading: ["Reading the area's cells", "Leyendo las celdas del área"],
  coarse: [
    (step: number) => `A first estimate, from one cell in each ${step} × ${step}. Refining…`,
    (step: number) => `Primera estimación, con una celda de cada ${step} × ${step}. Afinando…`,
  ],
  colour: ["Colour the open land by", "Colorear el terreno libre por"],
  cost: ["Cost (LCOE)", "Coste (LCOE)"],
  onlyPriority: ["Show only priority land", "Mostrar solo el terreno prioritario"],
  turbine: ["Turbine and costs", "Aerogenerador y costes"],
  shared: [
    "The last five are shared with the Finance step.",
    "Los cinco últimos se comparten con el paso Finanzas.",
  ],
});

const MODEL = ["potential", "model_id"];
const SEA = ["potential", "include_sea"];
const OWN_KEYS = ["rotor_height", "losses_pct", "spacing_diameters", "capex_per_kw"] as const;

function TurbineAndCosts({ inputs }: { inputs?: PotentialMapResult["inputs"] }) {
  const paths = [
    MODEL,
    ...OWN_KEYS.map((key) => ["potential", key]),
    ...COST_KEYS.map((key) => ["finance", key]),
  ];
  return (
    <Fold title={t.turbine} open={paths.some((path) => hasErrorAt(path))}>
      <Form>
        <ModelPicker
          value={valueAt(MODEL) ?? inputs?.model_id}
          problems={problemsAt(MODEL)}
          onChange={(id) => edit(MODEL, id)}
        />
        {OWN_KEYS.map((key) => (
          <Field
            key={key}
            path={["potential", key]}
            placeholder={key === "spacing_diameters" ? undefined : inputs?.[key]}
          />
        ))}
        {COST_KEYS.map((key) => (
          <Field key={key} path={["finance", key]} />
        ))}
      </Form>
      <Hint>{t.shared}</Hint>
    </Fold>
  );
}

function PotentialPanel() {
  const { potential, waiting, coarse } = useRefinedPotential();
  const areaWind = useAreaWind(!waiting);
  const wind = { ...areaWind, busy: areaWind.busy || waiting };
  const read = (potential.progress ?? wind.progress)?.fraction;
  const [colouring, setColouring] = useState<Colouring>("lcoe");
  const [onlyPriority, setOnlyPriority] = useState(false);
  const [selected, setSelected] = useState<number>();
  const { result } = potential;
  const asksOfSea = valueAt(SEA) !== undefined || result?.has_sea || result?.inputs.include_sea;
  const select = ({ number, bounds }: PriorityAreaFigures) => {
    setSelected(number);
    fit(corners(bounds));
  };
  return (
    <>
      <Section title={words.potential} method="potential">
        <AreaChoice />
        {asksOfSea && <Field path={SEA} />}
        {read !== undefined && <progress class="potential-progress" aria-label={t.reading} value={read} />}
        <Result of={potential}>
          {(found) => (
            <>
              <Headline result={found} />
              {coarse && <Note>{t.coarse(found.cell_step)}</Note>}
              <Assumptions of="potential" />
              <Regions result={found} />
            </>
          )}
        </Result>
        <Segments<Colouring>
          label={t.colour}
          value={colouring}
          options={[
            ["lcoe", t.cost],
            ["yield", words.yield],
          ]}
          onChange={setColouring}
        />
        <TurbineAndCosts inputs={result?.inputs} />
      </Section>
      <Section title={words.wind} method="potential#wind">
        <Result of={wind} quiet={potential.errors.length > 0}>
          {(found) => <WindOfArea wind={found} />}
        </Result>
      </Section>
      <Section title={words.rules} method="potential#rules">
        <Rules result={result} />
        <Result of={potential} quiet>
          {(found) => <Removal result={found} />}
        </Result>
      </Section>
      <Section title={words.priority} method="potential#priority">
        <Checkbox label={t.onlyPriority} checked={onlyPriority} onChange={setOnlyPriority} />
        <Priority potential={potential} selected={selected} onSelect={select} />
      </Section>
      <Section title={words.matters} method="potential#sensitivity">
        <Result of={potential} quiet>
          {(found) => <Sensitivity result={found} />}
        </Result>
      </Section>
      {result && (
        <OpenLand {...{ result, colouring, onlyPriority }} faded={potential.stale && !potential.busy} />
      )}
      {result && <PriorityMarks areas={result.priority_areas} selected={selected} onSelect={select} />}
      <AreaOutline editable />
    </>
  );
}

export default function PotentialStep() {
  return useFirstArea() ? <PotentialPanel /> : null;
}
