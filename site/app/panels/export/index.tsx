/** The wind of a place as CSV or .tab, and of a drawn area as WRG, for other programs. */
import { useState } from "preact/hooks";
import {
  Button,
  Buttons,
  Checkbox,
  COLOURS,
  call,
  catalog,
  DrawButton,
  decimalComma,
  download,
  Fold,
  format,
  fromBase64,
  Hint,
  mapHeight,
  Note,
  NumberInput,
  type Point,
  ProblemList,
  Shapes,
  texts,
  toDegrees,
  useAttempt,
  valueAt,
} from "../../kit";
import type { ExportResult, WrgExportResult } from "../../python/declared";

const t = texts({
  title: ["Download the wind data", "Descargar los datos de viento"],
  height: ["Height of the download", "Altura de la descarga"],
  place: [
    "This place, as a table for a spreadsheet or as frequencies for WAsP and windPRO.",
    "Este lugar, como tabla para una hoja de cálculo o como frecuencias para WAsP y windPRO.",
  ],
  csv: ["Table (CSV)", "Tabla (CSV)"],
  tab: ["Frequencies (.tab)", "Frecuencias (.tab)"],
  area: [
    "An area, as a resource grid for wind farm design programs.",
    "Un área, como malla de recurso para programas de diseño de parques.",
  ],
  draw: ["Draw an area", "Dibujar un área"],
  redraw: ["Draw another", "Dibujar otra"],
  wrg: ["Grid (WRG)", "Malla (WRG)"],
  full: [
    "Every cell of its rectangle, as FLORIS needs",
    "Todas las celdas de su rectángulo, como pide FLORIS",
  ],
  writing: ["Writing the file…", "Escribiendo el archivo…"],
  saved: [(name: string) => `Downloaded ${name}.`, (name: string) => `Se ha descargado ${name}.`],
  cells: [
    (count: string, crs: string) => `Cells with data: ${count}, in ${crs}.`,
    (count: string, crs: string) => `Celdas con datos: ${count}, en ${crs}.`,
  ],
  whole: ["Whole layers", "Capas completas"],
  gis: ["In a GIS", "En un SIG"],
});

type Saved = Omit<ExportResult, "file"> & Partial<Pick<WrgExportResult, "cells">>;

/** A WRG's coordinates are metres. */
const HAS_WRG = !catalog.crs.geographic && catalog.crs.unit_m === 1;

function Confirmation({ name, cells, notices }: Saved) {
  return (
    <>
      <Note tone="good">
        <p role="status" style={{ overflowWrap: "anywhere" }}>
          {t.saved(name)} {cells !== undefined && t.cells(format.number(cells), catalog.crs.id ?? "")}
        </p>
      </Note>
      <ProblemList problems={notices} tone="warning" />
    </>
  );
}

function AreaChoice({ onDownload }: { onDownload(polygon: Point[], full: boolean): void }) {
  const [polygon, setPolygon] = useState<Point[]>();
  const [full, setFull] = useState(false);
  return (
    <>
      <Hint>{t.area}</Hint>
      <Buttons>
        <DrawButton kind="polygon" onDone={setPolygon}>
          {polygon ? t.redraw : t.draw}
        </DrawButton>
        <Button icon="download" disabled={!polygon} onClick={() => polygon && onDownload(polygon, full)}>
          {t.wrg}
        </Button>
      </Buttons>
      {polygon && <Checkbox label={t.full} checked={full} onChange={setFull} />}
      {polygon && <Shapes shapes={[{ polygon, colour: COLOURS.pink, onReshape: setPolygon }]} />}
    </>
  );
}

function Choices({ point }: { point: Point }) {
  const [height, setHeight] = useState<number>();
  const [saved, setSaved] = useState<Saved>();
  const { attempt, status } = useAttempt(t.writing);
  const [x, y] = point;
  const [lon, lat] = toDegrees(point);

  const save = (kind: "csv" | "tab" | "wrg", args: object) =>
    attempt(async () => {
      setSaved(undefined);
      const adjusted =
        Boolean(catalog.validation?.adjusted) && valueAt(["energy", "wind_data"]) === "adjusted";
      const question = { args: { ...args, height_m: height ?? mapHeight.value, adjusted } };
      const { file, ...rest } = await call(`export.${kind}`, question);
      download(rest.name, fromBase64(file), kind === "csv" ? "text/csv" : "application/octet-stream");
      setSaved(rest);
    });

  return (
    <>
      <NumberInput
        label={t.height}
        unit="m"
        minimum={1}
        maximum={1000}
        value={height ?? mapHeight.value}
        onChange={setHeight}
      />
      <Hint>{t.place}</Hint>
      <Buttons>
        <Button icon="download" onClick={() => save("csv", { x, y, decimal_comma: decimalComma })}>
          {t.csv}
        </Button>
        <Button icon="download" onClick={() => save("tab", { x, y, lon, lat })}>
          {t.tab}
        </Button>
      </Buttons>
      {HAS_WRG && <AreaChoice onDownload={(polygon, full) => save("wrg", { polygon, full })} />}
      {status}
      {saved && <Confirmation {...saved} />}
      <Hint>
        <a href="downloads/">{t.whole}</a> · <a href="gis/">{t.gis}</a>
      </Hint>
    </>
  );
}

export function Exports({ point }: { point: Point }) {
  return (
    <Fold title={t.title}>
      <Choices point={point} />
    </Fold>
  );
}
