"""Synthetic constraint layers and overlays for the demo.

The settlements have the names and places of real towns, with made-up outlines. Nothing else here exists.
"""

from __future__ import annotations

import json
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from atlas_build.demo.geography import to_utm
from atlas_build.demo.island import Island
from atlas_build.geography.packaged import towns_within
from calc.arrays import Floats

Feature = tuple[Any, dict[str, Any]]

_CRS = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32628"}}
_BOUNDS_LONLAT = (-18.3, 27.5, -13.3, 29.5)
# Our own choices: 5,000 people to a km², and the sizes of a hamlet and of a city.
_M2_A_PERSON = 200
_HOUSE_SPACING_M = 4_500
_TOWN_RADII_M = (200, 2_500)
_NAME = {"es": "Nombre", "en": "Name"}
_FARM_FIELDS = {
    "name": _NAME,
    "model": {"es": "Modelo", "en": "Model"},
    "hub_height_m": {"es": "Altura de buje (m)", "en": "Hub height (m)"},
    "power_kw": {"es": "Potencia (kW)", "en": "Power (kW)"},
}

_EXCLUSIONS: list[dict[str, Any]] = [
    {
        "id": "protected",
        "title": {"es": "Espacios protegidos", "en": "Protected areas"},
        "attributes": {"name": _NAME, "area_km2": {"es": "Superficie (km²)", "en": "Area (km²)"}},
        "colour": "#2e9e4f",
        "max_buffer_m": 1_000,
    },
    {
        "id": "settlements",
        "title": {"es": "Núcleos de población", "en": "Settlements"},
        "attributes": {"name": _NAME, "population": {"es": "Habitantes", "en": "Population"}},
        "colour": "#d1495b",
        "buffer_hub_heights": 8,
        "role": "dwellings",
        "attribution": "GeoNames (CC BY 4.0)",
    },
    {
        "id": "roads",
        "title": {"es": "Carreteras", "en": "Roads"},
        "attributes": {"name": _NAME},
        "colour": "#8d6e63",
        "buffer_m": 150,
        "role": "roads",
        "max_buffer_m": 600,
    },
    {
        "id": "power_lines",
        "title": {"es": "Líneas eléctricas", "en": "Power lines"},
        "attributes": {"name": _NAME, "voltage_kv": {"es": "Tensión (kV)", "en": "Voltage (kV)"}},
        "colour": "#9c4dcc",
        "buffer_m": 200,
        "role": "power_lines",
        "max_buffer_m": 600,
    },
    {
        "id": "built_farms",
        "title": {"es": "Parques construidos", "en": "Built wind farms"},
        "attributes": _FARM_FIELDS,
        "colour": "#1565c0",
        "buffer_m": 500,
        "role": "turbines",
        "max_buffer_m": 1_500,
    },
]
_OVERLAYS: list[dict[str, Any]] = [
    {
        "id": "planned_farms",
        "title": {"es": "Parques en proyecto", "en": "Planned wind farms"},
        "attributes": _FARM_FIELDS,
        "colour": "#ef6c00",
    },
    {
        "id": "houses",
        "title": {"es": "Viviendas aisladas", "en": "Isolated houses"},
        "attributes": [],
        "colour": "#c2185b",
        "role": "dwellings",
    },
]


def write_demo_planning(folder: Path, islands: Sequence[Island]) -> dict[str, Any]:
    """Write the layers under `folder`, and return the keys of atlas.yml that list them."""
    layers: dict[str, list[Feature]] = {layer["id"]: [] for layer in _EXCLUSIONS + _OVERLAYS}
    for island in islands:
        for layer_id, feature in _features(island):
            layers[layer_id].append(feature)
        layers["settlements"] += _settlements(island)
    (folder / "planning").mkdir(parents=True, exist_ok=True)
    for layer_id, features in layers.items():
        (folder / "planning" / f"{layer_id}.geojson").write_text(_geojson(features), encoding="utf-8")
    return {
        "exclusions": [_listed(layer) for layer in _EXCLUSIONS],
        "overlays": [_listed(layer) for layer in _OVERLAYS],
        "potential": {"max_slope_pct": 25, "max_elevation_m": 1_800},
    }


def _listed(layer: dict[str, Any]) -> dict[str, Any]:
    # Through JSON, so that the YAML has no aliases for the shared titles.
    return dict(
        json.loads(json.dumps({**layer, "path": f"planning/{layer['id']}.geojson", "synthetic": True}))
    )


def _geojson(features: list[Feature]) -> str:
    listed = [
        {
            "type": "Feature",
            "properties": properties,
            "geometry": shapely.geometry.mapping(shapely.transform(shape, np.rint)),
        }
        for shape, properties in features
    ]
    return json.dumps({"type": "FeatureCollection", "crs": _CRS, "features": listed}, ensure_ascii=False)


