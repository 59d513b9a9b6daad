/** The ways to add turbines: by click, as a row, from a file, or as an example. */
import { useEffect, useState } from "preact/hooks";
import {
  Button,
  call,
  DrawButton,
  Form,
  NumberInput,
  newTurbine,
  OpenFile,
  PasteText,
  type Point,
  texts,
  type Upload,
  useAttempt,
  useCalc,
} from "../../kit";
import {
  addRows,
  currentRows,
  inferRows,
  PASTE_EXAMPLE,
  placeTurbine,
  regroup,
  showRows,
  turbineAt,
  unassigned,
} from "./editing";
import { addExample } from "./example";

const t = texts({
  place: ["Place", "Colocar"],
  placeHint: ["Click the map for each turbine.", "Pulse en el mapa para cada aerogenerador."],
  row: ["Row", "Fila"],
  rowHint: [
    "Click both ends of the row, across the wind.",
    "Pulse los dos extremos de la fila, transversal al viento.",
  ],
  gap: ["Least gap in a drawn row", "Separación mínima al trazar una fila"],
  diameters: ["diameters", "diámetros"],
  load: ["Load", "Cargar"],
  paste: ["Paste positions", "Pegar posiciones"],
  pasteHint: [
    "One turbine on each line: X and Y, or longitude and latitude. Under a line of titles you may add the columns model, hub height and row.",
    "Un aerogenerador por línea: X e Y, o longitud y latitud. Con una línea de títulos puede añadir las columnas modelo, altura de buje y fila.",
  ],
  example: ["Try an example farm", "Probar un parque de ejemplo"],
});

const DEFAULT_SPACING_DIAMETERS = 3.5;
let spacingDiameters = DEFAULT_SPACING_DIAMETERS;

/** Moves each clicked turbine into the row that it lines up with. */
function useRowAssignment(): void {
  const { points, gesture } = unassigned.value;
  const { current, errors } = useCalc("energy.rows", {
    args: { loose: points },
    enabled: points.length > 0,
  });
  useEffect(() => {
    if ((!current && !errors.length) || unassigned.peek().points !== points) return;
    unassigned.value = { points: [] };
    if (current?.rows.flat().length === currentRows().flat().length) regroup(current.rows, gesture);
  }, [current, errors, points]);
}

export function DrawTools({ primary }: { primary: boolean }) {
  const { attempt, status } = useAttempt();
  useRowAssignment();
  const drawRow = (ends: Point[]) =>
    attempt(async () => {
      const args = { ends, model_id: newTurbine.value.model_id, gap_diameters: spacingDiameters };
      const { points } = await call("energy.line", { args });
      addRows([points.map(turbineAt)]);
    });
  return (
    <>
      <DrawButton kind="point" icon="plus" repeat primary={primary} hint={t.placeHint} onDone={placeTurbine}>
        {t.place}
      </DrawButton>
      <DrawButton kind="line" maxPoints={2} hint={t.rowHint} onDone={drawRow}>
        {t.row}
      </DrawButton>
      {status}
    </>
  );
}

export function RowSpacing() {
  const [gap, setGap] = useState(spacingDiameters);
  const change = (value = DEFAULT_SPACING_DIAMETERS) => {
    spacingDiameters = value;
    setGap(value);
  };
  return (
    <Form>
      <NumberInput
        label={t.gap}
        unit={t.diameters}
        value={gap}
        minimum={1}
        maximum={50}
        onChange={change}
        whole
      />
    </Form>
  );
}

export function FileTools() {
  async function load(file: Upload) {
    const args = { ...file, ...newTurbine.value };
    const found = await call("energy.import", { args });
    const [gesture, isFirst] = [{}, !currentRows().length];
    addRows(found.rows, gesture);
    showRows(found.rows);
    // Rows that the visitor has arranged, here or in the file, are kept. A faulty turbine is named by the energy.
    if (isFirst && !found.has_rows) await inferRows(gesture).catch(() => undefined);
  }
  return (
    <>
      <OpenFile preview="turbines" onOpen={load}>
        {t.load}
      </OpenFile>
      <PasteText
        title={t.paste}
        hint={t.pasteHint}
        example={PASTE_EXAMPLE}
        preview="turbines"
        onOpen={load}
      />
    </>
  );
}

export function ExampleButton() {
  const { attempt, status } = useAttempt();
  return (
    <>
      <Button icon="turbine" onClick={() => attempt(addExample)}>
        {t.example}
      </Button>
      {status}
    </>
  );
}
