"""Plane geometry on arrays. A polygon is its corners, shape (n, 2), closed or not."""

import numpy as np
from numpy.typing import ArrayLike

from calc.arrays import Bools, Floats, floats
from calc.errors import Message, Path

Point = tuple[float, float]
Polygon = tuple[Point, ...]

MAX_CORNERS = 5_000
_SIDES_PER_BATCH = 32

TOO_FEW_CORNERS = Message(
    "polygon_too_few_corners",
    en="The polygon encloses nothing. Give at least three corners that are not in line.",
    es="El polígono no encierra nada. Indique al menos tres vértices no alineados.",
)
TOO_MANY_CORNERS = Message(
    "polygon_too_many_corners",
    en="The polygon has {found} corners; the limit is {most}. Simplify it.",
    es="El polígono tiene {found} vértices; el límite es {most}. Simplifíquelo.",
)
SELF_CROSSING = Message(
    "polygon_crosses_itself",
    en="The polygon crosses itself: side {first} crosses side {second}. Reorder or move its corners.",
    es="El polígono se cruza a sí mismo: el lado {first} corta al {second}. Reordene o mueva sus vértices.",
)


def edges(polygon: ArrayLike) -> tuple[Floats, Floats]:
    """The start and the end of each side."""
    corners = floats(polygon)
    return corners, np.roll(corners, -1, axis=0)


def cross(u: Floats, v: Floats) -> Floats:
    """Positive where v turns left from u. The last axis is x, y."""
    return u[..., 0] * v[..., 1] - u[..., 1] * v[..., 0]


def area(polygon: ArrayLike) -> float:
    """By the shoelace formula, for a polygon that does not cross itself."""
    start, end = edges(polygon)
    return abs(float(cross(start - start[0], end - start[0]).sum())) / 2


def inside(polygon: ArrayLike, x: ArrayLike, y: ArrayLike) -> Bools:
    """Which points lie in the polygon, by the even-odd rule."""
    x, y = np.broadcast_arrays(floats(x), floats(y))
    found = np.zeros(x.shape, dtype=bool)
    for (x1, y1), (x2, y2) in zip(*edges(polygon), strict=True):
        if y1 != y2:
            found ^= ((y1 > y) != (y2 > y)) & (x < x1 + (y - y1) * (x2 - x1) / (y2 - y1))
    return found


def nearest_on_segments(start: Floats, end: Floats, points: ArrayLike) -> tuple[Floats, Floats]:
    """For points (..., 2): the nearest place on any of the segments (n, 2), and the distance to it."""
    along = end - start
    offset = floats(points)[..., None, :] - start
    share = np.clip((offset * along).sum(-1) / np.maximum((along * along).sum(-1), 1e-300), 0, 1)
    gap = offset - share[..., None] * along
    distance = np.hypot(gap[..., 0], gap[..., 1])
    best = distance.argmin(-1)
    return floats(points) - np.take_along_axis(gap, best[..., None, None], -2)[..., 0, :], distance.min(-1)


def _segments_cross(a: Floats, b: Floats, c: Floats, d: Floats) -> Bools:
    """Whether ab and cd cross properly; touching is not crossing."""
    return (cross(b - a, c - a) * cross(b - a, d - a) < 0) & (cross(d - c, a - c) * cross(d - c, b - c) < 0)


def self_crossing(polygon: ArrayLike) -> tuple[int, int] | None:
    """The first two sides that cross, if any."""
    start, end = edges(polygon)
    low, high = np.minimum(start, end), np.maximum(start, end)
    for first in range(0, len(start), _SIDES_PER_BATCH):
        # Sides in a row lie close together, so the box round them meets few others.
        batch = slice(first, first + _SIDES_PER_BATCH)
        meets = ((low <= high[batch].max(axis=0)) & (high >= low[batch].min(axis=0))).all(axis=1)
        near = first + np.flatnonzero(meets[first:])
        hits = np.argwhere(_segments_cross(start[batch, None], end[batch, None], start[near], end[near]))
        if len(hits):
            return first + int(hits[0, 0]), int(near[hits[0, 1]])
    return None


def check_polygon(polygon: Polygon, path: Path) -> None:
    """Refuse a polygon that is empty, too detailed or crosses itself."""
    if len(polygon) > MAX_CORNERS:
        raise TOO_MANY_CORNERS.error(path, found=len(polygon), most=MAX_CORNERS)
    if len(polygon) > 3 and (sides := self_crossing(polygon)):
        raise SELF_CROSSING.error(path, first=sides[0] + 1, second=sides[1] + 1)
    if len(polygon) < 3 or area(polygon) == 0:
        raise TOO_FEW_CORNERS.error(path)


def lattice(box: Floats, side: int) -> Floats:
    """Evenly spaced points, `side` each way, in rows from the first of a box's two corners to the other."""
    return np.stack(np.meshgrid(*np.linspace(box[0], box[1], side).T), axis=-1).reshape(-1, 2)


def distances(x: Floats, y: Floats) -> Floats:
    """The distance between each two points, shape (n, n)."""
    return np.hypot(x[:, None] - x, y[:, None] - y)


def wind_axes(x: ArrayLike, y: ArrayLike, direction_deg: ArrayLike) -> tuple[Floats, Floats]:
    """Downwind and crosswind coordinates, for a wind from a direction clockwise from north."""
    angle = np.radians(floats(direction_deg))
    sin, cos = np.sin(angle), np.cos(angle)
    return -floats(x) * sin - floats(y) * cos, floats(x) * cos - floats(y) * sin


def from_wind_axes(downwind: ArrayLike, crosswind: ArrayLike, direction_deg: float) -> tuple[Floats, Floats]:
    """The inverse of `wind_axes`."""
    sin, cos = np.sin(np.radians(direction_deg)), np.cos(np.radians(direction_deg))
    along, across = floats(downwind), floats(crosswind)
    return -along * sin + across * cos, -along * cos - across * sin


def circular_mean(direction_deg: ArrayLike) -> float:
    """The direction of the mean unit vector, 0 to 360°; NaN where the directions cancel."""
    total = np.exp(1j * np.radians(floats(direction_deg))).mean()
    return float(np.round(np.degrees(np.angle(total)), 9) % 360) if abs(total) > 1e-9 else float("nan")
