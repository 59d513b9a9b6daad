/** What the search may choose, its limits, and the prices. */
import {
  Button,
  edit,
  Field,
  Fields,
  Fold,
  Form,
  format,
  Hint,
  hasErrorAt,
  MethodLink,
  ModelPicker,
  modelName,
  NumberInput,
  newTurbine,
  problemsAt,
  Segments,
  schemaAt,
  texts,
  turbines,
  valueAt,
} from "../../kit";
import type { LayoutResult } from "../../python/declared";
import { OBJECTIVE_NAMES, words } from "./words";

const t = texts({
  objective: ["Objective", "Objetivo"],
  minCount: ["Turbines, at least", "Aerogeneradores, mínimo"],
  maxCount: ["Turbines, at most", "Aerogeneradores, máximo"],
  model: ["Models to try", "Modelos candidatos"],
  another: ["Add another model…", "Añadir otro modelo…"],
  remove: [(name: string) => `Remove ${name}`, (name: string) => `Quitar ${name}`],
  more: ["More limits and settings", "Más restricciones y ajustes"],
  network: ["Network", "Red"],
  designed: ["Designed with the layout", "Se diseña con la implantación"],
  estimated: ["Only estimated", "Solo se estima"],
  basis: [
    "The defaults are round figures in euros for a farm on land. Cables and substations are priced in the Grid step.",
    "Los valores por defecto son cifras redondas en euros para un parque en tierra. Los cables y las subestaciones se valoran en el paso Red.",
  ],
  theirBasis: ["Their basis", "En qué se basan"],
});

type Objective = LayoutResult["objective"];

const COUNT = ["layout", "count"];
const MODELS = ["layout", "models"];
const DESIGN_NETWORK = ["layout", "design_network"];
const MORE_KEYS = ["max_investment", "road_setback_m", "time_limit_s", "patience", "seed"];

export const currentObjective = (): Objective => valueAt<Objective>(["layout", "objective"]) ?? "npv";

/** The models that calc will try: those named, or else those of the farm. */
export function modelsToTry(): string[] {
  const placed = [...new Set(turbines.value.map(({ model_id }) => model_id))];
  const own = Object.keys(valueAt<object>(["models"]) ?? {});
  const named = [valueAt<string[] | string>(MODELS) ?? []].flat();
  return [named, placed, own].find((ids) => ids.length) ?? [newTurbine.value.model_id];
}

export function countRange(): [number, number] {
  const count = valueAt<number | [number, number]>(COUNT) ?? (schemaAt(COUNT).default as [number, number]);
  return Array.isArray(count) ? count : [count, count];
}

function Count() {
  const [minimum, maximum] = countRange();
  const [defaultMinimum, defaultMaximum] = schemaAt(COUNT).default as [number, number];
  return (
    <>
      <NumberInput
        label={t.minCount}
        value={minimum}
        problems={problemsAt(COUNT)}
        onChange={(value = defaultMinimum) => edit(COUNT, [value, Math.max(value, maximum)])}
      />
      <NumberInput
        label={t.maxCount}
        value={maximum}
        onChange={(value = defaultMaximum) => edit(COUNT, [Math.min(minimum, value), value])}
      />
    </>
  );
}

function Models() {
  const ids = modelsToTry();
  const choose = (next: string[]) => edit(MODELS, [...new Set(next)]);
  return (
    <div class="field whole layout-models">
      {ids.map((id, index) => (
        <div key={id} class={index ? "layout-model unlabelled" : "layout-model"}>
          <ModelPicker
            label={t.model}
            value={id}
            problems={problemsAt([...MODELS, index])}
            onChange={(next) => choose(ids.with(index, next))}
          />
          {ids.length > 1 && (
            <Button
              kind="quiet"
              icon="close"
              label={t.remove(modelName(id))}
              onClick={() => choose(ids.toSpliced(index, 1))}
            />
          )}
        </div>
      ))}
      <div class="layout-model unlabelled">
        <ModelPicker
          label={t.model}
          value={undefined}
          placeholder={t.another}
          onChange={(id) => choose([...ids, id])}
        />
      </div>
    </div>
  );
}

export function Settings() {
  const objective = currentObjective();
  const heights = [...new Set(turbines.value.map(({ rotor_height }) => format.plain(rotor_height)))];
  return (
    <>
      <Form>
        <Segments
          label={t.objective}
          hideLabel
          value={objective}
          options={Object.entries(OBJECTIVE_NAMES)}
          onChange={(value) => edit(["layout", "objective"], value)}
        />
        <Count />
        <Models />
        <Field path={["layout", "rotor_heights_m"]} placeholder={heights.join("; ")} />
        <Field path={["layout", "min_spacing_diameters"]} />
        <Field path={["layout", "keep_flicker_limit"]} whole />
      </Form>
      <Fold title={t.more} open={MORE_KEYS.some((key) => hasErrorAt(["layout", key]))}>
        <Form>
          {MORE_KEYS.map((key) => (
            <Field key={key} path={["layout", key]} />
          ))}
          <Segments
            label={t.network}
            value={valueAt<boolean>(DESIGN_NETWORK) ?? objective === "npv"}
            options={[
              [true, t.designed],
              [false, t.estimated],
            ]}
            onChange={(value) => edit(DESIGN_NETWORK, value)}
          />
        </Form>
      </Fold>
    </>
  );
}

export function Costs() {
  return (
    <Fold title={words.costs} open={hasErrorAt(["layout", "costs"])}>
      <Hint>
        {t.basis} <MethodLink to="layout#investment">{t.theirBasis}</MethodLink>
      </Hint>
      <Fields path={["layout", "costs"]} />
    </Fold>
  );
}
