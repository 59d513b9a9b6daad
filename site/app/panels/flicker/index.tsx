/** Shadow flicker: when do the rotors' shadows fall on the neighbours, and is it allowed? */
import { useState } from "preact/hooks";
import {
  append,
  Buttons,
  COLOURS,
  DrawButton,
  dragged,
  EditTable,
  Fields,
  Figure,
  Figures,
  Fold,
  format,
  Hint,
  hasErrorAt,
  NeedsTurbines,
  type Point,
  Result,
  Section,
  Shapes,
  texts,
  turbines,
  useCalc,
  useMapClick,
  useTurbineShapes,
  valueAt,
} from "../../kit";
import { SurroundingsFold } from "../../overlays/surroundings";
import type { ReceiverFlicker } from "../../python/declared";
import { Calendar } from "./calendar";
import { Hours, Receivers, receiversPath } from "./drawing";
import { keyOf, Places, Verdict, worstFirst } from "./results";
import { Stops } from "./stops";
import { LIMIT_KEYS, MORE_KEYS, words } from "./words";

const t = texts({
  add: ["Add receivers", "Añadir receptores"],
  clickHomes: ["Click on each home.", "Pulse en cada vivienda."],
  when: ["When and where", "Cuándo y dónde"],
  clickAnywhere: [
    "Click anywhere on the map to see its calendar.",
    "Pulse en cualquier punto del mapa para ver su calendario.",
  ],
  spot: ["the marked spot", "el punto marcado"],
  area: [(hours: string) => `Area over ${hours} h`, (hours: string) => `Superficie con más de ${hours} h`],
  limits: ["Limits and sunshine", "Límites e insolación"],
  more: ["More settings", "Más ajustes"],
  receivers: ["Receivers", "Receptores"],
  shared: ["These are the receivers of the noise too.", "Son también los receptores del ruido."],
});

/** A coarser map keeps up with a drag. */
const CELLS_WHILE_DRAGGING = 90;

/** Marks the turbines that shade a place with their hours. */
function useContributors(place: ReceiverFlicker | undefined): void {
  useTurbineShapes(
    ({ code }) => {
      const hours = place?.contributors.find((one) => one.code === code)?.hours_per_year;
      return hours
        ? { colour: COLOURS.orange, label: `${code} · ${format.quantity(hours, "h", 0)}` }
        : undefined;
    },
    [place],
  );
}

function FlickerPanel() {
  const flicker = useCalc("flicker");
  const map = useCalc("flicker.map", { args: dragged.value ? { cells: CELLS_WHILE_DRAGGING } : {} });
  const [chosen, choose] = useState<string | Point>();
  const found = flicker.errors.length ? undefined : flicker.result;
  const picked = found?.receivers.find((place) => keyOf(found, place) === chosen);
  const point = typeof chosen === "object" ? chosen : undefined;
  const spot = point
    ? { name: t.spot, X: point[0], Y: point[1] }
    : (picked ?? worstFirst(found?.receivers ?? [])[0]);
  const path = receiversPath();
  const typed = valueAt<unknown[]>(path);
  const canEdit = typed === undefined || Array.isArray(typed);
  useMapClick((click) => {
    choose(click.point);
    return true;
  });
  useContributors(picked);
  const hasPlaces = found?.receivers.length !== 0;
  const area = (
    <Result of={map} quiet={flicker.errors.length > 0}>
      {({ limit_hours_per_year, area_over_limit_km2 }) => (
        <Figures>
          <Figure
            label={t.area(format.significant(limit_hours_per_year))}
            value={format.significant(area_over_limit_km2, 2)}
            unit="km²"
          />
        </Figures>
      )}
    </Result>
  );
  return (
    <>
      <Section title={words.flicker} method="flicker">
        {!hasPlaces && area}
        <Result of={flicker}>{(result) => <Verdict flicker={result} />}</Result>

        {canEdit && (
          <Buttons>
            <DrawButton
              kind="point"
              repeat
              primary={!hasPlaces}
              hint={t.clickHomes}
              onDone={([X, Y]) => append(path, { X, Y })}
            >
              {t.add}
            </DrawButton>
          </Buttons>
        )}
        <Hint>{words.scope}</Hint>
      </Section>
      <Stops complies={found?.complies ?? true} />
      <Section title={t.when} method="flicker#worst-case">
        {spot && found && <Calendar spot={spot} isListed={!point} />}
        {hasErrorAt(["flicker", "utc_offset_h"]) && <Fields path={["flicker"]} keys={["utc_offset_h"]} />}
        <Hint>{t.clickAnywhere}</Hint>
        <Result of={flicker} quiet>
          {(result) => <Places flicker={result} selected={picked} onSelect={choose} />}
        </Result>
        {hasPlaces && area}
      </Section>
      <Section title={t.limits} method="flicker#limits">
        <Fields path={["flicker"]} keys={LIMIT_KEYS} placeholders={{ sunshine_pct: found?.sunshine_pct }} />
        <Fold title={t.more} open={MORE_KEYS.some((key) => hasErrorAt(["flicker", key]))}>
          <Fields
            path={["flicker"]}
            keys={MORE_KEYS}
            placeholders={{ max_distance_m: found?.max_distance_m }}
          />
        </Fold>
        {typed?.length ? (
          <Fold title={t.receivers} open={hasErrorAt(path)}>
            {path[0] === "noise" && <Hint>{t.shared}</Hint>}
            <EditTable
              title={t.receivers}
              path={path}
              columns={["name", "X", "Y", ...(path[0] === "noise" ? [] : ["height_m"])]}
            />
          </Fold>
        ) : null}
        <SurroundingsFold roles={["dwellings", "turbines"]} />
      </Section>
      {map.result && <Hours map={map.result} faded={map.stale && !map.busy} />}
      <Receivers flicker={found} selected={picked} onSelect={choose} />
      {point && <Shapes shapes={[{ point, marker: "diamond", radius: 7, colour: COLOURS.orange }]} />}
    </>
  );
}

export default function FlickerView() {
  return turbines.value.length ? <FlickerPanel /> : <NeedsTurbines />;
}
