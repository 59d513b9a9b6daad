/** The network's own tables, to type in, draw or paste. */
import {
  announce,
  Button,
  Buttons,
  call,
  DrawButton,
  EditTable,
  edit,
  Fold,
  Hint,
  hasErrorAt,
  map,
  PasteText,
  schemaAt,
  Table,
  texts,
  toMap,
  turbines,
  type Upload,
  valueAt,
} from "../../kit";
import type { Cable, Line, Network } from "../../python/declared";
import { changeLines, LINES, type Place, storedLines, storedSubstations, words } from "./network";

const t = texts({
  lines: ["Edit the lines", "Editar las líneas"],
  linesTitle: ["Lines of the study", "Líneas del estudio"],
  cables: ["Cables on offer", "Cables disponibles"],
  change: ["Change the cables", "Cambiar los cables"],
  restore: ["Restore the defaults", "Volver a los cables por defecto"],
  current: ["Current limit", "Intensidad admisible"],
  resistance: ["Resistance", "Resistencia"],
  price: ["Price, laid", "Precio instalado"],
  drawLine: ["Draw a line", "Dibujar una línea"],
  drawReserve: ["Add a reserve line", "Añadir una línea de reserva"],
  drawHint: [
    "Click the turbine or substation at each end.",
    "Pulse el aerogenerador o la subestación de cada extremo.",
  ],
  missed: [
    "No line was added: click two different turbines, or one and the substation.",
    "No se ha añadido la línea: pulse dos aerogeneradores distintos, o uno y la subestación.",
  ],
  nodes: [
    "Node 0 is the substation; the rest are the turbine numbers on the map. An empty length or section is worked out.",
    "El nudo 0 es la subestación; los demás son los números del mapa. La longitud y la sección se calculan si se dejan en blanco.",
  ],
  linesHint: [
    "Columns: from, to, length in km, section in mm², switches (none, head, tail or both) and reserve (yes or no). With a header row they may come in any order. They replace the study's lines.",
    "Columnas: desde, hasta, longitud en km, sección en mm², interruptores (ninguno, cabecera, cola o ambos) y reserva (sí o no). Con una fila de títulos pueden ir en cualquier orden. Sustituyen a las líneas del estudio.",
  ],
  cablesHint: [
    "Columns: section in mm², current limit in A, resistance in Ω/km and price per metre.",
    "Columnas: sección en mm², intensidad admisible en A, resistencia en Ω/km y precio por metro.",
  ],
});

const SWITCH_NAMES = texts({
  none: ["None", "Ninguno"],
  head: ["Head", "Cabecera"],
  tail: ["Tail", "Cola"],
  both: ["Both", "Ambos"],
});

const CABLES = ["network", "cables"];
const CABLE_KEYS = ["section_mm2", "max_current_a", "resistance_ohm_km", "price_per_m"] as const;
const SNAP_DISTANCE_PX = 28;

/** Has calc read a pasted table, and puts it in a section of the study. */
export const pasteInto = (section: string, table: string) => async (file: Upload) => {
  const keys = await call("cables.pasted", { args: { table, ...file } });
  const entries = Object.entries({ ...valueAt<object>([section]), ...keys });
  edit([section], Object.fromEntries(entries.filter(([, value]) => value !== null)));
};

/** The turbine or substation under a click. */
function nodeAt(place: Place, substations: Place[]) {
  const [x, y] = toMap(place);
  const nodes = [
    ...turbines.value.map(({ number, point }) => ({ node: number, substation: 1, point: point as Place })),
    ...substations.map((point, index) => ({ node: 0, substation: index + 1, point })),
  ].map((node) => ({ ...node, gap: Math.hypot(toMap(node.point)[0] - x, toMap(node.point)[1] - y) }));
  const [nearest] = nodes.sort((a, b) => a.gap - b.gap);
  return nearest?.gap <= SNAP_DISTANCE_PX * (map.getView().getResolution() ?? 0) ? nearest : undefined;
}

/** `shown` is the network on screen, where that may be a design that the study does not hold yet. */
export function DrawLine({ shown, reserve = false }: { shown?: Network; reserve?: boolean }) {
  const add = (clicks: Place[]) => {
    const substations = shown?.substation
      ? [shown.substation, ...(shown.more_substations ?? [])]
      : storedSubstations();
    const [one, other] = clicks.map((click) => nodeAt(click, substations));
    if (!one || !other || one.node === other.node) return announce(t.missed);
    const substation = Math.max(one.substation, other.substation);
    const line: Line = { from: one.node, to: other.node, ...(substation > 1 && { substation }) };
    if (reserve) line.reserve = true;
    else if (!one.node || !other.node) line.switches = "head";
    changeLines(shown, (lines) => [...lines, line]);
  };
  return (
    <DrawButton kind="line" maxPoints={2} repeat={!reserve} hint={t.drawHint} onDone={add}>
      {reserve ? t.drawReserve : t.drawLine}
    </DrawButton>
  );
}

/** `more` names further columns, after those of a pasted table. */
export function LinesFold({
  more = [],
}: {
  more?: readonly (string | { key: string; names: typeof SWITCH_NAMES })[];
}) {
  const columns = [
    "from",
    "to",
    "length_km",
    "section_mm2",
    { key: "switches", names: SWITCH_NAMES },
    "reserve",
    ...more,
  ];
  const newRow = () => ({ from: storedLines().length, to: storedLines().length + 1 });
  return (
    <Fold
      title={t.lines}
      open={hasErrorAt(LINES) && storedLines().some((_, index) => hasErrorAt([...LINES, index]))}
    >
      <Hint>{t.nodes}</Hint>
      <Buttons>
        <DrawLine />
        <PasteText
          title={t.linesTitle}
          hint={t.linesHint}
          example={`0\t1\t2\t240\t${SWITCH_NAMES.head}`}
          onOpen={pasteInto("network", "lines")}
        />
      </Buttons>
      <EditTable title={t.linesTitle} path={LINES} columns={columns} newRow={newRow} />
    </Fold>
  );
}

export const NEW_SWITCHES_COLUMN = { key: "new_switches", names: SWITCH_NAMES };

const offeredCables = () => valueAt<Cable[]>(CABLES) ?? (schemaAt(CABLES).default as Cable[]);

export function CablesTable() {
  return (
    <Table
      title={t.cables}
      rows={offeredCables()}
      columns={[
        { title: words.section, unit: "mm²", value: (cable) => cable.section_mm2 },
        { title: t.current, unit: "A", value: (cable) => cable.max_current_a },
        { title: t.resistance, unit: "Ω/km", value: (cable) => cable.resistance_ohm_km, decimals: 3 },
        { title: t.price, unit: "currency/m", value: (cable) => cable.price_per_m, decimals: 2 },
      ]}
    />
  );
}

export function CablesFold() {
  const own = valueAt(CABLES) !== undefined;
  const newRow = () => ({ ...offeredCables().at(-1), section_mm2: undefined });
  return (
    <Fold title={t.cables} open={own && hasErrorAt(CABLES)}>
      {own ? (
        <EditTable title={t.cables} path={CABLES} columns={CABLE_KEYS} newRow={newRow} />
      ) : (
        <CablesTable />
      )}
      <Buttons>
        <Button onClick={() => edit(CABLES, own ? undefined : offeredCables())}>
          {own ? t.restore : t.change}
        </Button>
        <PasteText title={t.cables} hint={t.cablesHint} onOpen={pasteInto("network", "cables")} />
      </Buttons>
    </Fold>
  );
}
