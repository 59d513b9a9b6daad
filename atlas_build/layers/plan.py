"""Plans the jobs of each region. Errors that show in file names and headers are raised here, at once."""

from collections import defaultdict
from dataclasses import dataclass, field

from atlas_build.config.atlas import AtlasConfig, region_id
from atlas_build.geo.projection import Projection
from atlas_build.jobs.job import Job
from atlas_build.layers.air_density import build_air_density
from atlas_build.layers.height_sources import HeightPlan
from atlas_build.layers.region_files import RegionFiles
from atlas_build.layers.terrain import build_surface
from atlas_build.layers.wind import build_height
from atlas_build.readers.names import SPEEDS
from atlas_build.readers.source import GridSource
from atlas_build.readers.wrg_scan import WrgSource
from calc.errors import InputError, listing
from calc.physics.weibull import STANDARD_AIR_DENSITY_KG_M3

# The Rayleigh distribution: the usual assumption where only the mean is known; Manwell and others (2009).
DEFAULT_WEIBULL_K = 2.0
MAX_HEIGHTS = 50


@dataclass
class RegionPlan:
    """`key` is the region's name in atlas.yml; `assumed_k` is None unless some height rests on it."""

    key: str
    jobs: list[Job] = field(default_factory=list)
    sectors: int = 0
    assumed_k: float | None = None
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def projection_of(config: AtlasConfig) -> Projection:
    try:
        return Projection.parse(config.crs)
    except ValueError:
        text = "PROJ knows no such map projection. Give its EPSG code, as in EPSG:32628, or its WKT."
        raise config.error(("crs",), text) from None


def plan_region(config: AtlasConfig, key: str, projection: Projection) -> RegionPlan:
    return _Planner(config, key, projection).plan()


