/** The switches for what a step takes from the atlas: layers, rules, and single built turbines. */
import { useContext, useEffect } from "preact/hooks";
import { catalog } from "../atlas/catalog";
import type { Localised } from "../atlas/types";
import { Button, Buttons, Checkbox } from "../kit/controls";
import { Fold, Hint, InReport } from "../kit/layout";
import { usePages } from "../kit/table";
import { localised, texts } from "../kit/texts";
import { useCalc } from "../python/hooks";
import { describe } from "./marks";
import { layersWith, type Role, setSurroundings, setUsed, turnedOff, usesSurroundings } from "./roles";
import { overlays, suggested, titleOf } from "./state";
import { Swatch } from "./swatch";

const t = texts({
  title: ["Taken from the atlas", "Datos tomados del atlas"],
  use: ["Use the atlas's surroundings", "Usar el entorno del atlas"],
  rules: ["Rules on where a turbine may stand", "Restricciones a la posición de los aerogeneradores"],
  alsoRule: [", and a distance to keep", " y distancia de protección"],
  nearby: ["Built turbines near the farm", "Aerogeneradores construidos cerca del parque"],
  restore: [
    (count: number) => `Bring back those left out (${count})`,
    (count: number) => `Recuperar los excluidos (${count})`,
  ],
});

const ROLES = texts({
  dwellings: ["noise receivers", "receptores de ruido"],
  roads: ["access for tracks", "acceso de los viales"],
  power_lines: ["grid connection", "conexión a la red"],
  turbines: ["wakes and noise", "estelas y ruido"],
});

const OWN_RULES = texts({
  max_slope_pct: ["Steep slopes", "Pendientes fuertes"],
  max_elevation_m: ["High ground", "Gran altitud"],
  sea: ["Sea", "Mar"],
});

interface Switch {
  id: string;
  title: string;
}

function rulesOfAtlas(): Switch[] {
  const exclusions = catalog.exclusions as { id: string; title: Localised; enabled: boolean }[];
  const thresholds = (catalog as { potential?: { thresholds: object } }).potential?.thresholds ?? {};
  return [
    ...exclusions.filter(({ enabled }) => enabled).map(({ id, title }) => ({ id, title: localised(title) })),
    ...Object.entries(OWN_RULES)
      .filter(([id]) => id === "sea" || id in thresholds)
      .map(([id, title]) => ({ id, title })),
  ];
}

function LayerSwitch({ id, title, use }: Switch & { use?: string }) {
  const overlay = overlays.find((one) => one.id === id);
  const label = (
    <>
      {overlay && <Swatch {...overlay} />} {overlay ? titleOf(overlay) : title}
      {use && `: ${use}${rulesOfAtlas().some((rule) => rule.id === id) ? t.alsoRule : ""}`}
    </>
  );
  return <Checkbox label={label} checked={!turnedOff().includes(id)} onChange={(on) => setUsed([id], on)} />;
}

function BuiltTurbines() {
  const { result } = useCalc("surroundings.farm");
  const { shown, more } = usePages(result?.neighbours.filter(({ atlas_id }) => atlas_id) ?? []);
  if (!shown.length) return null;
  return (
    <Fold title={t.nearby}>
      {shown.map((one) => (
        <Checkbox
          key={one.atlas_id}
          label={describe(one)}
          checked={!turnedOff().includes(one.atlas_id ?? "")}
          onChange={(on) => setUsed([one.atlas_id ?? ""], on)}
        />
      ))}
      {more}
    </Fold>
  );
}

/** Also shows the layers on the map while the step is open. With `rules` it lists the siting rules too. */
export function SurroundingsFold({ roles, rules }: { roles: readonly Role[]; rules?: boolean }) {
  const inReport = useContext(InReport);
  const layers = layersWith(roles);
  const listed = rules ? rulesOfAtlas().filter(({ id }) => !layers.some((layer) => layer.id === id)) : [];
  const [isOn, off] = [usesSurroundings(), turnedOff()];
  const active = [...layers, ...listed].map(({ id }) => id).filter((id) => isOn && !off.includes(id));
  useEffect(() => {
    if (inReport) return;
    suggested.value = active;
    return () => {
      if (suggested.peek() === active) suggested.value = [];
    };
  }, [active.join()]);
  if (inReport || !(layers.length || rules)) return null;
  const leftOut = off.filter((feature) => layers.some(({ id }) => feature.startsWith(`${id}@`)));
  return (
    <Fold title={t.title}>
      <Checkbox label={t.use} checked={isOn} onChange={setSurroundings} />
      {isOn && (
        <>
          {layers.map(({ id, title, role }) => (
            <LayerSwitch key={id} id={id} title={localised(title)} use={role ? ROLES[role] : undefined} />
          ))}
          {layers.some(({ role }) => role === "turbines") && <BuiltTurbines />}
          {leftOut.length > 0 && (
            <Buttons>
              <Button icon="undo" onClick={() => setUsed(leftOut, true)}>
                {t.restore(leftOut.length)}
              </Button>
            </Buttons>
          )}
          {listed.length > 0 && <Hint>{t.rules}</Hint>}
          {listed.map((rule) => (
            <LayerSwitch key={rule.id} {...rule} />
          ))}
        </>
      )}
    </Fold>
  );
}
