/** The box that takes the name of a place or a region, or coordinates. */
import { useId, useState } from "preact/hooks";
import { catalog } from "../atlas/catalog";
import type { Point } from "../atlas/types";
import { coordinates, plain } from "../kit/format";
import { Icon } from "../kit/icons";
import { folded, localised, texts } from "../kit/texts";
import { goTo, VIEWS_FROM_A_HOUSE, view } from "../shell/navigation";
import { corners, extentOf, toDegrees, within } from "./coordinates";
import { findPlaces, type Match } from "./gazetteer";
import { loadGeography, places } from "./geography";
import { fit, fitExtent, map, motion, PLACE_ZOOM } from "./map";
import { place } from "./state";
import { addVertex, tool } from "./tool";
import { readPlace } from "./typed-coordinates";
import { whereabouts } from "./whereabouts";

const t = texts({
  search: ["Place or coordinates", "Lugar o coordenadas"],
  beyond: ["Outside the atlas", "Fuera del atlas"],
  outside: ["Those coordinates are outside the atlas.", "Esas coordenadas quedan fuera del atlas."],
  nothing: [
    (example: string) =>
      `No place here has that name. You can also type X and Y, or latitude and longitude: ${example}`,
    (example: string) =>
      `Ningún lugar de aquí se llama así. También puede escribir X e Y, o latitud y longitud: ${example}`,
  ],
});

export function showPlace(point: Point): void {
  place.value = point;
  // In the neighbours' step a place is someone's house.
  if (view.value === "noise" || view.value === "flicker") goTo("neighbours");
  else goTo(VIEWS_FROM_A_HOUSE.includes(view.value) ? view.value : "wind");
}

/** Goes to a place as a click there would: it adds to a drawing, or shows the wind. */
export function goToPlace(point: Point): void {
  fitExtent(extentOf([point]), map, motion(), Math.max(PLACE_ZOOM, map.getView().getZoom() ?? 0));
  if (tool.value) addVertex([...point]);
  else showPlace(point);
}

interface Suggestion {
  name: string;
  detail?: string;
  go(): void;
}

const MAX_SUGGESTIONS = 8;
/** A place is told from its namesakes by a town this many times its size. */
const LANDMARK_RATIO = 5;

function suggestionOf({ place: { name, point, population }, otherName }: Match): Suggestion {
  const inside = within(point, catalog.bounds);
  const landmarks = places.value.filter(
    (other) => other.population > LANDMARK_RATIO * Math.max(population, 4000),
  );
  return {
    name: otherName ? `${otherName} (${name})` : name,
    detail: inside ? whereabouts(point, landmarks) : t.beyond,
    go: () => (inside ? goToPlace(point) : fitExtent(extentOf([point]), map, motion(), PLACE_ZOOM - 1)),
  };
}

function suggestions(text: string): Suggestion[] {
  const point = readPlace(text);
  if (point && point !== "outside") return [{ name: coordinates(point), go: () => goToPlace(point) }];
  const regions = catalog.regions
    .filter(({ title }) => Object.values(title).some((name) => folded(name).includes(folded(text))))
    .map(({ title, bounds }) => ({ name: localised(title), go: () => fit(corners(bounds)) }));
  const matches = findPlaces(places.value, text, MAX_SUGGESTIONS);
  // "Santa Cruz" typed in full means the town, though a region be called "Santa Cruz de Tenerife".
  const isTown = matches[0]?.exact && !regions.some(({ name }) => folded(name) === folded(text));
  return matches.map(suggestionOf).toSpliced(isTown ? 1 : 0, 0, ...regions);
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
        onFocus={loadGeography}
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
          {found.map(({ name, detail }, index) => (
            <div
              key={name + detail}
              id={`${id}-${index}`}
              role="option"
              tabIndex={-1}
              aria-selected={index === active}
              onMouseDown={() => choose(index)}
            >
              {name}
              {detail && <small> {detail}</small>}
            </div>
          ))}
        </div>
        <p role="status">{open && !found.length && (readPlace(text) ? t.outside : t.nothing(example()))}</p>
      </div>
    </div>
  );
}
