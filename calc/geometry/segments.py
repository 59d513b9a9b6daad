"""Intersection and clearance tests for segments. Points are in metres, with x, y on the last axis."""

from collections.abc import Sequence

import numpy as np

from calc.arrays import Bools, Floats

_END_TOLERANCE = 1e-9


def segments_of(routes: Sequence[Floats]) -> Floats:
    """The segments of some routes, as [segment, start or end, x or y]."""
    segments = [np.stack([route[:-1], route[1:]], axis=1) for route in routes]
    return np.concatenate(segments) if segments else np.empty((0, 2, 2))


def route_length_m(route: Floats) -> float:
    return float(norm(np.diff(route, axis=0)).sum())


def norm(vectors: Floats) -> Floats:
    return np.hypot(vectors[..., 0], vectors[..., 1])


def intersects(start: Floats, ends: Floats, obstacles: Floats) -> Bools:
    """Which segments from one start intersect which obstacle segments, as [end, obstacle].

    By Cramer's rule. Touching an obstacle's end counts; touching it with the segment's own end does not,
    and nor does a parallel overlap.
    """
    ray_x, ray_y = (ends - start).T[:, :, None]
    offset_x, offset_y = (obstacles[:, 0] - start).T
    obstacle_x, obstacle_y = (obstacles[:, 1] - obstacles[:, 0]).T
    determinant = ray_x * obstacle_y - ray_y * obstacle_x
    with np.errstate(divide="ignore", invalid="ignore"):
        along_ray = (offset_x * obstacle_y - offset_y * obstacle_x) / determinant
        along_obstacle = (offset_x * ray_y - offset_y * ray_x) / determinant
    # The size of `determinant` is twice an area; where that is next to nothing, the two are parallel.
    found: Bools = abs(along_ray - 0.5) < 0.5 - _END_TOLERANCE
    found &= abs(along_obstacle - 0.5) <= 0.5 + _END_TOLERANCE
    found &= abs(determinant) > 1e-6
    return found


def passes_near(start: Floats, ends: Floats, points: Floats, clearance_m: Floats) -> Bools:
    """Which segments from one start pass within the clearance of which points, as [end, point]."""
    length_m = np.maximum(norm(ends - start), 1e-9)[:, None]
    along_x, along_y = ((ends - start) / length_m).T[:, :, None]
    offset_x, offset_y = (points - start).T
    along_m = along_x * offset_x + along_y * offset_y
    across_m = along_x * offset_y - along_y * offset_x
    found: Bools = (abs(across_m) < clearance_m) & (abs(along_m - length_m / 2) < length_m / 2 - clearance_m)
    return found
