/** The warning that the browser may clear what it keeps. */
import { useState } from "preact/hooks";
import { Button } from "../kit/controls";
import { Hint } from "../kit/layout";
import { texts } from "../kit/texts";
import { askToPersist, persistent } from "../study/persistence";

const t = texts({
  risk: [
    "The browser may delete studies and kept areas: when its disk runs low or, in Safari, after seven days without a visit. Save what matters as a file.",
    "El navegador puede borrar los estudios y las áreas guardadas: si le falta espacio o, en Safari, tras siete días sin visitar el atlas. Guarde en un archivo lo que le importe.",
  ],
  ask: ["Ask the browser to keep them", "Pedir al navegador que los conserve"],
  declined: [
    "The browser declined. It may agree once the atlas is installed or on the home screen; save your studies as files first, since an installed atlas may start empty.",
    "El navegador no ha aceptado. Puede hacerlo si instala el atlas o lo añade a la pantalla de inicio; guarde antes sus estudios en archivos, porque un atlas instalado puede empezar vacío.",
  ],
});

export function PersistenceNote() {
  const [asked, setAsked] = useState(false);
  if (persistent.value !== false) return null;
  return (
    <>
      <Hint>{t.risk}</Hint>
      <div aria-live="polite">
        {asked ? (
          <Hint>{t.declined}</Hint>
        ) : (
          <Button onClick={() => askToPersist().then(() => setAsked(true))}>{t.ask}</Button>
        )}
      </div>
    </>
  );
}
