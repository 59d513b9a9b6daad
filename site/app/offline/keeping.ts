/** The state of "Keep offline". It outlives the dialog, so a download goes on while the visitor works. */
import { signal } from "@preact/signals";
import { catalog } from "../atlas/catalog";
import type { Bounds } from "../atlas/types";
import { texts } from "../kit/texts";
import { announce } from "../shell/toasts";
import { askToPersist } from "../study/persistence";
import { keepArea, keptAreas, OVERVIEW, removeArea, SPARE_BYTES, type StoredArea } from "./areas";
import { askWorker, startWorker } from "./client";
import { dialogOpen } from "./dialog-state";
import { faultOf, type HostFault } from "./download";
import { faultText } from "./fault-text";
import { dataUrlOf } from "./integrity";
import { bytesOf, planArea } from "./plan";
import { isDiskFull } from "./protocol";
import { seriesOf } from "./series";

const t = texts({
  kept: [(name: string) => `${name} is kept offline.`, (name: string) => `${name}: disponible sin conexión.`],
  full: [
    "There is not enough room on this device. Your studies are safe. Remove a kept area or free some space, then resume.",
    "No queda espacio en este dispositivo. Sus estudios están a salvo. Quite un área guardada o libere espacio y reanude.",
  ],
  unreachable: [
    "The atlas is out of reach. What was downloaded is kept: resume when you are connected.",
    "No hay acceso al atlas. Lo descargado se conserva: reanude cuando tenga conexión.",
  ],
  partly: [
    (count: number) => `Files that could not be kept: ${count}. The rest works offline.`,
    (count: number) => `Archivos que no se han podido guardar: ${count}. El resto funciona sin conexión.`,
  ],
  updateFirst: [
    "The atlas has a new edition. Reload the page and choose Update first.",
    "El atlas tiene una nueva edición. Recargue la página y pulse antes Actualizar.",
  ],
});

export interface Area {
  id: string;
  name: string;
  bounds: Bounds;
}

export const areas = signal<StoredArea[]>([]);
export const download = signal<{ id: string; storedBytes?: number; stop(): void } | undefined>(undefined);
export const problem = signal<string | undefined>(undefined);

/** What the browser still allows this site, where it says. */
export const freeBytes = signal<number | undefined>(undefined);

export async function refresh(): Promise<void> {
  areas.value = (await keptAreas()).filter(({ id }) => id !== OVERVIEW);
  const { quota, usage = 0 } = (await navigator.storage?.estimate?.()) ?? {};
  freeBytes.value = quota === undefined ? undefined : Math.max(quota - usage - SPARE_BYTES, 0);
}

export async function sizeOf({ bounds }: Area, signal: AbortSignal): Promise<number> {
  const seriesBytes = seriesOf(catalog, bounds).reduce((total, { bytes }) => total + bytes, 0);
  return bytesOf(await planArea(catalog, bounds, signal)) + seriesBytes;
}

/** The pages, Python, the area's wind series, and the coasts and overlays too large to be stored on every visit. */
async function storeTheRest(bounds: Bounds): Promise<HostFault[]> {
  const overlays = catalog.overlays as { path: string }[];
  const paths = [
    catalog.turbines,
    ...catalog.regions.map(({ coast }) => coast),
    ...seriesOf(catalog, bounds).map(({ path }) => path),
    ...overlays.map(({ path }) => path),
  ];
  await startWorker();
  const { failure, refused = [] } = await askWorker({
    action: "store",
    urls: paths.flatMap((path) => (path ? dataUrlOf(path) : [])),
  });
  if (failure) throw new DOMException("The site could not be stored", failure);
  return refused;
}

async function explain(error: unknown): Promise<string> {
  if (isDiskFull(error)) return t.full;
  const outdated =
    navigator.serviceWorker.controller && (await askWorker({ action: "status" })).updateWaiting;
  if (outdated) return t.updateFirst;
  const fault = faultOf(error);
  return fault ? faultText(fault) : t.unreachable;
}

/** Downloads the area, or what is missing of it. */
export async function keep({ id, name, bounds }: Area): Promise<void> {
  const control = new AbortController();
  const onProgress = (storedBytes?: number) => {
    if (storedBytes !== undefined && download.value?.storedBytes === undefined) void refresh();
    download.value = { id, storedBytes, stop: () => control.abort() };
  };
  problem.value = undefined;
  onProgress();
  void askToPersist();
  try {
    const refused = await storeTheRest(bounds);
    const pieces = await planArea(catalog, bounds, control.signal);
    await keepArea({ id, name, bounds, edition: catalog.edition }, pieces, {
      signal: control.signal,
      onProgress,
    });
    if (refused.length) problem.value = `${t.partly(refused.length)} ${faultText(refused[0])}`;
    else if (!dialogOpen.value) announce(t.kept(name));
  } catch (error) {
    if (!control.signal.aborted) problem.value = await explain(error);
  } finally {
    if (problem.value && !dialogOpen.value) announce(problem.value, "warning");
    await refresh().catch(() => undefined);
    download.value = undefined;
  }
}

export async function remove({ id }: Area): Promise<void> {
  await removeArea(id);
  problem.value = undefined;
  await refresh();
}
