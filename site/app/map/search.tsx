/** The box that takes a region's name or coordinates. */
import { useId, useState } from "preact/hooks";
import { catalog } from "../atlas/catalog";
import type { Point } from "../atlas/types";
import { coordinates, plain } from "../kit/format";
import { Icon } from "../kit/icons";
import { folded, localised, texts } from "../kit/texts";
import { goTo } from "../shell/navigation";
import { corners, extentOf, toDegrees } from "./coordinates";
import { fit, fitExtent, map, motion, PLACE_ZOOM } from "./map";
import { readPlace } from "./places";
import { place } from "./state";
import { addVertex, tool } from "./tool";

const t = texts({
  search: ["Region or coordinates", "Región o coordenadas"],
  outside: ["Those coordinates are outside the atlas.", "Esas coordenadas quedan fuera del atlas."],
  nothing: [
    (example: string) =>
      `No region has that name. For a place, type X and Y, or latitude and longitude: ${example}`,
    (example: string) =>
      `Ninguna región se llama así. Para un lugar, escriba X e Y, o latitud y longitud: ${example}`,
  ],
});

export function showPlace(point: Point): void {
  place.value = point;
  goTo("wind");
}

/** Goes to a place as a click there would: it adds to a drawing, or shows the wind. */
export function goToPlace(point: Point): void {
  fitExtent(extentOf([point]), map, motion(), Math.max(PLACE_ZOOM, map.getView().getZoom() ?? 0));
  if (tool.value) addVertex([...point]);
  else showPlace(point);
}

function suggestions(text: string): { name: string; go(): void }[] {
  const point = readPlace(text);
  if (point && point !== "outside") return [{ name: coordinates(point), go: () => goToPlace(point) }];
  return catalog.regions
    .filter(({ title }) => Object.values(title).some((name) => folded(name).includes(folded(text))))
    .map(({ title, bounds }) => ({ name: localised(title), go: () => fit(corners(bounds)) }));
}

function example(): string {
  const [west, south, east, north] = catalog.regions[0].bounds;
  return toDegrees([(west + east) / 2, (south + north) / 2])
    .toReversed()
    .map((degrees) => plain(Number(degrees.toFixed(4))))
    .join("; ");
}

export function Search() {
  const id = useId();
  const [text, setText] = useState("");
  const [open, setOpen] = useState(false);
  const [active, setActive] = useState(0);
  const found = open ? suggestions(text) : [];

  const choose = (index: number) => {
    if (!found[index]) return setOpen(true);
    found[index].go();
    setText("");
    setOpen(false);
    // On a phone this puts the keyboard away.
    if (matchMedia("(pointer: coarse)").matches) (document.activeElement as HTMLElement).blur();
  };
  const onKeyDown = ({ key }: KeyboardEvent) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[key];
    if (step && found.length) setActive((active + step + found.length) % found.length);
    if (step || key === "Escape") setOpen(Boolean(step));
    if (key === "Enter") choose(active);
  };
  const onInput = (event: Event) => {
    setText((event.target as HTMLInputElement).value);
    setActive(0);
    setOpen(true);
  };
  return (
    <div class="card search">
      <Icon name="search" />
      <input
        type="text"
        role="combobox"
        enterkeyhint="search"
        autocomplete="off"
        maxLength={200}
        aria-label={t.search}
        aria-controls={id}
        aria-autocomplete="list"
        aria-expanded={found.length > 0}
        aria-activedescendant={found[active] && `${id}-${active}`}
        placeholder={t.search}
        value={text}
        onInput={onInput}
        onKeyDown={onKeyDown}
        onClick={() => setOpen(true)}
        onBlur={() => setOpen(false)}
      />
      <div class="card suggestions" hidden={!open}>
        <div
          id={id}
          role="listbox"
          onMouseDown={(event) => event.preventDefault()}
          aria-label={t.search}
          hidden={!found.length}
        >
          {found.map(({ name }, index) => (
            <div
              key={name}
              id={`${id}-${index}`}
              role="option"
              tabIndex={-1}
              aria-selected={index === active}
              onMouseDown={() => choose(index)}
            >
              {name}
            </div>
          ))}
        </div>
        <p role="status">{open && !found.length && (readPlace(text) ? t.outside : t.nothing(example()))}</p>
      </div>
    </div>
  );
}
