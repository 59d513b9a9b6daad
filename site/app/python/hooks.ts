/** Results that follow the study, and that say when they no longer do. */

import { signal } from "@preact/signals";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { LruCache } from "../kit/lru-cache";
import { usePublishedProblems } from "../kit/problems";
import { openId } from "../study/library";
import { type CalcOptions, jobPython, problemsOf, quickPython, requestOf } from "./client";
import type { Action, Problem, Progresses, Results } from "./declared";

export interface Calculation<T, P = unknown> {
  /** The latest result, which may be of an earlier study. `<Result>` marks it then. */
  result: T | undefined;
  /** The result, only while it belongs to the study as it stands. */
  current: T | undefined;
  stale: boolean;
  busy: boolean;
  errors: Problem[];
  warnings: Problem[];
  /** The last state that the calculator passed to `context.progress`. A job keeps it after a cancel. */
  progress: P | undefined;
  retry(): void;
}

interface Outcome<T> {
  request?: string;
  result?: T;
  errors?: Problem[];
}

/** How many calculations on the page still wait for their answer. */
export const pendingCalculations = signal(0);

const answers = new LruCache<unknown>(16);
const NONE: Problem[] = [];

function describe<T>(
  outcome: Outcome<T>,
  request: string | undefined,
  busy: boolean,
): Omit<Calculation<T>, "retry" | "progress"> {
  const answered = outcome.request === request;
  const current = answered && !outcome.errors ? outcome.result : undefined;
  return {
    result: outcome.result,
    current,
    stale: outcome.result !== undefined && current === undefined,
    busy,
    errors: (answered && outcome.errors) || NONE,
    warnings: (outcome.result as { notices?: Problem[] } | undefined)?.notices ?? NONE,
  };
}

/**
 * Runs an action of calc.browser.bridge, and again after each edit that changes the question.
 * Edits made during a calculation are answered together by the next one.
 * An `urgent` question follows the pointer: it goes first, and others wait until such questions cease.
 */
export function useCalc<A extends Action>(
  action: A,
  options: CalcOptions & { enabled?: boolean; urgent?: boolean } = {},
): Calculation<Results[A], Progresses[A]> {
  type T = Results[A];
  type P = Progresses[A];
  const request = options.enabled === false ? undefined : requestOf(action, options);
  const [last, setLast] = useState<Outcome<T>>({});
  const [progress, setProgress] = useState<unknown>();
  const known = request === undefined ? undefined : (answers.get(request) as T | undefined);
  const outcome = request === undefined ? {} : known === undefined ? last : { request, result: known };
  const busy = outcome.request !== request;

  // Before the page is painted, so that Python works meanwhile.
  useLayoutEffect(() => {
    if (request === undefined || !busy) return setLast(outcome);
    // Cancelling drops a question that still waits; one that is under way is answered, and shown as stale.
    const unwanted = new AbortController();
    setProgress(undefined);
    quickPython.ask<T>(request, unwanted.signal, setProgress, options.urgent).then(
      (result) => {
        answers.set(request, result);
        setLast({ request, result });
      },
      (error) =>
        unwanted.signal.aborted || setLast(({ result }) => ({ request, result, errors: problemsOf(error) })),
    );
    return () => unwanted.abort();
  }, [request, busy]);

  useEffect(() => {
    if (!busy) return;
    pendingCalculations.value++;
    return () => void pendingCalculations.value--;
  }, [busy]);

  const retry = () => setLast({ result: last.result });
  const calculation = {
    ...describe(outcome, request, busy),
    retry,
    progress: (busy ? progress : undefined) as P | undefined,
  };
  usePublishedProblems(calculation.errors, calculation.stale ? NONE : calculation.warnings);
  return calculation;
}

export interface Job<T, P> extends Calculation<T, P> {
  /** Resolves to the result, or to undefined after an error or a cancel. */
  run(): Promise<T | undefined>;
  cancel(): void;
  clear(): void;
}

interface JobState extends Outcome<unknown> {
  progress?: unknown;
  running?: AbortController;
}

const jobs = signal<Record<string, JobState>>({});

// What was found for one study must not be offered to the next.
openId.subscribe(() => {
  for (const job of Object.values(jobs.peek())) job.running?.abort();
  jobs.value = {};
});

/** The last state that a job reported, for code that follows it while its panel is closed. */
export function jobProgress<A extends Action>(action: A): { progress?: Progresses[A]; running: boolean } {
  const { progress, running } = jobs.value[action] ?? {};
  return { progress: progress as Progresses[A] | undefined, running: running !== undefined };
}

/** Long work, started by hand in a second worker. It goes on, and keeps its result, when its panel closes. */
export function useJob<A extends Action>(
  action: A,
  options: CalcOptions = {},
): Job<Results[A], Progresses[A]> {
  type T = Results[A];
  type P = Progresses[A];
  const state = jobs.value[action] ?? {};
  const latest = useRef(options);
  latest.current = options;
  const set = (next: JobState) => {
    jobs.value = { ...jobs.peek(), [action]: next };
  };
  const cancel = () => jobs.peek()[action]?.running?.abort();

  async function run(): Promise<T | undefined> {
    cancel();
    const [request, running] = [requestOf(action, latest.current), new AbortController()];
    const update = (change: JobState) => {
      if (jobs.peek()[action]?.running === running) set({ ...jobs.peek()[action], ...change });
    };
    set({ request, running });
    try {
      const result = await jobPython.ask<T>(request, running.signal, (progress) => update({ progress }));
      update({ result, running: undefined });
      return result;
    } catch (error) {
      update({ errors: running.signal.aborted ? undefined : problemsOf(error), running: undefined });
    }
  }

  const clear = () => {
    cancel();
    set({});
  };
  const calculation = describe(state as Outcome<T>, requestOf(action, options), state.running !== undefined);
  usePublishedProblems(calculation.errors, calculation.stale ? NONE : calculation.warnings);
  return { ...calculation, progress: state.progress as P | undefined, run, retry: run, cancel, clear };
}
