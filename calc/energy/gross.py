"""Gross energy: a power curve over a wind climate (ITC 2016)."""

import numpy as np
from numpy.typing import ArrayLike

from calc import weibull
from calc.arrays import Floats, floats
from calc.turbine import TurbineModel

HOURS_PER_YEAR = 8760


def air_density(altitude_m: ArrayLike) -> Floats:
    """kg/m³ in the standard atmosphere (ISO 2533), up to 11 km above the sea."""
    return floats(weibull.STANDARD_AIR_DENSITY_KG_M3 * (1 - 2.25577e-5 * floats(altitude_m)) ** 4.2559)


def density_factor(air_density_kg_m3: ArrayLike) -> Floats:
    """What a speed is multiplied by before a curve is looked up: (ρ/1.225)^⅓."""
    return np.cbrt(floats(air_density_kg_m3) / weibull.STANDARD_AIR_DENSITY_KG_M3)


def gross_energy(
    model: TurbineModel,
    a: ArrayLike,
    k: ArrayLike,
    air_density_kg_m3: ArrayLike = weibull.STANDARD_AIR_DENSITY_KG_M3,
) -> Floats:
    """kWh a year for Weibull A (m/s) and k, which broadcast with the density."""
    power = model.power(weibull.SPEEDS_M_S * density_factor(air_density_kg_m3)[..., None])
    return floats(HOURS_PER_YEAR * (power * weibull.bin_probabilities(a, k)).sum(axis=-1))


def capacity_factor_pct(energy_kwh: ArrayLike, rated_power_kw: ArrayLike) -> Floats:
    return 100 * floats(energy_kwh) / (floats(rated_power_kw) * HOURS_PER_YEAR)
