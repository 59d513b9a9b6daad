/** Adding and editing receivers and zones, their limits, and the turbines' sound power. */
import {
  append,
  Button,
  Buttons,
  call,
  DrawButton,
  EditTable,
  edit,
  Field,
  Fold,
  Form,
  fit,
  format,
  Hint,
  hasErrorAt,
  OpenFile,
  PasteText,
  type Path,
  replaceStudy,
  type Study,
  schemaAt,
  setIn,
  study,
  texts,
  turbinePoints,
  turbines,
  type Upload,
  useCalc,
  valueAt,
} from "../../kit";
import { setUsed, turnedOff } from "../../overlays/roles";
import type { ModelSoundPower, Receiver, ReceptorLevel, Zone } from "../../python/declared";
import { RECEIVERS, ZONES } from "./receptors";
import { ORIGINS } from "./results";
import { words } from "./words";

const t = texts({
  addReceivers: ["Add receivers", "Añadir receptores"],
  clickHomes: ["Click each dwelling on the map.", "Pulse cada vivienda en el mapa."],
  drawZone: ["Draw a zone", "Dibujar una zona"],
  load: ["Load a file", "Cargar un archivo"],
  pasteTitle: ["Paste receivers", "Pegar receptores"],
  pasteHint: [
    "One on each line, under a line of titles. Only X and Y, or longitude and latitude, are needed.",
    "Uno por línea, bajo una línea de títulos. Solo hacen falta X e Y, o longitud y latitud.",
  ],
  pasteExample: ["name\tX\tY\theight\tlimit\tnight limit", "nombre\tX\tY\taltura\tlímite\tlímite nocturno"],
  editPlaces: ["Edit receivers and zones", "Editar receptores y zonas"],
  ownLimits: [
    "A place's own limit or preset goes before the general one.",
    "El límite o la norma de un lugar prevalece sobre el general.",
  ],
  unverified: ["unverified", "sin verificar"],
  source: [
    (source: string) => `From ${source}. Local rules may be stricter: check the law in force.`,
    (source: string) =>
      `Según ${source}. Las normas locales pueden ser más estrictas: compruebe las vigentes.`,
  ],
  ofAtlas: [
    "This place comes from the atlas. To give it a limit of its own, make it a receiver of the study.",
    "Este lugar procede del atlas. Para darle un límite propio, conviértalo en un receptor del estudio.",
  ],
  ofNeighbours: [(name: string) => `${name} (neighbours)`, (name: string) => `${name} (vecinos)`],
  adopt: ["Make it a receiver", "Convertirlo en receptor"],
  leaveOut: [(name: string) => `Leave out ${name}`, (name: string) => `Excluir ${name}`],
  height: ["Height", "Altura"],
  nightLimit: ["Night limit", "Límite nocturno"],
  background: ["Background", "Fondo"],
  nightBackground: ["Night background", "Fondo nocturno"],
  own: [(label: string) => `${label} here`, (label: string) => `${label} aquí`],
  remove: [(name: string) => `Remove ${name}`, (name: string) => `Quitar ${name}`],
  presetWord: ["Preset", "Norma"],
  none: ["None", "Ninguna"],
  typedFirst: [
    "The typed limit goes before the preset.",
    "El límite indicado prevalece sobre el de la norma.",
  ],
  powerHint: [
    "Type the maker's level for the loudest operation, or its 8 A-weighted octaves from 63 Hz, separated by spaces.",
    "Escriba el nivel del fabricante en el modo más ruidoso, o sus 8 octavas ponderadas A desde 63 Hz, separadas por espacios.",
  ],
});

export function usePresets() {
  const { result } = useCalc("noise.presets");
  const listed = result?.presets.toSorted((a, b) => a.title.localeCompare(b.title)) ?? [];
  const titles = listed.map(({ id, title, source }) => [id, source ? title : `${title} (${t.unverified})`]);
  return { listed, names: Object.fromEntries([["", t.none], ...titles]) };
}

export function AddPlaces({ primary }: { primary: boolean }) {
  async function load(args: Upload) {
    const { receivers, zones } = await call("noise.read", { args: { ...args } });
    const added = (to: unknown, path: string[], items: unknown[]) =>
      items.length ? setIn(to, path, [...(valueAt<unknown[]>(path) ?? []), ...items]) : to;
    replaceStudy(added(added(study.value, RECEIVERS, receivers), ZONES, zones) as Study);
    const places = [
      ...receivers.map(({ X, Y }) => [X, Y] as const),
      ...zones.flatMap(({ polygon }) => polygon),
    ];
    fit([...turbinePoints.value, ...places]);
  }
  return (
    <Buttons>
      <DrawButton
        kind="point"
        repeat
        primary={primary}
        hint={t.clickHomes}
        onDone={([X, Y]) => append(RECEIVERS, { X, Y })}
      >
        {t.addReceivers}
      </DrawButton>
      <DrawButton kind="polygon" onDone={(polygon) => append(ZONES, { polygon })}>
        {t.drawZone}
      </DrawButton>
      <PasteText
        preview="receivers"
        title={t.pasteTitle}
        hint={t.pasteHint}
        example={t.pasteExample}
        onOpen={load}
      />
      <OpenFile preview="receivers" onOpen={load}>
        {t.load}
      </OpenFile>
    </Buttons>
  );
}

