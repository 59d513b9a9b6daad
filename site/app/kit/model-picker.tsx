/** Choosing a turbine model: a button that opens the catalogue. */
import { useId, useState } from "preact/hooks";
import { modelName } from "../study/turbines";
import { Icon } from "./icons";
import { describedBy, type FieldMessage, Frame } from "./inputs";
import { lazy } from "./lazy";
import { modelSummary } from "./models";
import { texts } from "./texts";

const t = texts({
  model: ["Turbine model", "Modelo de aerogenerador"],
  choose: ["Choose a model…", "Elegir un modelo…"],
});

interface ModelPickerProps {
  value: string | undefined;
  onChange(id: string): void;
  label?: string;
  /** What the button says while there is no value. */
  placeholder?: string;
  problems?: FieldMessage[];
}

const Catalogue = lazy("catalogue", async () => (await import("./catalogue")).Catalogue);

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
      {open && <Catalogue {...props} onClose={() => setOpen(false)} />}
    </Frame>
  );
}
