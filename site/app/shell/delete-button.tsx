/** A button that asks before it deletes what undo cannot bring back. */
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Button } from "../kit/controls";
import { texts } from "../kit/texts";

const t = texts({
  confirm: ["Delete for good", "Borrar definitivamente"],
  cancel: ["Keep", "Conservar"],
});

/** `children` are other buttons, which make room while it asks. */
export function DeleteButton(props: { label: string; onDelete(): void; children?: ComponentChildren }) {
  const [asking, setAsking] = useState(false);
  return (
    <>
      {!asking && props.children}
      <Button
        kind="quiet"
        icon={asking ? undefined : "trash"}
        label={asking ? undefined : props.label}
        onClick={() => setAsking(!asking)}
      >
        {asking && t.cancel}
      </Button>
      {asking && <Button onClick={props.onDelete}>{t.confirm}</Button>}
    </>
  );
}
