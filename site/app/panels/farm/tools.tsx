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
  type Problem,
  ProblemList,
  type Turbine,
  texts,
  type Upload,
  useAttempt,
  useCalc,
} from "../../kit";
import { addRows, inferRows, loose, placeTurbine, regroup, rowsNow, showRows, turbineAt } from "./editing";
import { addExample } from "./example";
import { ENERGY_SECTIONS } from "./types";

const t = texts({
  place: ["Place", "Colocar"],
  placeHint: ["Click the map for each turbine.", "Pulse en el mapa para cada aerogenerador."],
  row: ["Row", "Fila"],
  rowHint: [
    "Click both ends of the row, across the wind.",
    "Pulse los dos extremos de la fila, frente al viento.",
  ],
  gap: ["Least gap in a drawn row", "Separación mínima al trazar una fila"],
  diameters: ["diameters", "diámetros"],
  load: ["Load", "Cargar"],
  paste: ["Paste positions", "Pegar posiciones"],
  pasteHint: [
    "One turbine on each line: X and Y, or longitude and latitude. Under a line of titles you may add the columns model, hub height and row.",
    "Un aerogenerador por línea: X e Y, o longitud y latitud. Con una línea de títulos puede añadir las columnas modelo, altura y fila.",
  ],
  example: ["Try an example farm", "Probar un parque de ejemplo"],
  working: ["Working…", "Trabajando…"],
});

const USUAL_GAP_DIAMETERS = 3.5;
let gapDiameters = USUAL_GAP_DIAMETERS;

/** Moves each clicked turbine into the row that it lines up with. */
function useRowsForLoose(): void {
  const { points, gesture } = loose.value;
  const { current, errors } = useCalc<{ rows: number[][] }>("energy.rows", {
    sections: ENERGY_SECTIONS,
    args: { loose: points },
    enabled: points.length > 0,
  });
  useEffect(() => {
    if ((!current && !errors.length) || loose.peek().points !== points) return;
    loose.value = { points: [] };
    if (current?.rows.flat().length === rowsNow().flat().length) regroup(current.rows, gesture);
  }, [current, errors, points]);
}

export function DrawTools({ primary }: { primary: boolean }) {
  const { attempt, status } = useAttempt(t.working);
  useRowsForLoose();
  const drawRow = (ends: Point[]) =>
    attempt(async () => {
      const args = { ends, model_id: newTurbine.value.model_id, gap_diameters: gapDiameters };
      const { points } = await call<{ points: Point[] }>("energy.line", { sections: ["models"], args });
      addRows([points.map(turbineAt)]);
    });
  return (
    <>
      <DrawButton kind="point" icon="plus" repeat primary={primary} hint={t.placeHint} onDone={placeTurbine}>
        {t.place}
      </DrawButton>
      <DrawButton kind="line" most={2} hint={t.rowHint} onDone={drawRow}>
        {t.row}
      </DrawButton>
      {status}
    </>
  );
}

export function RowGap() {
  const [gap, setGap] = useState(gapDiameters);
  const change = (value = USUAL_GAP_DIAMETERS) => {
    gapDiameters = value;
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
  const [notices, setNotices] = useState<Problem[]>([]);
  async function load(file: Upload) {
    setNotices([]);
    const args = { ...file, ...newTurbine.value };
    const found = await call<{ rows: Turbine[][]; has_rows: boolean; notices: Problem[] }>("energy.import", {
      sections: ["models"],
      args,
    });
    const [gesture, isFirst] = [{}, !rowsNow().length];
    addRows(found.rows, gesture);
    setNotices(found.notices);
    showRows(found.rows);
    // Rows that the visitor has arranged, here or in the file, are kept. A faulty turbine is named by the energy.
    if (isFirst && !found.has_rows) await inferRows(gesture).catch(() => undefined);
  }
  return (
    <>
      <OpenFile accept=".csv,.txt,.tsv,.geojson,.json,.kml,.kmz" onOpen={load}>
        {t.load}
      </OpenFile>
      <PasteText title={t.paste} hint={t.pasteHint} example={"X\tY\n601350\t3184450"} onOpen={load} />

      <ProblemList problems={notices} tone="warning" />
    </>
  );
}

export function ExampleButton() {
  const { attempt, status } = useAttempt(t.working);
  return (
    <>
      <Button icon="turbine" onClick={() => attempt(addExample)}>
        {t.example}
      </Button>
      {status}
    </>
  );
}
