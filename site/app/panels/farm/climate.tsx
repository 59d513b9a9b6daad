/** Where the farm's wind comes from: the atlas, or a climate of the study's own. */
import { Button, Buttons, edit, Fields, Hint, OpenFile, texts, type Upload, valueAt } from "../../kit";
import type { Study } from "../../python/declared";
import { withFiles } from "../../study/named-files";

const t = texts({
  atlas: [
    "Each turbine takes the wind of its cell in the atlas.",
    "Cada aerogenerador toma el viento de su celda del atlas.",
  ],
  own: [
    "The study has its own climate, the same at every turbine. The atlas's wind is not used.",
    "El estudio tiene su propio clima, igual en todos los aerogeneradores. No se usa el viento del atlas.",
  ],
  rose: [
    "Speeds are the atlas's, and directions follow the study's own wind rose.",
    "Las velocidades son las del atlas, y las direcciones siguen la rosa de los vientos del estudio.",
  ],
  replace: [
    "A .tab or .lib file can take its place, or give only the directions.",
    "Un archivo .tab o .lib puede sustituirlo, o aportar solo las direcciones.",
  ],
  load: ["Load a climate", "Cargar un clima"],
  loadRose: ["Load a wind rose", "Cargar una rosa"],
  drop: ["Use the atlas", "Usar el atlas"],
});

function source(): "atlas" | "rose" | "own" {
  const climate = valueAt<Record<string, unknown>>(["climate"]);
  if (!climate) return "atlas";
  return climate.use === "rose" || Object.keys(climate).join() === "frequency" ? "rose" : "own";
}

export const climateText = (): string => t[source()];

async function load({ name, data }: Upload, use: "climate" | "rose"): Promise<void> {
  // A profile typed beside the last climate, or beside the name of this very file, still holds.
  const { roughness_m, shear_exponent } = valueAt<Record<string, number>>(["climate"]) ?? {};
  const named: Study = { climate: { file: name, use, roughness_m, shear_exponent } };
  edit(["climate"], (await withFiles(named, { [name]: data })).study.climate);
}

export function Climate() {
  const from = source();
  return (
    <>
      <Hint>
        {t[from]} {from === "atlas" && t.replace}
      </Hint>
      {from === "own" && <Fields path={["climate"]} keys={["height_m", "roughness_m", "shear_exponent"]} />}
      <Buttons>
        <OpenFile onOpen={(file) => load(file, "climate")}>{t.load}</OpenFile>
        <OpenFile onOpen={(file) => load(file, "rose")}>{t.loadRose}</OpenFile>
        {from !== "atlas" && (
          <Button kind="quiet" onClick={() => edit(["climate"], undefined)}>
            {t.drop}
          </Button>
        )}
      </Buttons>
    </>
  );
}
