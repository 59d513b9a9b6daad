"""The atlas's dwellings near some places."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats, Ints, floats
from calc.context import Context
from calc.errors import Text
from calc.geometry.frame import Frame
from calc.study import Study
from calc.surroundings.layers import Layer, Shapes, layers_in_use, turned_off
from calc.surroundings.outlines import nearest_points_m

# Our own choices. Large farms fall under 30 dB(A) within this radius.
RADIUS_M = 5_000.0
MAX_DWELLINGS = 200
SAME_HOUSE_M = 10.0
"""A receiver this near to a dwelling stands for it."""
# Points of one outline closer together than this stand for the same house.
_SAME_PLACE_M = 25.0

Exposure = Callable[[Floats], Floats]
"""From points [n, 2] in the atlas's coordinates to a figure that is higher where they are more affected."""


@dataclass(frozen=True)
class Dwelling:
    """A house or a town. `points` [n, 2] are its nearest to each of the places, the very nearest first."""

    id: str
    name: str
    layer_title: Text
    points: Floats
    distance_m: float


def dwellings_near(
    study: Study,
    context: Context,
    x: Floats,
    y: Floats,
    radius_m: float = RADIUS_M,
    limit: int = MAX_DWELLINGS,
    exposure: Exposure | None = None,
) -> tuple[list[Dwelling], int]:
    """Up to `limit` dwellings, nearest first, and how many lie within the radius.

    Where there are more, half are the most exposed of all, by default the nearest. The rest are the most
    exposed of each square of a grid, so that one village does not crowd out the houses on the other side.
    """
    if not (layers := layers_in_use(study, context, "dwellings")) or not len(x):
        return [], 0
    frame, off = context.frame(x, y), turned_off(study)
    places_m = np.column_stack(frame.to_metres(x, y))
    parts = [(layer, *found) for layer in layers for found in layer.near(frame, places_m, radius_m)]
    if not parts:
        return [], 0
    part = np.concatenate([np.full(len(one[2]), index) for index, one in enumerate(parts)])
    feature = np.concatenate([one[2] for one in parts])
    chosen = np.arange(len(feature))
    if len(feature) > limit + len(off):
        # The place of each box that faces the farm stands for its feature.
        boxes = np.concatenate([shapes.boxes[near] for _, shapes, near, _ in parts])
        facing = np.clip(floats([x.mean(), y.mean()]), boxes[:, 0], boxes[:, 1])
        score = exposure(facing) if exposure else -np.concatenate([one[3] for one in parts])
        chosen = _best_and_scattered(frame.points_to_metres(facing), score, limit + len(off))

    def dwelling(layer: Layer, shapes: Shapes, index: int) -> Dwelling:
        points_m = nearest_points_m(shapes, index, frame, places_m)
        distance_m = np.hypot(*(points_m - places_m).T)
        points_m = points_m[np.argsort(distance_m, kind="stable")]
        squares = np.round((points_m - points_m[0]) / (2 * _SAME_PLACE_M)) @ [1, 1j]
        distinct = np.sort(np.unique(squares, return_index=True)[1])
        name = shapes.value("name", index) or ""
        points = frame.points_from_metres(points_m[distinct])
        return Dwelling(layer.feature_id(shapes, index), name, layer.title, points, float(distance_m.min()))

    found = [dwelling(parts[part[i]][0], parts[part[i]][1], feature[i]) for i in chosen]
    kept = [one for one in found if one.id not in off and one.distance_m <= radius_m]
    return sorted(kept, key=lambda one: one.distance_m), len(feature) - (len(found) - len(kept))


def unlisted_dwellings(
    dwellings: list[Dwelling], receivers_m: Floats, frame: Frame
) -> Iterator[tuple[str, str, Floats]]:
    """The id, the name and the points in metres of each dwelling that no receiver stands for."""
    for number, dwelling in enumerate(dwellings, 1):
        points_m = frame.points_to_metres(dwelling.points)
        if len(points_m) > 1 or not (np.hypot(*(receivers_m - points_m).T) < SAME_HOUSE_M).any():
            yield dwelling.id, dwelling.name or f"D{number}", points_m


def _best_and_scattered(points_m: Floats, score: Floats, limit: int) -> Ints:
    order = np.argsort(-score, kind="stable")
    best, rest = order[: limit // 2], order[limit // 2 :]
    side_m = max(float(np.ptp(points_m, axis=0).max()) / 63, _SAME_PLACE_M)
    while True:
        column, row = ((points_m[rest] - points_m.min(axis=0)) // side_m).astype(np.intp).T
        rest = rest[np.sort(np.unique(column * 64 + row, return_index=True)[1])]
        if len(best) + len(rest) <= max(limit, len(best) + 1):
            return np.concatenate([best, rest])
        side_m *= 1.25
