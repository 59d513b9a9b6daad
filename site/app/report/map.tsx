/** A still map for the report. Shapes and grids inside it are drawn on it, not on the page's map. */

import { signal } from "@preact/signals";
import ScaleLine from "ol/control/ScaleLine.js";
import OlMap from "ol/Map.js";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { Point } from "../atlas/types";
import { extentOf } from "../map/coordinates";
import { Credits } from "../map/credits";
import { type ShownGrid, ShownGrids } from "../map/grid-overlay";
import { fitExtent, MapContext, newView } from "../map/map";
import { Scene, SceneLegend } from "../map/scene";
import { Turbines } from "../map/turbines";
import { type PlacedTurbine, turbinePoints } from "../study/turbines";

interface ReportMapProps {
  title: string;
  /** The places to show; by default the turbines. */
  fit?: readonly (readonly number[])[];
  maxZoom?: number;
  /** The first map of a report, with the wind's arrows and the credits. */
  overview?: boolean;
  /** Labels the turbines by number, as lines name them. */
  numbered?: boolean;
  children?: ComponentChildren;
}

const byNumber = ({ number }: PlacedTurbine) => ({ label: String(number) });

export function ReportMap({ title, fit, maxZoom, overview = false, numbered, children }: ReportMapProps) {
  const target = useRef<HTMLDivElement>(null);
  const map = useMemo(
    () => new OlMap({ view: newView(), controls: [new ScaleLine()], interactions: [], pixelRatio: 2 }),
    [],
  );
  const grids = useMemo(() => signal<ShownGrid[]>([]), []);
  const extent = extentOf((fit as Point[] | undefined) ?? turbinePoints.value);
  useLayoutEffect(() => {
    map.setTarget(target.current as HTMLElement);
    return () => map.setTarget(undefined);
  }, []);
  useLayoutEffect(() => fitExtent(extent, map, 0, maxZoom), [extent.join()]);
  return (
    <MapContext.Provider value={map}>
      <ShownGrids.Provider value={grids}>
        <figure class="report-map">
          <figcaption class="caption">{title}</figcaption>
          <div ref={target} class="map" role="img" aria-label={title} />
          <Scene arrows={overview} />
          <Turbines override={numbered ? byNumber : undefined} />
          {children}
          <SceneLegend />
          {overview && <Credits />}
        </figure>
      </ShownGrids.Provider>
    </MapContext.Provider>
  );
}
