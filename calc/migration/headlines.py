"""The figures by which the two formats are compared, and how far apart they may be without a warning."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from calc.errors import Text

Unit = Literal["kWh", "GWh", "%", "kg/m³", "currency"]

# Our own choice: about the uncertainty of a wake model, of a power curve, and of a first cash flow.
_WAKE_LOSS_POINTS = 2.0
_ENERGY_SHARE = 0.02
_NPV_SHARE = 0.05


@dataclass(frozen=True)
class Headline:
    """`keys` leads to the figure in a result. `tolerance` is in points for a percentage, else a share."""

    label: Text
    keys: tuple[str, ...]
    unit: Unit
    tolerance: float

    def of(self, result: Mapping[str, Any]) -> float:
        value: Any = result
        for key in self.keys:
            value = value[key]
        return float(value)

    def is_far_off(self, before: float, after: float) -> bool:
        return abs(after - before) > self.tolerance * (1 if self.unit == "%" else abs(after))


_WAKE_LOSS = Headline(Text("wake loss", "pérdida por estelas"), ("wake_loss_pct",), "%", _WAKE_LOSS_POINTS)
_NET_ENERGY = Headline(Text("net energy", "energía neta"), ("net_aep_kwh",), "kWh", _ENERGY_SHARE)
_NPV = Headline(Text("NPV", "VAN"), ("npv",), "currency", _NPV_SHARE)

HEADLINES: dict[str, tuple[Headline, ...]] = {
    "energy": (_WAKE_LOSS, _NET_ENERGY),
    "uncertainty": tuple(
        Headline(Text(level, level), ("exceedance_kwh", level), "kWh", _ENERGY_SHARE)
        for level in ("P50", "P90")
    ),
    "finance": (
        Headline(Text("delivered energy", "energía entregada"), ("delivered_kwh",), "kWh", _ENERGY_SHARE),
        _NPV,
    ),
    "hourly": (Headline(Text("P50", "P50"), ("annual_kwh",), "kWh", _ENERGY_SHARE),),
    "potential": (
        Headline(Text("potential energy", "producción potencial"), ("energy_gwh",), "GWh", _ENERGY_SHARE),
    ),
}
"""By calculator."""
