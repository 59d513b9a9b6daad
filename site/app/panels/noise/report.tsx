/** The report's section on noise. */
import { corners, Hint, Inputs, ReportMap, Result, Section, turbines, useCalc, valueAt } from "../../kit";
import { Levels, Listeners, type Picture } from "./drawing";
import { usePresets } from "./inputs";
import { Footprint, OctaveTable, Places, SourceTable, Verdict } from "./results";
import { everyone, isEstimated, NOISE_SECTIONS, type Noise, type NoiseMap } from "./types";
import { CONDITION_KEYS, words } from "./words";

const LIMIT_KEYS = ["limit_dba", "night_limit_dba", "preset", "background_dba", "night_background_dba"];

function Maps({ noise, map }: { noise: Noise; map: NoiseMap }) {
  const { west, north, dx, dy, width, height } = map.grid;
  const audible = map.contours.find(({ level_dba }) => level_dba === 35)?.lines.flat();
  const fit = audible ?? corners([west, north - height * dy, west + width * dx, north]);
  const pictures: Picture[] = noise.complies ? ["level"] : ["level", "excess"];
  return (
    <>
      <Footprint map={map} />
      {pictures.map((picture) => (
        <ReportMap key={picture} title={picture === "level" ? words.soundLevel : words.excess} fit={fit}>
          <Levels map={map} picture={picture} estimated={isEstimated(noise)} />
          <Listeners noise={noise} />
        </ReportMap>
      ))}
    </>
  );
}

function Contents({ noise }: { noise: Noise }) {
  const map = useCalc<NoiseMap>("noise.map", { sections: NOISE_SECTIONS, args: {} });
  const { names } = usePresets();
  const hasPlaces = everyone(noise).length > 0;
  const stated = LIMIT_KEYS.filter((key) => valueAt(["noise", key]) !== undefined);
  return (
    <>
      <Verdict noise={noise} />
      {hasPlaces && <Places noise={noise} />}
      <Result of={map}>{(result) => <Maps noise={noise} map={result} />}</Result>
      {hasPlaces && <OctaveTable noise={noise} />}
      <SourceTable sources={noise.sources} />
      <Inputs path={["noise"]} keys={[...stated, ...CONDITION_KEYS]} names={{ preset: names }} />
      <Hint>{words.scope}</Hint>
    </>
  );
}

export default function NoiseReport() {
  const enabled = turbines.value.length > 0;
  const noise = useCalc<Noise>("noise", { sections: NOISE_SECTIONS, enabled });
  if (!enabled) return null;
  return (
    <Section title={words.noise} method="noise">
      <Result of={noise}>{(result) => <Contents noise={result} />}</Result>
    </Section>
  );
}
