/** The study's turbines on the map. They can be picked and dragged in every step. */
import { signal } from "@preact/signals";
import { useContext, useEffect, useMemo, useState } from "preact/hooks";
import { quantity } from "../kit/format";
import { hasErrorAt } from "../kit/problems";
import { edit, valueAt } from "../study/store";
import { modelName, type PlacedTurbine, selectedTurbines, turbines } from "../study/turbines";
import { MapContext, map as pageMap, Z } from "./map";
import { type Shape, Shapes } from "./shapes";
import { COLOURS } from "./styles";

type ShapeOverride = (turbine: PlacedTurbine) => Partial<Shape> | undefined;

const shapeOverride = signal<ShapeOverride | undefined>(undefined);

/** Lets a panel change the turbines' colour, label, title or click, until `inputs` change or it closes. */
export function useTurbineShapes(change: ShapeOverride, inputs: readonly unknown[]): void {
  useEffect(() => {
    shapeOverride.value = change;
    return () => {
      if (shapeOverride.peek() === change) shapeOverride.value = undefined;
    };
  }, inputs);
}

function select(code: string, adding: boolean): void {
  const others = selectedTurbines.value.filter((other) => other !== code);
  const wasSelected = others.length < selectedTurbines.value.length;
  selectedTurbines.value = adding ? (wasSelected ? others : [...others, code]) : [code];
}

/** Metres to a pixel beyond which a farm is a cluster of dots. */
const FAR_RESOLUTION = 45;

function useIsFar(): boolean {
  const map = useContext(MapContext);
  const [far, setFar] = useState(false);
  useEffect(() => {
    const update = () => setFar((map.getView().getResolution() ?? 0) > FAR_RESOLUTION);
    update();
    map.on("moveend", update);
    return () => map.un("moveend", update);
  }, [map]);
  return far;
}

function shapeOf(turbine: PlacedTurbine, far: boolean, override?: ShapeOverride): Shape {
  const { point, code, path } = turbine;
  return {
    point,
    marker: far ? "circle" : "turbine",
    radius: far ? 4 : 11,
    colour: selectedTurbines.value.includes(code) ? COLOURS.yellow : COLOURS.white,
    label: far ? undefined : code,
    title: `${code} · ${modelName(turbine.model_id)} · ${quantity(turbine.rotor_height, "m")}`,
    onClick: ({ shiftKey }) => select(code, shiftKey),
    onMove: ([X, Y], gesture) => edit(path, { ...valueAt<object>(path), X, Y }, gesture),
    ...override?.(turbine),
    ...(hasErrorAt(path) && { colour: COLOURS.red }),
  };
}

/** `override` is for a map of the report; the page's follows `useTurbineShapes`. */
export function Turbines(props: { override?: ShapeOverride }) {
  const far = useIsFar();
  const override = useContext(MapContext) === pageMap ? shapeOverride.value : props.override;
  const faulty = turbines.value.map(({ path }) => Number(hasErrorAt(path))).join("");
  const shapes = useMemo(
    () => turbines.value.map((turbine) => shapeOf(turbine, far, override)),
    [turbines.value, selectedTurbines.value, override, far, faulty],
  );
  return <Shapes zIndex={Z.turbines} shapes={shapes} />;
}
