/** The switches, distances and thresholds of the rules. */
import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import {
  Button,
  Buttons,
  Checkbox,
  catalog,
  edit,
  format,
  localised,
  NumberInput,
  type Path,
  problemsAt,
  schemaAt,
  setIn,
  texts,
  valueAt,
} from "../../kit";
import { Swatch } from "../../overlays";
import { type Overlay, suggested, titleOf } from "../../overlays/state";
import type { Exclusions, PotentialMapResult } from "../../python/declared";

const t = texts({
  distance: [(title: string) => `Distance from ${title}`, (title: string) => `Distancia a ${title}`],
  slider: [(label: string) => `${label}, slider`, (label: string) => `${label}, deslizador`],
  value: [(title: string) => `${title}, value`, (title: string) => `${title}, valor`],
  reset: ["Back to the atlas's rules", "Volver a las restricciones del atlas"],
});

type Threshold = Exclude<keyof Exclusions, "buffers_m">;

const PATH = ["potential", "exclusions"];

type Constraint = Pick<Overlay, "id" | "title" | "shape" | "colour" | "synthetic"> & { max_buffer_m: number };

const constraints = catalog.exclusions as Constraint[];

/** Where each threshold starts when switched on, and its slider; `variable` is the layer that it needs. */
const THRESHOLDS: Record<Threshold, { start: number; max: number; step: number; variable: string }> = {
  max_slope_pct: { start: 25, max: 100, step: 1, variable: "slope" },
  max_elevation_m: { start: 1500, max: 4000, step: 50, variable: "elevation" },
  min_wind_speed_m_s: { start: 6, max: 12, step: 0.1, variable: "wind_speed" },
};

interface RowProps {
  title: ComponentChildren;
  label: string;
  path: Path;
  /** Undefined while the rule is off. */
  value: number | undefined;
  start: number;
  max: number;
  step: number;
  unit: string;
  removedKm2?: number;
  onChange(value: number | undefined, gesture?: unknown): void;
}

function Row({ title, label, path, value, start, max, step, unit, removedKm2, onChange }: RowProps) {
  const last = useRef(start);
  const gesture = useRef({});
  if (value !== undefined) last.current = value;
  return (
    <div class="potential-rule">
      <Checkbox
        label={title}
        checked={value !== undefined}
        onChange={(on) => onChange(on ? last.current : undefined)}
      />
      {value !== undefined && (
        <>
          <span class="unit">
            {removedKm2 !== undefined && format.quantity(-removedKm2, "km²", removedKm2 < 100 ? 1 : 0)}
          </span>
          <input
            type="range"
            aria-label={t.slider(label)}
            aria-valuetext={`${format.significant(value, 6)} ${unit}`}
            {...{ value, max, step }}
            onPointerDown={() => {
              gesture.current = {};
            }}
            onInput={(event) => onChange(event.currentTarget.valueAsNumber, gesture.current)}
          />
          <NumberInput
            label={label}
            value={value}
            unit={unit}
            problems={problemsAt([...PATH, ...path])}
            onChange={(typed) => onChange(typed ?? 0)}
          />
        </>
      )}
    </div>
  );
}

/** `result` may be stale; it gives the atlas's default rules until the study has its own. */
export function Rules({ result }: { result: PotentialMapResult | undefined }) {
  const own = valueAt<Exclusions>(PATH);
  const rules = own ?? result?.inputs.exclusions;
  const active = Object.keys(rules?.buffers_m ?? {});
  useEffect(() => {
    suggested.value = active;
    return () => {
      suggested.value = [];
    };
  }, [active.join()]);
  if (!rules) return null;

  const shared = (id: string, path: Path) => ({
    path,
    removedKm2: result?.rules.find((rule) => rule.id === id)?.removed_km2,
    // An empty table must stay, as it means no rules rather than the atlas's.
    onChange: (value: number | undefined, gesture?: unknown) =>
      edit(PATH, { buffers_m: {}, ...(setIn(rules, path, value) as Exclusions) }, gesture),
  });
  const foreign = active.filter((id) => !constraints.some((layer) => layer.id === id));
  return (
    <div class="potential-rules">
      {constraints.map((layer) => (
        <Row
          key={layer.id}
          title={
            <>
              <Swatch {...layer} /> {titleOf(layer)}
            </>
          }
          label={t.distance(localised(layer.title))}
          value={rules.buffers_m?.[layer.id]}
          start={result?.default_buffers_m[layer.id] ?? 0}
          max={layer.max_buffer_m}
          step={10}
          unit="m"
          {...shared(layer.id, ["buffers_m", layer.id])}
        />
      ))}
      {foreign.map((id) => (
        <Checkbox
          key={id}
          label={id}
          checked
          onChange={() => shared(id, ["buffers_m", id]).onChange(undefined)}
        />
      ))}
      {(Object.keys(THRESHOLDS) as Threshold[]).map((key) => {
        const { variable, ...range } = THRESHOLDS[key];
        const schema = schemaAt([...PATH, key]);
        const title = localised(schema["x-label"]);
        return (
          (variable in catalog.variables || rules[key] !== undefined) && (
            <Row
              key={key}
              title={title}
              label={t.value(title)}
              value={rules[key]}
              unit={schema["x-unit"] ?? ""}
              {...range}
              {...shared(key, [key])}
            />
          )
        );
      })}
      {own && (
        <Buttons>
          <Button kind="quiet" icon="undo" onClick={() => edit(PATH, undefined)}>
            {t.reset}
          </Button>
        </Buttons>
      )}
    </div>
  );
}
