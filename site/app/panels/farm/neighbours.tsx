/** Other farms' turbines that the study lists: on the map, and the ways to add and change them. */
import { useMemo } from "preact/hooks";
import {
  append,
  Button,
  Buttons,
  call,
  DrawButton,
  EditTable,
  edit,
  Fold,
  fit,
  Hint,
  hasErrorAt,
  newTurbine,
  OpenFile,
  PasteText,
  type Point,
  type Shape,
  Shapes,
  type Turbine,
  texts,
  turbinePoints,
  type Upload,
  valueAt,
  Z,
} from "../../kit";
import { PASTE_EXAMPLE, turbineAt } from "./editing";

const t = texts({
  title: ["Neighbouring farms", "Parques vecinos"],
  about: [
    "Other farms' turbines, drawn in grey. They cast wakes on yours, but their energy is not counted.",
    "Aerogeneradores de otros parques, en gris. Producen estelas sobre los suyos, pero su energía no se cuenta.",
  ],
  place: ["Place neighbours", "Colocar vecinos"],
  placeHint: [
    "Click the map for each neighbouring turbine.",
    "Pulse en el mapa para cada aerogenerador vecino.",
  ],
  load: ["Load neighbours", "Cargar vecinos"],
  paste: ["Paste neighbours", "Pegar vecinos"],
  pasteHint: [
    "One turbine on each line: X and Y, or longitude and latitude. Under a line of titles you may add the columns model and hub height.",
    "Un aerogenerador por línea: X e Y, o longitud y latitud. Con una línea de títulos puede añadir las columnas modelo y altura de buje.",
  ],
  clear: ["Delete the neighbours", "Borrar los vecinos"],
});

const PATH = ["neighbours"];
const NONE: Turbine[] = [];

function listed(): Turbine[] {
  const value = valueAt<unknown>(PATH);
  return Array.isArray(value) ? value : NONE;
}

/** The map draws the neighbours in every step. While they are being edited, handles let them be dragged. */
function Handles({ all }: { all: Turbine[] }) {
  const shapes = useMemo(
    () =>
      all.flatMap((one, index): Shape[] => {
        if (!Number.isFinite(one?.X) || !Number.isFinite(one?.Y)) return [];
        const onMove: Shape["onMove"] = ([X, Y], gesture) =>
          edit([...PATH, index], { ...one, X, Y }, gesture);
        return [{ point: [one.X, one.Y], marker: "square", radius: 9, colour: "#8894a066", onMove }];
      }),
    [all],
  );
  return <Shapes shapes={shapes} zIndex={Z.turbines} />;
}

function Tools() {
  async function load(file: Upload) {
    const found = await call("energy.import", { args: { ...file, ...newTurbine.value } });
    const added = found.rows.flat();
    append(PATH, ...added);
    fit([...turbinePoints.value, ...added.map(({ X, Y }): Point => [X, Y])]);
  }
  return (
    <Buttons>
      <DrawButton
        kind="point"
        icon="plus"
        repeat
        hint={t.placeHint}
        onDone={(point) => append(PATH, turbineAt(point))}
      >
        {t.place}
      </DrawButton>
      <OpenFile preview="turbines" onOpen={load}>
        {t.load}
      </OpenFile>
      <PasteText
        preview="turbines"
        title={t.paste}
        hint={t.pasteHint}
        example={PASTE_EXAMPLE}
        onOpen={load}
      />
    </Buttons>
  );
}

/** `count` includes the atlas's built turbines. */
export function Neighbours({ count }: { count?: number }) {
  const all = listed();
  const total = count ?? all.length;
  return (
    <Fold title={total ? `${t.title} (${total})` : t.title} open={hasErrorAt(PATH)}>
      <Hint>{t.about}</Hint>
      <Tools />
      <Handles all={all} />
      {all.length > 0 && (
        <>
          <EditTable
            title={t.title}
            path={PATH}
            columns={["X", "Y", "rotor_height", "model_id"]}
            rows={all.map((_, index) => ({ path: [...PATH, index], name: `N${index + 1}` }))}
            onRemove={(index) => edit(PATH, all.length > 1 ? all.toSpliced(index, 1) : undefined)}
          />
          <Buttons>
            <Button icon="trash" kind="quiet" onClick={() => edit(PATH, undefined)}>
              {t.clear}
            </Button>
          </Buttons>
        </>
      )}
    </Fold>
  );
}
