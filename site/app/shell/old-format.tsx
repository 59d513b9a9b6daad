/** The offer to move a study of format 1 to format 2, with its figures before and after. */
import { Button, Buttons, Dialog } from "../kit/controls";
import { energy, percent, quantity, shortMoney } from "../kit/format";
import { Hint } from "../kit/layout";
import { Result } from "../kit/result";
import { Table } from "../kit/table";
import { texts } from "../kit/texts";
import type { FormatChange } from "../python/declared";
import { useCalc } from "../python/hooks";
import { LATEST_FORMAT } from "../study/fresh";
import { edit } from "../study/store";
import { announce } from "./toasts";

const t = texts({
  title: ["Move this study to format 2", "Pasar este estudio al formato 2"],
  why: [
    "Format 1 takes its defaults from the Canary Islands' regulations of 2016. Format 2 uses the industry's wake model, the site's own air density, one table of losses and recent costs. Every value that the study states is kept. In the Canary Islands, the official figures stay beside the new ones.",
    "El formato 1 toma sus valores por defecto de la normativa canaria de 2016. El formato 2 usa el modelo de estelas habitual en el sector, la densidad del aire del lugar, una sola tabla de pérdidas y costes recientes. Se conservan todos los valores que el estudio indica. En Canarias, las cifras oficiales siguen junto a las nuevas.",
  ],
  changes: ["What would change", "Qué cambiaría"],
  figure: ["Figure", "Cifra"],
  before: ["Format 1", "Formato 1"],
  after: ["Format 2", "Formato 2"],
  none: ["The study has no figures yet.", "El estudio aún no tiene cifras."],
  move: ["Move to format 2", "Pasar al formato 2"],
  keep: ["Keep format 1", "Mantener el formato 1"],
  moved: [
    "The study now has format 2. Undo takes it back.",
    "El estudio ya tiene el formato 2. Puede deshacerlo.",
  ],
});

function figureText(value: number | null, unit: FormatChange["unit"]): string {
  if (unit === "currency") return shortMoney(value);
  if (unit === "kWh") return energy(value);
  return unit === "%" ? percent(value) : quantity(value, unit, 1);
}

const column = (key: "before" | "after") => ({
  title: t[key],
  value: (row: FormatChange) => row[key],
  show: (row: FormatChange) => figureText(row[key], row.unit),
});

const COLUMNS = [
  { title: t.figure, value: (row: FormatChange) => row.label },
  column("before"),
  column("after"),
];

export function OldFormatDialog({ onClose }: { onClose(): void }) {
  const comparison = useCalc("migration.compare");
  const move = () => {
    edit(["format_version"], LATEST_FORMAT);
    announce(t.moved);
    onClose();
  };
  return (
    <Dialog title={t.title} onClose={onClose}>
      <p>{t.why}</p>
      <Result of={comparison}>
        {({ figures }) =>
          figures.length ? (
            <Table title={t.changes} rows={figures} columns={COLUMNS} />
          ) : (
            <Hint>{t.none}</Hint>
          )
        }
      </Result>
      <Buttons>
        <Button kind="primary" onClick={move}>
          {t.move}
        </Button>
        <Button onClick={onClose}>{t.keep}</Button>
      </Buttons>
    </Dialog>
  );
}
