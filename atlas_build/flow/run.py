"""`windatlas model`: from a model file to WRG files and an atlas.yml."""

import tempfile
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy import fft

from atlas_build.config.model import ElevationFiles, ModelConfig, load_model
from atlas_build.config.patterns import path_from
from atlas_build.config.planning import PlanningConfig
from atlas_build.flow import coverage, layout, outputs, sources
from atlas_build.flow.ground import prepare_ground
from atlas_build.flow.stations import (
    FAR_M,
    MastCheck,
    ReferenceClimate,
    generalise,
    read_stations,
    sector_count,
    station_warnings,
)
from atlas_build.flow.tile import Model, model_tile
from atlas_build.geo.grid import GridGeometry, union
from atlas_build.geo.projection import CUSTOM_ID, Projection, wgs84
from atlas_build.jobs.cache import Cache
from atlas_build.jobs.cores import available_cores
from atlas_build.jobs.job import Job
from atlas_build.jobs.progress import Progress
from atlas_build.jobs.workers import Workers
from calc.atlas.surface import MAX_WATER_ROUGHNESS_M
from calc.energy.ruggedness import RUGGED_ABOVE_PCT
from calc.parsing import yaml_text
from calc.parsing.fields import dump

# Our own choice: an angle between grid and true north as small as within a UTM zone is lost in a sector.
_NEGLECTED_CONVERGENCE_DEG = 3
_ATLAS_HEADER = "# Written by `windatlas model`. Build with: windatlas build atlas.yml --out public\n"


@dataclass(frozen=True)
class ModelResult:
    cells: int
    heights_m: tuple[float, ...]
    sectors: int
    masts: list[MastCheck]
    warnings: list[str]


@dataclass(frozen=True)
class Prepared:
    """A model that is ready for its tiles."""

    model: Model
    grid: GridGeometry
    projection: Projection
    masts: list[MastCheck]
    warnings: list[str]
    is_trial: bool

    @property
    def tile_side(self) -> int:
        ground = self.model.ground
        return layout.tile_side(self.grid, ground.elevation.grid.dx, ground.sectors * len(ground.heights_m))


