"""The mean power curve of a turbine among others at the potential's spacing.

A farm of 7 by 7 turbines, in rows across the predominant wind, is solved for each direction and speed. Its
mean power at each free speed is a power curve, so a windy cell loses less to wakes than a calm one. The
farm's size is our own choice: a smaller one loses less, and land that is filled for miles loses more.
"""

import functools
from dataclasses import replace

import numpy as np

from calc.arrays import Floats, floats, unique
from calc.atlas.wind import Wind
from calc.energy.flow import waked_speeds
from calc.energy.gross import gross_energy
from calc.energy.wakes import direction_bins
from calc.farm.farm import Farm
from calc.geometry.frame import Frame
from calc.physics import weibull
from calc.physics.wakes.models import WakeModel
from calc.turbine import TurbineModel

SIDE = 7
_DIRECTION_STEP_DEG = 2.5
_SOLVED_M_S = floats(weibull.SPEEDS_M_S[weibull.SPEEDS_M_S > 0])
_SPEEDS_M_S = unique(np.append(weibull.SPEEDS_M_S, np.arange(800) / 20))


@functools.lru_cache(maxsize=8)
def curve_in_air(model: TurbineModel, air_density_kg_m3: float) -> TurbineModel:
    """The model whose curve, read as it stands, is that at this density."""
    return _with_power(model, model.power(_SPEEDS_M_S, air_density_kg_m3))


def sector_weights(model: TurbineModel, wind: Wind | None) -> tuple[float, ...]:
    """Each sector's share of one place's energy, clockwise from the largest; even with no rose."""
    if wind is None or not wind.sectors:
        return (1.0,)
    energy = wind.frequency[0] * gross_energy(model, wind.sector_a_m_s[0], wind.sector_k[0])
    if not (energy := np.nan_to_num(energy)).sum() > 0:
        return (1.0,)
    return tuple(np.roll(energy / energy.sum(), -energy.argmax()).tolist())


@functools.lru_cache(maxsize=8)
def array_curve(
    model: TurbineModel,
    air_density_kg_m3: float,
    height_m: float,
    spacing_diameters: tuple[float, float],
    wake: WakeModel,
    weights: tuple[float, ...],
) -> TurbineModel:
    """`curve_in_air` after wakes, for the `sector_weights` of the area."""
    along_m, across_m = model.rotor_diameter_m * floats(spacing_diameters)
    row, column = np.divmod(np.arange(SIDE**2), SIDE)
    x_m, y_m, count = column * across_m, row * along_m, SIDE**2
    farm = Farm(
        x_m,
        y_m,
        x_m,
        y_m,
        hub_height_m=np.full(count, height_m),
        row=row,
        models=(model,) * count,
        model_ids=("",) * count,
        codes=("",) * count,
        paths=((),) * count,
        frame=Frame(),
    ).in_air(np.full(count, air_density_kg_m3), format_version=2)
    direction_deg, sector, share = direction_bins(len(weights), min(_DIRECTION_STEP_DEG, 360 / len(weights)))
    # The farm is the same seen from opposite sides and in a mirror, so one quadrant serves.
    folded_deg, case = np.unique(90 - np.abs(direction_deg % 180 - 90), return_inverse=True)
    weight = np.bincount(case, floats(weights)[sector] * share)
    free_m_s = np.broadcast_to(_SOLVED_M_S, (len(folded_deg), count, len(_SOLVED_M_S)))
    ratios = waked_speeds(farm, wake, folded_deg, free_m_s) / _SOLVED_M_S
    power_kw = np.zeros(len(_SPEEDS_M_S))
    free = curve_in_air(model, air_density_kg_m3)
    nearest = np.abs(_SPEEDS_M_S[:, None] - _SOLVED_M_S).argmin(axis=1)
    for ratio, part in zip(ratios, weight, strict=True):
        power_kw += part * free.power(_SPEEDS_M_S * ratio[:, nearest]).mean(axis=0)
    return _with_power(model, np.minimum(power_kw, free.power(_SPEEDS_M_S)))


def _with_power(model: TurbineModel, power_kw: Floats) -> TurbineModel:
    return replace(
        model,
        wind_speed_m_s=tuple(_SPEEDS_M_S.tolist()),
        power_kw=tuple(power_kw.tolist()),
        thrust_coefficient=(),
        density_tables=(),
        modes={},
    )
