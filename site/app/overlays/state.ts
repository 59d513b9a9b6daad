/** The atlas's overlays, and which of them show. */
import { computed, signal } from "@preact/signals";
import { catalog } from "../atlas/catalog";
import type { Localised } from "../atlas/types";
import { localised, texts } from "../kit/texts";

export interface Overlay {
  id: string;
  title: Localised;
  /** GeoJSON in the atlas's coordinates. */
  path: string;
  shape: "point" | "line" | "area";
  colour: string;
  visible: boolean;
  synthetic: boolean;
  attribution: string;
  attributes: { key: string; title: Localised; unit: string }[];
}

const t = texts({ synthetic: ["synthetic", "datos sintéticos"] });

export const overlays = catalog.overlays as Overlay[];

/** The ids that the visitor has switched on or off in the layer menu. */
export const chosen = signal<Record<string, boolean>>({});

/** The ids that the open panel would like to show. */
export const suggested = signal<readonly string[]>([]);

export const shown = computed(() =>
  overlays.filter(({ id, visible }) => chosen.value[id] ?? (visible || suggested.value.includes(id))),
);

export const titleOf = ({ title, synthetic }: Pick<Overlay, "title" | "synthetic">): string =>
  synthetic ? `${localised(title)} (${t.synthetic})` : localised(title);
