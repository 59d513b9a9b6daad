"""A turbine's power and thrust in air of another density than that of its curves."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from calc.arrays import Floats, floats

Quantity = Literal["power", "thrust"]

# Shares of the cut-in speed that a scaled speed may fall to; 0.65 is below the thinnest air allowed.
_BELOW_CUT_IN = np.array([0.65, 0.8, 0.9])


class Curves:
    """Power in kW and thrust coefficient at one air density: linear between points, and zero outside them."""

    def __init__(self, density_kg_m3: float, speed_m_s: Floats, power_kw: Floats, thrust: Floats) -> None:
        self.density_kg_m3 = density_kg_m3
        self._speed_m_s = speed_m_s
        self._values = {"power": power_kw, "thrust": thrust}
        producing = np.flatnonzero(power_kw > 0)
        running = slice(max(producing[0] - 1, 0), producing[-1] + 1)
        speeds, power, thrust = speed_m_s[running], power_kw[running], thrust[running]
        self._cut_in_m_s, self._cut_out_m_s = speeds[0], speeds[-1]
        self._power_falls = bool((np.diff(power) < 0).any())
        # Just above cut-in, thin air reads the curve below its start. C_P and C_T keep their values there.
        shares = _BELOW_CUT_IN if speeds[0] > 0 else np.empty(0)
        self._running_m_s = np.append(shares * speeds[0], speeds)
        self._running = {
            "power": np.append(shares**3 * power[0], power),
            "thrust": np.append(np.full(len(shares), thrust[0]), thrust),
        }

    def at(self, quantity: Quantity, speed_m_s: Floats) -> Floats:
        return floats(np.interp(speed_m_s, self._speed_m_s, self._values[quantity], left=0, right=0))

    def scaled(self, quantity: Quantity, speed_m_s: Floats, density_kg_m3: Floats) -> Floats:
        """The curve read at v (ρ/ρ₀)^⅓, after IEC 61400-12-1, between an unmoved cut-in and cut-out.

        It suits pitch-regulated turbines, and is less exact the further ρ is from ρ₀. Where power falls with
        speed, as under storm control, scaling would reward thin air; there the curve stays as it is.
        """
        factor = np.cbrt(density_kg_m3 / self.density_kg_m3)
        if (factor == 1).all():
            return self.at(quantity, np.broadcast_arrays(speed_m_s, factor)[0])
        values = floats(np.interp(speed_m_s * factor, self._running_m_s, self._running[quantity]))
        if quantity == "power" and self._power_falls:
            stated = self.at(quantity, speed_m_s)
            values = np.where(factor < 1, np.minimum(values, stated), np.maximum(values, stated))
        stopped = (speed_m_s < self._cut_in_m_s) | (speed_m_s > self._cut_out_m_s)
        has_tails = self._cut_in_m_s > self._speed_m_s[0] or self._cut_out_m_s < self._speed_m_s[-1]
        return np.where(stopped, self.at(quantity, speed_m_s) if has_tails else 0.0, values)


def at_density(
    tables: Sequence[Curves], quantity: Quantity, speed_m_s: Floats, density_kg_m3: Floats
) -> Floats:
    """Linear in density between two tables, and scaled from the nearest beyond them.

    The tables' densities rise. Speeds and densities broadcast.
    """
    if len(tables) == 1:
        return tables[0].scaled(quantity, speed_m_s, density_kg_m3)
    position = np.interp(density_kg_m3, [table.density_kg_m3 for table in tables], np.arange(len(tables)))
    values = np.zeros(np.broadcast_shapes(speed_m_s.shape, density_kg_m3.shape))
    for index, table in enumerate(tables):
        weight = np.maximum(1 - np.abs(position - index), 0)
        if not weight.any():
            continue
        if index in (0, len(tables) - 1):
            beyond = np.maximum if index else np.minimum
            values += weight * table.scaled(quantity, speed_m_s, beyond(density_kg_m3, table.density_kg_m3))
        else:
            values += weight * table.at(quantity, speed_m_s)
    return values
