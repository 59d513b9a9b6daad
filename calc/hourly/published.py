"""The series of a built atlas: their file format, and the nearest to a place.

A file is a zlib stream of three planes of one byte an hour: the high and the low byte of the speed in steps
of 0.05 m/s, then the direction in steps of 1.5°. All bits set mean no reading. Each byte is stored as its
change from the one before, modulo 256. The catalogue gives the first hour.
"""

import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from calc.arrays import floats
from calc.atlas.atlas import Atlas
from calc.errors import Message, Text
from calc.hourly.series import HourlySeries

DAMAGED = Message(
    "series_damaged",
    en="The atlas's wind series {path} is missing or damaged. The atlas must be built again.",
    es="La serie de viento {path} del atlas falta o está dañada. Hay que volver a construir el atlas.",
)
_ABOUT = Message(
    "",
    en="The atlas's {kind}series{title}{distance}. {first} to {last}: {hours:,} hours, {missing:,} missing.",
    es="Serie {kind}del atlas{title}{distance}. De {first} a {last}: {hours:,} horas; faltan {missing:,}.",
)

_SPEED_STEP_M_S, _DIRECTION_STEP_DEG = 0.05, 1.5
_NO_SPEED, _NO_DIRECTION = 0xFFFF, 0xFF


def packed(series: HourlySeries) -> bytes:
    at = series.hour - series.hour[0]
    speed, direction = np.full(at[-1] + 1, _NO_SPEED), np.full(at[-1] + 1, _NO_DIRECTION)
    speed[at] = np.rint(series.values / _SPEED_STEP_M_S)
    steps = np.rint(series.direction_deg / _DIRECTION_STEP_DEG) % (360 / _DIRECTION_STEP_DEG)
    direction[at] = np.nan_to_num(steps, nan=_NO_DIRECTION)
    planes = np.concatenate([speed >> 8, speed & 0xFF, direction])
    return zlib.compress((np.diff(planes, prepend=0) % 256).astype(np.uint8).tobytes(), 9)


def unpacked(data: bytes, first_hour: int) -> HourlySeries:
    changes = np.frombuffer(zlib.decompress(data), np.uint8)
    high, low, direction = np.cumsum(changes, dtype=np.uint8).astype(np.int64).reshape(3, -1)
    speed = high << 8 | low
    at = np.flatnonzero(speed != _NO_SPEED)
    direction_deg = np.where(direction[at] == _NO_DIRECTION, np.nan, direction[at] * _DIRECTION_STEP_DEG)
    return HourlySeries(first_hour + at.astype(np.int64), floats(speed[at] * _SPEED_STEP_M_S), direction_deg)


def nearest_entry(atlas: Atlas, x: float, y: float) -> Mapping[str, Any] | None:
    """Of the series of the first region that holds the place and has any."""
    for region in atlas.regions:
        if (entries := region.entry.get("series")) and region.in_bounds(np.array(x), np.array(y)):
            found: Mapping[str, Any] = min(entries, key=lambda entry: _distance_km(atlas, entry, x, y) or 0)
            return found
    return None


def published_series(atlas: Atlas, entry: Mapping[str, Any], x: float, y: float) -> HourlySeries:
    try:
        series = unpacked(atlas.read_file(entry["path"]), int(np.datetime64(entry["start"], "h").astype(int)))
    except (OSError, ValueError, zlib.error):
        raise DAMAGED.error(("hourly", "wind"), path=entry["path"]) from None
    km = _distance_km(atlas, entry, x, y)
    about = _ABOUT.notice(
        kind=Text("synthetic ", "sintética ") if atlas.catalog.get("synthetic") else "",
        title=f" ({entry['title']})" if entry["title"] else "",
        distance="" if km is None else Text(f", {km:.0f} km away", f", a {km:.0f} km"),
        first=series.span[0],
        last=series.span[1],
        hours=len(series.hour),
        missing=series.missing_hours,
    )
    return HourlySeries(series.hour, series.values, series.direction_deg, about=about.as_text())


def _distance_km(atlas: Atlas, entry: Mapping[str, Any], x: float, y: float) -> float | None:
    if entry["x"] is None:
        return None
    x_m, y_m = atlas.frame(x, y).to_metres([x, entry["x"]], [y, entry["y"]])
    return float(np.hypot(x_m[1] - x_m[0], y_m[1] - y_m[0])) / 1000
