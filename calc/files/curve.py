"""One power curve as a file gives it, and what is held against it."""

import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from calc.errors import Message, Notice
from calc.physics.weibull import STANDARD_AIR_DENSITY_KG_M3

# Our own bounds. Turbines stop at 20 m/s or more, and peak at a power coefficient of 0.2 to 0.5. No rotor
# passes the Betz limit of 0.59, but a maker's rounding may.
_LOWEST_CUT_OUT_M_S = 20
POWER_COEFFICIENTS = (0.12, 0.65)

REPEATED_SPEED = Message(
    "repeated_speed",
    en="The speed {speed} m/s has two different rows. Keep one.",
    es="La velocidad {speed} m/s tiene dos filas distintas. Deje solo una.",
)
NO_CURVE = Message(
    "no_curve",
    en="No power curve was found. Give a .wtg, .trbx or .pow file, a FLORIS or windIO turbine, or columns of "
    "wind speed, power and (if known) thrust coefficient.",
    es="No hay curva de potencia. Indique un .wtg, .trbx o .pow, un aerogenerador de FLORIS o windIO, o "
    "columnas de velocidad, potencia y (si se conoce) coeficiente de empuje.",
)
ENDS_EARLY = Message(
    "curve_ends_early",
    en="The curve ends at {speed:.4g} m/s with {power:.0f} kW, and gives nothing above that. If the turbine "
    "runs on, add a point at its cut-out speed, often 25 m/s.",
    es="La curva termina en {speed:.4g} m/s con {power:.0f} kW, y por encima no produce. Si el aerogenerador "
    "sigue funcionando, añada un punto en su velocidad de corte, a menudo 25 m/s.",
)
ODD_EFFICIENCY = Message(
    "odd_efficiency",
    en="With a rotor of {diameter} m, the curve's power coefficient peaks at {peak:.2f}; real turbines reach "
    "0.2 to 0.5, and none can pass 0.59. Check the diameter, and the units of speed and power.",
    es="Con un rotor de {diameter} m, el coeficiente de potencia de la curva llega a {peak:.2f}; los reales "
    "alcanzan de 0,2 a 0,5 y ninguno supera 0,59. Revise el diámetro y las unidades de velocidad y potencia.",
)


class Point(NamedTuple):
    speed_m_s: float
    power_kw: float
    thrust_coefficient: float = 0.0


@dataclass(frozen=True)
class Curve:
    """Its points by rising speed."""

    points: tuple[Point, ...]
    density_kg_m3: float = STANDARD_AIR_DENSITY_KG_M3

    @property
    def peak_kw(self) -> float:
        return max(point.power_kw for point in self.points)

    def keys(self, speed_factor: float = 1) -> dict[str, Any]:
        """As a study's model holds it."""
        speeds, powers, thrusts = zip(*self.points, strict=True)
        return {
            "wind_speed_m_s": [speed * speed_factor for speed in speeds],
            "power_kw": powers,
            "thrust_coefficient": thrusts if any(thrusts) else (),
        }

    def peak_power_coefficient(self, diameter_m: float) -> float:
        """Among the points with a fifth of the peak power or more, where rounding matters little."""
        least_kw = self.peak_kw / 5
        running = [point for point in self.points if point.power_kw >= least_kw and point.speed_m_s > 1]
        coefficients = (
            p.power_kw / wind_power_kw(p.speed_m_s, diameter_m, self.density_kg_m3) for p in running
        )
        return max(coefficients, default=0)


@dataclass
class FoundCurves:
    """What a reader found: curves, a model's other keys, and warnings."""

    curves: list[Curve]
    metadata: dict[str, Any] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    states_cut_out: bool = False


def wind_power_kw(speed_m_s: float, diameter_m: float, density_kg_m3: float) -> float:
    """½ ρ A v³."""
    return density_kg_m3 * math.pi * diameter_m * diameter_m * speed_m_s * speed_m_s * speed_m_s / 8000


def curve_of(points: Iterable[Point], density_kg_m3: float = STANDARD_AIR_DENSITY_KG_M3) -> Curve:
    ordered = tuple(sorted(set(points)))
    if len(ordered) < 2 or max(point.power_kw for point in ordered) <= 0:
        raise NO_CURVE.error()
    for point, following in itertools.pairwise(ordered):
        if point.speed_m_s == following.speed_m_s:
            raise REPEATED_SPEED.error(speed=point.speed_m_s)
    return Curve(ordered, density_kg_m3)


def plausibility_notices(curve: Curve, diameter_m: float, states_cut_out: bool) -> list[Notice]:
    """Warnings for a curve that can be used, but is unlike a real turbine's."""
    notices, last = [], curve.points[-1]
    if (
        not states_cut_out
        and round(last.speed_m_s) < _LOWEST_CUT_OUT_M_S
        and last.power_kw > curve.peak_kw / 2
    ):
        notices.append(ENDS_EARLY.notice(speed=last.speed_m_s, power=last.power_kw))
    peak = curve.peak_power_coefficient(diameter_m)
    if not POWER_COEFFICIENTS[0] <= peak <= POWER_COEFFICIENTS[1]:
        notices.append(ODD_EFFICIENCY.notice(diameter=diameter_m, peak=peak))
    return notices
