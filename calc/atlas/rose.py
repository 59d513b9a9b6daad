"""A rose for wind that has speeds but no sectors."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from calc.arrays import Floats, Ints, floats, unique
from calc.atlas.atlas import Atlas
from calc.atlas.wind import Wind, predominant_direction, sector_directions

ASSUMED_SECTORS = 12
# Our own choice: it puts half of the time within 30° of the predominant direction.
_CONCENTRATION = 2.0


def with_rose(wind: Wind, frequency: ArrayLike, north_deg: float) -> Wind:
    """The wind shared among directions, by [sector] or [place, sector], that count from `north_deg`.

    Each sector gets the place's own Weibull distribution, so gross energy does not change.
    """
    shares = floats(frequency)
    shape = (len(wind.speed_m_s), shares.shape[-1])
    shares = np.where(wind.valid[:, None], shares / shares.sum(axis=-1, keepdims=True), np.nan)
    wind = wind.counted_from(north_deg)
    return replace(
        wind,
        direction_deg=np.where(
            np.isnan(wind.direction_deg), predominant_direction(shares), wind.direction_deg
        ),
        frequency=shares,
        sector_a_m_s=np.broadcast_to(wind.weibull_a_m_s[:, None], shape),
        sector_k=np.broadcast_to(wind.weibull_k[:, None], shape),
    )


def with_assumed_rose(wind: Wind) -> Wind:
    """An even rose; where there is a predominant direction θ₀, a von Mises one, ∝ exp(2 cos(θ − θ₀))."""
    angles = np.radians(sector_directions(ASSUMED_SECTORS) - wind.direction_deg[:, None])
    spread = with_rose(wind, np.exp(_CONCENTRATION * np.nan_to_num(np.cos(angles))), wind.north_deg)
    return replace(spread, direction_deg=wind.direction_deg, rose_assumed=True)


def with_region_rose(atlas: Atlas, wind: Wind, x: Floats, y: Floats, sectors: bool = True) -> Wind:
    """Wind without sectors gets the nearest rose of its region, if each place's region has one.

    With `sectors` false, it gets only the rose's predominant direction.
    """
    if wind.sectors or not wind.valid.any():
        return wind
    roses: list[Mapping[str, Any]] = []
    chosen = np.full(len(x), -1)
    for region in atlas.regions:
        if own := region.entry.get("roses"):
            places = np.flatnonzero((chosen < 0) & region.in_bounds(x, y))
            chosen[places] = len(roses) + _nearest(atlas, own, x[places], y[places])
            roses += own
    used = unique(chosen[wind.valid]).tolist()
    if used[0] < 0:
        return wind
    count = max(len(roses[index]["frequency"]) for index in used)
    table = floats([resampled(rose["frequency"], count) for rose in roses])
    north_deg = atlas.frame(x, y).true_north_deg if roses[used[0]]["north"] == "true_north" else 0.0
    if sectors:
        return with_rose(wind, table[chosen], north_deg)
    wind = wind.counted_from(north_deg)
    of_rose = np.where(wind.valid, predominant_direction(table)[chosen], np.nan)
    return replace(wind, direction_deg=np.where(np.isnan(wind.direction_deg), of_rose, wind.direction_deg))


def resampled(frequency: ArrayLike, sectors: int) -> Floats:
    """A rose with another number of sectors, which take shares by their overlap with its own."""
    shares = floats(frequency)
    if len(shares) == sectors:
        return shares
    edges = (np.arange(2 * len(shares) + 1) - 0.5) / len(shares)
    cumulative = np.append(0, np.cumsum(np.tile(shares, 2)))
    return floats(np.roll(np.diff(np.interp((np.arange(sectors + 1) + 0.5) / sectors, edges, cumulative)), 1))


def _nearest(atlas: Atlas, roses: Sequence[Mapping[str, Any]], x: Floats, y: Floats) -> Ints:
    nearest = np.zeros(len(x), dtype=np.intp)
    if len(roses) == 1 or not len(x):
        return nearest
    frame = atlas.frame(x, y)
    x_m, y_m = frame.to_metres(x, y)
    least = np.full(len(x), np.inf)
    for index, rose in enumerate(roses):
        rose_x, rose_y = frame.to_metres(rose["x"], rose["y"])
        distance = np.hypot(x_m - rose_x, y_m - rose_y)
        nearest[distance < least] = index
        least = np.minimum(least, distance)
    return nearest
