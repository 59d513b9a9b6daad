"""The outline of each island, and a sketch of its mountains.

The coasts are real. The sketch puts summits and craters roughly where they are, and is no survey.
"""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import Transformer

CRS = "EPSG:32628"

_COASTS = Path(__file__).parents[1] / "_assets" / "canary_islands.geojson"

Peak = tuple[float, float, float]
"""Longitude, latitude and elevation in metres."""


@dataclass(frozen=True)
class Ridge:
    """A crest through some peaks, or a cone round one, whose flanks reach `reach_km` from it.

    `age` runs from 0 for smooth young lava to 1 for rock that is cut through by ravines.
    """

    peaks: tuple[Peak, ...]
    reach_km: float
    age: float


@dataclass(frozen=True)
class Crater:
    """A hollow with a floor at about `floor_m`, and walls that take the share `wall` of its radius."""

    lon: float
    lat: float
    radius_km: float
    floor_m: float
    wall: float = 0.7


@dataclass(frozen=True)
class Sketch:
    """`cones` are younger than the craters, and stand in them."""

    ridges: tuple[Ridge, ...]
    craters: tuple[Crater, ...] = ()
    cones: tuple[Ridge, ...] = ()
    forested: bool = True


SKETCHES = {
    "el_hierro": Sketch(
        (
            Ridge(
                ((-18.13, 27.74, 700), (-18.04, 27.725, 1480), (-17.97, 27.755, 1250), (-17.93, 27.80, 800)),
                7,
                0.5,
            ),
            Ridge(((-18.01, 27.72, 1250), (-17.985, 27.67, 450)), 6, 0.2),
        ),
        (Crater(-18.05, 27.785, 5.4, 80, 0.4),),
    ),
    "la_palma": Sketch(
        (
            Ridge(((-17.87, 28.735, 3000),), 16, 1.0),
            Ridge(((-17.83, 28.68, 1500), (-17.835, 28.57, 1930), (-17.845, 28.49, 650)), 9, 0.2),
        ),
        (Crater(-17.875, 28.722, 4.3, 600), Crater(-17.905, 28.68, 2.6, 250)),
    ),
    "la_gomera": Sketch(
        (Ridge(((-17.28, 28.14, 1200), (-17.245, 28.11, 1490), (-17.2, 28.115, 1200)), 15, 1.0),)
    ),
    "tenerife": Sketch(
        (
            Ridge(((-16.66, 28.235, 3000), (-16.58, 28.25, 3100)), 27, 0.55),
            Ridge(((-16.51, 28.30, 2380), (-16.44, 28.39, 1700), (-16.34, 28.46, 650)), 13, 0.65),
            Ridge(((-16.30, 28.53, 900), (-16.23, 28.54, 1000), (-16.16, 28.565, 750)), 8, 1.0),
            Ridge(((-16.74, 28.29, 1700), (-16.82, 28.315, 1300), (-16.87, 28.335, 850)), 9, 0.9),
        ),
        (
            Crater(-16.615, 28.26, 7.0, 2000, 0.2),
            Crater(-16.55, 28.40, 5.0, 250),
            Crater(-16.39, 28.325, 4.5, 150),
        ),
        (Ridge(((-16.6425, 28.2725, 3760),), 14, 0.1), Ridge(((-16.668, 28.263, 3130),), 12, 0.1)),
    ),
    "gran_canaria": Sketch(
        (
            Ridge(((-15.63, 28.01, 1750), (-15.57, 27.96, 1980)), 26, 0.9),
            Ridge(((-15.69, 28.05, 1400), (-15.72, 27.94, 1400), (-15.79, 27.94, 950)), 12, 1.0),
            Ridge(((-15.42, 28.165, 240),), 3, 0.1),
        ),
        (Crater(-15.665, 27.99, 4.5, 750), Crater(-15.555, 27.915, 3.0, 750)),
    ),
    "fuerteventura": Sketch(
        (
            Ridge(((-14.44, 28.085, 450), (-14.355, 28.10, 810), (-14.29, 28.13, 350)), 5, 1.0),
            Ridge(((-14.16, 28.27, 650), (-14.09, 28.38, 680), (-14.04, 28.44, 700)), 10, 0.9),
            Ridge(((-13.98, 28.28, 450), (-13.93, 28.40, 550), (-13.95, 28.56, 660)), 8, 0.9),
            Ridge(((-13.91, 28.68, 280),), 7, 0.1),
        ),
        forested=False,
    ),
    "lanzarote": Sketch(
        (
            Ridge(((-13.55, 29.07, 450), (-13.52, 29.12, 670), (-13.48, 29.21, 480)), 7, 0.8),
            Ridge(((-13.775, 28.89, 560), (-13.755, 28.925, 600)), 5, 0.9),
            Ridge(((-13.755, 29.0, 510), (-13.70, 28.965, 600), (-13.63, 29.02, 450)), 11, 0.1),
        ),
        forested=False,
    ),
}


def to_utm(lonlat: Any) -> NDArray[np.float64]:
    """X and Y of [point, longitude or latitude]."""
    return np.column_stack(_transformer().transform(*np.asarray(lonlat, float).T))


@cache
def _transformer() -> Transformer:
    return Transformer.from_crs("EPSG:4326", CRS, always_xy=True)


def coasts() -> dict[str, tuple[str, Any]]:
    """The name and the land, in `CRS`, of each island by id."""
    features = {feature["id"]: feature for feature in json.loads(_COASTS.read_bytes())["features"]}
    return {
        key: (
            features[key]["properties"]["name"],
            shapely.transform(shapely.geometry.shape(features[key]["geometry"]), to_utm),
        )
        for key in SKETCHES
    }
