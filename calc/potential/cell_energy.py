"""What one turbine would yield in each cell of a strip, and those yields in fine classes."""

import functools
from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats, Ints, Singles
from calc.atlas.surface import surface_elevation
from calc.context import Context
from calc.energy.gross import HOURS_PER_YEAR
from calc.errors import Notice
from calc.farm.environment import air_at
from calc.physics.air import air_density, density_factor
from calc.physics.weibull import STANDARD_AIR_DENSITY_KG_M3
from calc.potential.losses import YieldCurves
from calc.potential.rules import ELEVATION
from calc.potential.strips import Strip
from calc.potential.yields import YieldTable
from calc.study import Study
from calc.turbine import TurbineModel

CLASSES = 1_000
"""Equal steps of yield, up to that of a turbine that runs at its peak all year."""

SENSITIVITY_STEP = 0.1
"""How far each input is moved, down and up, to see what it changes. Our own choice."""
# Our own choice. Sea-level air in so few cells adds under 0.4% to the energy, even at 3,000 m.
_NOTABLE_ASSUMED_AIR_SHARE = 0.02


@dataclass(frozen=True)
class StripEnergy:
    """By cell: the yield before flat losses, `gross_kwh`, its class, and the same with no wakes.

    By class: the area, and the mean yield in three winds.
    """

    gross_kwh: Singles
    classes: Ints
    class_km2: Floats
    mean_kwh: Floats
    calmer_kwh: Floats
    windier_kwh: Floats
    unwaked_kwh: Singles
    notices: tuple[Notice, ...]


def class_width_kwh(model: TurbineModel) -> float:
    return HOURS_PER_YEAR * max(model.power_kw) / CLASSES


class CellEnergyModel:
    """The yield is gross in format 1. In format 2 it is after the wakes, where `curves` has them."""

    def __init__(
        self, study: Study, context: Context, model: TurbineModel, height_m: float, curves: YieldCurves | None
    ) -> None:
        self._study, self._context, self._height_m = study, context, height_m
        self._model, self._curves = model, curves
        stated = study.energy.air_density_kg_m3
        self._air = stated, study.energy.air_density_from_elevation
        # A cell's air differs from that of the curve by a factor on the speed.
        self._density = curves.air_density_kg_m3 if curves else stated or STANDARD_AIR_DENSITY_KG_M3
        self._curve = (curves.waked or curves.free) if curves else model

    def of(self, strip: Strip) -> StripEnergy:
        return strip.cached("energy", (self._curve, self._curves, self._air), lambda: self._compute(strip))

    def _compute(self, strip: Strip) -> StripEnergy:
        density, notices = strip.cached("air", self._air, lambda: self._air_of(strip))
        factor = 1.0 if density is None else np.cbrt(density / self._density)
        gross_kwh = self._yield_kwh(strip, self._curve, factor)
        classes = np.clip(gross_kwh / class_width_kwh(self._model), 0, CLASSES - 1).astype(np.intp)
        class_km2 = np.bincount(classes, strip.area_km2, CLASSES).astype(float)
        mean, calmer, windier = (
            np.bincount(classes, strip.area_km2 * kwh, CLASSES) / np.maximum(class_km2, 1e-30)
            for kwh in (
                gross_kwh,
                self._yield_kwh(strip, self._curve, factor * (1 - SENSITIVITY_STEP)),
                self._yield_kwh(strip, self._curve, factor * (1 + SENSITIVITY_STEP)),
            )
        )
        curves = self._curves
        unwaked_kwh = self._yield_kwh(strip, curves.free, factor) if curves and curves.waked else gross_kwh
        return StripEnergy(gross_kwh, classes, class_km2, mean, calmer, windier, unwaked_kwh, notices)

    def _air_of(self, strip: Strip) -> tuple[Floats | None, tuple[Notice, ...]]:
        """The density in each cell, unless it is the same in all."""
        if self._study.energy.air_density_from_elevation:
            elevation_m = np.nan_to_num(strip.values(ELEVATION)).astype(float)
            if self._context.atlas and (low := elevation_m < 0).any():
                elevation_m[low] = surface_elevation(self._context.atlas, *(a[low] for a in strip.centres()))
            return air_density(elevation_m + self._height_m), ()
        if self._curves is None:
            return None, ()
        air = air_at(self._study, self._context, *strip.centres(), self._height_m)
        assumed_share = np.mean(air.density_kg_m3 == STANDARD_AIR_DENSITY_KG_M3) if air.notices else 0
        return air.density_kg_m3, air.notices if assumed_share > _NOTABLE_ASSUMED_AIR_SHARE else ()

    def _yield_kwh(self, strip: Strip, curve: TurbineModel, speed_factor: float | Floats) -> Singles:
        density = STANDARD_AIR_DENSITY_KG_M3 if self._curves else self._density
        if strip.steady:
            speeds = strip.speed_m_s * speed_factor * density_factor(density)
            return (HOURS_PER_YEAR * curve.power(speeds)).astype(np.float32)
        return _table_of(curve, density).gross_kwh(strip.weibull_a_m_s * speed_factor, strip.weibull_k)


@functools.lru_cache(maxsize=2)
def _table_of(curve: TurbineModel, air_density_kg_m3: float) -> YieldTable:
    return YieldTable(curve, air_density_kg_m3)
