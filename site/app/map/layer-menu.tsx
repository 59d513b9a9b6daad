/** The choice of variable, height and sector, and of what else the map shows. */
import { useState } from "preact/hooks";
import { catalog } from "../atlas/catalog";
import { heightsOf, layersOf } from "../atlas/layers";
import { Button, Checkbox, Segments, Select, Slider } from "../kit/controls";
import { quantity } from "../kit/format";
import { localised, texts } from "../kit/texts";
import { OverlaySwitches } from "../overlays";
import { reliefLayer } from "./atlas-layers";
import { sectorName } from "./legend";
import {
  baseMapIndex,
  baseMaps,
  chosenOpacityPct,
  height,
  opacityPct,
  sector,
  shownLayer,
  streaks,
  switches,
  variable,
  variables,
} from "./state";
import { allowsMotion } from "./streaks";

const t = texts({
  layers: ["Layers", "Capas"],
  variable: ["Variable", "Variable"],
  height: ["Height above the ground", "Altura sobre el suelo"],
  sector: ["Wind from", "Viento del"],
  allSectors: ["All directions", "Todas las direcciones"],
  arrows: ["Prevailing wind arrows", "Flechas del viento predominante"],
  relief: ["Relief", "Relieve"],
  streaks: ["Moving streaks", "Trazos en movimiento"],
  contours: ["Contour lines, close up", "Isolíneas, al acercarse"],
  names: ["Place names", "Topónimos"],
  opacity: ["Opacity of the colours", "Opacidad de los colores"],
  base: ["Base map", "Mapa base"],
  noBase: ["Coast and towns only", "Solo costa y poblaciones"],
});

const MAX_SEGMENTS = 5;

const setter =
  <T,>(target: { value: T }) =>
  (value: T) => {
    target.value = value;
  };

function Heights() {
  const options = heightsOf(variable.value).map((level) => [level, quantity(level, "m")] as const);
  const Choice = options.length > MAX_SEGMENTS ? Select : Segments;
  if (options.length < 2) return null;
  return (
    <Choice
      label={t.height}
      hideLabel
      value={shownLayer.value?.height_m ?? 0}
      options={options}
      onChange={setter(height)}
    />
  );
}

function Sectors() {
  const layers = layersOf(variable.value).filter((layer) => layer.height_m === shownLayer.value?.height_m);
  const options = layers
    .toSorted((a, b) => (a.sector ?? 0) - (b.sector ?? 0))
    .map((layer) => [layer.sector, layer.sector ? sectorName(layer) : t.allSectors] as const);
  if (options.length < 2) return null;
  return (
    <Select
      label={t.sector}
      value={shownLayer.value?.sector ?? null}
      options={options}
      onChange={setter(sector)}
    />
  );
}

function BaseMaps() {
  if (!baseMaps.length) return null;
  const options = baseMaps.map(({ title }, index) => [index, localised(title) || t.base] as const);
  const choose = (index: number) => {
    switches.base.value = index >= 0;
    baseMapIndex.value = Math.max(index, 0);
  };
  return (
    <Select
      label={t.base}
      value={switches.base.value ? baseMapIndex.value : -1}
      options={[...options, [-1, t.noBase]]}
      onChange={choose}
    />
  );
}

function Switches() {
  const hasDirection = layersOf("direction").length > 0;
  const all = [
    [t.arrows, switches.arrows, hasDirection],
    [t.streaks, streaks, hasDirection && allowsMotion.value],
    [t.relief, switches.relief, reliefLayer],
    [t.contours, switches.contours, true],
    [t.names, switches.names, catalog.geography?.places],
  ] as const;
  return (
    <>
      {all.map(
        ([label, shown, available]) =>
          available && <Checkbox key={label} label={label} checked={shown.value} onChange={setter(shown)} />,
      )}
    </>
  );
}

/** Variable and height stay in sight where there is room; the rest unfolds. */
export function LayerMenu() {
  const [open, setOpen] = useState(false);
  const names = variables.map((name) => [name, localised(catalog.variables[name].title)] as const);
  return (
    <div class={open ? "card layer-menu open" : "card layer-menu"}>
      <Button
        icon={open ? "close" : "layers"}
        kind="quiet"
        label={t.layers}
        expanded={open}
        onClick={() => setOpen(!open)}
      />
      <Select
        label={t.variable}
        hideLabel
        value={variable.value}
        options={names}
        onChange={setter(variable)}
      />
      <Heights />
      {open && (
        <div class="stack more">
          <Sectors />
          <Slider
            label={t.opacity}
            text={quantity(opacityPct.value, "%")}
            value={opacityPct.value}
            min={0}
            max={100}
            step={5}
            onChange={setter(chosenOpacityPct)}
          />
          <BaseMaps />
          <Switches />
          <OverlaySwitches />
        </div>
      )}
    </div>
  );
}
