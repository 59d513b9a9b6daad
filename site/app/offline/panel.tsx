/** Choosing, downloading and removing the areas that work without a connection. */
import { signal } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";
import { catalog } from "../atlas/catalog";
import { Button, Buttons, Select } from "../kit/controls";
import { percent, quantity } from "../kit/format";
import { Hint, Note, Section } from "../kit/layout";
import { localised, texts } from "../kit/texts";
import { boundsAround, corners, fromMap, within } from "../map/coordinates";
import { fit, map } from "../map/map";
import { setTool } from "../map/tool";
import { showMap } from "../shell/navigation";
import { PersistenceNote } from "../shell/persistence-note";
import { isComplete, type StoredArea } from "./areas";
import { dialogOpen } from "./dialog-state";
import { type Area, areas, download, freeBytes, keep, problem, refresh, remove, sizeOf } from "./keeping";
import "./offline.css";
import { canWorkOffline } from "./client";

const t = texts({
  intro: [
    "The pages, the calculators and the places you open are stored by themselves, for when there is no connection. Keep a region or an area to have every layer and calculation there too.",
    "Las páginas, las calculadoras y los lugares que consulta se guardan solos, para cuando no haya conexión. Guarde una región o un área para tener allí también todas las capas y cálculos.",
  ],
  unavailable: [
    "This browser cannot keep the atlas: it needs a secure address (https) and storage that is not turned off.",
    "Este navegador no puede guardar el atlas: necesita una dirección segura (https) y tener activado el almacenamiento.",
  ],
  where: ["Region or area", "Región o área"],
  draw: ["Draw an area", "Dibujar un área"],
  drawn: [(count: number) => `Drawn area ${count}`, (count: number) => `Área dibujada ${count}`],
  measuring: ["Working out the size…", "Calculando el tamaño…"],
  noSize: [
    "The size cannot be worked out without a connection.",
    "Sin conexión no se puede calcular el tamaño.",
  ],
  noData: ["The atlas has no data there.", "El atlas no tiene datos ahí."],
  size: [(size: string) => `Size: ${size}.`, (size: string) => `Tamaño: ${size}.`],
  free: [(size: string) => ` Room left: ${size}.`, (size: string) => ` Espacio libre: ${size}.`],
  noRoom: [
    "There is not enough room on this device. Remove a kept area, or draw a smaller one.",
    "No queda espacio en este dispositivo. Quite un área guardada o dibuje una más pequeña.",
  ],
  download: ["Download", "Descargar"],
  preparing: ["Preparing…", "Preparando…"],
  onDevice: ["On this device", "En este dispositivo"],
  ready: ["Ready", "Lista"],
  paused: ["Paused", "En pausa"],
  outdated: ["From an earlier edition", "De una edición anterior"],
  pause: ["Pause", "Pausar"],
  resume: ["Resume", "Reanudar"],
  renew: ["Download again", "Volver a descargar"],
  show: [(name: string) => `Show ${name}`, (name: string) => `Ver ${name}`],
  remove: [(name: string) => `Remove ${name}`, (name: string) => `Quitar ${name}`],
});

const regions: Area[] = catalog.regions.map(({ id, title, bounds }) => ({
  id: `region:${id}`,
  name: localised(title),
  bounds,
}));

const drawn = signal<Area | undefined>(undefined);

function sizeText(bytes: number): string {
  return bytes >= 1e9
    ? quantity(bytes / 1e9, "GB", 1)
    : quantity(Math.max(bytes / 1e6, bytes && 0.1), "MB", 1);
}

function drawArea(): void {
  const onDone = (points: [number, number][]) => {
    let count = 1;
    while (areas.value.some(({ id }) => id === `drawn:${count}`)) count++;
    drawn.value = { id: `drawn:${count}`, name: t.drawn(count), bounds: boundsAround(points) };
    dialogOpen.value = true;
  };
  dialogOpen.value = false;
  setTool({ owner: drawn, kind: "polygon", onDone });
  showMap();
  // After the dialog has given the focus back to its button.
  setTimeout(() => map.getTargetElement()?.focus());
}

