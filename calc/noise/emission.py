"""A turbine's sound power by octave, from what is known of it."""

from dataclasses import dataclass, replace
from functools import lru_cache
from math import log10
from typing import Literal

import numpy as np

from calc.arrays import Floats, floats
from calc.physics.iso9613 import to_energy, to_level
from calc.study.noise import BySpeed
from calc.turbine import TurbineModel

GENERIC_SPECTRUM_DB = floats([-20.3, -11.9, -7.7, -5.5, -6.0, -8.0, -12.0, -20.0])
"""A-weighted octaves relative to the total, for modern turbines whose own are unknown.

Attributed to the reference spectrum of LAI (2016); the figures have not been checked against its text.
"""


# The standardised wind speed at 10 m stands for a logarithmic profile over this roughness.
_REFERENCE_HEIGHT_M, _REFERENCE_ROUGHNESS_M = 10.0, 0.05

Known = float | tuple[float, ...] | None


@dataclass(frozen=True)
class SoundPower:
    """A-weighted octaves from 63 Hz at the loudest speed, and what was known: octaves, a total, or nothing.

    `by_speed_db` has pairs of speed at the hub and level relative to the loudest. With none, all are alike.
    """

    octaves_dba: tuple[float, ...]
    origin: Literal["octaves", "total", "estimate"]
    by_speed_db: BySpeed = ()

    @property
    def total_dba(self) -> float:
        return float(to_level(to_energy(self.octaves_dba).sum()))

    def relative_energy(self, speeds_m_s: Floats, hub_height_m: float) -> Floats:
        """At standardised speeds, as a share of the loudest."""
        if not self.by_speed_db:
            return np.ones(len(speeds_m_s))
        return to_energy(np.interp(speeds_m_s * hub_speed_ratio(hub_height_m), *floats(self.by_speed_db).T))

    def with_total(self, total_dba: float) -> "SoundPower":
        """The same spectrum and the same course with the speed, at another level."""
        shift = total_dba - self.total_dba
        return replace(self, octaves_dba=tuple(level + shift for level in self.octaves_dba))

    def with_curve(self, by_speed_dba: BySpeed) -> "SoundPower":
        """The same spectrum, with these totals by speed at the hub."""
        loudest = max(level for _, level in by_speed_dba)
        relative = tuple((speed, level - loudest) for speed, level in by_speed_dba)
        return replace(self.with_total(loudest), by_speed_db=relative)

    def capped(self, total_dba: float) -> "SoundPower":
        """That of a mode that is never louder than this, and in light winds the same as before."""
        if not self.by_speed_db:
            return self.with_total(total_dba)
        speeds, relative = floats(self.by_speed_db).T
        levels = relative + max(self.total_dba, total_dba)
        # The curve gets a corner wherever it crosses the cap.
        crossing = np.flatnonzero((levels[:-1] - total_dba) * (levels[1:] - total_dba) < 0)
        share = (total_dba - levels[crossing]) / np.diff(levels)[crossing]
        corners = np.union1d(speeds, speeds[crossing] + share * np.diff(speeds)[crossing])
        kept = np.minimum(np.interp(corners, speeds, levels), total_dba)
        return self.with_curve(tuple(zip(corners.tolist(), kept.tolist(), strict=True)))


def hub_speed_ratio(hub_height_m: float) -> float:
    """The speed at the hub over the standardised speed at 10 m: ln(h / 0.05) / ln(10 / 0.05)."""
    roughness_m = _REFERENCE_ROUGHNESS_M
    return log10(max(hub_height_m, 1) / roughness_m) / log10(_REFERENCE_HEIGHT_M / roughness_m)


def sound_power(model: TurbineModel, stated: Known = None) -> SoundPower:
    """The stated sound power, else the model's own, else an estimate.

    A curve by speed gives the totals, and `sound_power_dba` beside it the spectrum. A stated level shifts it.
    """
    known, curve = model.sound_power_dba if stated is None else stated, model.sound_power_by_speed_dba
    if isinstance(known, tuple):
        power = SoundPower(known, "octaves")
    elif known is None and not curve:
        power = SoundPower(generic_octaves(estimate_dba(model.rated_power_kw)), "estimate")
    else:
        power = SoundPower(generic_octaves(known or 0.0), "total")
    if not curve:
        return power
    return power.with_curve(curve) if stated is None else power.with_curve(curve).with_total(power.total_dba)


def estimate_dba(rated_power_kw: float) -> float:
    """Our own rule of thumb for the loudest operation: 105 dB(A) at 2 MW, and 8 dB for each tenfold power.

    It is no substitute for the maker's figure, and results that use it say so.
    """
    return round(105 + 8 * log10(rated_power_kw / 2_000), 1)


@lru_cache(maxsize=64)
def generic_octaves(total_dba: float) -> tuple[float, ...]:
    """The generic spectrum, shifted so that it sums to a total."""
    shift = total_dba - to_level(to_energy(GENERIC_SPECTRUM_DB).sum())
    return tuple((GENERIC_SPECTRUM_DB + shift).tolist())
