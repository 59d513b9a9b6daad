/** What the map shows, and where the visitor clicked. The address holds all of it. */
import { computed, signal } from "@preact/signals";
import { catalog } from "../atlas/catalog";
import { findLayer, layersOf, nearest } from "../atlas/layers";
import type { Point } from "../atlas/types";

export const variables = Object.keys(catalog.variables).filter(
  (name) => name !== "relief" && layersOf(name).length,
);

export const DEFAULT_VARIABLE = variables.includes("wind_speed") ? "wind_speed" : variables[0];
export const DEFAULT_HEIGHT_M = nearest(catalog.heights_m, 80) ?? 80;

export const variable = signal(DEFAULT_VARIABLE);
export const height = signal(DEFAULT_HEIGHT_M);
export const sector = signal<number | null>(null);

export const shownLayer = computed(() => findLayer(variable.value, height.value, sector.value));

export const switches = { arrows: signal(true), relief: signal(true), base: signal(true) };

export const place = signal<Point | undefined>(undefined);
