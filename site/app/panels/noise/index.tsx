/** Noise: will the neighbours hear the farm, and is it allowed? */
import { useState } from "preact/hooks";
import {
  Assumptions,
  Button,
  Buttons,
  COLOURS,
  download,
  dragged,
  Fields,
  Fold,
  fileName,
  format,
  Hint,
  hasErrorAt,
  NeedsTurbines,
  Result,
  Section,
  Segments,
  texts,
  toDegrees,
  turbines,
  useCalc,
  useTurbineShapes,
} from "../../kit";
import { SurroundingsFold } from "../../overlays/surroundings";
import type { NoiseMapResult, ReceptorLevel } from "../../python/declared";
import { LimitsBySpeed } from "./by-speed";
import { Levels, type Picture, Receptors } from "./drawing";
import { AddPlaces, DwellingChoices, GeneralLimit, PlaceSettings, PlaceTables, SoundPowers } from "./inputs";
import { QuietModes } from "./modes";
import { isEstimated, pathOf, receptorAt, receptorsOf, worstOf } from "./receptors";
import { ContourAreas, Detail, Places, Verdict } from "./results";
import { CONDITION_KEYS, METHOD_NAMES, words } from "./words";

const t = texts({
  limits: ["Limits", "Límites"],
  map: ["Noise map", "Mapa de ruido"],
  detail: [
    (name: string) => `Octaves and turbines at ${name}`,
    (name: string) => `Octavas y aerogeneradores en ${name}`,
  ],
  shows: ["The map shows", "El mapa muestra"],
  contours: ["Contours (GeoJSON)", "Isófonas (GeoJSON)"],
  contoursFile: ["noise contours", "isófonas"],
  outsideZones: [
    (limit: string) => `Outside the zones, the excess is over ${limit}.`,
    (limit: string) => `Fuera de las zonas, el exceso es sobre ${limit}.`,
  ],
});

/** A coarser map keeps up with a drag. */
const CELLS_WHILE_DRAGGING = 110;

function downloadContours(map: NoiseMapResult, estimated: boolean): void {
  const degrees = (point: number[]) => toDegrees(point).map((value) => Number(value.toFixed(7)));
  const features = map.contours.map(({ level_dba, lines }) => ({
    type: "Feature",
    properties: { level_dba, sound_power: estimated ? "estimated" : "stated" },
    geometry: { type: "MultiLineString", coordinates: lines.map((line) => line.map(degrees)) },
  }));
  const text = JSON.stringify({ type: "FeatureCollection", features });
  download(fileName(t.contoursFile, "geojson"), text, "application/geo+json");
}

/** Marks the turbines that contribute most at a place with their shares. */
function useContributors(receptor: ReceptorLevel | undefined): void {
  useTurbineShapes(
    ({ code }) => {
      const share = receptor?.contributors.find((one) => one.code === code)?.share_pct;
      return share === undefined ? undefined : { colour: COLOURS.orange, label: format.percent(share, 0) };
    },
    [receptor],
  );
}

function PictureChoice({
  map,
  picture,
  onChange,
}: {
  map: NoiseMapResult;
  picture: Picture;
  onChange(picture: Picture): void;
}) {
  const options = [
    ["level", words.soundLevel],
    ["excess", words.excess],
  ] as const;
  return (
    <>
      <Segments<Picture> label={t.shows} value={picture} options={options} onChange={onChange} />
      {picture === "excess" && map.open_limit_dba !== null && (
        <Hint>{t.outsideZones(format.quantity(map.open_limit_dba, "dB(A)", 1))}</Hint>
      )}
    </>
  );
}

function NoisePanel() {
  const noise = useCalc("noise");
  const args = dragged.value ? { cells: CELLS_WHILE_DRAGGING } : {};
  const map = useCalc("noise.map", { args });
  const [picture, setPicture] = useState<Picture>("level");
  const [selected, select] = useState<string>();
  const picked = receptorAt(noise.result, selected);
  const path = selected === undefined ? undefined : pathOf(selected);
  const estimated = isEstimated(noise.result);
  useContributors(picked);
  const hasPlaces = !noise.result || receptorsOf(noise.result).length > 0;
  return (
    <>
      <Section title={words.noise} method="noise">
        {!hasPlaces && (
          <Result of={map} quiet>
            {(result) => <ContourAreas map={result} />}
          </Result>
        )}
        <Result of={noise}>{(result) => <Verdict noise={result} />}</Result>
        <AddPlaces primary={!hasPlaces} />
        <Assumptions of="noise" />
        {map.result?.excess && <PictureChoice map={map.result} picture={picture} onChange={setPicture} />}
      </Section>
      <QuietModes complies={noise.result?.complies ?? true} />
      <Section title={t.limits} method="noise#limits">
        <GeneralLimit />
        <Result of={noise} quiet>
          {(result) => {
            const receptor = picked ?? worstOf(result);
            return (
              receptor && (
                <>
                  <Places noise={result} selected={selected} onSelect={select} />
                  <Fold title={t.detail(receptor.name)} open={picked !== undefined}>
                    <Detail noise={result} receptor={receptor} />
                  </Fold>
                </>
              )
            );
          }}
        </Result>
        {picked?.atlas_id && <DwellingChoices receptor={picked} />}
        {picked && path && (
          <PlaceSettings key={selected} path={path} name={picked.name} onRemove={() => select(undefined)} />
        )}
        <PlaceTables />
        <LimitsBySpeed />
        <SurroundingsFold roles={["dwellings", "turbines"]} />
      </Section>
      <Section title={t.map} method="noise#map">
        <Result of={map} quiet={noise.errors.length > 0}>
          {(result) => (
            <>
              {hasPlaces && <ContourAreas map={result} />}
              <Buttons>
                <Button
                  icon="download"
                  disabled={map.stale}
                  onClick={() => downloadContours(result, estimated)}
                >
                  {t.contours}
                </Button>
              </Buttons>
            </>
          )}
        </Result>
        <Hint>{words.scope}</Hint>
      </Section>
      <Section title={words.soundPower} method="noise#sound-power">
        <SoundPowers sources={noise.result?.sources} />
        <Fold title={words.conditions} open={CONDITION_KEYS.some((key) => hasErrorAt(["noise", key]))}>
          <Fields
            path={["noise"]}
            keys={CONDITION_KEYS}
            names={{ method: METHOD_NAMES }}
            placeholders={{ margin_db: noise.result?.margin_db }}
          />
        </Fold>
      </Section>
      {map.result && (
        <Levels map={map.result} picture={picture} estimated={estimated} faded={map.stale && !map.busy} />
      )}
      <Receptors
        noise={noise.errors.length ? undefined : noise.result}
        selected={selected}
        onSelect={select}
      />
    </>
  );
}

export default function NoiseStep() {
  return turbines.value.length ? <NoisePanel /> : <NeedsTurbines />;
}
