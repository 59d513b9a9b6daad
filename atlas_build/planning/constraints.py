"""The job that writes one region's distances to the constraint layers."""

from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import rasterio.features
import shapely
from affine import Affine
from pyproj import Transformer

from atlas_build.cog import BandSpec, CogWriter
from atlas_build.geo.grid import GridGeometry
from atlas_build.geo.projection import Projection
from atlas_build.jobs.job import Product
from atlas_build.planning.distance import Edges, ToMetres, dissolved_areas, single_parts
from atlas_build.planning.stored import StoredRaster, unmask
from calc.arrays import Bools, Floats
from calc.potential.rules import distance_variable

_BLOCK = 128
# Distances are negative inside a polygon. Whole metres from here up fit 16 bits.
_MIN_DISTANCE_M = -15_000


@dataclass(frozen=True)
class Constraint:
    """A layer's features near one region, as WKB, and the longest buffer that will be asked of it."""

    id: str
    geometry: bytes
    max_distance_m: float


def build_distances(
    folder: Path,
    region: str,
    wind: StoredRaster,
    layers: list[Constraint],
    projection: Projection,
    geodesic: bool,
) -> Product:
    """The distance in metres from each cell that has wind to each layer; negative inside its polygons.

    Args:
        geodesic: Measure on the ellipsoid, as the map's own units do not keep lengths.
    """
    grid = wind.grid
    to_metres = _geocentric(projection) if geodesic else lambda places: places * projection.unit_m
    cell_m = max(grid.dx, grid.dy) * projection.approximate_unit_m
    with ExitStack() as stack:
        distances, writers = [_SignedDistance(layer, grid, cell_m, to_metres) for layer in layers], []
        for layer in layers:
            band = BandSpec(distance_variable(layer.id), unit="m", offset=_MIN_DISTANCE_M, derived=True)
            writer = CogWriter(folder, band.variable, grid, projection.wkt, [band], "uint16", block=_BLOCK)
            writers.append(stack.enter_context(writer))
        for rows, (k,) in wind.strips(["weibull_k"]):
            land = np.isfinite(k)
            row, column = np.nonzero(land)
            places_m = to_metres(np.column_stack([grid.xs()[column], grid.ys()[row + rows.start]]))
            for signed_distance, writer in zip(distances, writers, strict=True):
                writer.write(unmask(land, signed_distance.signed_m(rows, land, places_m)))
    return Product(region, data_rasters=[writer.entry for writer in writers])


class _SignedDistance:
    """One layer, ready to be measured strip by strip."""

    def __init__(self, layer: Constraint, grid: GridGeometry, cell_m: float, to_metres: ToMetres) -> None:
        parts, _ = single_parts(np.array([shapely.from_wkb(layer.geometry)]))
        self._areas = dissolved_areas(parts)
        self._edges = Edges(parts, self._areas, min(grid.dx, grid.dy), to_metres)
        self._grid, self._cell_m, self._reach_m = grid, cell_m, layer.max_distance_m

    def signed_m(self, rows: range, land: Bools, places_m: Floats) -> Floats:
        """Exact from a cell inside the edge to a cell past the longest buffer, and constant beyond."""
        within = self._covered(rows)[land]
        distance = np.empty(len(places_m))
        distance[within] = -self._edges.distance_m(places_m[within], self._cell_m)
        distance[~within] = self._edges.distance_m(places_m[~within], self._reach_m + self._cell_m)
        return distance

    def _covered(self, rows: range) -> Bools:
        grid, shape = self._grid, (len(rows), self._grid.width)
        _, south, _, north = shapely.bounds(self._areas).T
        near = self._areas[(south <= grid.ys()[rows.start]) & (north >= grid.ys()[rows.stop - 1])]
        if not len(near):
            return np.zeros(shape, dtype=bool)
        transform = grid.transform @ Affine.translation(0, rows.start)
        return np.asarray(rasterio.features.geometry_mask(near, shape, transform, invert=True))


def _geocentric(projection: Projection) -> ToMetres:
    """Places on the ellipsoid in three dimensions, where a chord of 30 km is within 3 cm of its arc."""
    transformer = Transformer.from_crs(projection.wkt, "EPSG:4978", always_xy=True)
    return lambda places: np.column_stack(
        transformer.transform(places[:, 0], places[:, 1], np.zeros(len(places)))
    )
