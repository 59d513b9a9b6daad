/** The names of the most important places in view; lesser ones get room on zooming in. */

import { buffer } from "ol/extent.js";
import Feature from "ol/Feature.js";
import PointGeometry from "ol/geom/Point.js";
import VectorLayer from "ol/layer/Vector.js";
import VectorSource from "ol/source/Vector.js";
import { Circle, Fill, Stroke, Style, Text } from "ol/style.js";
import { useContext, useLayoutEffect } from "preact/hooks";
import { catalog } from "../atlas/catalog";
import { type MapColours, useMapColours } from "./colours";
import { within } from "./coordinates";
import { places } from "./geography";
import { CLASSES, chooseLabels, fontOf, type Label } from "./label-placement";
import { MapContext, useLayer, Z } from "./map";

/** Names are ready this far beyond the view, for the next pan. */
const MARGIN_PX = 120;

function stylesOf({ label, halo }: MapColours): (chosen: Label) => Style {
  const fill = new Fill({ color: label });
  // Places beyond the atlas only give the bearings.
  const faint = new Fill({ color: `${label}a8` });
  const dots = CLASSES.map(
    ({ radius }) => new Circle({ radius, fill, stroke: new Stroke({ color: halo, width: 1.25 }) }),
  );
  const stroke = new Stroke({ color: halo, width: 3.5 });
  return ({ place, size, offset: [offsetX, offsetY] }) => {
    const text = new Text({
      text: place.name,
      font: fontOf(size),
      fill: within(place.point, catalog.bounds) ? fill : faint,
      stroke,
      offsetX,
      offsetY,
    });
    return new Style({ image: dots[size], text });
  };
}

export function PlaceNames() {
  const map = useContext(MapContext);
  const layer = useLayer(
    () =>
      new VectorLayer({
        source: new VectorSource({ useSpatialIndex: false }),
        // The group of the study's own labels, which lie higher and so go first.
        declutter: "labels",
        zIndex: Z.names,
        renderBuffer: MARGIN_PX,
        renderOrder: (a, b) => a.get("rank") - b.get("rank"),
      }),
  );
  const [all, colours] = [places.value, useMapColours()];
  useLayoutEffect(() => {
    const styleOf = stylesOf(colours);
    const refresh = () => {
      const view = map.getView();
      const resolution = view.getResolution() ?? 1;
      const shown = chooseLabels(all, buffer(view.calculateExtent(), MARGIN_PX * resolution), resolution);
      const features = shown.map((label, rank) => {
        const feature = new Feature({ geometry: new PointGeometry(label.place.onMap), rank });
        feature.setStyle(styleOf(label));
        return feature;
      });
      layer.getSource()?.clear(true);
      layer.getSource()?.addFeatures(features);
    };
    refresh();
    map.on("moveend", refresh);
    return () => map.un("moveend", refresh);
  }, [all, colours]);
  return null;
}
