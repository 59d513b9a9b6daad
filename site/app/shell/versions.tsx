/** The open study's earlier versions, and a comparison of any two versions or studies. */

import { useEffect, useState } from "preact/hooks";
import { language } from "../atlas/site";
import { Button, Buttons, Dialog, Select } from "../kit/controls";
import { Hint, Note, Section } from "../kit/layout";
import { useAttempt } from "../kit/open";
import { texts } from "../kit/texts";
import type { Study } from "../python/declared";
import { isBlank } from "../study/fresh";
import { keptStudies, openId } from "../study/library";
import { replaceStudy, study } from "../study/store";
import { dropVersions, keepVersion, type Version, versionsOf, versionsRevision } from "../study/versions";
import { Comparison } from "./comparison";
import { DeleteButton } from "./delete-button";
import { showOpenStudy } from "./study-files";
import { studyTitle, turbineCountText } from "./study-title";
import { announce } from "./toasts";

const t = texts({
  title: ["Versions and comparison", "Versiones y comparación"],
  earlier: ["Earlier versions", "Versiones anteriores"],
  none: [
    "None yet. One is kept every ten minutes of work, and before a found layout replaces yours.",
    "Aún no hay ninguna. Se guarda una cada diez minutos de trabajo y antes de que una implantación del optimizador sustituya a la suya.",
  ],
  unavailable: [
    "This browser's storage is turned off, so it keeps no versions. Save the study as a file.",
    "El almacenamiento de este navegador está desactivado y no conserva versiones. Guarde el estudio en un archivo.",
  ],
  keep: ["Keep this version", "Conservar esta versión"],

  restore: ["Restore", "Restaurar"],
  restored: [
    "The version is restored. What it replaced is kept as a version too.",
    "Versión restaurada. Lo que había se conserva también como versión.",
  ],
  remove: [
    (name: string) => `Delete the version of ${name}`,
    (name: string) => `Borrar la versión del ${name}`,
  ],

  compare: ["Side by side", "Comparación"],
  now: ["This study, now", "Este estudio, ahora"],
});

const REASONS: Record<Version["reason"], string> = texts({
  edit: ["Before later edits", "Antes de otros cambios"],
  layout: ["Before the optimiser's layout", "Antes de la implantación del optimizador"],
  restore: ["Before a version was restored", "Antes de restaurar una versión"],
  asked: ["Kept by you", "Conservada por usted"],
});

const timeOf = ({ saved }: Version): string =>
  new Date(saved).toLocaleString(language === "en" ? "en-GB" : language, {
    dateStyle: "medium",
    timeStyle: "short",
  });

/** Undefined while they are read, and null where they cannot be. */
function useVersions(): Version[] | null | undefined {
  const [versions, setVersions] = useState<Version[] | null>();
  useEffect(() => {
    versionsOf(openId.value).then(setVersions, () => setVersions(null));
  }, [openId.value, versionsRevision.value]);
  return versions;
}

function VersionRow(props: { version: Version; chosen: boolean; onChoose(): void; onRestore(): void }) {
  const { version } = props;

  return (
    <li>
      <button type="button" class="choice" aria-current={props.chosen} onClick={props.onChoose}>
        <b>{timeOf(version)}</b>
        <span class="hint">{`${REASONS[version.reason]} · ${turbineCountText(version.study)}`}</span>
      </button>
      <DeleteButton label={t.remove(timeOf(version))} onDelete={() => dropVersions(version.studyId, version)}>
        <Button onClick={props.onRestore}>{t.restore}</Button>
      </DeleteButton>
    </li>
  );
}

interface Candidate {
  id: string;
  title: string;
  study: Study;
}

const idOf = ({ key }: Version) => `version:${key}`;

function candidatesOf(versions: Version[]): Candidate[] {
  return [
    { id: "now", title: t.now, study: study.value },
    ...versions.map((each) => ({
      id: idOf(each),
      title: `${timeOf(each)} · ${REASONS[each.reason]}`,
      study: each.study,
    })),
    ...keptStudies()
      .filter(({ id }) => id !== openId.value)
      .map((kept) => ({ id: `study:${kept.id}`, title: studyTitle(kept.study), study: kept.study })),
  ];
}

export function Versions({ onClose, onRestored }: { onClose(): void; onRestored(): void }) {
  const versions = useVersions();
  const { attempt, status } = useAttempt();
  const [firstId, chooseFirst] = useState<string>();
  const [secondId, chooseSecond] = useState<string>();
  const candidates = candidatesOf(versions ?? []);
  const first = candidates.find(({ id }) => id === firstId) ?? candidates.at(1);
  const second = candidates.find(({ id }) => id === secondId) ?? candidates[0];
  const options = candidates.map(({ id, title }): [string, string] => [id, title]);
  const restore = async (version: Version) => {
    await keepVersion(openId.value, study.value, "restore");
    replaceStudy(version.study);
    showOpenStudy();
    announce(t.restored);
    onRestored();
  };
  return (
    <Dialog title={t.title} onClose={onClose}>
      <Section title={t.earlier}>
        {versions === null && <Note tone="warning">{t.unavailable}</Note>}
        {versions?.length === 0 && <Hint>{t.none}</Hint>}
        <ul class="choices versions">
          {versions?.map((version) => (
            <VersionRow
              key={version.key}
              version={version}
              chosen={idOf(version) === first?.id}
              onChoose={() => chooseFirst(idOf(version))}
              onRestore={() => attempt(() => restore(version))}
            />
          ))}
        </ul>
        <Buttons>
          <Button
            icon="plus"
            disabled={!versions || isBlank(study.value)}
            onClick={() => attempt(() => keepVersion(openId.value, study.value, "asked"))}
          >
            {t.keep}
          </Button>
          {status}
        </Buttons>
      </Section>
      {versions !== undefined && first && (
        <Section title={t.compare}>
          <Select label="A" value={first.id} options={options} onChange={chooseFirst} />
          <Select label="B" value={second.id} options={options} onChange={chooseSecond} />
          <Comparison studies={[first.study, second.study]} />
        </Section>
      )}
    </Dialog>
  );
}
