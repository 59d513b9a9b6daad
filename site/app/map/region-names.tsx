/** The regions' names, under each while it is small on the screen. With no base map, nothing else names them. */
import { getWidth } from "ol/extent.js";
import Feature, { type FeatureLike } from "ol/Feature.js";
import PointGeometry from "ol/geom/Point.js";
import VectorLayer from "ol/layer/Vector.js";
import { transformExtent } from "ol/proj.js";
import VectorSource from "ol/source/Vector.js";
import { Fill, Style, Text } from "ol/style.js";
import { useContext, useEffect } from "preact/hooks";
import { catalog } from "../atlas/catalog";
import { root } from "../atlas/site";
import { localised } from "../kit/texts";
import { MapContext, useLayer, Z } from "./map";

const WIDEST_NAMED_PX = 420;

function names(): Feature[] {
  return catalog.regions.map(({ title, bounds_lonlat }) => {
    const extent = transformExtent(bounds_lonlat, "EPSG:4326", "EPSG:3857");
    const geometry = new PointGeometry([(extent[0] + extent[2]) / 2, extent[1]]);
    return new Feature({ geometry, name: localised(title), width: getWidth(extent) });
  });
}

export function RegionNames() {
  const map = useContext(MapContext);
  const layer = useLayer(
    () =>
      new VectorLayer({
        source: new VectorSource({ features: names() }),
        declutter: "names",
        zIndex: Z.coast,
        style,
      }),
  );

  function style(feature: FeatureLike, resolution: number): Style | undefined {
    if (feature.get("width") / resolution > WIDEST_NAMED_PX) return undefined;
    const fill = new Fill({
      color: getComputedStyle(map.getTargetElement() ?? root).getPropertyValue("--muted"),
    });
    return new Style({
      text: new Text({
        text: feature.get("name"),
        font: "500 12px system-ui, sans-serif",
        offsetY: 11,
        fill,
      }),
    });
  }

  useEffect(() => {
    const scheme = new MutationObserver(() => layer.changed());
    scheme.observe(document.body, { attributeFilter: ["data-md-color-scheme"] });
    return () => scheme.disconnect();
  }, []);
  return null;
}
