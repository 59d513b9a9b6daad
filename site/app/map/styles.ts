/** How shapes look. Lines have a casing and labels a halo, so that both show on any colour of the map. */
import { Circle, Fill, Icon, RegularShape, Stroke, Style, Text } from "ol/style.js";
import { Recent } from "../kit/recent";

/** Colours that stand out on the map's ramps. */
export const COLOURS = {
  ink: "#14212e",
  white: "#ffffff",
  red: "#e5343d",
  orange: "#ff8a1e",
  yellow: "#ffd43b",
  green: "#1fae5b",
  blue: "#2f7df6",
  pink: "#ec4bb4",
  grey: "#8894a0",
};

export interface ShapeStyle {
  /** Of a line, an outline or a marker. */
  colour?: string;
  /** Of a polygon, as in "#e5343d33". */
  fill?: string;
  /** In pixels; 0 leaves a polygon with no outline. */
  width?: number;
  dashed?: boolean;
  /** The colour along both sides of a line, or "none". */
  casing?: string;
  marker?: "circle" | "ring" | "square" | "diamond" | "triangle" | "turbine" | "pin" | "none";
  /** In pixels. */
  radius?: number;
  label?: string;
  /** Bends the label along a line, as on a contour. */
  labelAlong?: boolean;
}

const blade = (turn: number) =>
  `<path d="M11 12l.6-8.2h.7l1.8 6-1.1 2.2z" transform="rotate(${turn} 12 12)"/>`;
const ROTOR = `${[15, 135, 255].map(blade).join("")}<circle cx="12" cy="12" r="1.9"/>`;

const GLYPHS = {
  turbine: (colour: string, ink: string) =>
    `<circle cx="12" cy="12" r="10.5" fill="${colour}" stroke="${COLOURS.ink}" stroke-width="1.5"/><g fill="${ink}">${ROTOR}</g>`,
  pin: (colour: string) =>
    `<path d="M12 23S4 15.5 4 9.2a8 8 0 0 1 16 0C20 15.5 12 23 12 23z" fill="${colour}" stroke="#fff" stroke-width="1.4"/><circle cx="12" cy="9.2" r="2.8" fill="#fff"/>`,
};

const CORNERS = { square: [4, Math.PI / 4], diamond: [4, 0], triangle: [3, 0] } as const;

const isLight = (colour: string) => colour === COLOURS.white || colour === COLOURS.yellow;

function markerOf({ marker = "circle", colour = COLOURS.ink, radius = 6, width = 3 }: ShapeStyle) {
  const contrast = isLight(colour) ? COLOURS.ink : COLOURS.white;
  const paint = {
    fill: new Fill({ color: colour }),
    stroke: new Stroke({ color: contrast, width: 1.5 }),
    declutterMode: "none" as const,
  };
  if (marker === "none") return undefined;
  if (marker === "circle") return new Circle({ radius, ...paint });
  if (marker === "ring")
    return new Circle({ radius, stroke: new Stroke({ color: colour, width }), declutterMode: "none" });
  if (marker === "turbine" || marker === "pin") {
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" width="${4 * radius}" height="${4 * radius}">${GLYPHS[marker](colour, contrast)}</svg>`;
    const anchor = [0.5, marker === "pin" ? 0.96 : 0.5];
    return new Icon({
      src: `data:image/svg+xml,${encodeURIComponent(svg)}`,
      scale: 0.5,
      anchor,
      declutterMode: "none",
    });
  }
  const [points, angle] = CORNERS[marker];
  return new RegularShape({ points, angle, radius: radius * 1.3, ...paint });
}

function labelOf({ label, labelAlong, radius = 6, marker }: ShapeStyle, atPoint: boolean): Text | undefined {
  if (!label) return undefined;
  return new Text({
    text: label,
    font: "600 12px system-ui, sans-serif",
    fill: new Fill({ color: COLOURS.ink }),
    stroke: new Stroke({ color: "#ffffffe6", width: 3.5 }),
    offsetY: atPoint && marker !== "none" ? radius + 10 : 0,
    placement: labelAlong ? "line" : "point",
    repeat: labelAlong ? 400 : undefined,
    overflow: !labelAlong,
  });
}

function build(style: ShapeStyle, atPoint: boolean): Style[] {
  const text = labelOf(style, atPoint);
  if (atPoint) return [new Style({ image: markerOf(style), text })];
  const {
    colour = COLOURS.ink,
    width = 2,
    dashed,
    fill,
    casing = isLight(colour) ? "#14212e80" : "#ffffffb0",
  } = style;
  const lineDash = dashed ? [2 * width + 2, 2 * width + 3] : undefined;
  const stroke = (color: string, extra: number) =>
    width && color !== "none" ? new Stroke({ color, width: width + extra, lineDash }) : undefined;
  return [
    new Style({ stroke: stroke(casing, 2), fill: fill ? new Fill({ color: fill }) : undefined }),
    new Style({ stroke: stroke(colour, 0), text }),
  ];
}

const built = new Recent<Style[]>(3000);

export const stylesOf = (style: ShapeStyle, atPoint: boolean): Style[] =>
  built.obtain(JSON.stringify([style, atPoint]), () => build(style, atPoint));
