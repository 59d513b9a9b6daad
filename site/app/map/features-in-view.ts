/** Features that are worked out for the part of the map in view. */
import type Feature from "ol/Feature.js";
import type VectorLayer from "ol/layer/Vector.js";
import type OlMap from "ol/Map.js";
import { useContext, useEffect } from "preact/hooks";
import { MapContext } from "./map";
import { tileRetries } from "./missing-tiles";

/** Fills the layer anew whenever the map comes to rest or `inputs` change. Where that fails it stays empty. */
export function useFeaturesInView(
  layer: VectorLayer,
  find: (map: OlMap) => Promise<Feature[]>,
  inputs: readonly unknown[],
): void {
  const map = useContext(MapContext);
  useEffect(() => {
    let latest = 0;
    const refresh = async () => {
      const turn = ++latest;
      const features = await find(map).catch(() => []);
      if (turn !== latest) return;
      layer.getSource()?.clear(true);
      layer.getSource()?.addFeatures(features);
    };
    void refresh();
    map.on("moveend", refresh);
    return () => {
      latest++;
      map.un("moveend", refresh);
    };
  }, [...inputs, tileRetries.value]);
}
