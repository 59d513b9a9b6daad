/** Shows a calculation with its state, so that a stale result never passes for a current one. */

import type { ComponentChildren } from "preact";
import { useContext } from "preact/hooks";
import { failures, jobPython, quickPython } from "../python/client";
import type { Problem } from "../python/declared";
import type { Calculation, Job } from "../python/hooks";
import { Button } from "./controls";
import { dataGapsTitle, isDataGap } from "./data-gaps";
import { Fold, Hint, InReport, Note } from "./layout";
import { distinct } from "./problems";
import { pathLabel } from "./schema";
import { texts } from "./texts";

const t = texts({
  starting: ["Loading the calculator…", "Cargando la calculadora…"],
  calculating: ["Calculating…", "Calculando…"],
  updating: ["Updating…", "Actualizando…"],
  stale: ["Out of date: the study has changed", "Desactualizado: el estudio ha cambiado"],
  retry: ["Try again", "Reintentar"],
  stop: ["Stop", "Detener"],
  more: [(count: number) => `and ${count} more`, (count: number) => `y ${count} más`],
});

const MAX_LISTED = 6;

const paragraph = ({ path, text }: Problem) => (
  <p key={`${path}${text}`}>
    {path.length > 1 && <b>{pathLabel(path)}: </b>}
    {text}
  </p>
);

/** Warnings that the visitor can do little about: one line names them. */
export const FoldedWarnings = ({ title, warnings }: { title: string; warnings: Problem[] }) => (
  <div class="folded-warnings">
    <Fold title={title}>{warnings.map(paragraph)}</Fold>
  </div>
);

export function ProblemList({ problems, tone }: { problems: Problem[]; tone: "error" | "warning" }) {
  const inReport = useContext(InReport);
  const all = distinct(problems);
  const gaps = tone === "warning" ? all.filter(isDataGap) : [];
  const others = all.filter((problem) => !gaps.includes(problem));
  const shown = inReport ? others : others.slice(0, MAX_LISTED);
  return (
    <>
      {others.length > 0 && (
        <Note tone={tone}>
          {shown.map(paragraph)}
          {others.length > shown.length && <p>{t.more(others.length - shown.length)}</p>}
        </Note>
      )}
      {gaps.length > 0 &&
        (inReport ? (
          <Hint>{`${dataGapsTitle(gaps)}.`}</Hint>
        ) : (
          <FoldedWarnings title={dataGapsTitle(gaps)} warnings={gaps} />
        ))}
    </>
  );
}

export const Waiting = ({ text = t.calculating }: { text?: string }) => (
  <p class="waiting" role="status">
    {text}
  </p>
);

interface ResultProps<T> {
  of: Calculation<T>;
  children(result: T): ComponentChildren;
  /** For a second view of a calculation whose errors and warnings already show. */
  quiet?: boolean;
}

export function Result<T>({ of: calculation, children, quiet }: ResultProps<T>) {
  const { result, stale, busy, errors, warnings } = calculation;
  const inReport = useContext(InReport);
  const state = busy
    ? "busy"
    : errors.length
      ? "error"
      : stale
        ? "stale"
        : result === undefined
          ? "idle"
          : "current";
  const shown = result !== undefined && !(stale && inReport);
  return (
    <div class="result" data-state={state} aria-busy={busy}>
      {!quiet && <ProblemList problems={errors} tone="error" />}
      {!quiet && errors.some(({ code }) => code in failures) && (
        <Button onClick={calculation.retry}>{t.retry}</Button>
      )}
      {busy && !shown && !quiet && <Waiting text={quickPython.ready.value ? t.calculating : t.starting} />}
      {shown && stale && <p class="stale-mark">{busy ? t.updating : t.stale}</p>}
      {shown && (
        <div class={stale ? "stack stale" : "stack"}>
          {children(result)}
          {!quiet && <ProblemList problems={warnings} tone="warning" />}
        </div>
      )}
    </div>
  );
}

interface JobButtonProps<T, P> {
  job: Job<T, P>;
  children: ComponentChildren;
  /** The share that is done, from 0 to 1, where it is known. */
  fraction?: number;
  status?: string;
  disabled?: boolean;
}

/** Starts a job, and turns into its progress bar and Stop button. */
export function JobButton<T, P>({ job, children, fraction, status, disabled }: JobButtonProps<T, P>) {
  const text = jobPython.ready.value ? (status ?? t.calculating) : t.starting;
  return (
    <div class="job" onPointerEnter={() => disabled || jobPython.start()}>
      <Button
        kind={job.busy ? undefined : "primary"}
        icon={job.busy ? "stop" : "play"}
        disabled={disabled && !job.busy}
        onClick={job.busy ? job.cancel : job.run}
      >
        {job.busy ? t.stop : children}
      </Button>
      {job.busy && (
        <div>
          <span>{text}</span>
          {fraction === undefined ? (
            <progress key="unknown" aria-label={text} />
          ) : (
            <progress aria-label={text} value={fraction} />
          )}
        </div>
      )}
    </div>
  );
}
