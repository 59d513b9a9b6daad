/** The page's side of the Python workers: one for quick answers, one for long jobs. */

import { signal } from "@preact/signals";
import { catalog } from "../atlas/catalog";
import { dataUrl, language } from "../atlas/site";
import { texts } from "../kit/texts";
import { type HostFault, STALL_MS } from "../offline/download";
import { faultText } from "../offline/fault-text";
import { study } from "../study/store";
import type { Problem, Study } from "./declared";
import { type Action, READS, type Results } from "./declared";
import type { FromWorker, ToWorker } from "./protocol";

export const failures = texts({
  not_stored: [
    "This place is not stored in the browser, and the atlas is out of reach. Connect and try again.",
    "Este lugar no está guardado en el navegador y no hay acceso al atlas. Conéctese y vuelva a intentarlo.",
  ],
  start: [
    "The calculator could not be loaded. Check the connection and try again.",
    "No se ha podido cargar la calculadora. Compruebe la conexión y vuelva a intentarlo.",
  ],
  stalled: [
    "The calculator's download has stalled. Check the connection and try again.",
    "La descarga de la calculadora se ha quedado parada. Compruebe la conexión y vuelva a intentarlo.",
  ],
  no_webassembly: [
    "The calculators need WebAssembly, which this browser has turned off, as Lockdown Mode and some company settings do. Allow it for this site, or use another browser. The map works without it.",
    "Las calculadoras necesitan WebAssembly, que este navegador tiene desactivado, como ocurre con el modo de aislamiento y con algunos ajustes de empresa. Permítalo en este sitio o use otro navegador. El mapa funciona sin él.",
  ],
  unsupported: [
    "The calculator was downloaded but does not start. It may have come damaged, or the browser may be too old or short of memory. Try again with other tabs closed, or in an up-to-date browser.",
    "La calculadora se ha descargado, pero no arranca. Puede haber llegado dañada, o el navegador puede ser antiguo o tener poca memoria. Inténtelo de nuevo tras cerrar otras pestañas, o con un navegador actualizado.",
  ],
  crash: [
    "The calculation stopped unexpectedly. Your study is intact.",
    "El cálculo se ha detenido de forma inesperada. Su estudio está intacto.",
  ],
});

const t = texts({
  notStored: ["This place is not stored in the browser.", "Este lugar no está guardado en el navegador."],
  notLoaded: ["The calculator could not be loaded.", "No se ha podido cargar la calculadora."],
});

type Failure = keyof typeof failures;

/** Where the host is at fault, the connection is not blamed. */
export function failureText(code: Failure, fault?: HostFault): string {
  if (!fault) return failures[code];
  return `${code === "not_stored" ? t.notStored : t.notLoaded} ${faultText(fault)}`;
}

export class CalcError extends Error {
  override name = "CalcError";

  constructor(readonly problems: Problem[]) {
    super(problems.map((problem) => problem.text).join("\n"));
  }
}

/** What to show for anything thrown. */
export function problemsOf(error: unknown): Problem[] {
  if (error instanceof CalcError) return error.problems;
  return [{ code: "failed", path: [], text: error instanceof Error ? error.message : String(error) }];
}

interface Task {
  request: string;
  resolve(result: unknown): void;
  reject(error: unknown): void;
  onProgress?(state: unknown): void;
  retried?: boolean;
  urgent?: boolean;
}

/** Other questions wait this long after an urgent one, since the next is likely to follow at once. */
const URGENT_PAUSE_MS = 200;

class Python {
  readonly ready = signal(false);
  private worker?: Worker;
  private running?: Task;
  private waiting: Task[] = [];
  private stallTimer?: number;
  private pauseTimer?: number;

  /** `interrupts`: whether cancelling a running task is worth a restart of the interpreter. */
  constructor(private readonly interrupts: boolean) {}

  /** Undefined in a browser that cannot run it. */
  start(): Worker | undefined {
    if (this.worker || typeof WebAssembly === "undefined") return this.worker;
    this.worker = new Worker(new URL(WORKER_FILE, import.meta.url), { type: "module" });
    this.worker.onmessage = ({ data }) => this.receive(data);
    this.worker.onerror = (event) => {
      event.preventDefault();
      this.receive({ failed: this.ready.peek() ? "crash" : "start", detail: event.message });
    };
    this.expectBytes(true);
    this.worker.postMessage({ setup: { catalog, dataUrl: dataUrl("") } } satisfies ToWorker);
    return this.worker;
  }

