/** The study's file, read and written by calc. */
import { download, fileName, type Upload } from "../kit/files";
import { fit } from "../map/map";
import { call } from "../python/client";
import type { Study } from "../python/declared";
import { addStudy, keptStudies, openKept } from "../study/library";
import { withFiles, withPlainFileNames } from "../study/named-files";
import { study } from "../study/store";
import { selectedTurbines, turbinePoints, turbines } from "../study/turbines";
import { goTo, view } from "./navigation";
import { announce } from "./toasts";

export function showOpenStudy(move = true): void {
  selectedTurbines.value = [];
  if (!move || !turbines.value.length) return;
  fit(turbinePoints.value);
  if (view.value === "wind") goTo("farm");
}

/** Opens it, with the files chosen with it. One that is already kept, unchanged, is not kept twice. */
export async function openStudyFile(file: Upload, move = true): Promise<void> {
  const { files, name, data } = await call("files.unpack", { args: file });
  const named = await call("study.open", { args: { name, data }, files });
  const opened = await withFiles(named.study as Study, files);
  const same = keptStudies().find((kept) => JSON.stringify(kept.study) === JSON.stringify(opened.study));
  if (same) openKept(same);
  else addStudy(opened.study);
  showOpenStudy(move);
  const said = [...opened.warnings, ...opened.readings.map(({ text }) => text)];
  if (said.length) announce(said.join(" "), "warning");
}

export async function saveStudyFile(): Promise<void> {
  const { text } = await call("study.save", { study: withPlainFileNames(study.value) });
  download(fileName(String(study.value.name || "study"), "yml"), text, "application/yaml");
}
