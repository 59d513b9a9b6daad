/** The report's section on visibility. */

import {
  fromBase64,
  ReportMap,
  Result,
  Section,
  texts,
  turbinePoints,
  turbines,
  useCalc,
  valueAt,
} from "../../kit";
import type { Viewpoint, ViewpointResult, VisibilityMap, VisibilityMapResult } from "../../python/declared";
import { ByDistance, Shares, Viewpoints, Viewshed, viewpointsOf } from "./results";
import { useWireline, ViewFrom } from "./view-from";
import { words } from "./words";

const t = texts({
  from: [(name: string) => `The view from ${name}`, (name: string) => `La vista desde ${name}`],
});

/** Of the study's viewpoints, and else of the dwellings, those where the turbines look largest are drawn. */
const MAX_VIEWPOINTS = 6;
const MAX_DWELLINGS = 1;

/** The turbines, and the corners of the land that sees them. */
function seenCorners({ grid, tips }: VisibilityMap): (readonly number[])[] {
  let [left, top, right, bottom] = [grid.width, grid.height, 0, 0];
  new Int16Array(fromBase64(tips).buffer).forEach((count, cell) => {
    if (count <= 0) return;
    const [column, row] = [cell % grid.width, Math.floor(cell / grid.width)];
    [left, right] = [Math.min(left, column), Math.max(right, column + 1)];
    [top, bottom] = [Math.min(top, row), Math.max(bottom, row + 1)];
  });
  return [
    ...turbinePoints.value,
    [grid.west + left * grid.dx, grid.north - top * grid.dy],
    [grid.west + right * grid.dx, grid.north - bottom * grid.dy],
  ];
}

function Drawn({ from, height_m }: { from: ViewpointResult; height_m?: number | null }) {
  return (
    <Section title={t.from(from.name)}>
      <ViewFrom wireline={useWireline([from.X, from.Y], height_m)} />
    </Section>
  );
}

function Contents({ result }: { result: VisibilityMapResult }) {
  const typed = valueAt<Viewpoint[]>(["visibility", "receivers"]);
  const viewpoints = viewpointsOf(result);
  const drawn = (typed ? viewpoints : result.receivers)
    .map((from, index) => ({ from, index }))
    .filter(({ from }) => from.tips_visible)
    .sort((a, b) => b.from.height_deg - a.from.height_deg)
    .slice(0, typed ? MAX_VIEWPOINTS : MAX_DWELLINGS);
  return (
    <>
      <Shares result={result} />
      {result.map && (
        <>
          <ReportMap title={words.tips} fit={seenCorners(result.map)}>
            <Viewshed map={result.map} turbines={result.turbines} counted="tips" />
          </ReportMap>
          <ByDistance result={result} />
        </>
      )}
      {typed && viewpoints.length > 0 && <Viewpoints rows={viewpoints} />}
      {drawn.map(({ from, index }) => (
        <Drawn key={index} from={from} height_m={typed?.[index]?.height_m} />
      ))}
    </>
  );
}

export default function VisibilityReport() {
  const enabled = turbines.value.length > 0;
  const visibility = useCalc("visibility.map", { enabled });
  if (!enabled) return null;
  return (
    <Section title={words.visibility} method="visibility">
      <Result of={visibility}>{(result) => <Contents result={result} />}</Result>
    </Section>
  );
}
