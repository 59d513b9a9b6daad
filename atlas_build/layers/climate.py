"""The all-sector wind of a strip of cells: what the sources give, and what follows from it."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from atlas_build.layers.sectors import Sectors
from atlas_build.readers.source import Cells
from calc.physics import weibull

WIND_VARIABLES = ("wind_speed", "weibull_a", "weibull_k", "power_density", "direction")

# Air at 5,000 m has 0.6 times the standard density, polar air 1.2, and a fitted Weibull adds some error.
_DENSITY_RATIOS = (0.55, 1.35)
_MIN_SHARE_OF_DENSITIES = 0.8


def complete(
    given: Mapping[str, Cells],
    sectors: Sectors | None,
    shape: tuple[int, int],
    assumed_k: float | None,
    air_density_kg_m3: float,
) -> dict[str, Cells]:
    """Every variable of `WIND_VARIABLES` (direction only where known), with the same cells as nodata."""
    speed, a, k, power = (_copy(given.get(name), shape) for name in WIND_VARIABLES[:4])
    k[k <= 0] = np.nan
    if "weibull_k" not in given and assumed_k is not None:
        k[:] = assumed_k
    if sectors is not None:
        lacking = np.isnan(k) | (np.isnan(a) & np.isnan(speed))
        if lacking.any() and (mixture := sectors.mixed(lacking)) is not None:
            mixed_a, mixed_k = mixture
            if "weibull_k" in given:  # a grid's k stands, and A then keeps the sectors' mean speed
                own_k = np.where(np.isnan(k[lacking]), mixed_k, k[lacking])
                mixed_a, mixed_k = weibull.scale(weibull.mean_speed(mixed_a, mixed_k), own_k), own_k
            k[lacking] = mixed_k
            a[lacking] = np.where(np.isnan(speed[lacking]) & np.isnan(a[lacking]), mixed_a, a[lacking])
    with np.errstate(over="ignore", invalid="ignore"):
        gap = np.isnan(a) & ~np.isnan(speed)
        a[gap] = weibull.scale(speed[gap], k[gap])
        known = ~np.isnan(a + k)
        if "wind_speed" in given:
            known &= ~np.isnan(speed)
        else:
            speed[known] = weibull.mean_speed(a[known], k[known])
        gap = known & ~(power > 0)
        density = np.nan_to_num(_copy(given.get("air_density"), shape)[gap].astype(np.float64))
        density[density == 0] = air_density_kg_m3
        power[gap] = density * weibull.power_density(a[gap], k[gap], 1.0)
    known &= np.isfinite(speed + power)
    wind = dict(zip(WIND_VARIABLES, (speed, a, k, power), strict=False))
    if "direction" in given:
        wind["direction"] = given["direction"] % 360
    elif sectors is not None and (direction := sectors.direction_deg()) is not None:
        wind["direction"] = direction
    for values in wind.values():
        values[~known] = np.nan
    return wind


def _copy(values: Cells | None, shape: tuple[int, int]) -> Cells:
    return np.full(shape, np.nan, np.float32) if values is None else values.copy()


def is_power_density(a: NDArray[np.float64], k: NDArray[np.float64], power: NDArray[np.float64]) -> bool:
    """Whether a WRG's power column is in W/m², judged by how near it is to ½ ρ A³ Γ(1 + 3/k).

    That is the mean power density of a Weibull distribution, as in Manwell and others (2009). The test
    and its limits are our own; `wrg_power` in atlas.yml overrides it.
    """
    usable = (a > 0) & (k > 0.3) & (power > 0)
    ratio = power[usable] / weibull.power_density(a[usable], k[usable])
    near = (ratio > _DENSITY_RATIOS[0]) & (ratio < _DENSITY_RATIOS[1])
    return bool(len(near) and near.mean() >= _MIN_SHARE_OF_DENSITIES)