/** The limit that holds for every place without one of its own. */
export function GeneralLimit() {
  const { listed, names } = usePresets();
  const { source, year, day_dba, night_dba } =
    listed.find(({ id }) => id === valueAt(["noise", "preset"])) ?? {};
  const places = [
    valueAt<Zone>(["noise"]),
    ...(valueAt<Receiver[]>(RECEIVERS) ?? []),
    ...(valueAt<Zone[]>(ZONES) ?? []),
  ];
  const needsBackground = listed.some(
    ({ id, uses_background }) => uses_background && places.some((place) => place?.preset === id),
  );
  return (
    <>
      <Form>
        <Field path={["noise", "preset"]} names={names} whole />
        <Field path={["noise", "limit_dba"]} placeholder={day_dba} />
        <Field
          path={["noise", "night_limit_dba"]}
          placeholder={valueAt<number>(["noise", "limit_dba"]) ?? night_dba}
        />
        {needsBackground && <Field path={["noise", "background_dba"]} />}
        {needsBackground && <Field path={["noise", "night_background_dba"]} />}
      </Form>
      {source && (
        <Hint>{t.source(year && !source.includes(String(year)) ? `${source} (${year})` : source)}</Hint>
      )}
      {valueAt(["noise", "preset"]) && valueAt(["noise", "limit_dba"]) !== undefined && (
        <Hint>{t.typedFirst}</Hint>
      )}
    </>
  );
}

/** A typed receiver starts at the last one, or else at the farm's first turbine. */
function newReceiver(): Receiver {
  const last = valueAt<Receiver[]>(RECEIVERS)?.at(-1);
  const [X, Y] = last ? [last.X, last.Y] : turbines.value[0].point;
  return { X, Y };
}

function defaultHeight(): number {
  const path = ["noise", "receiver_height_m"];
  return valueAt<number>(path) ?? (schemaAt(path).default as number);
}

export function PlaceTables() {
  const { names } = usePresets();
  const height = { key: "height_m", title: t.height, placeholder: defaultHeight() };
  const limits = [
    "limit_dba",
    { key: "night_limit_dba", title: t.nightLimit },
    { key: "preset", names },
    { key: "background_dba", title: t.background },
    { key: "night_background_dba", title: t.nightBackground },
  ];
  return (
    <Fold title={t.editPlaces} open={hasErrorAt(RECEIVERS) || hasErrorAt(ZONES)}>
      <Hint>{t.ownLimits}</Hint>
      <EditTable
        title={words.receivers}
        path={RECEIVERS}
        columns={["name", "X", "Y", height, ...limits]}
        newRow={newReceiver}
      />
      <EditTable title={words.zones} path={ZONES} columns={["name", height, ...limits]} />
    </Fold>
  );
}

/** What can be done with the selected dwelling of the atlas. */
export function DwellingChoices({ receptor }: { receptor: ReceptorLevel }) {
  const { name, X, Y, atlas_id } = receptor;
  const adopt = () => {
    const receivers = [...(valueAt<Receiver[]>(RECEIVERS) ?? []), { name, X, Y }];
    const surroundings = { without: [...turnedOff(), atlas_id] };
    replaceStudy({ ...(setIn(study.value, RECEIVERS, receivers) as Study), surroundings } as Study);
  };
  return (
    <>
      <Hint>{t.ofAtlas}</Hint>
      <Buttons>
        <Button icon="pin" onClick={adopt}>
          {t.adopt}
        </Button>
        <Button icon="close" onClick={() => setUsed([atlas_id ?? ""], false)}>
          {t.leaveOut(name)}
        </Button>
      </Buttons>
    </>
  );
}

/** The name and limits of the selected receiver or zone. */
export function PlaceSettings({ path, name, onRemove }: { path: Path; name: string; onRemove(): void }) {
  const { names } = usePresets();
  const remove = () => {
    edit(path, undefined);
    onRemove();
  };
  return (
    <>
      <Form>
        <Field path={[...path, "name"]} placeholder={name} />
        <Field path={[...path, "height_m"]} label={t.height} placeholder={defaultHeight()} />
        <Field path={[...path, "limit_dba"]} label={t.own(words.limit)} />
        <Field path={[...path, "night_limit_dba"]} label={t.own(t.nightLimit)} />
        <Field path={[...path, "preset"]} label={t.own(t.presetWord)} names={names} whole />
      </Form>
      <Buttons>
        <Button icon="trash" onClick={remove}>
          {t.remove(name)}
        </Button>
      </Buttons>
    </>
  );
}

/** One field for each model of the farm. It works before there is a result, so that a wrong value can be mended. */
export function SoundPowers({ sources = [] }: { sources?: ModelSoundPower[] }) {
  const stated = Object.keys(valueAt<object>(["noise", "sound_power_dba"]) ?? {});
  const ids = [...new Set([...[...turbines.value, ...sources].map(({ model_id }) => model_id), ...stated])];
  return (
    <>
      {ids.map((id) => {
        const source = sources.find(({ model_id }) => model_id === id);
        return (
          <Form key={id}>
            <Field
              path={["noise", "sound_power_dba", id]}
              label={source?.turbines === 0 ? t.ofNeighbours(source.name) : (source?.name ?? id)}
              placeholder={
                source && `${format.number(source.sound_power_dba, 1)} · ${ORIGINS[source.origin]}`
              }
              whole
            />
          </Form>
        );
      })}
      <Hint>{t.powerHint}</Hint>
    </>
  );
}
