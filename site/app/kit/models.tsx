/** Choosing a turbine model: a button that opens the catalogue. */
import { useId, useState } from "preact/hooks";
import { modelName, models } from "../study/turbines";
import { power, significant } from "./format";
import { Icon } from "./icons";
import { describedBy, Frame, type Remark } from "./inputs";
import { useLoaded } from "./lazy";
import { texts } from "./texts";

const t = texts({
  model: ["Turbine model", "Modelo de aerogenerador"],
  choose: ["Choose a model…", "Elegir un modelo…"],
});

export interface ModelPickerProps {
  value: string | undefined;
  onChange(id: string): void;
  label?: string;
  /** What the button says while there is no value. */
  placeholder?: string;
  problems?: Remark[];
}

function LazyCatalogue(props: ModelPickerProps & { onClose(): void }) {
  const { value: module } = useLoaded("catalogue", () => import("./catalogue"));
  return module ? <module.Catalogue {...props} /> : null;
}

export function modelSummary(id: string): string {
  const model = models.value[id];
  return model ? `${power(model.rated_power_kw)} · ⌀\u00a0${significant(model.rotor_diameter_m)}\u00a0m` : "";
}

export function ModelPicker(props: ModelPickerProps) {
  const { value, label = t.model, placeholder = t.choose, problems } = props;
  const id = useId();
  const [open, setOpen] = useState(false);
  return (
    <Frame id={id} label={label} problems={problems} whole>
      <button
        id={id}
        type="button"
        class="picker"
        aria-haspopup="dialog"
        aria-labelledby={`${id}-label ${id}-value`}
        aria-describedby={describedBy(id)["aria-describedby"]}
        onClick={() => setOpen(true)}
      >
        <span id={`${id}-value`}>
          <b>{value ? modelName(value) : placeholder}</b>{" "}
          <span class="unit">{value && modelSummary(value)}</span>
        </span>
        <Icon name="search" />
      </button>
      {open && <LazyCatalogue {...props} onClose={() => setOpen(false)} />}
    </Frame>
  );
}
