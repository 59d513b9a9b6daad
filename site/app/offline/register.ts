/** Keeps the site offline from each visit, and offers the visitor each new edition. */
import { say } from "../page/site";
import { askWorker, canWorkOffline, newestWorker, startWorker, WORKER_URL } from "./client";
import { isDiskFull, UPDATED } from "./protocol";

/** The map and its first pixels have the network to themselves for this long. */
const HEAD_START_MS = 2000;
const RETRY_PAUSES_MS = [1000, 5000, 30_000];

const LOOPBACK = ["localhost", "127.0.0.1", "[::1]"];

function button(text: string, onclick: () => void): HTMLButtonElement {
  return Object.assign(document.createElement("button"), { type: "button", textContent: text, onclick });
}

let lastAsked: ServiceWorker | null = null;

async function offerAnyUpdate(): Promise<void> {
  // Once for each worker, so that "Later" holds when that worker takes over.
  const worker = await newestWorker();
  if (worker === lastAsked) return;
  lastAsked = worker;
  const { updateWaiting } = await askWorker({ action: "status" });
  if (!updateWaiting || document.querySelector(".atlas-update")) return;
  const offer = Object.assign(document.createElement("div"), { className: "atlas-update", role: "alert" });
  const text = document.createElement("p");
  text.textContent = say(
    "This atlas has a new edition. Your studies stay; areas kept offline may need downloading again. Until you update, places not yet stored may be unavailable.",
    "Hay una nueva edición del atlas. Sus estudios se conservan; puede que deba volver a descargar las áreas guardadas. Hasta que actualice, pueden faltar los lugares aún no guardados.",
  );
  offer.append(
    text,
    button(say("Update", "Actualizar"), () => void askWorker({ action: "update" })),
    button(say("Later", "Más tarde"), () => offer.remove()),
  );
  document.querySelector("header")?.after(offer);
}

/** On the maintainer's own machine another program may take over the port, and the atlas must not hide it. */
async function leaveReusedPort(registration: ServiceWorkerRegistration): Promise<void> {
  if (!LOOPBACK.includes(location.hostname)) return;
  const reply = await fetch(WORKER_URL, { cache: "no-store" }).catch(() => undefined);
  if (reply?.status === 404 && (await registration.unregister())) location.reload();
}

function watchForUpdates(registration: ServiceWorkerRegistration): void {
  const check = () => void registration.update().catch(() => leaveReusedPort(registration));
  const offerOnceStored = () => registration.installing?.addEventListener("statechange", offerAnyUpdate);
  registration.addEventListener("updatefound", offerOnceStored);
  offerOnceStored();
  document.addEventListener("visibilitychange", () => !document.hidden && check());
  addEventListener("online", check);
  check();
  void offerAnyUpdate();
}

/** On a weak signal one lost request of hundreds must not cost the whole offline copy. */
async function withRetries<T>(work: () => Promise<T>): Promise<T> {
  for (const pause of RETRY_PAUSES_MS) {
    try {
      return await work();
    } catch (error) {
      if (isDiskFull(error)) throw error;
      console.warn(error);
      await new Promise((resume) => setTimeout(resume, pause));
    }
  }
  return work();
}

async function start(): Promise<void> {
  watchForUpdates(await withRetries(startWorker));
  const { afterVisit } = await import("./upkeep");
  await withRetries(afterVisit);
}

export function keepSiteOffline(): void {
  if (!canWorkOffline) return;
  navigator.serviceWorker.addEventListener("message", ({ data }) => data === UPDATED && location.reload());
  // The site works without a worker, and the next visit tries again.
  setTimeout(() => start().catch(console.warn), navigator.serviceWorker.controller ? 0 : HEAD_START_MS);
}
