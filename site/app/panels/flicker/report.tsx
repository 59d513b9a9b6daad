/** The report's section on shadow flicker. */
import {
  boundsOf,
  corners,
  Hint,
  Inputs,
  ReportMap,
  Result,
  Section,
  SideBySide,
  turbines,
  useCalc,
} from "../../kit";
import type { FlickerMapResult, FlickerResult, ReceiverFlicker } from "../../python/declared";
import { Calendar } from "./calendar";
import { Hours, Receivers } from "./drawing";
import { keyOf, Places, Verdict, worstFirst } from "./results";
import { Stops } from "./stops";
import { LIMIT_KEYS, MORE_KEYS, words } from "./words";

const MAX_CALENDARS = 2;

/** The land over the limit, and the places that are shaded. */
const placesOf = ({ limit_lines, grid }: FlickerMapResult, shaded: ReceiverFlicker[]) =>
  limit_lines.length ? [...limit_lines.flat(), ...shaded.map(({ X, Y }) => [X, Y])] : corners(boundsOf(grid));

function Contents({ flicker }: { flicker: FlickerResult }) {
  const map = useCalc("flicker.map");
  const shaded = worstFirst(flicker.receivers.filter((place) => place.hours_without_stops > 0));
  return (
    <>
      <Verdict flicker={flicker} />
      <Places flicker={flicker} />
      <Stops complies={flicker.complies} />
      <Result of={map}>
        {(result) => (
          <ReportMap title={words.flicker} fit={placesOf(result, shaded)}>
            <Hours map={result} />
            <Receivers flicker={flicker} />
          </ReportMap>
        )}
      </Result>
      <SideBySide>
        {shaded.slice(0, MAX_CALENDARS).map((place) => (
          <Calendar key={keyOf(flicker, place)} spot={place} isListed />
        ))}
      </SideBySide>
      <Inputs
        path={["flicker"]}
        keys={[...LIMIT_KEYS, ...MORE_KEYS, "utc_offset_h"]}
        placeholders={{ sunshine_pct: flicker.sunshine_pct, max_distance_m: flicker.max_distance_m }}
      />
      <Hint>{words.scope}</Hint>
    </>
  );
}

export default function FlickerReport() {
  const enabled = turbines.value.length > 0;
  const flicker = useCalc("flicker", { enabled });
  if (!enabled) return null;
  return (
    <Section title={words.flicker} method="flicker">
      <Result of={flicker}>{(result) => <Contents flicker={result} />}</Result>
    </Section>
  );
}
