"""The land and the dwellings that see a farm, and what each receiver sees of it."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from calc.arrays import Bools, floats
from calc.atlas.rasters import Grid
from calc.atlas.surface import is_sea, surface_elevation
from calc.context import Context
from calc.errors import Message, Notice, excerpt, listing
from calc.farm.farm import Farm, farm_of
from calc.noise.receivers import check_distances
from calc.study import Study
from calc.study.visibility import Viewpoint
from calc.surroundings.dwellings import SAME_HOUSE_M, Dwelling, dwellings_near
from calc.surroundings.layers import layers_in_use
from calc.visibility.results import ViewpointResult, VisibilityMapResult, VisibilityResult, VisibleBand
from calc.visibility.sight import NO_TERRAIN, TERRAIN_GAPS, ground_between, views_from
from calc.visibility.viewshed import Viewshed, viewshed

OFF_MAP, UNKNOWN = -1, -2
_BAND_EDGES_M = (0, 1_000, 2_000, 5_000, 10_000, 20_000, 40_000)
# Our own choice: a smaller share of the map unknown, such as an islet, is not worth a warning.
_NOTABLE_SHARE = 0.001

NO_MAP = Message(
    "visibility_no_map",
    en="A map of where the farm is seen needs an atlas with the elevation at the turbines.",
    es="El mapa de visibilidad necesita un atlas con la altitud en los aerogeneradores.",
)
TERRAIN_ENDS = Message(
    "visibility_terrain_ends",
    en="The terrain ends before the radius of {radius:g} km does. The view from {area:.1f} km², the nearest "
    "{distance:.1f} km from the farm, is unknown and left out of the figures.",
    es="Los datos del relieve no cubren el radio de {radius:g} km. La visibilidad en {area:.1f} km², a "
    "partir de {distance:.1f} km del parque, se desconoce y queda fuera de las cifras.",
)
TURBINES_OFF_TERRAIN = Message(
    "visibility_turbines_off_terrain",
    en="The atlas has no elevation at turbines {codes}, so the map does not count them.",
    es="El atlas no tiene datos de altitud en los aerogeneradores {codes}, así que el mapa no los cuenta.",
)


@dataclass(frozen=True)
class LandViewshed:
    """`tips` and `hubs` are counts on land within the radius, else `OFF_MAP` or `UNKNOWN`."""

    grid: Grid
    tips: NDArray[np.int16]
    hubs: NDArray[np.int16]


def calculate(study: Study, context: Context) -> VisibilityResult:
    """Over bare ground: trees and buildings hide nothing."""
    return assess(study, context)[0]


def with_map(study: Study, context: Context) -> VisibilityMapResult:
    result, found = assess(study, context)
    if found is None:
        return {**result, "map": None}
    tips, hubs = (counts.astype("<i2").tobytes() for counts in (found.tips, found.hubs))
    return {**result, "map": {"grid": found.grid, "tips": tips, "hubs": hubs}}


def assess(study: Study, context: Context) -> tuple[VisibilityResult, LandViewshed | None]:
    farm, radius_m = farm_of(study, context), study.visibility.radius_m
    dwellings, count = dwellings_near(study, context, farm.x, farm.y, radius_m)
    receivers, seen_by_dwellings, notices = _receivers(study, context, farm, dwellings)
    result: VisibilityResult = {
        "visible_area_km2": None,
        "hub_area_km2": None,
        "visible_land_pct": None,
        "unknown_area_km2": None,
        "dwellings": count,
        "visible_dwellings_pct": _percent(seen_by_dwellings) if count == len(dwellings) else None,
        "receivers": receivers,
        "by_distance": [],
        "turbines": len(farm),
        "radius_m": radius_m,
        "cell_m": None,
        "warnings": notices,
    }
    ground = ground_between(context, farm, farm.points_m, radius_m)
    if ground is None or (off_terrain := np.isnan(ground.at(farm.x_m, farm.y_m))).all():
        notices.append(NO_MAP.notice())
        return result, None
    if off_terrain.any():
        notices.append(TURBINES_OFF_TERRAIN.notice(codes=listing(np.array(farm.codes)[off_terrain])))
    # Read before the long work, which the page would otherwise start again for each file that it lacks.
    centres = _dwelling_centres(study, context, farm) if count > len(dwellings) else None
    found = viewshed(
        ground, farm, radius_m, study.visibility.eye_height_m, lambda done: context.progress({"done": done})
    )
    is_land, is_unknown = _land_and_unknown(found, context)
    tips, hubs = (
        np.where(is_unknown, UNKNOWN, np.where(is_land, counts, OFF_MAP)).astype(np.int16)
        for counts in (found.tips, found.hubs)
    )
    km2 = found.cell_m2 / 1e6
    result["visible_area_km2"], result["hub_area_km2"] = (int((n > 0).sum()) * km2 for n in (tips, hubs))
    result["visible_land_pct"] = _percent(tips[tips >= 0] > 0)
    result["unknown_area_km2"] = unknown_km2 = int(is_unknown.sum()) * km2
    result["by_distance"] = _by_distance(found, tips >= 0, radius_m)
    result["cell_m"] = found.cell_m2**0.5
    if centres is not None:
        column, row, within = found.grid.cells(*centres.T)
        counts = tips[row[within], column[within]]
        result["visible_dwellings_pct"] = _percent(counts[counts >= 0] > 0)
    if is_unknown.sum() > _NOTABLE_SHARE * is_land.sum():
        distance_km = float(found.nearest_m[is_unknown].min()) / 1000
        notices.append(TERRAIN_ENDS.notice(radius=radius_m / 1000, area=unknown_km2, distance=distance_km))
    return result, LandViewshed(found.grid, tips, hubs)


def _percent(is_seen: Bools) -> float | None:
    return 100 * float(is_seen.mean()) if is_seen.size else None


def _receivers(
    study: Study, context: Context, farm: Farm, dwellings: list[Dwelling]
) -> tuple[list[ViewpointResult], Bools, list[Notice]]:
    """The receivers, then the dwellings; and whether each dwelling with a known view sees a tip."""
    section = "visibility" if study.visibility.receivers else "noise"
    typed = list(study.visibility.receivers) or [
        Viewpoint(x=one.x, y=one.y, name=one.name) for one in study.noise.receivers
    ]
    names = [one.name or f"R{index + 1}" for index, one in enumerate(typed)]
    placed = (((section, "receivers", i, "X"), names[i], [(one.x, one.y)]) for i, one in enumerate(typed))
    notices = [*farm.notices, *check_distances(placed, context, farm)]
    names += [one.name or f"D{index + 1}" for index, one in enumerate(dwellings)]
    if not names:
        return [], np.zeros(0, bool), notices
    points = floats([*((one.x, one.y) for one in typed), *(one.points[0] for one in dwellings)])
    ids = [*[None] * len(typed), *(one.id for one in dwellings)]
    usual_m = study.visibility.eye_height_m
    eye_m = [usual_m if one.height_m is None else one.height_m for one in typed] + [usual_m] * len(dwellings)
    places_m = farm.frame.points_to_metres(points)
    ground = ground_between(context, farm, places_m)
    views = views_from(ground, farm, places_m, floats(eye_m))
    receivers: list[ViewpointResult] = [
        {"name": name, "X": float(x), "Y": float(y), "atlas_id": atlas_id, **view}
        for name, (x, y), atlas_id, view, place_m in zip(names, points, ids, views, places_m, strict=True)
        if atlas_id is None or not (np.hypot(*(places_m[: len(typed)] - place_m).T) < SAME_HOUSE_M).any()
    ]
    if ground is None:
        notices.append(NO_TERRAIN.notice())
    elif gaps := [excerpt(one["name"]) for one in receivers if not one["terrain_known"]]:
        notices.append(TERRAIN_GAPS.notice(names=listing(gaps)))
    seen = [view["tips_visible"] > 0 for view in views[len(typed) :] if view["terrain_known"]]
    return receivers, np.array(seen, bool), notices


def _dwelling_centres(study: Study, context: Context, farm: Farm) -> NDArray[np.float64]:
    found = [
        shapes.boxes[features].mean(axis=1)
        for layer in layers_in_use(study, context, "dwellings")
        for shapes, features, _ in layer.near(farm.frame, farm.points_m, study.visibility.radius_m)
    ]
    return np.concatenate(found)


def _land_and_unknown(found: Viewshed, context: Context) -> tuple[Bools, Bools]:
    """Within the radius. Only ground at or below sea level, or with no elevation, can be sea."""
    is_land, is_unknown, grid = np.isfinite(found.nearest_m), found.is_unknown.copy(), found.grid
    row, column = np.nonzero(is_land & ~(found.elevation_m > 0))
    if context.atlas is not None:
        x, y = grid.west + (column + 0.5) * grid.dx, grid.north - (row + 0.5) * grid.dy
        is_land[row, column] = is_dry = ~is_sea(context.atlas, x, y)
        # The ground runs on for one cell past the data. Beside the sea, that cell is no known land.
        rim = np.flatnonzero(is_dry & (found.elevation_m[row, column] == 0))
        is_unknown[row[rim], column[rim]] |= np.isnan(surface_elevation(context.atlas, x[rim], y[rim]))
    return np.asarray(is_land), np.asarray(is_land & is_unknown)


def _by_distance(found: Viewshed, counts: Bools, radius_m: float) -> list[VisibleBand]:
    edges_m = [*(edge for edge in _BAND_EDGES_M if edge < radius_m), radius_m]
    land, tips, hubs = (
        np.histogram(found.nearest_m[counts & cells], edges_m)[0] * found.cell_m2 / 1e6
        for cells in (counts, found.tips > 0, found.hubs > 0)
    )
    return [
        {"from_m": near, "to_m": far, "land_km2": land[i], "tips_km2": tips[i], "hubs_km2": hubs[i]}
        for i, (near, far) in enumerate(pairwise(edges_m))
    ]
