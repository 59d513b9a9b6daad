"""The files of one region and height, opened on one grid."""

import tempfile
from collections import defaultdict
from contextlib import ExitStack, nullcontext
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from atlas_build.geo.projection import Projection
from atlas_build.layers import climate
from atlas_build.layers.checks import Checks
from atlas_build.layers.sectors import GridSectors, Sectors, WrgSectors, turned
from atlas_build.readers.mosaic import open_mosaic
from atlas_build.readers.names import SPEEDS
from atlas_build.readers.raster import open_raster
from atlas_build.readers.source import Cells, GridSource, Mosaic, SourceRaster, stored_raster
from atlas_build.readers.wrg import SECTOR_NODATA, SECTOR_SCALES, WrgGrid, WrgStrip
from atlas_build.readers.wrg_scan import WrgSource


@dataclass(frozen=True)
class HeightPlan:
    """The sources of one region and height, and how to read them.

    Attributes:
        wrg_mosaic: The cells that the WRG is put on, unless it keeps its own.
        wrg_power: What the WRG's power column holds: `density`, `other`, or `auto` to judge by its values.
        gives_terrain: Whether the region takes its elevation from these WRG files.
    """

    region: str
    height_m: float
    projection: Projection
    wrg: tuple[WrgSource, ...]
    wrg_mosaic: Mosaic | None
    grids: tuple[GridSource, ...]
    assumed_k: float | None
    air_density_kg_m3: float
    wrg_power: str
    gives_terrain: bool


class HeightSources:
    """The grid is that of the WRG, or else of the finest speed."""

    def __init__(self, plan: HeightPlan, folder: Path, stack: ExitStack) -> None:
        self._plan = plan
        self._warnings: list[str] = []
        self._checks = Checks(plan.assumed_k)
        rasters = {source: stack.enter_context(open_raster(source, folder)) for source in plan.grids}
        self.own_variables = {source.variable for source in plan.grids if source.sector is None}
        self._wrg = None
        self._wrg_has_density = False
        if plan.wrg:
            wrg = WrgGrid(plan.wrg, stack.enter_context(tempfile.TemporaryFile(dir=folder)))  # noqa: SIM115
            self._wrg_has_density = "power_density" not in self.own_variables and self._holds_density(wrg)
            self.own_variables |= {"weibull_a", "weibull_k", *["power_density"] * self._wrg_has_density}
            if plan.wrg_mosaic:
                rasters |= self._wrg_as_grids(wrg, plan.wrg_mosaic, folder, stack)
                self.grid = plan.wrg_mosaic.grid
            else:
                self._wrg, self.grid = wrg, wrg.grid
        else:
            speed_grids = [rasters[source].grid for source in plan.grids if source.variable in SPEEDS]
            self.grid = min(speed_grids, key=lambda grid: grid.dx * grid.dy)
        self._rasters = {source: raster.resampled_to(self.grid) for source, raster in rasters.items()}
        moved = (source for source in rasters if rasters[source] is not self._rasters[source])
        if names := [source.file.name for source in moved if source.variable != "air_density"]:
            others = f" and {len(names) - 1} more" if names[1:] else ""
            self._warnings.append(
                f"the cells of {names[0]}{others} differ from the rest; the nearest was taken"
            )

    def _holds_density(self, wrg: WrgGrid) -> bool:
        if self._plan.wrg_power != "auto":
            return self._plan.wrg_power == "density"
        a, k, power = wrg.power_sample()
        is_density = climate.is_power_density(a, k, power)
        if not is_density and (power > 0).any():
            self._warnings.append(
                f"the power column of {self._plan.wrg[0].file.name} is not in W/m², so power density was "
                "computed from A and k (`wrg_power` in atlas.yml settles this)"
            )
        return is_density

    def _wrg_variables(self, strip: WrgStrip) -> dict[str, Cells]:
        given = {
            "weibull_a": strip.weibull_a_m_s,
            "weibull_k": strip.weibull_k,
            "elevation": strip.elevation_m,
        }
        return given | ({"power_density": strip.power} if self._wrg_has_density else {})

    def _wrg_as_grids(
        self, wrg: WrgGrid, mosaic: Mosaic, folder: Path, stack: ExitStack
    ) -> dict[GridSource, SourceRaster]:
        """Each of a WRG's variables and sectors as a grid of its own, on the mosaic's cells."""
        tile, stores = mosaic.tiles[0], {}
        for rows in wrg.grid.strips():
            strip = wrg.read(rows)
            grids = {(name, 0): values for name, values in self._wrg_variables(strip).items()}
            sectors = np.where(strip.sectors == SECTOR_NODATA, np.nan, strip.sectors)
            for index, name in enumerate(("frequency", "weibull_a", "weibull_k")):
                values = (sectors[:, :, index] * SECTOR_SCALES[index]).astype(np.float32)
                grids |= {(name, sector + 1): values[..., sector] for sector in range(wrg.sectors)}
            for key, values in grids.items():
                if key not in stores:
                    stores[key] = stack.enter_context(tempfile.TemporaryFile(dir=folder))  # noqa: SIM115
                stores[key].write(values.tobytes())

        def open_stored(source: GridSource) -> nullcontext[SourceRaster]:
            return nullcontext(stored_raster(stores[source.variable, source.sector or 0], wrg.grid))

        rasters = {}
        for name, sector in stores:
            source = replace(tile.source, variable=name, sector=sector or None)
            own = replace(mosaic, tiles=(replace(tile, source=source),))
            rasters[source] = stack.enter_context(open_mosaic(own, open_stored))
        return rasters

    def read(self, rows: range) -> tuple[dict[str, Cells], Sectors | None]:
        """The all-sector variables that the sources give, and their sectors."""
        given: dict[str, Cells] = {}
        strips: dict[str, list[Cells]] = defaultdict(list)
        for source, raster in self._rasters.items():
            if source.sector is None:
                given[source.variable] = raster.read(rows)
            else:
                strips[source.variable].append(raster.read(rows))
        by_sector = {name: np.stack(parts, axis=-1) for name, parts in strips.items()}
        strip = self._wrg.read(rows) if self._wrg else None
        if strip:
            given |= self._wrg_variables(strip)
        if self._plan.grids:
            self._checks.add(given, by_sector)
        if strip and strip.sectors.size:
            return given, WrgSectors(strip.sectors)
        if not by_sector:
            return given, None
        source, raster = next(pair for pair in self._rasters.items() if pair[0].sector)
        if raster.turn_deg or source.sector_offset_deg:
            turn_deg = raster.turn_deg(rows) if raster.turn_deg else np.zeros((len(rows), self.grid.width))
            by_sector = turned(by_sector, turn_deg + source.sector_offset_deg)
        k = np.full((len(rows), self.grid.width), self._plan.assumed_k or np.nan, np.float32)
        if "weibull_k" in given:
            k = np.where(given["weibull_k"] > 0, given["weibull_k"], k)
        return given, GridSectors(by_sector, k)

    def warnings(self) -> list[str]:
        warnings = [*self._warnings, *self._checks.warnings()]
        return [f"{self._plan.region} at {self._plan.height_m:g} m: {warning}." for warning in warnings]
