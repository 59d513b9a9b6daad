/** The steps of the side panel, and which one is open. */
import { signal } from "@preact/signals";
import type { IconName } from "../kit/icons";
import { texts } from "../kit/texts";

/** Each view is the folder of that name under panels/. The report follows this order. */
export const VIEW_TITLES = texts({
  wind: ["Wind", "Viento"],
  farm: ["Turbines and energy", "Diseño y energía"],
  layout: ["Optimiser", "Optimizador"],
  neighbours: ["Summary", "Resumen"],
  noise: ["Noise", "Ruido"],
  flicker: ["Shadow", "Sombra"],
  visibility: ["View", "Vista"],
  cables: ["Cables", "Cables"],
  reliability: ["Reliability", "Fiabilidad"],
  finance: ["Finance", "Finanzas"],
  hourly: ["By the hour", "Por horas"],
  potential: ["Potential", "Potencial"],
});

export type View = keyof typeof VIEW_TITLES;

const t = texts({ farm: ["Farm", "Parque"], neighbours: ["Neighbours", "Vecinos"], grid: ["Grid", "Red"] });

export const STEPS: { title: string; icon: IconName; views: View[] }[] = [
  { title: VIEW_TITLES.wind, icon: "wind", views: ["wind"] },
  { title: t.farm, icon: "turbine", views: ["farm", "layout"] },
  { title: t.neighbours, icon: "house", views: ["neighbours", "noise", "flicker", "visibility"] },
  { title: t.grid, icon: "grid", views: ["cables", "reliability"] },
  { title: VIEW_TITLES.finance, icon: "finance", views: ["finance", "hourly"] },
  { title: VIEW_TITLES.potential, icon: "potential", views: ["potential"] },
];

export const view = signal<View>("wind");

/** The views that answer for the clicked place, as someone's house. */
export const VIEWS_FROM_A_HOUSE: View[] = ["neighbours", "visibility"];

/** How much of a phone's screen the sheet takes. */
export const SHEET_SIZES = ["low", "half", "full"] as const;
export const sheet = signal<(typeof SHEET_SIZES)[number]>("half");

export const report = signal<"place" | "study" | undefined>(undefined);

export function goTo(next: View): void {
  view.value = next;
  if (sheet.value === "low") sheet.value = "half";
}

/** Lowers a sheet that hides the map. */
export function showMap(): void {
  if (sheet.value === "full") sheet.value = "half";
}
