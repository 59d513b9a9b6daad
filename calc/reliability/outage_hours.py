"""The hours of a year that each turbine and each line spends in a fault."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats
from calc.cables.circuit import Circuit
from calc.energy.gross import HOURS_PER_YEAR
from calc.errors import InputError, Message, Path, Text
from calc.study.reliability import Reliability

UNKNOWN_TURBINE = Message(
    "unknown_turbine_number",
    en="There is no turbine {turbine}: the farm's numbers are 1 to {count}.",
    es="No existe el aerogenerador {turbine}: los números del parque van del 1 al {count}.",
)
TOO_MANY_HOURS = Message(
    "too_many_fault_hours",
    en="Faults take {total:,.0f} hours, but a year has 8,760. Lower the rates or the times, above all those "
    "of {worst}.",
    es="Las averías ocupan {total:,.0f} horas, pero el año tiene 8760. Reduzca las tasas o los tiempos, "
    "sobre todo en {worst}.",
)

_MAX_RARE_DOWNTIME = 0.01
"""Our own threshold: a turbine's share of the year. Up to it, overlaps move no energy by more than that."""


@dataclass(frozen=True)
class OutageHours:
    """Arrays by node: of the turbine there, and of the line upstream. Entry 0 is zero."""

    turbine_h: Floats
    line_failures: Floats
    switching_h: Floats
    repair_h: Floats

    @property
    def line_h(self) -> Floats:
        return self.switching_h + self.repair_h

    @property
    def intact_h(self) -> float:
        """The hours in which every line works."""
        return HOURS_PER_YEAR - float(self.line_h.sum())

    @property
    def availability(self) -> Floats:
        """By turbine, from 0 to 1."""
        return 1 - self.turbine_h[1:] / HOURS_PER_YEAR

    @property
    def fit_in_a_year(self) -> bool:
        """Whether all faults could happen one after another."""
        return bool(self.turbine_h.sum() <= self.intact_h + 1e-6)

    @property
    def turbine_faults_are_rare(self) -> bool:
        """Whether they may be counted one at a time."""
        return bool(self.fit_in_a_year and self.turbine_h.max() <= _MAX_RARE_DOWNTIME * HOURS_PER_YEAR + 1e-9)


def check_turbine(number: int, count: int, path: Path) -> None:
    if number > count:
        raise UNKNOWN_TURBINE.error(path, turbine=number, count=count)


def outage_hours_of(circuit: Circuit, rates: Reliability) -> OutageHours:
    """Annual outage time U = λ r, failure rate times duration, as in Billinton and Allan (1996).

    A line's λ is proportional to its length. Lines fail one at a time, so their hours must fit in a year.
    """
    nodes = len(circuit.tree.order)
    turbine_h, failures, switching_h, repair_h = np.zeros((4, nodes))
    turbine_h[1:] = rates.turbine_failures_per_year * rates.turbine_repair_h
    for index, row in enumerate(rates.turbines):
        check_turbine(row.turbine, nodes - 1, ("reliability", "turbines", index, "turbine"))
        rate = _or_default(row.failures_per_year, rates.turbine_failures_per_year)
        turbine_h[row.turbine] = rate * _or_default(row.repair_h, rates.turbine_repair_h)
    for node, index in enumerate(circuit.tree.feeding_line[1:], start=1):
        line, length_km = circuit.network.lines[index], circuit.branches[index].length_m / 1000
        failures[node] = _or_default(line.failures_per_km_year, rates.line_failures_per_km_year) * length_km
        switching_h[node] = failures[node] * _or_default(line.switching_h, rates.switching_h)
        repair_h[node] = failures[node] * _or_default(line.repair_h, rates.line_repair_h)
    hours = OutageHours(turbine_h, failures, switching_h, repair_h)
    if min(hours.intact_h, HOURS_PER_YEAR - turbine_h.max()) < -1e-6:
        raise _too_many_hours_error(hours, circuit)
    return hours


def _or_default(value: float | None, default: float) -> float:
    return default if value is None else value


def _too_many_hours_error(hours: OutageHours, circuit: Circuit) -> InputError:
    """Points at the line or the turbine with the most hours, in whichever kind overruns more."""
    turbines_h, lines_h = float(hours.turbine_h.max()), float(hours.line_h.sum())
    totals = {"total": max(turbines_h, lines_h), "turbines": turbines_h, "lines": lines_h}
    if lines_h > turbines_h:
        index = circuit.tree.feeding_line[hours.line_h.argmax()]
        name = f"{circuit.branches[index].upstream}–{circuit.branches[index].downstream}"
        worst = Text(f"line {name}", f"la línea {name}")
        return TOO_MANY_HOURS.error(("network", "lines", index), worst=worst, **totals)
    turbine = int(hours.turbine_h.argmax())
    worst = Text(f"turbine {turbine}", f"el aerogenerador {turbine}")
    return TOO_MANY_HOURS.error(("reliability",), worst=worst, marked=[turbine], **totals)