def _features(island: Island) -> Iterator[tuple[str, Feature]]:
    random = np.random.default_rng(zlib.crc32(island.id.encode()))
    size_m = float(np.sqrt(island.land.area))
    road, line = _ring(island.land, 0.045 * size_m), _ring(island.land, 0.09 * size_m)
    yield "roads", (road, {"name": f"{island.name}, synthetic ring road"})
    pylons = shapely.line_interpolate_point(line, np.linspace(0.1, 0.75, 14), normalized=True)
    route = shapely.LineString(shapely.get_coordinates(pylons)).intersection(island.land)
    yield "power_lines", (route, {"name": f"{island.name}, synthetic line", "voltage_kv": 66})

    places = _inland_places(island, random)
    summit = places[island.elevation(*places.T).argmax()]
    for number, (centre, share) in enumerate([(summit, 0.19), (places[0], 0.1), (places[1], 0.07)]):
        reserve = _random_polygon(centre, share * size_m, random).intersection(island.land)
        properties = {
            "name": f"{island.name}, synthetic reserve {number + 1}",
            "area_km2": round(reserve.area / 1e6, 1),
        }
        yield "protected", (reserve, properties)
    yield from _farms(island, places)
    yield from (("houses", (house, {})) for house in _houses(island, random))


def _houses(island: Island, random: np.random.Generator) -> Any:
    """About one in each square of a grid, so that any farm has some near it."""
    west, south, east, north = island.land.bounds
    corners = np.mgrid[west:east:_HOUSE_SPACING_M, south:north:_HOUSE_SPACING_M].reshape(2, -1).T
    places = corners + random.uniform(0, 0.6 * _HOUSE_SPACING_M, corners.shape)
    return shapely.points(places[shapely.contains_xy(island.land, *places.T)])


def _settlements(island: Island) -> Iterator[Feature]:
    """An outline round each real town, as large as its population asks."""
    towns = towns_within(_BOUNDS_LONLAT)
    for town, centre in zip(towns, to_utm([(town.lon, town.lat) for town in towns]), strict=True):
        radius_m = float(np.clip(np.sqrt(town.population * _M2_A_PERSON / np.pi), *_TOWN_RADII_M))
        if shapely.dwithin(island.land, shapely.Point(centre), radius_m / 2):
            random = np.random.default_rng(zlib.crc32(town.name.encode()))
            parts = shapely.get_parts(_random_polygon(centre, radius_m, random).intersection(island.land))
            if len(parts):
                yield parts[shapely.area(parts).argmax()], {"name": town.name, "population": town.population}


def _farms(island: Island, places: Floats) -> Iterator[tuple[str, Feature]]:
    """A row of turbines at each of two windy places on low ground."""
    low = places[np.argsort(island.elevation(*places.T))[: len(places) // 2]]
    windy = low[np.argsort(-island.mean_speed(low[:, 0], low[:, 1], 80))]
    kinds = [
        ("built_farms", "Enercon E-70/2300", 64, 2_300),
        ("planned_farms", "Vestas V112/3300", 94, 3_300),
    ]
    for (layer_id, model, height_m, power_kw), first in zip(kinds, windy[[3, 12]], strict=True):
        for number in range(5):
            foot = shapely.Point(first + (number - 2) * np.array([260, -110]))
            name = f"{island.name}, synthetic turbine {number + 1}"
            if island.land.contains(foot):
                yield (
                    layer_id,
                    (foot, {"name": name, "model": model, "hub_height_m": height_m, "power_kw": power_kw}),
                )


def _ring(land: Any, inland_m: float) -> Any:
    """A smooth line that follows the coast at a distance."""
    core = max(shapely.get_parts(land.simplify(100).buffer(-2 * inland_m)), key=lambda part: part.area)
    return shapely.LineString(core.buffer(inland_m).simplify(20).exterior.coords)


def _inland_places(island: Island, random: np.random.Generator) -> Floats:
    bounds = np.array(island.land.bounds)
    places = random.uniform(bounds[:2], bounds[2:], (600, 2))
    return np.asarray(places[shapely.contains_xy(island.land, *places.T)])


def _random_polygon(centre: Floats, radius_m: float, random: np.random.Generator) -> Any:
    angle = np.linspace(0, 2 * np.pi, 72, endpoint=False)
    wobble = np.sum(
        [0.36 / n * np.sin(n * angle + random.uniform(0, 2 * np.pi)) for n in (2, 3, 5, 7)], axis=0
    )
    return shapely.Polygon(
        centre + (radius_m * (1 + wobble))[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])
    )
