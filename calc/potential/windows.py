"""Which cells a study of the potential covers: one window of them for each region that its area meets."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from calc.arrays import Floats, Ints, floats
from calc.atlas.coverage import coverage
from calc.atlas.rasters import Grid
from calc.atlas.region import Region
from calc.context import Context
from calc.errors import Message, Path, Text, excerpt, nearest
from calc.geometry.frame import Frame, metres_per_degree
from calc.study import Study
from calc.study.site import CircularBoundary
from calc.turbine import model_id

ALL_REGIONS = "all"

_CELLS_AT_ONCE = 250_000
_CELLS_A_SIDE_WITHOUT_ATLAS = 250
_BLOCK_ROWS = 128  # strips end on the edges of the atlas's blocks, so that none is fetched twice

NO_AREA = Message(
    "potential_no_area",
    en="The potential needs land to study. Give site.boundary, or name a built atlas with --atlas.",
    es="El potencial necesita un área de estudio. Indique site.boundary o un atlas con --atlas.",
)
UNKNOWN_REGION = Message(
    "unknown_region",
    en="The atlas has no region “{region}”. Did you mean “{nearest}”?",
    es="El atlas no tiene la región «{region}». ¿Quiso decir «{nearest}»?",
)


@dataclass(frozen=True)
class StudyArea:
    """The land asked for, and the key that names it. With no outline it is all of the regions."""

    path: Path
    regions: tuple[Region, ...]
    outline: Floats | None = None
    forbidden: tuple[Floats, ...] = ()


@dataclass(frozen=True)
class RegionWindow:
    """Part of a region's grid. With a `step` above 1, one cell stands for each square of step × step.

    With a `level` above 0 that grid is an overview, which has one of the atlas's cells in 2^level each way.
    """

    region: Region | None
    source: Grid
    columns: range
    rows: range
    frame: Frame
    geographic: bool
    level: int = 0
    step: int = 1

    @property
    def id(self) -> str:
        return self.region.id if self.region else "site"

    @property
    def title(self) -> Text:
        title = self.region.entry["title"] if self.region else {"en": "Site", "es": "Emplazamiento"}
        return Text(title["en"], title["es"])

    @property
    def source_cells(self) -> int:
        return len(self.columns) * len(self.rows)

    @cached_property
    def grid(self) -> Grid:
        source, step = self.source, self.step
        west, north = source.west + self.columns.start * source.dx, source.north - self.rows.start * source.dy
        return Grid(
            west, north, source.dx * step, source.dy * step, len(self.columns[::step]), len(self.rows[::step])
        )

    @cached_property
    def source_columns(self) -> Ints:
        return self._sampled(self.columns)

    @cached_property
    def source_rows(self) -> Ints:
        return self._sampled(self.rows)

    def _sampled(self, indexes: range) -> Ints:
        return np.minimum(np.asarray(indexes[:: self.step], dtype=np.intp) + self.step // 2, indexes[-1])

    @property
    def cell_m(self) -> float:
        """The side of the atlas's cells."""
        middle = self.source_rows[[len(self.source_rows) // 2]]
        return float(np.sqrt(self._source_cell_m2(middle)[0])) / (1 << self.level)

    def strips(self) -> Iterator[range]:
        """The window's rows, a bounded number of cells at a time."""
        source_rows = max(_CELLS_AT_ONCE // len(self.columns) // _BLOCK_ROWS, 1) * _BLOCK_ROWS
        starts = [0, *(np.flatnonzero(np.diff(self.source_rows // source_rows)) + 1).tolist()]
        return map(range, starts, [*starts[1:], self.grid.height])

    def centres(self, rows: Ints, columns: Ints) -> tuple[Floats, Floats]:
        source = self.source
        x = source.west + (self.source_columns[columns] + 0.5) * source.dx
        return floats(x), floats(source.north - (self.source_rows[rows] + 0.5) * source.dy)

    def areas_km2(self, rows: range) -> Floats:
        """The true area that each cell [row, column] of a strip stands for."""
        across = np.minimum(self.step, self.columns.stop - np.asarray(self.columns[:: self.step]))
        down = np.minimum(self.step, self.rows.stop - np.asarray(self.rows[:: self.step]))[rows]
        return np.outer(self._source_cell_m2(self.source_rows[rows]) * down / 1e6, across)

    def covered(self, polygon: Floats, rows: range) -> Floats:
        """The share of each cell of a strip that lies in a polygon."""
        grid = self.grid
        return coverage(polygon, replace(grid, north=grid.north - rows.start * grid.dy, height=len(rows)))

    def _source_cell_m2(self, source_rows: Ints) -> Floats:
        source = self.source
        y = source.north - (source_rows + 0.5) * source.dy
        if self.geographic:
            east_m, north_m = metres_per_degree(y)
            return source.dx * east_m * source.dy * north_m
        on_map = source.dx * self.frame.metres_per_x * source.dy * self.frame.metres_per_y
        # The build lists these for projections that stretch the ground, such as Mercator's.
        if self.region is None or not (scales := self.region.entry.get("area_scales")):
            return np.full(len(y), on_map)
        _, south, _, north = self.region.entry["bounds"]
        return floats(on_map * np.interp(y, np.linspace(south, north, len(scales)), scales))


def area_of(study: Study, context: Context) -> StudyArea:
    regions = context.atlas.regions if context.atlas else ()
    potential = study.potential
    if potential.area is not None:
        return StudyArea(("potential", "area"), regions, floats(potential.area))
    if potential.region and regions:
        return StudyArea(("potential", "region"), _named(regions, potential.region))
    site = study.site
    forbidden = tuple(floats(zone) for zone in site.forbidden)
    if site.boundary is not None:
        outline = (
            _circle(site.boundary, context)
            if isinstance(site.boundary, CircularBoundary)
            else floats(site.boundary)
        )
        return StudyArea(("site", "boundary"), regions, outline, forbidden)
    if not regions:
        raise NO_AREA.error(("site", "boundary"))
    return StudyArea(("potential",), regions, None, forbidden)


def _named(regions: tuple[Region, ...], name: str) -> tuple[Region, ...]:
    for region in regions:
        if model_id(name) in map(model_id, (region.id, *region.entry["title"].values())):
            return (region,)
    if model_id(name) == ALL_REGIONS:
        return regions
    known = nearest(name, [region.id for region in regions])
    raise UNKNOWN_REGION.error(("potential", "region"), region=excerpt(name), nearest=known)


def _circle(circle: CircularBoundary, context: Context) -> Floats:
    frame = context.frame(*circle.centre)
    angle = np.radians(np.arange(0, 360, 0.5))
    rim = circle.radius_m * np.column_stack([np.cos(angle), np.sin(angle)])
    return frame.points_from_metres(frame.points_to_metres(circle.centre) + rim)


def windows_of(
    area: StudyArea, context: Context, own_climate: bool, max_cells: float = math.inf
) -> list[RegionWindow]:
    """The windows, thinned evenly where together they would have more than `max_cells`."""
    geographic = bool(context.atlas and context.atlas.catalog["crs"].get("geographic"))
    unit_m = (context.atlas.catalog["crs"].get("unit_m") or 1.0) if context.atlas else 1.0
    frame = Frame(metres_per_x=unit_m, metres_per_y=unit_m)
    windows = []
    for region in area.regions:
        found = region.band("weibull_k", region.heights_m[-1])
        if found and all(ranges := _index_ranges(found[0].grid, area.outline)):
            windows.append(RegionWindow(region, found[0].grid, *ranges, frame, geographic, found[0].level))
    if not windows and (own_climate or context.atlas is None) and area.outline is not None:
        (west, south), (east, north) = area.outline.min(axis=0), area.outline.max(axis=0)
        cell = max(east - west, north - south) / _CELLS_A_SIDE_WITHOUT_ATLAS
        grid = Grid(west, north, cell, cell, _CELLS_A_SIDE_WITHOUT_ATLAS, _CELLS_A_SIDE_WITHOUT_ATLAS)
        frame = context.frame(*area.outline.T)
        windows.append(RegionWindow(None, grid, *_index_ranges(grid, area.outline), frame, geographic))
    cells = sum(window.source_cells for window in windows)
    step = max(math.ceil(math.sqrt(cells / max_cells)), 1)
    return [replace(window, step=step) for window in windows]


def _index_ranges(grid: Grid, outline: Floats | None) -> tuple[range, range]:
    """The columns and rows that an outline reaches."""
    if outline is None:
        return range(grid.width), range(grid.height)
    column, row = (outline[:, 0] - grid.west) / grid.dx, (grid.north - outline[:, 1]) / grid.dy
    return (
        range(max(math.floor(column.min()), 0), min(math.ceil(column.max()), grid.width)),
        range(max(math.floor(row.min()), 0), min(math.ceil(row.max()), grid.height)),
    )
