"""A farm's energy by a wake method: its flow in every direction and speed, summed over the climate."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats, Ints, floats
from calc.atlas.wind import Wind
from calc.energy.flow_cases import FlowCases
from calc.energy.gross import HOURS_PER_YEAR
from calc.errors import Message
from calc.farm.farm import Farm
from calc.physics.air import density_factor
from calc.physics.wakes.models import WakeModel

STEP_TOO_WIDE = Message(
    "direction_step",
    en="A step of {step}° leaves some of the {sectors} sectors without a direction. "
    "Give {most:.4g}° or less.",
    es="Un paso de {step}° deja sin dirección alguno de los {sectors} sectores. Indique {most:.4g}° o menos.",
)

# These two change the time taken, and no result.
_FIRST_PASS_RATED_SPEEDS = 1.2
_FIRST_PASS_MAX_SHARE = 0.85


@dataclass(frozen=True)
class WakeEnergy:
    """kWh a year by [direction, turbine], and the sector of each direction.

    `power_kw` is the waked power by [sector, turbine, bin], averaged over each sector's directions.
    """

    direction_deg: Floats
    sector: Ints
    gross_kwh: Floats
    net_kwh: Floats
    power_kw: Floats

    def net_kwh_in(self, wind: Wind) -> float:
        """The farm's net energy in the same Weibull climate `scaled`, whose flow cases are the same."""
        return float((bin_hours(wind)[:, : self.power_kw.shape[1]] * self.power_kw).sum())


def direction_bins(sectors: int, step_deg: float) -> tuple[Floats, Ints, Floats]:
    """Directions, the nearest sector of each (ties clockwise), and its equal share of that sector."""
    direction = floats(np.arange(np.ceil(360 / step_deg - 1e-9)) * step_deg)
    sector = np.floor(direction * sectors / 360 + 0.5 + 1e-9).astype(np.intp) % sectors
    count = np.bincount(sector, minlength=sectors)
    if not count.all():
        path = ("energy", "direction_step_deg")
        raise STEP_TOO_WIDE.error(path, step=step_deg, sectors=sectors, most=360 / sectors)
    return direction, sector, floats(1 / count[sector])


def directions_of(wind: Wind, step_deg: float) -> tuple[Floats, Ints, Floats]:
    """`direction_bins` of a wind. One without sectors blows from its first predominant direction only."""
    if wind.sectors:
        return direction_bins(wind.sectors, step_deg)
    return wind.direction_deg[:1], np.zeros(1, np.intp), np.ones(1)


def wake_energy(
    farm: Farm, wind: Wind, wake: WakeModel, step_deg: float, earning: int | None = None
) -> WakeEnergy:
    """Gross and net energy of the first `earning` turbines, by default all. The others only cast wakes."""
    own = np.arange(earning or len(farm))
    direction, sector, share = directions_of(wind, step_deg)
    speeds, hours = wind.bins()[0][own], bin_hours(wind)[:, own]
    free_kw = farm.power(speeds, own)
    gross = (hours * free_kw).sum(axis=-1)[sector]
    net, power_kw = np.empty(gross.shape), np.zeros(hours.shape)
    operating = operating_bins(farm, speeds)
    pending = np.arange(len(direction))
    # Well above rated speed wakes take no power. The fastest bins are solved only where they still do.
    for solved, least_m_s in _passes(speeds[0], free_kw, operating):
        flow_cases, rest = FlowCases(wind, len(own), solved), slice(solved.stop, operating.stop)
        is_done = np.zeros(len(direction), dtype=bool)
        for cases, waked in flow_cases.solve(farm, wake, direction + wind.north_deg, sector, pending):
            done, at = waked[:, -1].min(axis=0) >= least_m_s, sector[cases[0]]
            power = farm.power(waked, own)
            net[cases] = np.einsum("tbd,tb->dt", power, hours[at, :, solved])
            net[cases] += (free_kw[:, rest] * hours[at, :, rest]).sum(axis=-1)
            power_kw[at, :, solved] += np.einsum("tbd,d->tb", power, done * share[cases])
            power_kw[at, :, rest] += free_kw[:, rest] * (done @ share[cases])
            is_done[cases] = done
        pending = pending[~is_done[pending]]
        if not len(pending):
            break
    return WakeEnergy(direction, sector, gross * share[:, None], net * share[:, None], power_kw)


def _passes(bins_m_s: Floats, free_kw: Floats, operating: slice) -> Iterator[tuple[slice, float]]:
    """The bins to solve, and the waked speed in the last of them from which faster bins keep their power."""
    is_flat = (free_kw[:, operating] == free_kw[:, operating.stop - 1, None]).all(axis=0)
    rated_m_s = bins_m_s[operating][np.flatnonzero(~is_flat).max(initial=-1) + 1]
    stop = int(np.searchsorted(bins_m_s, _FIRST_PASS_RATED_SPEEDS * rated_m_s)) + 1
    if stop <= _FIRST_PASS_MAX_SHARE * operating.stop:
        yield slice(operating.start, stop), rated_m_s
    yield operating, -np.inf


def bin_hours(wind: Wind) -> Floats:
    """Hours a year by [sector, turbine, bin]."""
    if not wind.sectors:
        return HOURS_PER_YEAR * wind.bins()[1][None]
    return floats(HOURS_PER_YEAR * wind.sector_bins()[1] * wind.frequency[..., None]).transpose(1, 0, 2)


def operating_bins(farm: Farm, speeds_m_s: Floats) -> slice:
    """The bins in which one of the earning turbines, whose speeds are given, would turn in the free wind."""
    own = np.arange(len(speeds_m_s))
    turns = farm.power(speeds_m_s, own) != 0
    if farm.format_version == 1 and farm.air_density_kg_m3 is not None:
        # Format 1 counts every speed that a curve lists, with or without power.
        listed = [model.wind_speed_m_s for model in farm.models[: len(own)]]
        normalised = speeds_m_s * density_factor(farm.air_density_kg_m3[own])[:, None]
        turns |= (normalised >= min(s[0] for s in listed)) & (normalised <= max(s[-1] for s in listed))
    bins = np.flatnonzero(turns.any(axis=0))
    return slice(bins[0], bins[-1] + 1) if len(bins) else slice(0, 1)
