import { goTo } from "../shell/navigation";
import { Button } from "./controls";
import { Empty } from "./layout";
import { texts } from "./texts";

const t = texts({
  text: [
    "This step works on a wind farm, and the study has no turbines yet.",
    "Este paso parte de un parque eólico, y el estudio aún no tiene aerogeneradores.",
  ],
  place: ["Place turbines", "Colocar aerogeneradores"],
});

/** What a step shows while the study has no turbines. */
export function NeedsTurbines({ text = t.text }: { text?: string }) {
  return (
    <Empty icon="turbine" text={text}>
      <Button kind="primary" onClick={() => goTo("farm")}>
        {t.place}
      </Button>
    </Empty>
  );
}
