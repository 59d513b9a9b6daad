/** One overlay on a map. */
import type Feature from "ol/Feature.js";
import GeoJSON from "ol/format/GeoJSON.js";
import VectorImageLayer from "ol/layer/VectorImage.js";
import { createTransformFromCoordinateTransform } from "ol/proj.js";
import VectorSource from "ol/source/Vector.js";
import { dataUrl } from "../atlas/site";
import { texts } from "../kit/texts";
import { toMap } from "../map/coordinates";
import { useLayer, Z } from "../map/map";
import { stylesOf } from "../map/styles";
import { announce } from "../shell/toasts";
import { type Overlay, titleOf } from "./state";

const t = texts({
  failed: [
    (title: string) => `“${title}” could not be loaded. Check the connection and switch it on again.`,
    (title: string) => `No se ha podido cargar «${title}». Compruebe la conexión y vuelva a activarla.`,
  ],
});

/** Points lie over lines, and lines over areas. */
const Z_OFFSET = { area: 0, line: 0.1, point: 0.2 };

/** Metres to a pixel beyond which outlines are thin, or a net of roads would hide the map. */
const FAR_RESOLUTION = 30;

const loaded = new Map<string, Feature[]>();

async function featuresOf({ path }: Overlay): Promise<Feature[]> {
  const known = loaded.get(path);
  if (known) return known;
  const reply = await fetch(dataUrl(path));
  if (!reply.ok) throw new Error(`${path} gave status ${reply.status}`);
  const format = new GeoJSON();
  const project = createTransformFromCoordinateTransform(toMap);
  const features = ((await reply.json()).features as { properties: object }[]).map((given) => {
    // A field called "geometry" would replace the feature's own, so the record is kept apart.
    const feature = format.readFeature({ ...given, properties: { record: given.properties } }) as Feature;
    feature.getGeometry()?.applyTransform(project);
    return feature;
  });
  loaded.set(path, features);
  return features;
}

function sourceOf(overlay: Overlay): VectorSource {
  const source = new VectorSource({
    loader: (_extent, _resolution, _projection, done, failed) => {
      featuresOf(overlay).then(
        (features) => {
          source.addFeatures(features);
          done?.(features);
        },
        () => {
          announce(t.failed(titleOf(overlay)));
          failed?.();
        },
      );
    },
  });
  return source;
}

export function OverlayLayer({ overlay }: { overlay: Overlay }) {
  const { colour, shape } = overlay;
  const look = {
    colour,
    fill: `${colour}40`,
    width: shape === "line" ? 1.5 : 1,
    casing: "#ffffff60",
    radius: 4.5,
  };
  const [point, near] = [stylesOf(look, true), stylesOf(look, false)];
  const far = stylesOf({ ...look, width: 0.6, casing: "none" }, false);
  useLayer(
    () =>
      new VectorImageLayer({
        source: sourceOf(overlay),
        style: (feature, resolution) =>
          feature.getGeometry()?.getType().endsWith("Point")
            ? point
            : resolution > FAR_RESOLUTION
              ? far
              : near,
        zIndex: Z.overlays + Z_OFFSET[shape],
        properties: { overlay },
      }),
  );
  return null;
}
