/** The map's "Keep offline" button. Its dialog is loaded when it is first opened. */

import { Button, Dialog } from "../kit/controls";
import { Lazy } from "../kit/lazy";
import { texts } from "../kit/texts";
import { dialogOpen } from "./dialog-state";

const t = texts({ title: ["Keep offline", "Usar sin conexión"] });

const show = (open: boolean) => () => {
  dialogOpen.value = open;
};

export function OfflineButton() {
  return (
    <>
      <Button icon="offline" kind="quiet" label={t.title} onClick={show(true)} />
      {dialogOpen.value && (
        <Dialog title={t.title} onClose={show(false)}>
          <Lazy name="offline" load={async () => (await import("./panel")).OfflinePanel} />
        </Dialog>
      )}
    </>
  );
}
