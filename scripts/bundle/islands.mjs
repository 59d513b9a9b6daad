// Prints the outlines of the seven Canary Islands as GeoJSON, for the demo.
import { readFileSync } from "node:fs";
import { merge } from "topojson-client";

const PROVINCES = ["35", "38"];
// Each island with a place inland, as longitude and latitude.
const ISLANDS = [
  ["el_hierro", "El Hierro", [-18.0, 27.73]],
  ["la_palma", "La Palma", [-17.86, 28.7]],
  ["la_gomera", "La Gomera", [-17.23, 28.11]],
  ["tenerife", "Tenerife", [-16.6, 28.27]],
  ["gran_canaria", "Gran Canaria", [-15.6, 27.96]],
  ["fuerteventura", "Fuerteventura", [-14.0, 28.4]],
  ["lanzarote", "Lanzarote", [-13.65, 29.03]],
];

const topology = JSON.parse(readFileSync(new URL(import.meta.resolve("es-atlas/es/municipalities.json"))));
const towns = topology.objects.municipalities.geometries.filter(({ id }) =>
  PROVINCES.includes(id.slice(0, 2)),
);
const shores = merge(topology, towns)
  .coordinates.map(([outer]) => outer)
  .sort((a, b) => b.length - a.length);

function surrounds(ring, place) {
  return place.every((value, axis) => ring.some((p) => p[axis] < value) && ring.some((p) => p[axis] > value));
}

function feature([id, name, place]) {
  // TopoJSON winds outer rings clockwise, GeoJSON the other way.
  const ring = shores.find((shore) => surrounds(shore, place)).toReversed();
  const coordinates = [ring.map((point) => point.map((degrees) => Number(degrees.toFixed(5))))];
  return { type: "Feature", id, properties: { id, name }, geometry: { type: "Polygon", coordinates } };
}

const attribution = "Instituto Geográfico Nacional (CC BY 4.0), through es-atlas";
process.stdout.write(
  JSON.stringify({ type: "FeatureCollection", attribution, features: ISLANDS.map(feature) }),
);
