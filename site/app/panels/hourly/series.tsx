/** A series that the visitor loads: its file, how it was read, and the choices that change that. */
import {
  Button,
  Buttons,
  CalcError,
  call,
  edit,
  Field,
  Fold,
  Form,
  Hint,
  hasErrorAt,
  OpenFile,
  ProblemList,
  Result,
  Select,
  type Study,
  texts,
  type Upload,
  useCalc,
  valueAt,
} from "../../kit";
import type { SeriesColumnsResult } from "../../python/declared";
import { withFiles } from "../../study/named-files";

type SeriesKey = "wind" | "prices" | "demand";

const t = texts({
  wind: ["Load a wind series", "Cargar una serie de viento"],
  prices: ["Load prices", "Cargar precios"],
  demand: ["Load a demand", "Cargar una demanda"],
  remove: ["Remove", "Quitar"],
  change: ["Change how it is read", "Cambiar cómo se lee"],
  speed: ["Speed", "Velocidad"],
  direction: ["Direction", "Dirección"],
  column: ["Column", "Columna"],
  choose: ["Choose…", "Elija…"],
  none: ["None", "Ninguna"],
  components: ["From the components", "De las componentes"],
  kept: [
    "The file stays in this browser. A saved study or a link only names it, so send the file too.",
    "El archivo se queda en este navegador. Un estudio guardado o un enlace solo contienen su nombre: envíe también el archivo.",
  ],
  oneFile: ["Choose one file, with all the years.", "Elija un solo archivo, con todos los años."],
  noRoom: [
    "The browser has no room for this file, or forbids storage. Free some space, or use a shorter series.",
    "El navegador no tiene espacio para este archivo o no permite guardarlo. Libere espacio o use una serie más corta.",
  ],
});

const NAMES = texts({
  knots: ["knots", "nudos"],
  degrees: ["Degrees", "Grados"],
  tens_of_degrees: ["Tens of degrees", "Decenas de grados"],
  radians: ["Radians", "Radianes"],
  "per MWh": ["per MWh", "por MWh"],
  "per kWh": ["per kWh", "por kWh"],
  "cents per kWh": ["cents per kWh", "céntimos por kWh"],
  start: ["Its step's start", "El inicio del intervalo"],
  end: ["Its step's end", "El final del intervalo"],
  dmy: ["Day, month, year", "Día, mes, año"],
  mdy: ["Month, day, year", "Mes, día, año"],
  ymd: ["Year, month, day", "Año, mes, día"],
});

/** A file with no columns to choose from is refused, and not kept. */
async function load(key: SeriesKey, { name, data }: Upload): Promise<void> {
  if (data.startsWith("{")) throw new Error(t.oneFile);
  const [named, files] = [{ hourly: { [key]: { file: name } } } as Study, { [name]: data }];
  const found = await call("hourly.columns", { study: named, files, args: { key } });
  if (!found.titles.length) throw new CalcError(found.errors.map((error) => ({ ...error, path: [] })));
  const { study } = await withFiles(named, files).catch((error) => {
    throw error instanceof DOMException ? new Error(t.noRoom) : error;
  });
  edit(["hourly", key], study.hourly?.[key]);
}

const each = (titles: string[]) => titles.map((title) => [title, title] as const);
const unchosen = (value: unknown) => (value ? [] : [["", t.choose] as const]);

function WindColumns({ found }: { found: SeriesColumnsResult }) {
  const { titles, components, speed, direction } = found;
  const speeds = [...titles.map((title) => [title]), ...components];
  const chosen = speed.join(", ");
  const choose = (text: string) => {
    const names = speeds.find((one) => one.join(", ") === text);
    edit(["hourly", "wind", "speed"], names?.length === 1 ? names[0] : names);
  };
  return (
    <>
      <Select
        label={t.speed}
        value={chosen}
        options={[...unchosen(chosen), ...each(speeds.map((names) => names.join(", ")))]}
        onChange={choose}
      />
      <Select
        label={t.direction}
        value={direction.length === 2 ? "" : (direction[0] ?? "none")}
        options={[
          ...(components.length ? [["", t.components] as const] : []),
          ["none", t.none],
          ...each(titles),
        ]}
        onChange={(title) => edit(["hourly", "wind", "direction"], title || undefined)}
      />
    </>
  );
}

function Choices({ of: key, found }: { of: SeriesKey; found: SeriesColumnsResult }) {
  const at = (name: string) => ["hourly", key, name];
  const units = key === "wind" ? ["speed_unit", "direction_unit"] : ["unit"];
  return (
    <Form>
      {key === "wind" ? (
        <WindColumns found={found} />
      ) : (
        <Select
          label={t.column}
          value={found.column ?? ""}
          options={[...unchosen(found.column), ...each(found.titles)]}
          onChange={(title) => edit(at("column"), title || undefined)}
        />
      )}
      {[...units, "date_order", "stamps"].map((name) => (
        <Field key={name} path={at(name)} names={NAMES} />
      ))}
      <Field path={at("time_zone")} placeholder={found.time_zone ?? "UTC"} whole />
      {key === "wind" && <Field path={at("measured")} />}
    </Form>
  );
}

function Loaded({ of: key }: { of: SeriesKey }) {
  const path = ["hourly", key];
  // Only its own file, so that a fault in another does not hide its choices.
  const study = { hourly: { [key]: valueAt(path) } } as Study;
  const columns = useCalc("hourly.columns", { study, args: { key } });
  return (
    <Result of={columns}>
      {(found) => (
        <>
          {found.about && <Hint>{found.about}</Hint>}
          <ProblemList problems={found.errors.map((error) => ({ ...error, path: [] }))} tone="error" />
          {found.titles.length > 0 && (
            <Fold title={t.change} open={found.errors.length > 0 || hasErrorAt(path)}>
              <Choices of={key} found={found} />
            </Fold>
          )}
        </>
      )}
    </Result>
  );
}

export function SeriesInput({ of: key }: { of: SeriesKey }) {
  const isLoaded = valueAt(["hourly", key]) !== undefined;
  return (
    <>
      {isLoaded && <Loaded of={key} />}
      <Buttons>
        <OpenFile onOpen={(file) => load(key, file)}>{t[key]}</OpenFile>
        {isLoaded && (
          <Button kind="quiet" onClick={() => edit(["hourly", key], undefined)}>
            {t.remove}
          </Button>
        )}
      </Buttons>
      {isLoaded && <Hint>{t.kept}</Hint>}
    </>
  );
}
