/** The turbines as a table to type in, and the tools that work on all of them. */
import {
  Button,
  Buttons,
  EditTable,
  format,
  fromMap,
  map,
  place,
  removeTurbines,
  texts,
  turbines,
  useAttempt,
} from "../../kit";
import { currentRows, inferRows, setRows, turbineAt } from "./editing";
import { words } from "./names";
import { RowSpacing } from "./tools";

const t = texts({
  add: ["Add a turbine", "Añadir un aerogenerador"],
  infer: ["Infer the rows", "Deducir las filas"],
  clear: ["Delete all", "Borrar todos"],
});

export function InferRowsButton() {
  const { attempt, status } = useAttempt();
  return (
    <>
      <Button icon="line" onClick={() => attempt(inferRows)}>
        {t.infer}
      </Button>
      {status}
    </>
  );
}

/** At the place last clicked, or else in the middle of the map, for its coordinates to be typed over. */
function addToLastRow(): void {
  const point = format.roundedPoint(place.value ?? fromMap(map.getView().getCenter() ?? [0, 0]));
  const rows = currentRows();
  setRows([...rows.slice(0, -1), [...(rows.at(-1) ?? []), turbineAt(point)]]);
}

export function Positions() {
  const all = turbines.value;
  return (
    <>
      <EditTable
        title={words.turbines}
        path={["turbines"]}
        columns={["X", "Y", "rotor_height", "model_id"]}
        rows={all.map(({ path, code }) => ({ path, name: code }))}
        onRemove={(index) => removeTurbines([all[index].code])}
      />
      <Buttons>
        <Button icon="plus" onClick={addToLastRow}>
          {t.add}
        </Button>
        {all.length > 1 && <InferRowsButton />}
        {all.length > 0 && (
          <Button icon="trash" kind="quiet" onClick={() => removeTurbines(all.map(({ code }) => code))}>
            {t.clear}
          </Button>
        )}
      </Buttons>
      <RowSpacing />
    </>
  );
}
