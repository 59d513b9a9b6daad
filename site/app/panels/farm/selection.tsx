/** The model and hub height of the picked turbines, or of all, or of those to come. */
import { useEffect } from "preact/hooks";
import {
  Button,
  Buttons,
  chooseNewTurbine,
  Form,
  Hint,
  ModelPicker,
  NumberInput,
  newTurbine,
  problemsAt,
  removeTurbines,
  Select,
  selectedTurbines,
  type Turbine,
  texts,
  turbines,
} from "../../kit";
import { changeTurbines, currentRows, moveToRow } from "./editing";
import { words } from "./names";

const t = texts({
  all: [
    "Changes apply to every turbine. Click one on the map to change it alone, or drag it.",
    "Los cambios afectan a todos. Pulse uno en el mapa para cambiar solo ese, o arrástrelo.",
  ],
  picked: [
    (codes: string) => `Changes apply to ${codes}. Shift-click picks more.`,
    (codes: string) => `Los cambios afectan a ${codes}. Con Mayús se eligen más.`,
  ],
  mixed: ["Several", "Varios"],
  row: ["Row", "Fila"],
  newRow: ["New row", "Fila nueva"],
  remove: ["Delete", "Borrar"],
  release: ["Deselect", "Deseleccionar"],
});

const shared = <T,>(values: T[]): T | undefined =>
  values.every((value) => value === values[0]) ? values[0] : undefined;

function useDeleteKey(): void {
  useEffect(() => {
    const onKey = ({ key, target }: KeyboardEvent) => {
      const typing = (target as Element).closest("input, textarea, select, dialog");
      if (key === "Delete" && !typing && selectedTurbines.peek().length)
        removeTurbines(selectedTurbines.peek());
    };
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);
}

export function Selection() {
  useDeleteKey();
  const picked = turbines.value.filter(({ code }) => selectedTurbines.value.includes(code));
  const subjects = picked.length ? picked : turbines.value;
  const codes = subjects.map(({ code }) => code);
  const shown = subjects.length ? subjects : [newTurbine.value];
  const change = (choice: Partial<Turbine>) => {
    chooseNewTurbine(choice);
    changeTurbines(codes, choice);
  };
  const problemsOf = (key: string) => subjects.flatMap(({ path }) => problemsAt([...path, key])).slice(0, 1);
  const rowOptions = currentRows().map((_, row) => [row, String(row + 1)] as const);
  const row = shared(picked.map(({ path }) => path[1] as number));
  return (
    <>
      <Form>
        <ModelPicker
          value={shared(shown.map(({ model_id }) => model_id))}
          placeholder={t.mixed}
          problems={problemsOf("model_id")}
          onChange={(model_id) => change({ model_id })}
        />
        <NumberInput
          label={words.hub}
          unit="m"
          value={shared(shown.map(({ rotor_height }) => rotor_height))}
          placeholder={t.mixed}
          minimum={1}
          maximum={500}
          whole={!picked.length}
          problems={problemsOf("rotor_height")}
          onChange={(rotor_height) => rotor_height !== undefined && change({ rotor_height })}
        />
        {picked.length > 0 && (
          <Select
            label={t.row}
            value={row ?? -1}
            options={[
              ...(row === undefined ? [[-1, t.mixed] as const] : []),
              ...rowOptions,
              [rowOptions.length, t.newRow],
            ]}
            onChange={(target) => target >= 0 && moveToRow(codes, target)}
          />
        )}
      </Form>
      {subjects.length > 0 && <Hint>{picked.length ? t.picked(codes.join(", ")) : t.all}</Hint>}
      {picked.length > 0 && (
        <Buttons>
          <Button icon="trash" onClick={() => removeTurbines(codes)}>
            {t.remove}
          </Button>
          <Button
            kind="quiet"
            onClick={() => {
              selectedTurbines.value = [];
            }}
          >
            {t.release}
          </Button>
        </Buttons>
      )}
    </>
  );
}
