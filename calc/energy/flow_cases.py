"""The cases that a wake method solves for a climate, and from their speeds to each turbine's own bins."""

from collections.abc import Iterator

import numpy as np

from calc.arrays import Floats, Ints
from calc.atlas.wind import Wind
from calc.energy.flow import batches, solve_flow
from calc.farm.farm import Farm
from calc.physics.wakes.models import WakeModel

# Stands for a calm where a speed divides.
_CALM_M_S = 1e-9


class FlowCases:
    """The free speeds that occur together across the farm: `free_m_s`, by [sector, turbine, case].

    Where the turbines' climates differ, we assume that speeds of equal exceedance probability occur together
    (quantile mapping): v_i = A_i (v / Ā)^(k̄ / k_i). The deficits found that way are interpolated at each
    turbine's own bins, so that with no wakes its net energy equals its gross. The means are those of the
    earning turbines, so that neighbours change nothing but by their wakes. `means` gives others, which
    moves the cases and so changes only the error of that interpolation.
    """

    def __init__(
        self, wind: Wind, earning: int, operating: slice, means: tuple[Floats, Floats] | None = None
    ) -> None:
        speeds, self._earning = wind.bins()[0], earning
        a = wind.sector_a_m_s if wind.sectors else wind.weibull_a_m_s[:, None]
        k = wind.sector_k if wind.sectors else wind.weibull_k[:, None]
        self.uniform = wind.steady or not (
            np.ptp(a[:earning], axis=0).any() or np.ptp(k[:earning], axis=0).any()
        )
        # Axes from here on: [sector, turbine, bin].
        a, k = np.maximum(a.T[..., None], 0.1), k.T[..., None]
        own_a, own_k = a[:, :earning], k[:, :earning]
        self.means = means or (own_a.mean(axis=1, keepdims=True), own_k.mean(axis=1, keepdims=True))
        if wind.steady:
            self.free_m_s = np.broadcast_to(speeds, a.shape)
            return
        bins = speeds[0]
        if self.uniform:
            self.free_m_s = (
                bins[operating]
                * (a / a[:, :1])
                * (np.maximum(bins[operating], _CALM_M_S) / a[:, :1]) ** (k[:, :1] / k - 1)
            )
            return
        mean_a, mean_k = self.means
        position = np.interp(
            mean_a * (bins[operating] / own_a) ** (own_k / mean_k), bins, np.arange(len(bins))
        )
        below = np.minimum(position.astype(np.intp), len(bins) - 2)
        cases = slice(below.min(), below.max() + 2)
        self.free_m_s = np.maximum(a * (bins[cases] / mean_a) ** (mean_k / k), _CALM_M_S)
        # A waked speed at a turbine's own bin is a weighted sum of those of two neighbouring cases.
        below_case, part = below - cases.start, position - below
        low, high = (np.take_along_axis(self.free_m_s[:, :earning], below_case + i, -1) for i in (0, 1))
        self._weights = bins[operating] * (1 - part) / low, bins[operating] * part / high
        self._below, self._top_m_s = below_case, bins[operating]

    def solve(
        self, farm: Farm, wake: WakeModel, direction_deg: Floats, sector: Ints, which: Ints
    ) -> Iterator[tuple[Ints, Floats]]:
        """The directions `which`, in groups of one sector, with their speeds by [turbine, bin, direction]."""
        for batch in batches(len(which), self.free_m_s[0].size):
            cases = which[batch]
            waked = solve_flow(farm, wake, direction_deg[cases], self.free_m_s, sector[cases]).speed_m_s
            starts = np.flatnonzero(np.diff(sector[cases])) + 1
            for group, speeds in zip(np.split(cases, starts), np.split(waked, starts), strict=True):
                yield group, self._at_own_bins(speeds[:, : self._earning], sector[group[0]])

    def _at_own_bins(self, waked_m_s: Floats, sector: int) -> Floats:
        """From one sector's speeds by [direction, turbine, case] to [turbine, bin, direction]."""
        if self.uniform:
            return waked_m_s.transpose(1, 2, 0)
        rows = np.ascontiguousarray(waked_m_s.reshape(len(waked_m_s), -1).T)
        below = self._below[sector] + self.free_m_s.shape[-1] * np.arange(self._earning)[:, None]
        low, high = (weight[sector, ..., None] for weight in self._weights)
        return _blend(
            rows.take(below, axis=0), low, rows.take(below + 1, axis=0), high, self._top_m_s[:, None]
        )

    def of_turbines(self, waked_m_s: Floats, sector: Ints, turbine: Ints) -> Floats:
        """From speeds by [row, case] to [row, bin], where each row has its own sector and turbine."""
        if self.uniform:
            return waked_m_s
        below = self._below[sector, turbine] + waked_m_s.shape[1] * np.arange(len(waked_m_s))[:, None]
        low, high = (weight[sector, turbine] for weight in self._weights)
        return _blend(waked_m_s.take(below), low, waked_m_s.take(below + 1), high, self._top_m_s)


def _blend(below_m_s: Floats, low: Floats, above_m_s: Floats, high: Floats, top_m_s: Floats) -> Floats:
    """The weighted sum, in the place of the first array."""
    below_m_s *= low
    above_m_s *= high
    below_m_s += above_m_s
    # Rounding must not carry a speed that no wake touches past the end of a curve.
    np.copyto(below_m_s, top_m_s, where=below_m_s > top_m_s * (1 - 1e-13))
    return below_m_s
