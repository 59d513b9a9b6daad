/** The atlas's layers that have a role, and what the study does without. */
import { catalog } from "../atlas/catalog";
import type { Localised } from "../atlas/types";
import { isFormat1 } from "../study/fresh";
import { edit, study, valueAt } from "../study/store";

export type Role = "dwellings" | "roads" | "power_lines" | "turbines";

interface RoleLayer {
  id: string;
  role: Role | null;
  title: Localised;
}

const PATH = ["surroundings"];

const layers = (catalog as { surroundings?: RoleLayer[] }).surroundings ?? [];

export const layersWith = (roles: readonly Role[]): RoleLayer[] =>
  layers.filter(({ role }) => role && roles.includes(role));

export const usesSurroundings = (): boolean => Boolean(valueAt(PATH) ?? !isFormat1(study.value));

/** The ids of the layers, rules and features that are turned off. */
export const turnedOff = (): string[] => [valueAt<{ without?: string[] }>(PATH)?.without ?? []].flat();

export function setSurroundings(on: boolean): void {
  edit(PATH, on === isFormat1(study.value) ? on : undefined);
}

export function setUsed(ids: readonly string[], on: boolean): void {
  const without = [...turnedOff().filter((id) => !ids.includes(id)), ...(on ? [] : ids)];
  if (without.length) edit(PATH, { without });
  else setSurroundings(true);
}