def run_model(
    file: Path,
    out: Path,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> ModelResult:
    """Write the model's files into `out`, which changes only once all are whole."""
    config, progress = load_model(file), progress or Progress()
    outputs.check_folder(out)
    is_new = not out.exists()
    out.mkdir(parents=True, exist_ok=True)
    try:
        with tempfile.TemporaryDirectory(prefix=".work-", dir=out.absolute()) as work:
            Path(work).chmod(out.stat().st_mode)  # a cluster's workers may run as another user
            progress.begin("Terrain and roughness")
            prepared = prepare(config, Path(work))
            with Workers(jobs, scheduler) as workers:
                tiles = _run_tiles(prepared, Path(work), workers, progress)
            if not tiles:
                raise config.error(("bounds",), "No cell here is on land with terrain. Check the bounds.")
            return _write(config, prepared, tiles, Path(work, "files"), out, progress)
    finally:
        if is_new:
            with suppress(OSError):
                out.rmdir()


def prepare(config: ModelConfig, work: Path) -> Prepared:
    """Read the sources into maps under `work`, and solve what holds for the whole area."""
    projection, grid = layout.projection_of(config), layout.result_grid(config)
    stations = read_stations(config, projection)
    masts = [one for one in stations if one.height_m]
    heights_m = tuple(sorted({*config.heights_m, *(one.height_m or 0 for one in masts)}))
    box = union([grid.bounds, *((one.x, one.y, one.x, one.y) for one in masts)])
    files = [ElevationFiles(path=entry) if isinstance(entry, str) else entry for entry in config.elevation]
    terrain = sources.source_tiles(config, "elevation", files, projection, grid)
    fine = layout.working_grid(grid, layout.terrain_cell_m(grid, sources.cell_m(terrain), heights_m[0]), box)
    if fine.area > layout.MAX_AREA_KM2 * 1e6 or fine.width * fine.height > layout.MAX_TERRAIN_CELLS:
        text = (
            f"With its margin, the area has {fine.area / 1e6:,.0f} km² and {fine.width * fine.height:,} "
            f"cells of terrain. The limits are {layout.MAX_AREA_KM2:,} and {layout.MAX_TERRAIN_CELLS:,}: "
            "model it in parts."
        )
        raise config.error(("bounds",), text)
    sea = sources.possible_sea(fine, projection)
    elevation = sources.read_elevation(terrain, fine, projection, sea, work / "elevation")
    warnings = coverage.terrain_warnings(config, grid, elevation, sources.cell_m(terrain))
    warnings += coverage.zero_fill_warnings(elevation, sea)
    cover = layout.working_grid(grid, layout.roughness_cell_m(grid, heights_m[0]), box)
    roughness = sources.read_roughness(config, cover, projection, elevation, sea, work / "roughness")
    warnings += coverage.roughness_warnings(config, grid, roughness) + station_warnings(config, stations)
    x, y = grid.xs()[[grid.width // 2]], grid.ys()[[grid.height // 2]]
    convergence_deg = float(projection.north_deg(x, y)[0])
    north_deg = -convergence_deg if abs(convergence_deg) > _NEGLECTED_CONVERGENCE_DEG else 0
    latitude_deg = float(projection.transform(x, y, wgs84())[1][0])
    with fft.set_workers(available_cores()):
        ground = prepare_ground(
            elevation, roughness, heights_m, sector_count(config, stations), north_deg, work
        )
        climates, checks, of_masts = generalise(config, stations, ground, latitude_deg)
    model = Model(ground, tuple(climates), tuple(sorted(set(config.heights_m))), config.offshore_m)
    return Prepared(model, grid, projection, checks, warnings + of_masts, all(map(_is_far, stations)))


def _is_far(station: ReferenceClimate) -> bool:
    return (station.distance_m or 0) > FAR_M


def _run_tiles(prepared: Prepared, work: Path, workers: Workers, progress: Progress) -> outputs.TileFolders:
    """The folder of each tile that has any wind."""
    tiles = list(layout.tiles(prepared.grid, prepared.tile_side))
    jobs = (Job(f"tile {number}", model_tile, (prepared.model, tile)) for number, tile in enumerate(tiles, 1))
    tasks = Cache(work).tasks(jobs)
    progress.begin("Wind", [1] * len(tasks))
    for task, _ in workers.run(tasks):
        progress.advance(task.job.label, 1)
    folders = {tile: task.folder for tile, task in zip(tiles, tasks, strict=True)}
    return {tile: folder for tile, folder in folders.items() if (folder / "rix.npy").exists()}


def _write(
    config: ModelConfig,
    prepared: Prepared,
    tiles: outputs.TileFolders,
    staging: Path,
    out: Path,
    progress: Progress,
) -> ModelResult:
    model, cells, land, rugged = prepared.model, 0, 0, 0
    for folder in tiles.values():
        rix, is_land = np.load(folder / "rix.npy"), np.load(folder / "roughness.npy") > MAX_WATER_ROUGHNESS_M
        cells, land = cells + rix.size, land + int(is_land.sum())
        rugged += int((rix[is_land] > RUGGED_ABOVE_PCT).sum())
    staging.mkdir()
    progress.begin("Files", [1] * len(model.heights_m))
    for name in ("rix", "roughness"):
        outputs.join_raster(
            staging / f"{name}.tif", prepared.grid, prepared.projection, tiles, prepared.tile_side
        )
    outputs.write_elevation(
        staging / "elevation.tif", model.ground.elevation, prepared.grid, prepared.projection
    )
    for height_m in model.heights_m:
        outputs.join_wrg(staging / f"wind_{height_m:g}m.wrg", prepared.grid, tiles)
        for name in ("speed_up", "turn", "roughness_factor"):
            file = staging / f"{name}_{height_m:g}m.tif"
            outputs.join_raster(file, prepared.grid, prepared.projection, tiles, prepared.tile_side)
        progress.advance(f"{height_m:g} m", 1)
    if prepared.masts:
        outputs.write_checks(staging / "cross_prediction.csv", prepared.masts)
    (staging / "atlas.yml").write_text(
        _ATLAS_HEADER + yaml_text.dump(_atlas(config, prepared) | _planning(config, out)), encoding="utf-8"
    )
    warnings = list(prepared.warnings)
    if rugged > 0.01 * land:
        warnings.append(
            f"RIX is over {RUGGED_ABOVE_PCT}% on {rugged / land:.0%} of the land. The terrain there is too "
            "steep for a linear model, whose speeds are too high on crests and in their lee."
        )
    warnings += outputs.publish(staging, out)
    return ModelResult(cells, model.heights_m, model.ground.sectors, prepared.masts, warnings)


def _atlas(config: ModelConfig, prepared: Prepared) -> dict[str, Any]:
    title = config.title or {"es": "Atlas eólico", "en": "Wind atlas"}
    details = {"trial": prepared.is_trial, "masts": [asdict(check) for check in prepared.masts]}
    return {
        "format_version": 2,
        "title": title,
        **({"attribution": config.attribution} if config.attribution else {}),
        "crs": prepared.projection.wkt if prepared.projection.id == CUSTOM_ID else prepared.projection.id,
        "directions_from": "true_north",
        "modelled": {key: value for key, value in details.items() if value} or True,
        "regions": {
            "area": {
                "title": config.title or {"es": "Zona modelizada", "en": "Modelled area"},
                "wrg": ["wind_*m.wrg"],
                "wrg_power": "density",
                "grids": [
                    {"variable": name, "path": f"{name}.tif"} for name in ("elevation", "roughness", "rix")
                ],
            }
        },
    }


def _planning(config: ModelConfig, out: Path) -> dict[str, Any]:
    """The model file's planning keys, with paths that start from `out`."""
    keys: dict[str, Any] = dump(
        PlanningConfig(overlays=config.overlays, exclusions=config.exclusions, potential=config.potential)
    )
    for layer in (*keys.get("overlays", ()), *keys.get("exclusions", ())):
        if not layer["path"].startswith(("~", "/")):
            layer["path"] = path_from(out, config.file.parent.resolve() / layer["path"])
    return keys
