"""The newer edition minus the older, cell by cell on the newer one's grid."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from rasterio.enums import Resampling
from rasterio.warp import reproject, transform_bounds

from atlas_build.cog import BandSpec, CogWriter
from atlas_build.geo.grid import GridGeometry, box_grid
from calc.arrays import Floats, floats
from calc.atlas.atlas import Window
from calc.atlas.rasters import Raster
from calc.atlas.region import Region
from calc.geometry.frame import metres_per_degree
from tiles.built_atlas import BuiltAtlas

PREVIEW_CELLS = 500

_Share = tuple[float, Raster, int]
"""A weight, a raster and its band."""


@dataclass(frozen=True)
class Difference:
    """One region at one height: its row of the table, and a thinned copy of its layer."""

    row: dict[str, Any]
    preview: Floats


@dataclass
class _DifferenceSums:
    """Sums over the cells that both editions have, each weighted by its area."""

    area_km2: float = 0.0
    only_new_km2: float = 0.0
    old: float = 0.0
    new: float = 0.0
    squares: float = 0.0
    lowest: float = math.inf
    highest: float = -math.inf

    def add(self, old: Floats, new: Floats, cell_km2: Floats) -> None:
        shared = np.isfinite(old + new)
        areas = np.broadcast_to(cell_km2[:, None], new.shape)
        self.only_new_km2 += float(areas[np.isfinite(new) & ~shared].sum())
        area, old, new = areas[shared], old[shared], new[shared]
        self.area_km2 += float(area.sum())
        self.old += float(area @ old)
        self.new += float(area @ new)
        self.squares += float(area @ (new - old) ** 2)
        self.lowest = float((new - old).min(initial=self.lowest))
        self.highest = float((new - old).max(initial=self.highest))

    def row(self) -> dict[str, float | None]:
        return {
            "area_km2": self.area_km2,
            "only_new_km2": self.only_new_km2,
            "old_mean": self.old / self.area_km2,
            "new_mean": self.new / self.area_km2,
            "mean_difference": (self.new - self.old) / self.area_km2,
            "mean_difference_pct": 100 * (self.new / self.old - 1) if self.old else None,
            "rms_difference": math.sqrt(self.squares / self.area_km2),
            "min_difference": self.lowest,
            "max_difference": self.highest,
        }


@dataclass(frozen=True)
class EditionPair:
    """Two atlases and the variable to compare. Their regions are matched by place, not by name."""

    old: BuiltAtlas
    new: BuiltAtlas
    variable: str

    def difference(self, region: Region, height_m: float, folder: Path) -> Difference | None:
        """Write a new region's difference layer into a folder; None where the old edition has nothing."""
        if (band := region.band(self.variable, height_m)) is None:
            return None
        grid = GridGeometry.of(band[0].grid)
        sources = list(self._old_sources(grid, height_m))
        if not sources:
            return None
        layer = BandSpec(
            f"{self.variable}_difference", unit=self.new.catalog["variables"][self.variable]["unit"]
        )
        name, wkt = f"{region.id}_{layer.layer_id(height_m)}", self.new.catalog["crs"]["wkt"]
        totals, thinning, preview = (
            _DifferenceSums(),
            math.ceil(max(grid.width, grid.height) / PREVIEW_CELLS),
            [],
        )
        with CogWriter(folder, name, grid, wkt, [layer], "float32", height_m=height_m) as writer:
            for rows in grid.strips():
                [stored] = self.new.atlas.read([Window(band[0].path, 0, rows.start, grid.width, len(rows))])
                new, old = band[0].decode(stored[band[1]], band[1]), self._old_values(sources, grid, rows)
                totals.add(old, new, self._cell_km2(grid, rows))
                writer.write(change := new - old)
                preview.append(change[-rows.start % thinning :: thinning, ::thinning].copy())
        written = folder / writer.entry["path"]
        if not totals.area_km2:
            written.unlink()
            return None
        # A name with no hash lets a GIS project keep its layer from one comparison to the next.
        written.replace(folder / f"{name}.tif")
        row = {"region": region.id, "height_m": height_m, **totals.row()}
        row |= {"interpolated": any(len(shares) > 1 for shares in sources), "file": f"{name}.tif"}
        return Difference(row, np.concatenate(preview))

    def _old_sources(self, grid: GridGeometry, height_m: float) -> Iterator[list[_Share]]:
        """For each old region on the grid, its band at this height, or the two between which it lies."""
        crs = (self.old.catalog["crs"]["wkt"], self.new.catalog["crs"]["wkt"])
        for region in self.old.atlas.regions:
            levels = region.levels(self.variable)
            if not grid.overlaps(box_grid(transform_bounds(*crs, *region.entry["bounds"]))):
                continue
            if len(levels) and levels[0] <= height_m <= levels[-1]:
                scale = np.log if region.logarithmic else floats
                weights = [np.interp(scale(height_m), scale(levels), levels == one).item() for one in levels]
                bands = [region.band(self.variable, level) for level in levels]
                yield [
                    (weight, *band) for weight, band in zip(weights, bands, strict=True) if weight and band
                ]

    def _old_values(self, sources: Sequence[list[_Share]], grid: GridGeometry, rows: range) -> Floats:
        """Where old regions overlap, the first with data answers, as it does on the map."""
        values = np.full((len(rows), grid.width), np.nan)
        for shares in sources:
            blend = sum(weight * self._resampled(raster, band, grid, rows) for weight, raster, band in shares)
            values = np.where(np.isnan(values), blend, values)
        return values

    def _resampled(self, raster: Raster, band: int, grid: GridGeometry, rows: range) -> Floats:
        """An old band on some rows of the new grid: in each cell, the area mean of the old cells under it."""
        stored = np.full((len(rows), grid.width), np.nan)
        crs = self.new.catalog["crs"]["wkt"]
        is_same = crs == self.old.catalog["crs"]["wkt"] and grid.matches(GridGeometry.of(raster.grid))
        with self.old.rasters.borrow(raster.path) as dataset:
            reproject(
                rasterio.band(dataset, band + 1),
                stored,
                dst_transform=replace(grid, north=grid.north - rows.start * grid.dy).transform,
                dst_crs=crs,
                dst_nodata=np.nan,
                resampling=Resampling.nearest if is_same else Resampling.average,
            )
        return stored * raster.bands[band].scale + raster.bands[band].offset

    def _cell_km2(self, grid: GridGeometry, rows: range) -> Floats:
        """The area of a cell in each row."""
        crs = self.new.catalog["crs"]
        y = grid.ys()[rows.start : rows.stop]
        per_x, per_y = metres_per_degree(y) if crs["geographic"] else (crs["unit_m"], crs["unit_m"])
        return floats(np.full(len(y), grid.dx * grid.dy / 1e6) * per_x * per_y)
