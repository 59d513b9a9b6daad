/** The open study's name, with undo, redo and the report. */

import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Button, Buttons } from "../kit/controls";
import { Icon } from "../kit/icons";
import { Note } from "../kit/layout";
import { lazy } from "../kit/lazy";
import { texts } from "../kit/texts";
import { place } from "../map/state";
import { isBlank, isFormat1 } from "../study/fresh";
import { storageKey, tryStorage, unsaved } from "../study/library";
import { persistent } from "../study/persistence";
import { canRedo, canUndo, redo, study, undo } from "../study/store";
import { report, view } from "./navigation";
import { studyTitle } from "./study-title";

const t = texts({
  studies: ["Studies", "Estudios"],
  undo: ["Undo", "Deshacer"],
  redo: ["Redo", "Rehacer"],
  report: ["Report", "Informe"],
  oldFormat: [
    "This study uses the defaults of format 1.",
    "Este estudio usa los valores por defecto del formato 1.",
  ],
  compare: ["Compare with format 2", "Comparar con el formato 2"],
  expires: [
    "This browser deletes studies after seven days without a visit. Save yours as a file.",
    "Este navegador borra los estudios tras siete días sin visitar el atlas. Guarde el suyo en un archivo.",
  ],
  understood: ["Understood", "Entendido"],
  unsaved: [
    "The browser cannot store your latest changes: its storage is full or turned off. Save the study as a file before you close this page.",
    "El navegador no puede guardar sus últimos cambios: su almacenamiento está lleno o desactivado. Guarde el estudio en un archivo antes de cerrar esta página.",
  ],
});

const studiesOpen = signal(false);

const showStudies = (open: boolean) => () => {
  studiesOpen.value = open;
};

const Studies = lazy("studies", async () => (await import("./studies")).Studies);

export const StudiesDialog = () => (studiesOpen.value ? <Studies onClose={showStudies(false)} /> : null);

export function UnsavedNote() {
  if (!Object.keys(unsaved.value).length) return null;
  return (
    <Note tone="error">
      <p>{t.unsaved}</p>
      <Button onClick={showStudies(true)}>{t.studies}</Button>
    </Note>
  );
}

const EXPIRY_SEEN_KEY = storageKey("expiry-seen");

/** Safari, and every browser of an iPhone. Others clear storage so rarely that the Studies dialog says enough. */
export function ExpiryNote() {
  const [seen, setSeen] = useState(() => tryStorage((storage) => storage.getItem(EXPIRY_SEEN_KEY)) !== null);
  if (seen || !navigator.vendor.startsWith("Apple") || persistent.value !== false || isBlank(study.value))
    return null;
  const dismiss = () => {
    tryStorage((storage) => storage.setItem(EXPIRY_SEEN_KEY, "yes"));
    setSeen(true);
  };
  return (
    <Note tone="warning">
      <p>{t.expires}</p>
      <Buttons>
        <Button onClick={showStudies(true)}>{t.studies}</Button>
        <Button onClick={dismiss}>{t.understood}</Button>
      </Buttons>
    </Note>
  );
}

const OldFormatDialog = lazy("old-format", async () => (await import("./old-format")).OldFormatDialog);

export function OldFormatNote() {
  const [open, setOpen] = useState(false);
  if (!isFormat1(study.value) || view.value === "wind") return null;
  return (
    <Note>
      <p>{t.oldFormat}</p>
      <Button onClick={() => setOpen(true)}>{t.compare}</Button>
      {open && <OldFormatDialog onClose={() => setOpen(false)} />}
    </Note>
  );
}

/** Ctrl+Z and Ctrl+Y, but not where they belong to a text being typed. */
export function onUndoKey(event: KeyboardEvent): void {
  const key = event.key?.toLowerCase();
  const typing = (event.target as Element).matches("textarea, input[type=text], input[type=search]");
  if (!(event.ctrlKey || event.metaKey) || typing || (key !== "z" && key !== "y")) return;
  event.preventDefault();
  (key === "y" || event.shiftKey ? redo : undo)();
}

export function StudyBar({ children }: { children: ComponentChildren }) {
  const hasStudy = !isBlank(study.value);
  const openReport = () => {
    report.value = place.value && (view.value === "wind" || !hasStudy) ? "place" : "study";
  };
  return (
    <div class="study-bar">
      <button
        type="button"
        class="button quiet study-name"
        aria-haspopup="dialog"
        onClick={showStudies(true)}
      >
        <Icon name="open" />
        <span class="unseen">{t.studies}: </span>
        <span>{studyTitle(study.value)}</span>
      </button>
      <Button icon="undo" kind="quiet" label={t.undo} disabled={!canUndo.value} onClick={undo} />
      <Button icon="redo" kind="quiet" label={t.redo} disabled={!canRedo.value} onClick={redo} />
      <Button
        icon="report"
        kind="quiet"
        label={t.report}
        disabled={!hasStudy && !place.value}
        onClick={openReport}
      >
        <span class="only-wide">{t.report}</span>
      </Button>
      {children}
    </div>
  );
}
