"""A small farm to start from: on windy and even land, where the atlas allows it, away from dwellings."""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from calc.arrays import Bools, Floats, floats
from calc.atlas.atlas import Atlas
from calc.atlas.places import nearest_place
from calc.atlas.surface import is_sea, surface_elevation
from calc.context import Context
from calc.errors import Message
from calc.farm.climate import wind_at
from calc.geometry.plane import from_wind_axes
from calc.study import Study
from calc.study.access import with_sections
from calc.surroundings.dwellings import dwellings_near
from calc.surroundings.neighbours import list_neighbours
from calc.surroundings.siting import SEA, broken_rules

NO_PLACE = Message(
    "no_example_place",
    en="No wind data were found in view. Move the map over the data and try again.",
    es="No hay datos de viento a la vista. Mueva el mapa sobre los datos y vuelva a intentarlo.",
)

# All these figures are our own choices.
_SAMPLES_ACROSS = 61
_MAX_CANDIDATES = 250
_MAX_CHECKED_FOR_NEIGHBOURS = 25
# In diameters downwind and across: two staggered rows of three, then what fits a smaller place.
_LAYOUTS_DIAMETERS = (
    floats([[(-3.5, -5), (-3.5, -1), (-3.5, 3)], [(3.5, -3), (3.5, 1), (3.5, 5)]]),
    floats([[(0, -4), (0, 0), (0, 4)]]),
    floats([[(0, 0)]]),
)
# Where the wind has no predominant direction, the rows are tried in these.
_ANY_DIRECTIONS_DEG = (0.0, 45.0, 90.0, 135.0)
# 100 m of relief within the farm cost as much as 0.5 m/s of mean speed.
_M_S_PER_M_OF_RELIEF = 0.005
# A farm with less than this share of the best speed gives way to a smaller one.
_WINDY_ENOUGH = 0.8
_FROM_DWELLINGS_M = 1_000
_FROM_TOWNS_M = 1_500
_FROM_SHORE_M = 150
_FROM_TURBINES_DIAMETERS = 5


def example_rows(study: Study, context: Context, view: Floats, diameter_m: float, height_m: float) -> Floats:
    """Positions [row, place, 2] within a view (west, south, east, north). At sea only if it has no land."""
    atlas = context.atlas
    if atlas is None:
        raise ValueError("an example farm needs an atlas")
    study = with_sections(study, surroundings=True)
    x, y = _samples(atlas, view)
    speed = wind_at(study, context, x, y, height_m, sectors=False).speed_m_s
    if not np.isfinite(speed).any():
        raise NO_PLACE.error()
    on_land = np.isfinite(speed) & ~is_sea(atlas, x, y)
    site = _Site(study, context, atlas, diameter_m, height_m, offshore=not on_land.any())
    usable = np.isfinite(speed) if site.offshore else on_land
    allowed = usable & site.allows(x, y) & site.is_clear(x, y)
    best = np.flatnonzero(allowed if allowed.any() else usable)
    best = best[np.argsort(-speed[best], kind="stable")][:_MAX_CANDIDATES]
    wind = wind_at(study, context, x[best], y[best], height_m)
    found: list[tuple[float, Floats]] = []
    for layout in _LAYOUTS_DIAMETERS:
        if found and layout.size == 2:  # one turbine is no farm, however windy
            break
        farms = floats(
            [
                _farm_at(atlas, x[i], y[i], wind_from, layout * diameter_m)
                for i, known in zip(best, wind.direction_deg + wind.north_deg, strict=True)
                for wind_from in ([known] if np.isfinite(known) else _ANY_DIRECTIONS_DEG)
            ]
        )
        found += site.best_of(farms)
        if found and found[-1][0] >= _WINDY_ENOUGH * speed[best[0]]:
            return found[-1][1]
    if not found:
        return floats([[(x[best[0]], y[best[0]])]])
    highest = max(mean for mean, _ in found)
    return next(farm for mean, farm in found if mean >= _WINDY_ENOUGH * highest)


