/** The report's section on noise. */
import {
  boundsOf,
  corners,
  Hint,
  Inputs,
  ReportMap,
  Result,
  Section,
  turbines,
  useCalc,
  valueAt,
} from "../../kit";
import type { NoiseMapResult, NoiseResult } from "../../python/declared";
import { BY_SPEED_KEYS } from "./by-speed";
import { Levels, type Picture, Receptors } from "./drawing";
import { usePresets } from "./inputs";
import { QuietModes } from "./modes";
import { isEstimated, receptorsOf } from "./receptors";
import { ContourAreas, OctaveTable, Places, SourceTable, Verdict } from "./results";
import { CONDITION_KEYS, METHOD_NAMES, words } from "./words";

const LIMIT_KEYS = ["limit_dba", "night_limit_dba", "preset", "background_dba", "night_background_dba"];

function Maps({ noise, map }: { noise: NoiseResult; map: NoiseMapResult }) {
  const audible = map.contours.find(({ level_dba }) => level_dba === 35)?.lines.flat();
  const fit = audible ?? corners(boundsOf(map.grid));
  const pictures: Picture[] = noise.complies ? ["level"] : ["level", "excess"];
  return (
    <>
      <ContourAreas map={map} />
      {pictures.map((picture) => (
        <ReportMap key={picture} title={picture === "level" ? words.soundLevel : words.excess} fit={fit}>
          <Levels map={map} picture={picture} estimated={isEstimated(noise)} />
          <Receptors noise={noise} />
        </ReportMap>
      ))}
    </>
  );
}

function Contents({ noise }: { noise: NoiseResult }) {
  const map = useCalc("noise.map");
  const { names } = usePresets();
  const hasPlaces = receptorsOf(noise).length > 0;
  const stated = [...LIMIT_KEYS, ...BY_SPEED_KEYS].filter((key) => valueAt(["noise", key]) !== undefined);
  return (
    <>
      <Verdict noise={noise} />
      {hasPlaces && <Places noise={noise} />}
      <QuietModes complies={noise.complies} />
      <Result of={map}>{(result) => <Maps noise={noise} map={result} />}</Result>
      {hasPlaces && <OctaveTable noise={noise} />}
      <SourceTable sources={noise.sources} />
      <Inputs
        path={["noise"]}
        keys={[...stated, ...CONDITION_KEYS]}
        names={{ preset: names, method: METHOD_NAMES }}
        placeholders={{ method: noise.method, margin_db: noise.margin_db }}
      />
      <Hint>{words.scope}</Hint>
    </>
  );
}

export default function NoiseReport() {
  const enabled = turbines.value.length > 0;
  const noise = useCalc("noise", { enabled });
  if (!enabled) return null;
  return (
    <Section title={words.noise} method="noise">
      <Result of={noise}>{(result) => <Contents noise={result} />}</Result>
    </Section>
  );
}
