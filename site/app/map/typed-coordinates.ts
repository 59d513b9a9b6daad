/** Typed coordinates: in the atlas's system or in degrees, in either order, as maps and GPS sets write them. */
import { catalog } from "../atlas/catalog";
import type { Point } from "../atlas/types";
import { roundedPoint } from "../kit/format";
import { parseNumber } from "../kit/numbers";
import { fromDegrees, within } from "./coordinates";

const NUMBER = String.raw`\d+(?:[.,]\d+)?`;
const ANGLE = String.raw`(${NUMBER})\s*[°º]?\s*(?:(${NUMBER})\s*['′’]\s*(?:(${NUMBER})\s*(?:["″”]|'')\s*)?)?`;
/** O is west in Spanish. */
const SUFFIXED = new RegExp(`${ANGLE}([NSEWO])`, "gi");
const PREFIXED = new RegExp(String.raw`([NSEWO])\s*${ANGLE}`, "gi");

function withHemispheres(text: string): Point[] {
  const prefixed = /^\s*[NSEWO]/i.test(text);
  const angles = [...text.matchAll(prefixed ? PREFIXED : SUFFIXED)].map(([, ...parts]) => {
    const letter = (prefixed ? parts.shift() : parts.pop())?.toUpperCase() ?? "";
    const degrees = parts.reduce(
      (sum, part, index) => sum + Number((part ?? "0").replace(",", ".")) / 60 ** index,
      0,
    );
    return { northing: "NS".includes(letter), degrees: "SWO".includes(letter) ? -degrees : degrees };
  });
  const [latitude, longitude] = [true, false].map((wanted) =>
    angles.find(({ northing }) => northing === wanted),
  );
  return angles.length === 2 && latitude && longitude
    ? [fromDegrees([longitude.degrees, latitude.degrees])]
    : [];
}

/** Each way to read the text as two numbers; a comma may part them or be a decimal one. */
function pairsIn(text: string): Point[] {
  const bare = text.replace(/\b(x|y|lat\w*|lon\w*|lng|utm|m)\b\s*[:=]?|[()[\]°º·]/gi, " ").trim();
  const parts = [bare.split(/\s*;\s*|,?\s+/), bare.split(",")].find(({ length }) => length === 2) ?? [];
  const [first, second] = parts.map((part) =>
    [true, false].flatMap(
      (large) => parseNumber(part, (value) => Math.abs(value) >= 1000 === large).value ?? [],
    ),
  );
  return (first ?? []).flatMap((a) => second.map((b): Point => [a, b]));
}

/** The place, "outside" for coordinates beyond the atlas, or undefined for any other text. */
export function readPlace(text: string): Point | "outside" | undefined {
  const pairs = pairsIn(text);
  const swapped = pairs.map(([a, b]): Point => [b, a]);
  const inDegrees = [...swapped, ...pairs].filter(
    ([lon, lat]) => Math.abs(lon) <= 180 && Math.abs(lat) <= 90,
  );
  const readings = [...withHemispheres(text), ...pairs, ...inDegrees.map(fromDegrees), ...swapped];
  const found = readings.find((point) => within(point, catalog.bounds));
  return found ? roundedPoint(found) : readings.length ? "outside" : undefined;
}