class _Planner:
    def __init__(self, config: AtlasConfig, key: str, projection: Projection) -> None:
        self._config, self._region, self._projection = config, config.regions[key], projection
        self._id = region_id(key)
        self._plan = RegionPlan(key)
        self._files = RegionFiles(config, key, projection)

    def plan(self) -> RegionPlan:
        self._plan.notes = [f"{self._id}: {note}" for note in self._files.notes]
        for warning in self._files.warnings:
            self._warn(warning)
        wrgs, grids = self._files.wrgs, defaultdict(list)
        for source in self._files.grids:
            grids[source.height_m].append(source)
        surfaces = grids.pop(None, [])
        densities = [one for sources in grids.values() for one in sources if one.variable == "air_density"]
        wind_heights = (h for h, sources in grids.items() if h and any(s not in densities for s in sources))
        heights = sorted({*wrgs, *wind_heights})
        if not heights:
            raise self._error(
                (), "This region has no wind. Add `wrg` files, or a wind_speed or weibull_a grid."
            )
        if len(heights) > MAX_HEIGHTS:
            raise self._error((), f"The files have {len(heights)} heights, and the limit is {MAX_HEIGHTS}.")
        has_elevation = any(source.variable == "elevation" for source in surfaces)
        terrain_height = None if has_elevation else min(wrgs, default=None)
        for height in heights:
            self._add_height(height, wrgs.get(height, []), grids.get(height, []), height == terrain_height)
        for source in surfaces:
            arguments = (self._id, source, self._projection)
            self._plan.jobs.append(Job(f"{self._id} {source.variable}", build_surface, arguments))
        for source in densities:
            label = f"{self._id} air density {source.height_m:g} m"
            self._plan.jobs.append(Job(label, build_air_density, (self._id, source, self._projection)))
        self._files.check_overlap()
        knows_shear = self._assumed("shear_exponent") is not None or self._assumed("roughness_m") is not None
        if len(heights) == 1 and not knows_shear and all(s.variable != "roughness" for s in surfaces):
            self._warn(
                f"with wind at {heights[0]:g} m only, other hub heights need `roughness_m`, `shear_exponent` "
                "or a roughness grid in atlas.yml."
            )
        return self._plan

    def _add_height(
        self, height: float, wrgs: list[WrgSource], grids: list[GridSource], terrain: bool
    ) -> None:
        all_sector = {source.variable for source in grids if source.sector is None}
        by_sector = self._sector_variables(height, grids)
        assumed_k = None
        if wrgs:
            self._check_wrgs(height, wrgs, by_sector | (all_sector & {"weibull_a", "weibull_k"}))
        else:
            assumed_k = self._check_grids(height, all_sector, by_sector)
        plan = HeightPlan(
            region=self._id,
            height_m=height,
            projection=self._projection,
            wrg=tuple(wrgs),
            wrg_mosaic=self._files.wrg_mosaics.get(height),
            grids=tuple(grids),
            assumed_k=assumed_k,
            air_density_kg_m3=self._assumed("air_density_kg_m3") or STANDARD_AIR_DENSITY_KG_M3,
            wrg_power=self._config.assumption(self._region, "wrg_power") or "auto",
            gives_terrain=terrain,
        )
        self._plan.jobs.append(Job(f"{self._id} {height:g} m", build_height, (plan,)))

    def _sector_variables(self, height: float, grids: list[GridSource]) -> set[str]:
        """The variables that come by sector, each of which must have them all."""
        numbers = defaultdict(set)
        for source in grids:
            if source.sector is not None:
                numbers[source.variable].add(source.sector)
        count = max(map(max, numbers.values()), default=0)
        for variable, found in numbers.items():
            if lacking := sorted(set(range(1, count + 1)) - found):
                raise self._error(
                    ("grids",),
                    f"At {height:g} m, {variable} lacks sector {listing(lacking)} of {count}. Add the files; "
                    "sectors count 1, 2, 3… from north, not in degrees.",
                )
        if "frequency" in numbers:
            self._count_sectors(count, height)
        return set(numbers)

    def _check_wrgs(self, height: float, wrgs: list[WrgSource], also_in_grids: set[str]) -> None:
        if also_in_grids:
            raise self._error(
                ("grids",),
                f"At {height:g} m, “{wrgs[0].file.name}” already gives the climate, and grids give "
                f"{listing(sorted(also_in_grids))} again. Keep one of the two.",
            )
        if len({source.sectors for source in wrgs}) > 1:
            raise self._error(("wrg",), f"The files at {height:g} m differ in sectors. Give each a region.")
        self._count_sectors(wrgs[0].sectors, height)

    def _check_grids(self, height: float, all_sector: set[str], by_sector: set[str]) -> float | None:
        """The k to assume at this height, if its grids have none."""
        has_rose = "frequency" in by_sector and bool(by_sector & set(SPEEDS))
        if not has_rose and not all_sector & set(SPEEDS):
            lacking = (
                "a frequency grid for each sector" if by_sector & set(SPEEDS) else "wind_speed or weibull_a"
            )
            raise self._error(("grids",), f"At {height:g} m the grids give no mean wind. Add {lacking}.")
        if "weibull_k" in all_sector or (has_rose and "weibull_k" in by_sector):
            return None
        stated = self._assumed("assumed_weibull_k")
        if stated is None and self._plan.assumed_k is None:
            self._warn(
                f"no grid gives Weibull k at {height:g} m, so {DEFAULT_WEIBULL_K:g} is assumed, and results "
                "say so. State your own value as `assumed_weibull_k` in atlas.yml."
            )
        self._plan.assumed_k = stated or DEFAULT_WEIBULL_K
        return self._plan.assumed_k

    def _count_sectors(self, count: int, height: float) -> None:
        if count and self._plan.sectors not in (0, count):
            raise self._error(
                (),
                f"There are {count} sectors at {height:g} m and {self._plan.sectors} below it. "
                "Give all heights of a region the same sectors.",
            )
        self._plan.sectors = count or self._plan.sectors

    def _assumed(self, name: str) -> float | None:
        value: float | None = self._config.assumption(self._region, name)
        return value

    def _warn(self, text: str) -> None:
        self._plan.warnings.append(f"{self._id}: {text}")

    def _error(self, path: tuple[str | int, ...], text: str) -> InputError:
        return self._config.error(("regions", self._plan.key, *path), text)
