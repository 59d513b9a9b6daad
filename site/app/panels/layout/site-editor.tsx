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
import { pieceName, SiteShapes } from "./drawing";
import {
  addDrawn,
  addToSite,
  currentSite,
  isArea,
  LISTED_PARTS,
  PARTS,
  type Piece,
  piecesOf,
  removePiece,
} from "./site";
import type { Part, Place, Site } from "./types";
import { FOUNDATION_NAMES, PART_NAMES } from "./words";

const t = texts({
  empty: [
    "Draw a site, and the search finds the farm on it that earns most and breaks no limit.",
    "Dibuje un emplazamiento y la búsqueda hallará en él el parque que más gana sin incumplir ningún límite.",
  ],
  drawBoundary: ["Draw the boundary", "Dibujar el límite"],
  load: ["Load GeoJSON or KML", "Cargar GeoJSON o KML"],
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

const PAGE_OF_PIECES = 12;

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

function PieceRow({ piece }: { piece: Piece }) {
  const name = pieceName(piece);
  const hasFields = piece.pointsPath.length > piece.path.length;
  const isCircle = piece.part === "boundary" && !Array.isArray(currentSite().boundary);
  return (
    <li class="site-piece">
      <div class="site-piece-head">
        <span>{name}</span>
        <Button kind="quiet" icon="fit" label={t.show(name)} onClick={() => fit(piece.points)} />
        <Button kind="quiet" icon="trash" label={t.remove(name)} onClick={() => removePiece(piece)} />
      </div>
      {(hasFields || isCircle) && (
        <Form>
          {isCircle && <Field path={[...piece.path, "radius_m"]} />}
          {piece.part === "grid_lines" && <Field path={[...piece.path, "capacity_mw"]} />}
          {piece.part === "soil" && <Field path={[...piece.path, "foundation"]} names={FOUNDATION_NAMES} />}
        </Form>
      )}
      <ProblemList problems={problemsAt(piece.pointsPath)} tone="error" />
    </li>
  );
}

function Pieces({ pieces }: { pieces: Piece[] }) {
  const [most, setMost] = useState(PAGE_OF_PIECES);
  return (
    <>
      <ul class="site-pieces">
        {pieces.slice(0, most).map((piece) => (
          <PieceRow key={piece.path.join()} piece={piece} />
        ))}
      </ul>
      {pieces.length > most && (
        <Button kind="quiet" icon="down" onClick={() => setMost(most * 4)}>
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

export function SiteEditor() {
  const [part, setPart] = useState<Part | "">("");
  const [warnings, setWarnings] = useState<Problem[]>([]);
  const [editing, setEditing] = useState(false);
  const site = currentSite();
  const pieces = piecesOf(site);

  async function load(file: Upload) {
    const args = { ...file, part: part || undefined, has_boundary: Boolean(site.boundary) };
    const read = await call<{ site: Site; notices: Problem[] }>("layout.read", { args, sections: [] });
    addToSite(read.site);
    setWarnings(read.notices);
    const all = piecesOf(currentSite());
    fit((currentSite().boundary ? all.slice(0, 1) : all).flatMap(({ points }) => points));
  }
  const loadButton = (
    <OpenFile accept=".geojson,.json,.kml,.kmz,.csv,.txt" onOpen={load}>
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
      ) : (
        <Empty icon="polygon" text={t.empty}>
          <Draw part="boundary" primary>
            {t.drawBoundary}
          </Draw>
          {loadButton}
        </Empty>
      )}
      <ProblemList problems={warnings} tone="warning" />
      {pieces.length > 0 && (
        <Fold title={t.edit(pieces.length)} open={hasErrorAt(["site"])}>
          <Handles onChange={setEditing} />
          <Pieces pieces={pieces} />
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