  private expectBytes(expected: boolean): void {
    clearTimeout(this.stallTimer);
    if (expected) this.stallTimer = setTimeout(() => this.fail("stalled", "No bytes arrive"), STALL_MS);
  }

  ask<T>(request: string, signal?: AbortSignal, onProgress?: Task["onProgress"], urgent = false): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      const task: Task = { request, resolve, reject, onProgress, urgent };
      signal?.addEventListener("abort", () => this.cancel(task, signal.reason), { once: true });
      this.waiting.push(task);
      if (urgent) this.pauseOthers();
      this.next();
    });
  }

  private pauseOthers(): void {
    clearTimeout(this.pauseTimer);
    this.pauseTimer = setTimeout(() => {
      this.pauseTimer = undefined;
      this.next();
    }, URGENT_PAUSE_MS);
  }

  private cancel(task: Task, reason: unknown): void {
    if (task === this.running && !this.interrupts) {
      this.worker?.postMessage({ unwanted: true } satisfies ToWorker);
      return;
    }
    this.waiting = this.waiting.filter((other) => other !== task);
    if (task === this.running) this.stop();
    task.reject(reason);
    this.next();
  }

  private stop(): void {
    this.expectBytes(false);
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = this.running = undefined;
    this.ready.value = false;
  }

  private next(): void {
    if (this.running) return;
    const task = this.waiting.find(({ urgent }) => urgent) ?? (this.pauseTimer ? undefined : this.waiting[0]);
    if (!task) return;
    this.running = task;
    this.waiting = this.waiting.filter((other) => other !== task);
    const worker = this.start();
    if (worker) worker.postMessage({ request: task.request } satisfies ToWorker);
    else this.fail("no_webassembly", "WebAssembly is not defined");
  }

  private receive(message: FromWorker): void {
    this.expectBytes("downloading" in message && message.downloading && !this.ready.peek());
    if ("downloading" in message) return;
    if ("ready" in message) this.ready.value = true;
    else if ("progress" in message) this.running?.onProgress?.(JSON.parse(message.progress));
    else if ("reply" in message) this.finish(JSON.parse(message.reply));
    else this.fail(message.failed, message.detail, message.fault);
  }

  private finish({ result, errors }: { result?: unknown; errors?: Problem[] }): void {
    if (errors) this.running?.reject(new CalcError(errors));
    else this.running?.resolve(result);
    this.running = undefined;
    this.next();
  }

  /** After a crash the interpreter cannot be trusted: a new one gets the task, once. */
  private fail(code: Failure, detail: string, fault?: HostFault): void {
    const task = this.running;
    if (code !== "not_stored") {
      console.warn(detail);
      this.stop();
    }
    if (code === "crash" && task && !task.retried)
      this.waiting.unshift(Object.assign(task, { retried: true }));
    else {
      // Whatever keeps Python from starting would meet each waiting task in turn.
      const others = code === "crash" || code === "not_stored" ? [] : this.waiting.splice(0);
      const error = new CalcError([{ code, path: [], text: failureText(code, fault) }]);
      for (const each of [task, ...others]) each?.reject(error);
    }
    this.running = undefined;
    this.next();
  }
}

export const quickPython = new Python(false);
export const jobPython = new Python(true);

export interface CalcOptions {
  args?: object;
  /** Instead of the open study. */
  study?: Study;
  /** Files chosen together with the study, in base64 by path. */
  files?: Record<string, string>;
}

/** Only the sections that the action declares are sent, so edits and errors in the others have no effect. */
export function requestOf(action: Action, { args = {}, study: given, files }: CalcOptions): string {
  const whole = given ?? study.value;
  const sent = Object.fromEntries(READS[action].map((key) => [key, whole[key]]));
  return JSON.stringify({ action, study: sent, args, files, language });
}

/** One answer from calc. Rejects with a `CalcError`. */
export function call<A extends Action>(action: A, options: CalcOptions = {}): Promise<Results[A]> {
  return quickPython.ask<Results[A]>(requestOf(action, options));
}