/** The area's size in bytes: undefined while it is worked out, and null where it cannot be. */
function useSize(area: Area): number | null | undefined {
  const [known, setKnown] = useState<{ area: Area; bytes: number | null }>();
  useEffect(() => {
    const control = new AbortController();
    const settle = (bytes: number | null) => control.signal.aborted || setKnown({ area, bytes });
    sizeOf(area, control.signal).then(settle, () => settle(null));
    return () => control.abort();
  }, [area]);
  return known?.area === area ? known.bytes : undefined;
}

function DownloadOffer({ area }: { area: Area }) {
  const bytes = useSize(area);
  const free = freeBytes.value;
  const kept = areas.value.find(({ id }) => id === area.id);
  const fits = !bytes || free === undefined || bytes - (kept?.storedBytes ?? 0) <= free;
  const room = free === undefined ? "" : t.free(sizeText(free));
  const status = bytes === undefined ? t.measuring : bytes === null ? t.noSize : t.noData;
  return (
    <>
      <p role="status">{bytes ? t.size(sizeText(bytes)) + room : status}</p>
      {!fits && <Note tone="error">{t.noRoom}</Note>}
      <Buttons>
        <Button
          kind="primary"
          icon="download"
          disabled={!bytes || !fits || !!kept || !!download.value}
          onClick={() => keep(area)}
        >
          {download.value?.id === area.id && !kept ? t.preparing : t.download}
        </Button>
        <Button icon="polygon" onClick={drawArea}>
          {t.draw}
        </Button>
      </Buttons>
    </>
  );
}

function Choice() {
  const centre = fromMap(map.getView().getCenter() ?? []);
  const [chosen, choose] = useState(
    drawn.value ?? regions.find(({ bounds }) => within(centre, bounds)) ?? regions[0],
  );
  const offered = [...regions, ...(drawn.value ? [drawn.value] : [])];
  const byId = (id: string) => choose(offered.find((area) => area.id === id) ?? chosen);
  return (
    <>
      <Select
        label={t.where}
        value={chosen.id}
        options={offered.map(({ id, name }) => [id, name])}
        onChange={byId}
      />
      <DownloadOffer area={chosen} />
    </>
  );
}

function KeptRow({ area }: { area: StoredArea }) {
  const running = download.value?.id === area.id ? download.value : undefined;
  const name = regions.find(({ id }) => id === area.id)?.name ?? area.name;
  const share = (running?.storedBytes ?? area.storedBytes) / area.bytes;
  const outdated = area.edition !== catalog.edition;
  const ready = !running && isComplete(area, catalog.edition);
  const state = ready
    ? t.ready
    : outdated
      ? t.outdated
      : `${t.paused}, ${percent(Math.floor(100 * share), 0)}`;
  const show = () => {
    dialogOpen.value = false;
    fit(corners(area.bounds));
  };
  return (
    <li>
      <div>
        <b>{name}</b>
        <span role="status">
          {sizeText(area.bytes)}
          {!running && ` · ${state}`}
        </span>
        {running && <progress aria-label={name} value={share} />}
      </div>
      {!ready && (
        <Button
          disabled={!running && !!download.value}
          onClick={running?.stop ?? (() => keep(regions.find(({ id }) => id === area.id) ?? area))}
        >
          {running ? t.pause : outdated ? t.renew : t.resume}
        </Button>
      )}
      <Button icon="fit" kind="quiet" label={t.show(name)} onClick={show} />
      <Button
        icon="trash"
        kind="quiet"
        label={t.remove(name)}
        disabled={!!running}
        onClick={() => remove(area)}
      />
    </li>
  );
}

export function OfflinePanel() {
  const [usable, setUsable] = useState(canWorkOffline);
  useEffect(() => void refresh().catch(() => setUsable(false)), []);
  if (!usable) return <Note tone="warning">{t.unavailable}</Note>;
  return (
    <div class="stack">
      <Hint>{t.intro}</Hint>
      <Choice />
      {problem.value && <Note tone="error">{problem.value}</Note>}
      {areas.value.length > 0 && (
        <Section title={t.onDevice}>
          <ul class="kept-areas">
            {areas.value.map((area) => (
              <KeptRow key={area.id} area={area} />
            ))}
          </ul>
          <PersistenceNote />
        </Section>
      )}
    </div>
  );
}
