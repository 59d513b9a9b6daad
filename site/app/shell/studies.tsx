/** The dialog for naming, saving, sharing and switching studies. */

import { useState } from "preact/hooks";
import { Button, Buttons, Dialog } from "../kit/controls";
import { date } from "../kit/format";
import { TextInput } from "../kit/inputs";
import { Fold, Hint, Note, Section } from "../kit/layout";
import { OpenFile, useAttempt } from "../kit/open";
import { texts } from "../kit/texts";
import { FRESH_STUDY } from "../study/fresh";
import { addStudy, deleteKept, type Kept, keptStudies, openId, openKept } from "../study/library";
import { edit, study } from "../study/store";
import { DeleteButton } from "./delete-button";
import { OtherFormats } from "./other-formats";
import { PersistenceNote } from "./persistence-note";
import { shareLink } from "./share";
import { openStudyFile, saveStudyFile, showOpenStudy } from "./study-files";
import { studyTitle, turbineCountText } from "./study-title";
import { Versions } from "./versions";

const t = texts({
  title: ["Studies", "Estudios"],
  name: ["Name of this study", "Nombre de este estudio"],
  save: ["Save as a file", "Guardar en un archivo"],
  share: ["Copy a link", "Copiar un enlace"],
  others: ["Download for another program", "Descargar para otro programa"],
  link: ["Link to this study", "Enlace a este estudio"],
  copied: [
    "Copied. The link holds the study as it is now.",
    "Copiado. El enlace contiene el estudio tal como está ahora.",
  ],
  duplicate: ["Duplicate", "Duplicar"],
  copyOf: [(name: string) => `${name} (copy)`, (name: string) => `${name} (copia)`],

  kept: ["In this browser", "En este navegador"],
  where: [
    "Studies are kept only in this browser, as you work.",
    "Los estudios se conservan solo en este navegador, mientras trabaja.",
  ],
  fresh: ["New study", "Nuevo estudio"],
  open: ["Open a file", "Abrir un archivo"],
  versions: ["Versions and comparison", "Versiones y comparación"],
  remove: [(name: string) => `Delete ${name}`, (name: string) => `Borrar ${name}`],
});

function KeptStudy({ kept, onOpen }: { kept: Kept; onOpen(): void }) {
  const title = studyTitle(kept.study);
  const open = () => {
    openKept(kept);
    showOpenStudy();
    onOpen();
  };
  return (
    <li>
      <button type="button" class="choice" aria-current={kept.id === openId.value} onClick={open}>
        <b>{title}</b>
        <span class="hint">{`${turbineCountText(kept.study)} · ${date(kept.saved)}`}</span>
      </button>
      <DeleteButton label={t.remove(title)} onDelete={() => deleteKept(kept.id)} />
    </li>
  );
}

function ThisStudy({ onVersions }: { onVersions(): void }) {
  const { attempt, status } = useAttempt();
  const [shared, setShared] = useState<{ link: string; copied: boolean; of: unknown }>();
  const share = async () => {
    const link = await shareLink();
    // The clipboard needs https and the visitor's leave; the link shows in any case.
    const copied = await navigator.clipboard?.writeText(link).then(
      () => true,
      () => false,
    );
    setShared({ link, copied, of: study.value });
  };
  return (
    <>
      <TextInput
        label={t.name}
        value={study.value.name}
        placeholder={studyTitle({})}
        onChange={(name) => edit(["name"], name)}
      />
      <Buttons>
        <Button icon="download" onClick={() => attempt(saveStudyFile)}>
          {t.save}
        </Button>
        <Button icon="link" onClick={() => attempt(share)}>
          {t.share}
        </Button>
        <Button
          icon="copy"
          onClick={() => addStudy({ ...study.value, name: t.copyOf(studyTitle(study.value)) })}
        >
          {t.duplicate}
        </Button>
        <Button icon="undo" onClick={onVersions}>
          {t.versions}
        </Button>
        {status}
      </Buttons>

      {shared?.of === study.value && (
        <div class="stack" role="status">
          <div class="input">
            <input
              type="text"
              readOnly
              aria-label={t.link}
              value={shared.link}
              onFocus={(event) => event.currentTarget.select()}
            />
          </div>
          {shared.copied && <Note tone="good">{t.copied}</Note>}
        </div>
      )}
      <Fold title={t.others}>
        <OtherFormats />
      </Fold>
    </>
  );
}

export function Studies({ onClose }: { onClose(): void }) {
  const [showsVersions, setShowsVersions] = useState(false);
  const startAfresh = () => {
    addStudy(FRESH_STUDY);
    showOpenStudy();
    onClose();
  };
  return (
    <Dialog title={t.title} onClose={onClose}>
      <ThisStudy onVersions={() => setShowsVersions(true)} />
      {showsVersions && <Versions onClose={() => setShowsVersions(false)} onRestored={onClose} />}
      <Section title={t.kept}>
        <Buttons>
          <Button icon="plus" onClick={startAfresh}>
            {t.fresh}
          </Button>
          <OpenFile onOpen={(file) => openStudyFile(file).then(onClose)}>{t.open}</OpenFile>
        </Buttons>
        <ul class="choices">
          {keptStudies().map((kept) => (
            <KeptStudy key={kept.id} kept={kept} onOpen={onClose} />
          ))}
        </ul>
        <Hint>{t.where}</Hint>
        {keptStudies().length > 0 && <PersistenceNote />}
      </Section>
    </Dialog>
  );
}
