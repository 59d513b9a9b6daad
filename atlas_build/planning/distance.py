"""The distance from cell centres to the nearest feature, measured to the vectors themselves."""

from collections.abc import Callable

import numpy as np
import shapely
from scipy.spatial import KDTree

from atlas_build.planning.sources import Geometries
from calc.arrays import Floats, Ints
from calc.surroundings.layers import AREA, LINE, POINT

ToMetres = Callable[[Floats], Floats]
"""From places [n, 2] in the atlas's CRS to a space, [n, 2] or [n, 3], in which distances are metres."""


def geometry_kind(geometries: Geometries) -> str:
    """`point`, `line` or `area`: the highest dimension among the geometries."""
    return ("point", "line", "area")[int(shapely.get_dimensions(geometries).max(initial=POINT))]


def single_parts(geometries: Geometries) -> tuple[Geometries, Ints]:
    """Points, lines and polygons, taken out of their collections, and the index that each came from."""
    origin = np.arange(len(geometries))
    while (shapely.get_type_id(geometries) >= shapely.GeometryType.MULTIPOINT).any():
        geometries, owner = shapely.get_parts(geometries, return_index=True)
        origin = origin[owner]
    is_kept = ~shapely.is_empty(geometries)
    return geometries[is_kept], origin[is_kept]


def dissolved_areas(parts: Geometries) -> Geometries:
    """The polygons, merged so that a border between two neighbours is no edge."""
    merged = shapely.disjoint_subset_union_all(parts[shapely.get_dimensions(parts) == AREA])
    return single_parts(np.array([merged]))[0]


class Edges:
    """The points, lines and outlines of some features, as segments no longer than a cell."""

    def __init__(self, parts: Geometries, areas: Geometries, cell: float, to_metres: ToMetres) -> None:
        dimension = shapely.get_dimensions(parts)
        lines = shapely.segmentize(np.append(parts[dimension == LINE], shapely.get_rings(areas)), cell)
        corners, line = shapely.get_coordinates(lines, return_index=True)
        joined = line[:-1] == line[1:]
        points = shapely.get_coordinates(parts[dimension == POINT])
        self._start = to_metres(np.concatenate([corners[:-1][joined], points]))
        self._along = to_metres(np.concatenate([corners[1:][joined], points])) - self._start
        self._squared = np.maximum((self._along**2).sum(axis=1), 1e-12)
        self._half_m = float(np.sqrt(self._squared.max(initial=0))) / 2
        midpoints = self._start + self._along / 2
        self._tree = KDTree(midpoints, leafsize=24, compact_nodes=False, balanced_tree=False)

    def distance_m(self, places_m: Floats, max_distance_m: float) -> Floats:
        """The distance to the segment whose midpoint is nearest, and `max_distance_m` at most."""
        _, segment = self._tree.query(places_m, distance_upper_bound=max_distance_m + self._half_m)
        found = np.flatnonzero(segment < len(self._start))
        segment = segment[found]
        offset = places_m.take(found, axis=0) - self._start.take(segment, axis=0)
        along = self._along.take(segment, axis=0)
        share = np.clip(np.einsum("ij,ij->i", offset, along) / self._squared[segment], 0, 1)
        offset -= share[:, None] * along
        distance = np.full(len(places_m), float(max_distance_m))
        distance[found] = np.minimum(np.sqrt(np.einsum("ij,ij->i", offset, offset)), max_distance_m)
        return distance
