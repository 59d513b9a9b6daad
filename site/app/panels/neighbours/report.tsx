/** The report's section on the neighbours: the one table, and the spot that is picked. */
import { type Point, place, Result, Section, turbines, useCalc, Whereabouts } from "../../kit";
import type { NearbyPlace, NeighboursResult } from "../../python/declared";
import { VIEWS_FROM_A_HOUSE, view } from "../../shell/navigation";
import { useWireline } from "../visibility/view-from";
import { Spot } from "./spot";
import { NeighboursTable, pointOf, Verdict } from "./table";
import { words } from "./words";

function Contents({ result }: { result: NeighboursResult }) {
  return (
    <>
      <Verdict result={result} />
      {result.places.length > 0 && <NeighboursTable result={result} />}
    </>
  );
}

function Here({ point, listed }: { point: Point; listed?: NearbyPlace }) {
  return (
    <Section title={listed?.name ?? words.here}>
      <Whereabouts point={point} />
      <Spot point={point} wireline={useWireline(point)} listed={listed} />
    </Section>
  );
}

export default function NeighboursReport() {
  const enabled = turbines.value.length > 0;
  const table = useCalc("neighbours.table", { enabled });
  if (!enabled) return null;
  // A place picked for its wind, in another step, is no one's house.
  const point = VIEWS_FROM_A_HOUSE.includes(view.value) ? place.value : undefined;
  // The summary says that no dwelling was checked.
  if (!point && table.current?.places.length === 0 && !table.current.failing_zones.length) return null;
  const listed = table.current?.places.find((one) => pointOf(one).join() === point?.join());
  return (
    <Section title={words.neighbours} method="visibility#table">
      <Result of={table}>{(result) => <Contents result={result} />}</Result>
      {point && <Here point={point} listed={listed} />}
    </Section>
  );
}
