/** Drawing, loading and editing the site. */
import { useEffect, useState } from "preact/hooks";
import {
  Button,
  Buttons,
  call,
  DrawButton,
  Empty,
  Field,
  Fold,
  Form,
  fit,
  Hint,
  hasErrorAt,
  OpenFile,
  type Problem,
  ProblemList,
  problemsAt,
  Select,
  texts,
  type Upload,
} from "../../kit";
import { OfferedSite, SiteShapes, shapeName } from "./drawing";
import {
  addDrawn,
  addToSite,
  currentSite,
  isArea,
  LISTED_PARTS,
  PARTS,
  type Part,
  type Place,
  removeShape,
  type SiteShape,
  shapesOf,
} from "./site";
import { FOUNDATION_NAMES, PART_NAMES } from "./words";

const t = texts({
  empty: [
    "Draw a site, and the search finds the farm on it that earns most and breaks no limit.",
    "Dibuje un emplazamiento y la búsqueda hallará en él el parque más rentable que cumpla todas las restricciones.",
  ],
  offered: [
    "The dashed line is a site around your farm. Keep it to reshape it, or give the real boundary.",
    "La línea discontinua es un emplazamiento en torno a su parque. Fíjelo para ajustarlo, o indique el perímetro real.",
  ],
  pending: ["Outlining a site around your farm…", "Trazando un emplazamiento en torno a su parque…"],
  keep: ["Keep this site", "Fijar este emplazamiento"],
  drawBoundary: ["Draw the boundary", "Dibujar el perímetro"],
  load: ["Load a file", "Cargar un archivo"],
  edit: [
    (count: number) => `Edit or load shapes (${count})`,
    (count: number) => `Editar o cargar formas (${count})`,
  ],
  drag: [
    "Drag the white dots on the map to reshape.",
    "Arrastre los puntos blancos del mapa para cambiar la forma.",
  ],
  readAs: ["Read a file's shapes as", "Leer las formas del archivo como"],
  byName: ["What their names say", "Lo que diga su nombre"],
  remove: [(name: string) => `Remove: ${name}`, (name: string) => `Quitar: ${name}`],
  show: [(name: string) => `Show on the map: ${name}`, (name: string) => `Ver en el mapa: ${name}`],
  more: ["Show more", "Mostrar más"],
});

const SHAPES_PER_PAGE = 12;

function Draw({ part, children, primary }: { part: Part; children?: string; primary?: boolean }) {
  return (
    <DrawButton
      kind={isArea(part) ? "polygon" : "line"}
      primary={primary}
      onDone={(points: Place[]) => addDrawn(part, points)}
    >
      {children ?? PART_NAMES[part]}
    </DrawButton>
  );
}

function ShapeRow({ shape }: { shape: SiteShape }) {
  const name = shapeName(shape);
  const hasFields = shape.pointsPath.length > shape.path.length;
  const isCircle = shape.part === "boundary" && !Array.isArray(currentSite().boundary);
  return (
    <li class="site-shape">
      <div class="site-shape-head">
        <span>{name}</span>
        <Button kind="quiet" icon="fit" label={t.show(name)} onClick={() => fit(shape.points)} />
        <Button kind="quiet" icon="trash" label={t.remove(name)} onClick={() => removeShape(shape)} />
      </div>
      {(hasFields || isCircle) && (
        <Form>
          {isCircle && <Field path={[...shape.path, "radius_m"]} />}
          {shape.part === "grid_lines" && <Field path={[...shape.path, "capacity_mw"]} />}
          {shape.part === "soil" && <Field path={[...shape.path, "foundation"]} names={FOUNDATION_NAMES} />}
        </Form>
      )}
      <ProblemList problems={problemsAt(shape.pointsPath)} tone="error" />
    </li>
  );
}

function ShapeList({ shapes }: { shapes: SiteShape[] }) {
  const [shownCount, setShownCount] = useState(SHAPES_PER_PAGE);
  return (
    <>
      <ul class="site-shapes">
        {shapes.slice(0, shownCount).map((shape) => (
          <ShapeRow key={shape.path.join()} shape={shape} />
        ))}
      </ul>
      {shapes.length > shownCount && (
        <Button kind="quiet" icon="down" onClick={() => setShownCount(shownCount * 4)}>
          {t.more}
        </Button>
      )}
    </>
  );
}

/** Shapes get handles only while the fold that explains them is open. */
function Handles({ onChange }: { onChange(shown: boolean): void }) {
  useEffect(() => {
    onChange(true);
    return () => onChange(false);
  }, []);
  return <Hint>{t.drag}</Hint>;
}

/** `offered` is a boundary around the farm, for a study that has none; `pending` while it is sought. */
export function SiteEditor({ offered, pending }: { offered?: Place[]; pending: boolean }) {
  const [part, setPart] = useState<Part | "">("");
  const [warnings, setWarnings] = useState<Problem[]>([]);
  const [editing, setEditing] = useState(false);
  const site = currentSite();
  const shapes = shapesOf(site);

  async function load(file: Upload) {
    const args = { ...file, part: part || undefined, has_boundary: Boolean(site.boundary) };
    const read = await call("layout.read", { args });
    addToSite(read.site);
    setWarnings(read.notices);
    const all = shapesOf(currentSite());
    fit((currentSite().boundary ? all.slice(0, 1) : all).flatMap(({ points }) => points));
  }
  const loadButton = (
    <OpenFile preview="shapes" onOpen={load}>
      {t.load}
    </OpenFile>
  );

  return (
    <>
      {site.boundary ? (
        <Buttons>
          {LISTED_PARTS.map((listed) => (
            <Draw key={listed} part={listed} />
          ))}
        </Buttons>
      ) : offered || pending ? (
        <div class="stack" aria-busy={pending}>
          <Hint>{offered ? t.offered : t.pending}</Hint>
          <Buttons>
            <Button icon="check" disabled={!offered} onClick={() => addToSite({ boundary: offered })}>
              {t.keep}
            </Button>
            <Draw part="boundary">{t.drawBoundary}</Draw>
            {loadButton}
          </Buttons>
          {offered && <OfferedSite boundary={offered} />}
        </div>
      ) : (
        <Empty icon="polygon" text={t.empty}>
          <Draw part="boundary" primary>
            {t.drawBoundary}
          </Draw>
          {loadButton}
        </Empty>
      )}
      <ProblemList problems={warnings} tone="warning" />
      {shapes.length > 0 && (
        <Fold title={t.edit(shapes.length)} open={hasErrorAt(["site"])}>
          <Handles onChange={setEditing} />
          <ShapeList shapes={shapes} />
          <Select
            label={t.readAs}
            value={part}
            options={[["", t.byName] as const, ...PARTS.map((name) => [name, PART_NAMES[name]] as const)]}
            onChange={setPart}
          />
          {site.boundary && (
            <Buttons>
              {loadButton}
              <Draw part="boundary">{t.drawBoundary}</Draw>
            </Buttons>
          )}
        </Fold>
      )}
      <SiteShapes editable={editing} />
    </>
  );
}
