/** Light or dark. Runs before the first paint, so that a dark page never flashes white. */

const KEY = "windatlas:dark";
const system = matchMedia("(prefers-color-scheme: dark)");

function chosen(): boolean {
  try {
    return JSON.parse(localStorage.getItem(KEY) ?? "null") ?? system.matches;
  } catch {
    return system.matches;
  }
}

function show(dark: boolean): void {
  document.body.dataset.mdColorScheme = dark ? "slate" : "default";
  document.getElementById("atlas-palette")?.setAttribute("aria-pressed", String(dark));
}

function toggle(): void {
  const dark = document.body.dataset.mdColorScheme !== "slate";
  show(dark);
  // Choosing what the system shows goes back to following the system.
  if (dark === system.matches) localStorage.removeItem(KEY);
  else localStorage.setItem(KEY, String(dark));
}

show(chosen());
system.addEventListener("change", () => show(chosen()));
document.addEventListener("DOMContentLoaded", () => {
  show(chosen());
  document.getElementById("atlas-palette")?.addEventListener("click", toggle);
});

export {};
