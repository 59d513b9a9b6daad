/** Buttons that take a file or pasted text, and show what was wrong with it. */

import type { ComponentChildren } from "preact";
import { useRef, useState } from "preact/hooks";
import { problemsOf } from "../python/client";
import type { Problem } from "../python/declared";
import { useCalc } from "../python/hooks";
import { newTurbine } from "../study/turbines";
import { Button, Buttons, Dialog } from "./controls";
import { type Choices, type Upload, uploadOf, uploadOfAll } from "./files";
import { ImportPreview } from "./import-preview";
import { Hint } from "./layout";
import { ProblemList, Result, Waiting } from "./result";
import { texts } from "./texts";

const t = texts({
  paste: ["Paste", "Pegar"],
  pasted: ["Pasted text", "Texto pegado"],
  use: ["Use this text", "Usar este texto"],
  check: ["Check how it was read", "Compruebe cómo se ha leído"],
  add: ["Add to the study", "Añadir al estudio"],
  cancel: ["Cancel", "Cancelar"],
  working: ["One moment…", "Un momento…"],
});

/** Runs something that may fail, and keeps what to show while it runs and after. */
export function useAttempt(text = t.working) {
  const [state, setState] = useState<{ busy?: boolean; errors?: Problem[] }>({});
  async function attempt(work: () => unknown): Promise<boolean> {
    setState({ busy: true });
    try {
      await work();
      setState({});
      return true;
    } catch (error) {
      setState({ errors: problemsOf(error) });
      return false;
    }
  }
  const status = state.busy ? (
    <Waiting text={text} />
  ) : (
    <ProblemList problems={state.errors ?? []} tone="error" />
  );
  return { attempt, status };
}

interface OpenProps {
  children: ComponentChildren;
  /** Whatever it throws is shown beside the button. Pass the whole of `file` on: it holds the choices. */
  onOpen(file: Upload): unknown;
  /** What the file holds. With it, the visitor first sees how its columns are read, and may change that. */
  preview?: "turbines" | "receivers" | "shapes";
}

function PreviewDialog({
  file,
  preview,
  onOpen,
  onClose,
}: Required<Omit<OpenProps, "children">> & { file: Upload; onClose(): void }) {
  const [choices, setChoices] = useState<Choices>({});
  const { attempt, status } = useAttempt();
  const chosen = { ...file, ...choices };
  const args = { ...chosen, ...(preview === "turbines" && newTurbine.value), subject: preview };
  const read = useCalc("files.preview", { args });
  const take = async () => {
    if (await attempt(() => onOpen(chosen))) onClose();
  };
  return (
    <Dialog wide title={t.check} onClose={onClose}>
      <Result of={read}>
        {(found) => (
          <>
            <ImportPreview name={file.name} found={found} choices={choices} onChange={setChoices} />
            <ProblemList problems={found.errors} tone="error" />
          </>
        )}
      </Result>
      {status}
      <Buttons>
        <Button kind="primary" icon="check" disabled={read.current?.errors.length !== 0} onClick={take}>
          {t.add}
        </Button>
        <Button kind="quiet" onClick={onClose}>
          {t.cancel}
        </Button>
      </Buttons>
    </Dialog>
  );
}

/** Hands a file on, through the preview where there is one. */
function usePreview({ preview, onOpen }: Omit<OpenProps, "children">) {
  const [file, setFile] = useState<Upload>();
  const dialog = preview && file && (
    <PreviewDialog file={file} preview={preview} onOpen={onOpen} onClose={() => setFile(undefined)} />
  );
  return { open: preview ? setFile : onOpen, dialog };
}

/** Takes any kind of file, since iOS greys out those whose ending it does not know, and several together. */
export function OpenFile({ children, ...props }: OpenProps) {
  const input = useRef<HTMLInputElement>(null);
  const { attempt, status } = useAttempt();
  const { open, dialog } = usePreview(props);
  const take = async (element: HTMLInputElement) => {
    const files = [...(element.files ?? [])];
    if (files.length) await attempt(async () => open(await uploadOfAll(files)));
    element.value = "";
  };
  return (
    <>
      <Button icon="open" onClick={() => input.current?.click()}>
        {children}
      </Button>
      <input ref={input} type="file" hidden multiple onChange={(event) => take(event.currentTarget)} />
      {status}
      {dialog}
    </>
  );
}

interface PasteProps extends Partial<OpenProps> {
  onOpen: OpenProps["onOpen"];
  title: string;
  /** Which columns the text should have. */
  hint: string;
  example?: string;
}

function PasteDialog({ title, hint, example, onOpen, onClose }: PasteProps & { onClose(): void }) {
  const [text, setText] = useState("");
  const { attempt, status } = useAttempt();
  const take = async () => {
    if (await attempt(async () => onOpen(await uploadOf(new Blob([text]), t.pasted)))) onClose();
  };
  return (
    <Dialog title={title} onClose={onClose}>
      <Hint>{hint}</Hint>
      <textarea
        data-first
        rows={9}
        aria-label={t.pasted}
        placeholder={example}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      {status}
      <Buttons>
        <Button kind="primary" disabled={!text.trim()} onClick={take}>
          {t.use}
        </Button>
      </Buttons>
    </Dialog>
  );
}

export function PasteText(props: PasteProps) {
  const [open, setOpen] = useState(false);
  const { open: onOpen, dialog } = usePreview(props);
  return (
    <>
      <Button icon="paste" onClick={() => setOpen(true)}>
        {props.children ?? t.paste}
      </Button>
      {open && <PasteDialog {...props} onOpen={onOpen} onClose={() => setOpen(false)} />}
      {dialog}
    </>
  );
}
