"""The coordinate systems that WMS offers, and the order of their axes."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from pyproj import CRS

from tiles.drawing.warp import LONLAT, WEB_MERCATOR
from tiles.layers import Bounds

_ALWAYS = (WEB_MERCATOR, LONLAT, "EPSG:4258", "CRS:84")


def offered(catalog: Mapping[str, Any]) -> list[str]:
    """The atlas's own CRS, if it has an EPSG code, and the common ones."""
    own = catalog["crs"].get("id") or ""
    return list(dict.fromkeys([own, *_ALWAYS] if own.startswith("EPSG:") else _ALWAYS))


def definition(code: str) -> str:
    """What PROJ calls an offered CRS."""
    return LONLAT if code == "CRS:84" else code


def in_axis_order(bounds: Bounds, code: str, version: str) -> Bounds:
    """From east-first to a request's order, or back.

    WMS 1.1.1 always puts east first; 1.3.0 follows the CRS's definition, which
    puts north first in EPSG:4326, EPSG:4258 and some projections.
    """
    if version == "1.3.0" and code != "CRS:84" and _north_first(code):
        return bounds[1], bounds[0], bounds[3], bounds[2]
    return bounds


@lru_cache(maxsize=16)
def _north_first(code: str) -> bool:
    first, second = CRS(code).axis_info[:2]
    # Both axes of a polar projection point north or south, so there the name decides.
    if first.direction == second.direction:
        return first.name.lower().startswith("north")
    return first.direction == "north"
