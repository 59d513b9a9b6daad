"""Cuts an area out of the world's geography, which scripts/bundle/geography.py packed. All is in degrees."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import shapely
from numpy.typing import NDArray

from atlas_build.geo.grid import Bounds
from atlas_build.website.locations import ASSETS
from calc.arrays import Bools, Floats
from calc.errors import FileError
from calc.geometry.winding import winding_numbers

FILE = ASSETS / "geography.npz"
_PER_DEGREE = 10_000


@dataclass(frozen=True)
class Town:
    name: str
    lon: float
    lat: float
    population: int
    other_names: tuple[str, ...] = ()


@dataclass(frozen=True)
class Detail:
    """Lines that stay outside `bounds` are simplified to `tolerance_deg`."""

    bounds: Bounds
    tolerance_deg: float


def towns_within(bounds: Bounds) -> list[Town]:
    """The towns of GeoNames, the largest first."""
    west, south, east, north = bounds
    towns = []
    with _archive() as archive:
        for band in _bands(archive, "towns", bounds):
            lon, lat, population = archive[f"towns_{band}"] / [[_PER_DEGREE], [_PER_DEGREE], [1]]
            inside = np.flatnonzero((lon >= west) & (lon <= east) & (lat >= south) & (lat <= north))
            lines = archive[f"names_{band}"].tobytes().decode().split("\n") if len(inside) else []
            for at in inside:
                name, *others = lines[at].split("\t")
                towns.append(Town(name, float(lon[at]), float(lat[at]), int(population[at]), tuple(others)))
    return sorted(towns, key=lambda town: -town.population)


def coast_points(bounds: Bounds) -> int:
    return int(_touch(_edges("coast", bounds), bounds).sum())


def area_within(kind: Literal["coast", "lakes"], bounds: Bounds, detail: Detail) -> shapely.MultiPolygon:
    """The land, with its lakes, or the lakes alone."""
    edges = _edges(kind, bounds)
    inside = _touch(edges, bounds)
    lines = _lines(edges[inside], detail)
    box = shapely.box(*bounds)
    faces = shapely.get_parts(
        shapely.polygonize(
            [shapely.node(shapely.multilinestrings([*lines, shapely.LineString(box.exterior.coords)]))]
        )
    )
    x, y = shapely.get_coordinates(shapely.point_on_surface(faces)).T
    points, line = shapely.get_coordinates(lines, return_index=True)
    simplified = np.hstack([points[:-1], points[1:]])[line[:-1] == line[1:]]
    filled = winding_numbers(np.concatenate([edges[~inside], simplified]), x, y) != 0
    return polygons_of(shapely.coverage_union_all(faces[filled & shapely.contains_xy(box, x, y)]))


def borders_within(bounds: Bounds, detail: Detail) -> NDArray[np.object_]:
    edges = _edges("borders", bounds)
    lines = shapely.clip_by_rect(_lines(edges[_touch(edges, bounds)], detail), *bounds)
    return np.asarray(
        shapely.get_parts(shapely.line_merge(shapely.multilinestrings(shapely.get_parts(lines))))
    )


def polygons_of(geometry: shapely.Geometry) -> shapely.MultiPolygon:
    """Without the lines and points that an overlay may leave."""
    parts = shapely.get_parts(shapely.get_parts(geometry))
    is_polygon = (shapely.get_type_id(parts) == shapely.GeometryType.POLYGON) & ~shapely.is_empty(parts)
    return shapely.MultiPolygon(list(parts[is_polygon]))


def _archive() -> Any:
    if not FILE.exists():
        raise FileError(FILE, "is missing. Install windatlas again, or run `python -m scripts.bundle`.")
    return np.load(FILE)


def _bands(archive: Any, kind: str, bounds: Bounds) -> list[int]:
    band, lowest, highest = archive[f"{kind}_reach"].T
    return list(band[(lowest <= bounds[3] * _PER_DEGREE) & (highest >= bounds[1] * _PER_DEGREE)])


def _edges(kind: str, bounds: Bounds) -> Floats:
    """The edges at these latitudes, all round the world, as rows of x0, y0, x1, y1."""
    with _archive() as archive:
        steps = [archive[f"{kind}_{band}"].T.reshape(-1, 2) for band in _bands(archive, kind, bounds)]
    points = np.concatenate([np.empty((0, 2)), *(np.cumsum(band, axis=0) for band in steps)])
    return points.reshape(-1, 4) / _PER_DEGREE


def _touch(edges: Floats, bounds: Bounds) -> Bools:
    low, high = np.minimum(edges[:, :2], edges[:, 2:]), np.maximum(edges[:, :2], edges[:, 2:])
    return np.asarray(((low <= bounds[2:]) & (high >= bounds[:2])).all(axis=1))


def _lines(edges: Floats, detail: Detail) -> NDArray[np.object_]:
    """Edges that follow one another, joined."""
    if not len(edges):
        return np.empty(0, object)
    near = _touch(edges, detail.bounds)
    starts = np.concatenate([[True], (edges[1:, :2] != edges[:-1, 2:]).any(axis=1) | (near[1:] != near[:-1])])
    kept = np.column_stack([starts, np.ones(len(edges), bool)]).ravel()
    line = np.repeat(np.cumsum(starts) - 1, 2)
    lines = shapely.linestrings(edges.reshape(-1, 2)[kept], indices=line[kept])
    far = ~near[starts]
    lines[far] = shapely.simplify(lines[far], detail.tolerance_deg, preserve_topology=False)
    return np.asarray(lines[shapely.length(lines) > 0])
