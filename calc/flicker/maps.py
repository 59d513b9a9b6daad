"""The map of the worst case's hours a year, and the line of the limit."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats, floats
from calc.atlas.contours import grid_contours
from calc.atlas.rasters import Grid
from calc.context import Context
from calc.errors import Message, Notice
from calc.flicker.hours import hours_per_year
from calc.flicker.results import FlickerMapResult
from calc.flicker.scene import scene_of
from calc.study import Study
from calc.surroundings.ground import elevation_at

CELLS_A_SIDE = 300
_MAX_CELLS_A_SIDE = 1_000

MAP_GAPS = Message(
    "flicker_map_gaps",
    en="The atlas has no elevation under {share:.0f}% of the shaded area of the map. There the ground is "
    "taken as level with the turbines.",
    es="El atlas no tiene datos de altitud en el {share:.0f} % de la superficie sombreada del mapa. Allí el "
    "terreno se supone al nivel de los aerogeneradores.",
)


@dataclass(frozen=True)
class FlickerMap:
    """`hours` [row, column] is the worst case with no stops, on a grid in the atlas's coordinates."""

    grid: Grid
    hours: Floats
    cell_km2: float
    notices: list[Notice]

    def lines(self, hours: float) -> list[Floats]:
        return grid_contours(self.grid, self.hours, max(hours, 1 / 60))


def flicker_map(study: Study, context: Context, cells: int = CELLS_A_SIDE) -> FlickerMap:
    """Out to the reach of the farm's shadows, with `cells` cells along the longer side."""
    scene = scene_of(study, context)
    farm, frame = scene.farm, scene.farm.frame
    own_m, reach_m = scene.places_m[: len(farm)], 1.02 * scene.reach_m[: len(farm), None]
    low_m, high_m = (own_m - reach_m).min(axis=0), (own_m + reach_m).max(axis=0)
    corners = frame.corners_from_metres(low_m, high_m)
    scale = floats([frame.metres_per_x, frame.metres_per_y])
    size_m = np.ptp(corners, axis=0) * scale
    cell_m = float(size_m.max()) / min(max(cells, 2), _MAX_CELLS_A_SIDE)
    width, height = np.ceil(size_m / cell_m - 1e-6).astype(int).tolist()
    dx, dy = (cell_m / scale).tolist()
    grid = Grid(float(corners[:, 0].min()), float(corners[:, 1].max()), dx, dy, width, height)
    x, y = grid.centres()
    places_m = np.column_stack(frame.to_metres(x.ravel(), y.ravel()))
    hours = hours_per_year(scene, places_m, study.flicker.receiver_height_m)
    notices = []
    if scene.ground and (gaps := np.isnan(elevation_at(scene.ground, *places_m[hours > 0].T))).any():
        notices.append(MAP_GAPS.notice(share=max(100 * float(gaps.mean()), 1)))
    return FlickerMap(grid, hours.reshape(height, width), cell_m**2 / 1e6, notices)


def map_picture(study: Study, context: Context, cells: int = CELLS_A_SIDE) -> FlickerMapResult:
    found, limit = flicker_map(study, context, cells), study.flicker.limit_hours_per_year
    return {
        "grid": found.grid,
        "hours": np.rint(10 * found.hours).astype("<u2").tobytes(),
        "limit_hours_per_year": limit,
        "limit_lines": found.lines(limit),
        "area_over_limit_km2": int((found.hours > limit).sum()) * found.cell_km2,
        "warnings": found.notices,
    }