def _samples(atlas: Atlas, view: Floats) -> tuple[Floats, Floats]:
    """A lattice over the region that fills most of the view."""
    boxes = floats([region.entry["bounds"] for region in atlas.regions])
    low, high = np.maximum(boxes[:, :2], view[:2]), np.minimum(boxes[:, 2:], view[2:])
    shared = np.maximum(high - low, 0).prod(axis=1)
    (west, south), (east, north) = (
        (low[shared.argmax()], high[shared.argmax()]) if shared.any() else boxes[0].reshape(2, 2)
    )
    steps = (np.arange(_SAMPLES_ACROSS) + 0.5) / _SAMPLES_ACROSS
    x, y = np.meshgrid(west + steps * (east - west), south + steps * (north - south))
    return x.ravel(), y.ravel()


def _farm_at(atlas: Atlas, x: float, y: float, direction_deg: float, layout_m: Floats) -> Floats:
    frame = atlas.frame(x, y)
    east, north = from_wind_axes(layout_m[..., 0], layout_m[..., 1], direction_deg)
    return frame.points_from_metres(frame.points_to_metres((x, y)) + np.stack([east, north], axis=-1))


@dataclass(frozen=True)
class _Site:
    study: Study
    context: Context
    atlas: Atlas
    diameter_m: float
    height_m: float
    offshore: bool

    def allows(self, x: Floats, y: Floats) -> Bools:
        allowed = np.ones(len(x), dtype=bool)
        for rule in broken_rules(self.study, self.context, x, y, self.height_m):
            if rule.id != SEA:
                allowed &= ~rule.places
        if self.offshore:
            return allowed
        frame = self.atlas.frame(x, y)
        x_m, y_m = frame.to_metres(x, y)
        east_m, north_m = _FROM_SHORE_M * floats([(0, 1, 0, -1, 0), (0, 0, 1, 0, -1)])[..., None]
        return allowed & ~is_sea(self.atlas, *frame.from_metres(x_m + east_m, y_m + north_m)).any(axis=0)

    def best_of(self, farms: Floats) -> list[tuple[float, Floats]]:
        """Of farms [farm, row, place, 2], the windiest and flattest that may stand, if any, and its speed."""
        x, y = farms.reshape(-1, 2).T
        speed = wind_at(self.study, self.context, x, y, self.height_m, sectors=False).speed_m_s
        speed = np.where(self.allows(x, y), speed, np.nan).reshape(len(farms), -1)
        relief_m = np.ptp(np.nan_to_num(surface_elevation(self.atlas, x, y)).reshape(speed.shape), axis=1)
        score = speed.mean(axis=1) - _M_S_PER_M_OF_RELIEF * relief_m
        ranked = [i for i in np.argsort(-score, kind="stable") if np.isfinite(score[i])]
        # The best few, then a spread of the rest, in case that the best all lie by one village.
        few = _MAX_CHECKED_FOR_NEIGHBOURS
        tried = ranked[:few] + ranked[few :: max(len(ranked) // few, 1)]
        fitting = (i for i in tried if self._keeps_away(*farms[i].reshape(-1, 2).T))
        return [(speed[i].mean(), farms[i]) for i in itertools.islice(fitting, 1)]

    def _keeps_away(self, x: Floats, y: Floats) -> bool:
        """From the atlas's dwellings, from the centres of towns, and from other turbines."""
        if dwellings_near(self.study, self.context, x, y, _FROM_DWELLINGS_M, limit=2)[0]:
            return False
        towns = (nearest_place(self.atlas, *point) for point in zip(x, y, strict=True))
        if any(town and town["distance_m"] < _FROM_TOWNS_M for town in towns):
            return False
        others = list_neighbours(self.study, self.context, x, y, replaces=False)[0]
        return bool(self.is_clear(x, y, [(one.x, one.y) for one in others]).all())

    def is_clear(self, x: Floats, y: Floats, others: Iterable[tuple[float, float]] = ()) -> Bools:
        """Of the study's own turbines, and of those at the `others` places."""
        turbines = [*others, *((one.x, one.y) for row in self.study.turbines for one in row)]
        frame = self.atlas.frame(x, y)
        x_m, y_m = frame.to_metres(x, y)
        clear = np.ones(len(x), dtype=bool)
        for east_m, north_m in frame.points_to_metres(floats(turbines).reshape(-1, 2)):
            clear &= np.hypot(x_m - east_m, y_m - north_m) >= _FROM_TURBINES_DIAMETERS * self.diameter_m
        return clear
