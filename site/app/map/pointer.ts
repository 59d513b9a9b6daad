/** What a click, a drag or a key does on the page's map. The keyboard works at the map's centre. */
import { signal } from "@preact/signals";
import PointerInteraction from "ol/interaction/Pointer.js";
import type { Pixel } from "ol/pixel.js";
import { useEffect, useRef } from "preact/hooks";
import type { Point } from "../atlas/types";
import { roundedPoint } from "../kit/format";
import { fromMap, isPlace } from "./coordinates";
import { map, zoomBy } from "./map";
import type { Shape } from "./shapes";
import { addVertex, tool } from "./tool";

interface MapClick {
  point: [number, number];
  pixel: Pixel;
  shiftKey: boolean;
}

/** Returns true to keep the click from the handlers after it. */
type ClickHandler = (click: MapClick) => boolean | undefined;

const viewport = map.getViewport() as HTMLElement;

const handlers = new Set<{ priority: number; handle: { current: ClickHandler } }>();

/** Takes the clicks that no drawing tool or shape has taken; higher priorities first. The wind's is -1. */
export function useMapClick(handler: ClickHandler, priority = 0): void {
  const handle = useRef(handler);
  handle.current = handler;
  useEffect(() => {
    const entry = { priority, handle };
    handlers.add(entry);
    return () => void handlers.delete(entry);
  }, [priority]);
}

/** Where the mouse is, or the crosshair while the keyboard moves the map. */
export const hover = signal<{ point: Point; pixel: Pixel; title?: string } | undefined>(undefined);

function shapeAt(pixel: Pixel, wanted: (shape: Shape) => unknown): Shape | undefined {
  const options = {
    hitTolerance: 6,
    layerFilter: (layer: { get(key: string): unknown }) => Boolean(layer.get("responds")),
  };
  return map.forEachFeatureAtPixel(
    pixel,
    (feature) => (wanted(feature.get("shape")) ? (feature.get("shape") as Shape) : undefined),
    options,
  );
}

const pointAt = (pixel: Pixel) => roundedPoint(fromMap(map.getCoordinateFromPixel(pixel)));

function click(pixel: Pixel, shiftKey: boolean): void {
  const point = pointAt(pixel);
  if (!isPlace(point)) return;
  const shape = tool.value ? undefined : shapeAt(pixel, ({ onClick }) => onClick);
  if (tool.value) addVertex(point);
  else if (shape) shape.onClick?.({ point, shiftKey });
  else
    [...handlers]
      .sort((a, b) => b.priority - a.priority)
      .some(({ handle }) => handle.current({ point, pixel, shiftKey }));
}

function pointTo(pixel: Pixel): void {
  const shape = shapeAt(pixel, ({ title, onClick, onMove }) => title || onClick || onMove);
  hover.value = { point: pointAt(pixel), pixel, title: shape?.title };
  viewport.style.cursor = shape?.onMove ? "move" : tool.value ? "crosshair" : shape?.onClick ? "pointer" : "";
}

/** A shape in hand. The object itself is the gesture that undo counts as one step. */
export const dragged = signal<{ shape: Shape; offset: number[] } | undefined>(undefined);

function startDrag(pixel: Pixel): boolean {
  const shape =
    tool.value && tool.value.kind !== "point" ? undefined : shapeAt(pixel, ({ onMove }) => onMove);
  const here = pointAt(pixel);
  dragged.value = shape?.point && { shape, offset: shape.point.map((value, axis) => value - here[axis]) };
  return dragged.value !== undefined;
}

function dragTo(pixel: Pixel): void {
  const [x, y] = pointAt(pixel);
  const drag = dragged.value;
  drag?.shape.onMove?.(roundedPoint([x + drag.offset[0], y + drag.offset[1]]), drag);
}

export function endDrag(): boolean {
  dragged.value = undefined;
  return false;
}

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const ZOOMS: Record<string, number> = { "+": 1, "=": 1, "-": -1 };

/** Arrows pan (finely with Shift), + and − zoom, Enter clicks, and Space picks a shape up or puts it down. */
export function onMapKey(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const view = map.getView();
  const centre = (map.getSize() ?? [0, 0]).map((side) => side / 2);
  if (event.key in ARROWS) {
    const step = (event.shiftKey ? 4 : 32) * (view.getResolution() ?? 0);
    view.adjustCenter(ARROWS[event.key].map((sign) => sign * step));
    map.renderSync();
    dragTo(centre);
    pointTo(centre);
  } else if (event.key in ZOOMS) zoomBy(ZOOMS[event.key]);
  else if (dragged.value && [" ", "Enter", "Escape"].includes(event.key)) endDrag();
  else if (event.key === "Enter") click(centre, event.shiftKey);
  else if (event.key === " ") startDrag(centre);
  else return;
  event.preventDefault();
}

map.on("click", ({ pixel, originalEvent }) => click(pixel, originalEvent.shiftKey));
map.on("dblclick", ({ coordinate }) => {
  const view = map.getView();
  if (!tool.value) view.animate({ zoom: (view.getZoom() ?? 0) + 1, anchor: coordinate, duration: 200 });
});
map.on("pointermove", ({ pixel, dragging, originalEvent }) => {
  if (dragging || (originalEvent as PointerEvent).pointerType === "touch") hover.value = undefined;
  else pointTo(pixel);
});
viewport.addEventListener("pointerleave", () => {
  hover.value = undefined;
});
map.addInteraction(
  new PointerInteraction({
    handleDownEvent: ({ pixel }) => startDrag(pixel),
    handleDragEvent: ({ pixel }) => dragTo(pixel),
    handleUpEvent: endDrag,
  }),
);
