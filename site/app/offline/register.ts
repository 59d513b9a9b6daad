/** Starts the service worker, and offers the visitor each new edition. */
import { SITE_ROOT, say } from "../page/site";
import { type Answer, isDiskFull, type Order, UPDATED } from "./protocol";

/** The map and its first pixels have the network to themselves for this long. */
const HEAD_START_MS = 2000;
const RETRY_PAUSES_MS = [1000, 5000, 30_000];

const WORKER_URL = new URL("service-worker.js", SITE_ROOT);
const LOOPBACK = ["localhost", "127.0.0.1", "[::1]"];

/** Browsers run service workers only over HTTPS and on localhost. */
export const canWorkOffline = "serviceWorker" in navigator;

export async function tellWorker(order: Order): Promise<Answer> {
  const { active } = await navigator.serviceWorker.ready;
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = ({ data }) => resolve(data);
    active?.postMessage(order, [port2]);
  });
}

/** Resolves once a worker is in charge, which on a first visit is when the pages and Python are stored. */
export async function startWorker(): Promise<ServiceWorkerRegistration> {
  const found = await navigator.serviceWorker.getRegistration(SITE_ROOT).then(ownedByThisSite);
  // One that is only being made has no worker yet; registering again waits for it.
  const registration = found?.active ? found : await navigator.serviceWorker.register(WORKER_URL);
  // An active worker may still be activating, and has then not claimed this page yet.
  const worker = registration.active ?? registration.waiting ?? registration.installing;
  await new Promise((resolve, reject) => {
    const look = () => {
      if (worker?.state === "activated") resolve(undefined);
      else if (!worker || worker.state === "redundant") reject(new TypeError("The site could not be stored"));
    };
    worker?.addEventListener("statechange", look);
    look();
  });
  return registration;
}

/** Another atlas, higher up on the same host, may have a worker whose scope takes in this one. */
function ownedByThisSite(registration?: ServiceWorkerRegistration): ServiceWorkerRegistration | undefined {
  return registration?.scope === SITE_ROOT.href ? registration : undefined;
}

function button(text: string, onclick: () => void): HTMLButtonElement {
  return Object.assign(document.createElement("button"), { type: "button", textContent: text, onclick });
}

async function offerAnyUpdate(): Promise<void> {
  const { updateWaiting } = await tellWorker({ action: "status" });
  if (!updateWaiting || document.querySelector(".atlas-update")) return;
  const offer = Object.assign(document.createElement("div"), { className: "atlas-update", role: "alert" });
  const text = document.createElement("p");
  text.textContent = say(
    "This atlas has a new edition. Your studies stay; areas kept offline may need downloading again. Until you update, places not yet stored may be unavailable.",
    "Hay una nueva edición del atlas. Sus estudios se conservan; puede que deba volver a descargar las zonas guardadas. Hasta que actualice, pueden faltar los lugares aún no guardados.",
  );
  offer.append(
    text,
    button(say("Update", "Actualizar"), () => void tellWorker({ action: "update" })),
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
  navigator.serviceWorker.addEventListener("controllerchange", offerAnyUpdate);
  document.addEventListener("visibilitychange", () => !document.hidden && check());
  addEventListener("online", check);
  check();
  void offerAnyUpdate();
}

/** On a weak signal one lost request of hundreds must not cost the whole offline copy. */
async function persistently<T>(work: () => Promise<T>): Promise<T> {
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
  watchForUpdates(await persistently(startWorker));
  const { afterVisit } = await import("./upkeep");
  await persistently(afterVisit);
}

export function keepSiteOffline(): void {
  if (!canWorkOffline) return;
  navigator.serviceWorker.addEventListener("message", ({ data }) => data === UPDATED && location.reload());
  // The site works without a worker, and the next visit tries again.
  setTimeout(() => start().catch(console.warn), navigator.serviceWorker.controller ? 0 : HEAD_START_MS);
}
