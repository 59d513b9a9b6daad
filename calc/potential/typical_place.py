"""One place that stands for an area, where a figure cannot be found cell by cell."""

from dataclasses import dataclass

import numpy as np

from calc.atlas.surface import is_sea
from calc.atlas.wind import Wind
from calc.context import Context
from calc.farm.environment import air_density_at, is_at_sea
from calc.geometry import plane
from calc.physics.weibull import STANDARD_AIR_DENSITY_KG_M3
from calc.potential.strips import hub_wind
from calc.potential.windows import StudyArea, windows_of
from calc.study import Study
from calc.study.climate import own_climate

_SAMPLED_CELLS = 400


@dataclass(frozen=True)
class TypicalPlace:
    """`at_sea` says whether most of the area that counts is."""

    wind: Wind
    air_density_kg_m3: float
    at_sea: bool


def typical_place(study: Study, context: Context, area: StudyArea, height_m: float) -> TypicalPlace | None:
    """Of an even sample of the area's cells, that of median speed. None if the sample has no wind."""
    samples = [
        window.centres(*np.indices((window.grid.height, window.grid.width)).reshape(2, -1))
        for window in windows_of(area, context, own_climate(study.climate) is not None, _SAMPLED_CELLS)
    ]
    if not samples:
        return None
    x, y = np.hstack(samples)
    if context.atlas and own_climate(study.climate) is None:
        # The page has read this layer whole, but would fetch the others' blocks at sea one by one.
        regions = [region for region in context.atlas.regions if len(region.heights_m)]
        known = np.isfinite([one.sample("weibull_k", x, y, one.heights_m[-1]) for one in regions]).any(axis=0)
        x, y = x[known], y[known]
    speed_m_s = hub_wind(study, context, x, y, height_m).speed_m_s
    kept = np.isfinite(speed_m_s)
    wishes = [] if area.outline is None else [plane.inside(area.outline, x, y)]
    if context.atlas and not study.potential.include_sea:
        wishes.append(~is_sea(context.atlas, x, y))
    for wish in wishes:
        kept = kept & wish if (kept & wish).any() else kept
    if not kept.any():
        return None
    x, y = x[kept], y[kept]
    median = np.argsort(speed_m_s[kept], kind="stable")[[len(x) // 2]]
    density = study.energy.air_density_kg_m3 or STANDARD_AIR_DENSITY_KG_M3
    if not study.energy.air_density_from_elevation:
        density = float(air_density_at(study, context, x[median], y[median], height_m)[0])
    wind = hub_wind(study, context, x[median], y[median], height_m, sectors=True)
    return TypicalPlace(wind, density, study.potential.include_sea and is_at_sea(study, context, x, y))
