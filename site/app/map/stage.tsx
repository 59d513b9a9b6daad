/** The map with everything that floats over it. */
import ScaleLine from "ol/control/ScaleLine.js";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Button } from "../kit/controls";
import { texts } from "../kit/texts";
import { OfflineButton } from "../offline/button";
import { Overlays } from "../overlays";
import { followAddress } from "../shell/address";
import { VIEWS_FROM_A_HOUSE, view } from "../shell/navigation";
import { Toasts } from "../shell/toasts";
import { removeTurbines, selectedTurbines } from "../study/turbines";
import { Credits } from "./credits";
import { DrawBar } from "./draw";
import { followFarm } from "./follow-farm";
import { geographySettled } from "./geography";
import { LayerMenu } from "./layer-menu";
import { fitExtent, homeExtent, map, Z, zoomBy } from "./map";
import { MissingTiles } from "./missing-tiles";
import { dragged, endDrag, onMapKey, useMapClick } from "./pointer";
import { Readout } from "./readout";
import { Scene } from "./scene";
import { Search, showPlace } from "./search";
import { Shapes } from "./shapes";
import { place } from "./state";
import { COLOURS } from "./styles";
import { tool } from "./tool";
import { Turbines } from "./turbines";

const t = texts({
  map: ["Wind map", "Mapa de viento"],
  keys: [
    "Arrows move the map (Shift: finely), + and − zoom. Enter clicks at the cross; Space picks up what is there.",
    "Las flechas mueven el mapa (Mayús: con precisión); + y − acercan y alejan. Intro equivale a pulsar en la cruz; Espacio toma lo que haya en ella.",
  ],
  carrying: [
    "Move it with the arrows, and put it down with Space.",
    "Muévalo con las flechas y suéltelo con Espacio.",
  ],
  zoomIn: ["Zoom in", "Acercar"],
  zoomOut: ["Zoom out", "Alejar"],
  whole: ["Show the whole atlas", "Ver todo el atlas"],
});

const NARROW_PX = 480;

function onKey(event: KeyboardEvent): void {
  const deleting = event.key === "Delete" || (event.key === "Backspace" && !tool.value);
  if (deleting && selectedTurbines.value.length) removeTurbines(selectedTurbines.value);
  else onMapKey(event);
}

function Canvas() {
  const target = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    map.setTarget(target.current as HTMLElement);
    map.addControl(new ScaleLine({ minWidth: (map.getSize()?.[0] ?? 0) < NARROW_PX ? 38 : 64 }));
    // The browser tests wait for this mark. Each frame takes it off, since `loadstart` comes a task later.
    map.on("postrender", () => target.current?.removeAttribute("data-drawn"));
    map.on("rendercomplete", () => target.current?.toggleAttribute("data-drawn", geographySettled.peek()));
    // After the layers have taken it in.
    geographySettled.subscribe(() => setTimeout(() => map.render()));
    followAddress();
    followFarm();
  }, []);
  useMapClick(({ point }) => {
    selectedTurbines.value = [];
    if (view.value === "wind") showPlace(point);
    return true;
  }, -1);
  return (
    <div
      ref={target}
      class="map"
      role="application"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the map takes keys
      tabIndex={0}
      aria-label={t.map}
      aria-describedby="map-keys"
      onKeyDown={onKey}
      onBlur={endDrag}
    />
  );
}

function PlacePin() {
  const shapes = place.value
    ? [{ point: place.value, marker: "pin" as const, colour: COLOURS.red, radius: 16 }]
    : [];
  return <Shapes zIndex={Z.tool} shapes={shapes} />;
}

export function Stage() {
  return (
    <div class="stage">
      <div class="top-left">
        <Search />
        <LayerMenu />
      </div>
      <Canvas />
      <div class="keyboard-help">
        <p id="map-keys" class="card">
          {dragged.value ? t.carrying : t.keys}
        </p>
      </div>
      <Scene arrows={view.value === "wind"} />
      <Overlays />
      <Turbines />
      {["wind", ...VIEWS_FROM_A_HOUSE].includes(view.value) && <PlacePin />}
      <div class="top-right">
        <div class="card tools zoom">
          <Button icon="plus" kind="quiet" label={t.zoomIn} onClick={() => zoomBy(1)} />
          <Button icon="minus" kind="quiet" label={t.zoomOut} onClick={() => zoomBy(-1)} />
        </div>
        <div class="card tools">
          <Button icon="fit" kind="quiet" label={t.whole} onClick={() => fitExtent(homeExtent)} />
          <OfflineButton />
        </div>
      </div>
      <div class="messages">
        {tool.value && <DrawBar active={tool.value} />}
        <MissingTiles />
        <Toasts />
      </div>
      <Readout />
      <Credits />
    </div>
  );
}
