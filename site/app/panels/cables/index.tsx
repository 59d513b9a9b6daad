/** The Grid step's first view: the cable tree, its substations and its way to the grid. */
import { useMemo } from "preact/hooks";
import {
  append,
  Button,
  Buttons,
  DrawButton,
  Fields,
  Fold,
  goTo,
  hasErrorAt,
  NeedsTurbines,
  Result,
  Section,
  Shapes,
  texts,
  turbines,
  useCalc,
  valueAt,
} from "../../kit";
import { layersWith, usesSurroundings } from "../../overlays/roles";
import { SurroundingsFold } from "../../overlays/surroundings";
import { SiteShapes, Tracks } from "../layout/drawing";
import { DesignControls } from "./design";
import {
  CableKey,
  cableShapes,
  substationShapes,
  UncheckedLines,
  useErrorMarks,
  useNumberedTurbines,
} from "./map";
import { changeNetwork, hasNetwork, NETWORK, type Place, storedSubstations, words } from "./network";
import { AtlasConnection, Bill, Headline, LineLoads } from "./results";
import { CablesFold, LinesFold } from "./tables";

const t = texts({
  title: ["Electrical network", "Red eléctrica"],
  connection: ["Substation and grid", "Subestación y red"],
  place: ["Place the substation", "Situar la subestación"],
  free: ["Let the design place it", "Que la sitúe el diseño"],
  gridLine: ["Draw a grid line", "Dibujar una línea de la red"],
  site: ["Zones and capacities", "Zonas y capacidades"],
  loads: ["Load on each line", "Carga de cada línea"],
  highVoltage: ["High-voltage line", "Línea de alta tensión"],
});

const HIGH_VOLTAGE = [...NETWORK, "high_voltage"];

function Connection() {
  const fixed = storedSubstations().length > 0 && !valueAt([...NETWORK, "move_substation"]);
  const place = (substation: Place) =>
    changeNetwork({ substation, more_substations: undefined, move_substation: undefined });
  return (
    <Section title={t.connection} method="cables#substations">
      <Buttons>
        <DrawButton kind="point" onDone={place}>
          {t.place}
        </DrawButton>
        {fixed && <Button onClick={() => changeNetwork({ move_substation: true })}>{t.free}</Button>}
        <DrawButton kind="line" onDone={(points) => append(["site", "grid_lines"], { points })}>
          {t.gridLine}
        </DrawButton>
        <Button kind="quiet" icon="next" onClick={() => goTo("layout")}>
          {t.site}
        </Button>
      </Buttons>
      <SurroundingsFold roles={["power_lines", "roads"]} />
    </Section>
  );
}

/** The tracks from the main roads, where the site or the atlas has any. Always mounted, to stay under the cables. */
function FarmTracks() {
  const atlasRoads = usesSurroundings() && layersWith(["roads"]).length > 0;
  const enabled = atlasRoads || valueAt(["site", "roads"]) !== undefined;
  const farm = useCalc("layout.farm", { enabled });
  return <Tracks tracks={farm.result?.tracks ?? []} faded={farm.stale} />;
}

export default function CablesPanel() {
  const cables = useCalc("cables.current", { enabled: hasNetwork() });
  const marks = useErrorMarks(cables);
  useNumberedTurbines(marks);
  const shown = cables.errors.length ? undefined : cables.result;
  const lines = useMemo(() => (shown ? cableShapes(shown) : []), [shown]);
  // While a design is under way, a substation that the visitor drags must stay under the pointer.
  const places = cables.stale && storedSubstations().length ? storedSubstations() : shown?.substations;
  const substations = useMemo(() => substationShapes(places ?? [], true), [JSON.stringify(places)]);
  if (!turbines.value.length) return <NeedsTurbines />;
  return (
    <>
      <SiteShapes />
      <FarmTracks />
      <Shapes shapes={lines} faded={cables.stale} />
      {shown ? <Shapes shapes={substations} /> : <UncheckedLines marks={marks} />}
      <Section title={t.title} method="cables#objective">
        <Result of={cables}>
          {(result) => (
            <>
              <Headline result={result} />
              <AtlasConnection result={result} />
              <CableKey result={result} />
            </>
          )}
        </Result>
        <DesignControls of={cables} />
        <Result of={cables} quiet>
          {(result) => (
            <>
              <Bill result={result} />
              <Fold title={t.loads}>
                <LineLoads result={result} />
              </Fold>
            </>
          )}
        </Result>
      </Section>
      <Connection />
      <Section title={words.settings} method="cables#prices">
        <Fields path={NETWORK} omit={["more_substations", "move_substation", "substation"]} />
        <Fold title={t.highVoltage} open={hasErrorAt(HIGH_VOLTAGE)}>
          <Fields path={HIGH_VOLTAGE} />
        </Fold>
        <CablesFold />
        <LinesFold more={["installation_factor"]} />
      </Section>
    </>
  );
}
