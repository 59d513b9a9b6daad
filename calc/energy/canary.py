"""The `canary` method of ITC (2016): net = gross × η_row × α_d × α_D × α_φ.

All breakpoints and slopes below are that document's. They are made for straight rows that face one
predominant wind and keep the distances in `calc.energy.spacing`. This is an administrative procedure, not a
flow model: it can give a far smaller loss than the wake methods, above all in large farms.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from calc.arrays import Floats, Ints, floats
from calc.errors import Message, Notice, listing
from calc.farm.farm import Farm
from calc.geometry.plane import distances, wind_axes

CROOKED_ROW = Message(
    "crooked_row",
    en="Row {row} strays {offset:.0f} m from a straight line, more than a diameter, so this method gives it "
    "no "
    "energy. Split it into straight rows, or choose a wake method.",
    es="La fila {row} se aparta {offset:.0f} m de una recta, más de un diámetro, y este método no le asigna "
    "energía. Divídala en filas rectas o elija un método de estelas.",
)
ROW_ALONG_WIND = Message(
    "row_along_wind",
    en="The wind blows along the row of {codes}, so this method gives no energy there. "
    "Turn the row across the "
    "wind, or choose a wake method.",
    es="El viento sopla a lo largo de la fila de {codes}, y este método no les asigna energía. "
    "Oriente la fila perpendicular al viento o elija un método de estelas.",
)
ZERO_ENERGY_CODES = (CROOKED_ROW.code, ROW_ALONG_WIND.code)

_PERPENDICULAR_TOLERANCE = 1e-9


@dataclass(frozen=True)
class IdealRow:
    """The orthogonal least-squares line through a row, with its turbines ordered from the windward end."""

    turbines: Ints
    centre_m: Floats
    axis: Floats
    along_m: Floats
    offset_rms_m: float

    @property
    def positions_m(self) -> Floats:
        return self.centre_m + self.along_m[:, None] * self.axis

    @property
    def normal_deg(self) -> float:
        return float(np.degrees(np.arctan2(*self.axis)) + 90)


def ideal_row(farm: Farm, turbines: Ints, direction_deg: float) -> IdealRow:
    points = np.column_stack([farm.x_m[turbines], farm.y_m[turbines]])
    centre = points.mean(axis=0)
    x, y = (points - centre).T
    angle = np.arctan2(2 * x @ y, x @ x - y @ y) / 2 if len(turbines) > 1 else -np.radians(direction_deg)
    axis = np.array([np.cos(angle), np.sin(angle)])
    downwind = float(wind_axes(axis[0], axis[1], direction_deg)[0])
    # A row square to the wind has no windward end, and keeps the order of the file.
    if (downwind if abs(downwind) > _PERPENDICULAR_TOLERANCE else (points[-1] - points[0]) @ axis) < 0:
        axis = -axis
    along = x * axis[0] + y * axis[1]
    order = np.argsort(along, kind="stable")
    offset = float(np.sqrt(np.mean((y * axis[0] - x * axis[1]) ** 2)))
    return IdealRow(turbines[order], centre, axis, along[order], offset)


def row_efficiency(offset_rms_m: float, diameter_m: float) -> float:
    """η_row = cos(π ε / 4D) up to ε = D, then 0. ε is the root mean square offset from the ideal row."""
    return float(np.cos(np.pi * offset_rms_m / (4 * diameter_m))) if offset_rms_m <= diameter_m else 0.0


def neighbour_coefficient(diameters: ArrayLike) -> Floats:
    """α_d = 0.026 d + 0.907 up to d = 3; 0.015 d + 0.94 up to 4; then 1.

    d ≥ 2 is the distance along the row to the previous turbine, in its diameters; NaN (none) gives 1.
    """
    d = np.round(floats(diameters), 9)
    return np.select([d <= 3, d <= 4], [0.026 * d + 0.907, 0.015 * d + 0.94], 1.0)


def upwind_coefficient(diameters: ArrayLike) -> Floats:
    """α_D = 0.018 D* + 0.87 up to D* = 6; 0.013 D* + 0.899 up to 7; 0.010 D* + 0.92 up to 8; then 1.

    D* ≥ 5 is the distance to the nearest turbine of a row upwind, in its diameters; NaN (none) gives 1.
    """
    d = np.round(floats(diameters), 9)
    return np.select([d <= 6, d <= 7, d <= 8], [0.018 * d + 0.87, 0.013 * d + 0.899, 0.010 * d + 0.92], 1.0)


def angle_coefficient(angle_deg: ArrayLike) -> Floats:
    """α_φ = 1 up to φ = 22.5°; 1.015 − 0.0006667 φ up to 45°; 1.0368 − 0.0011511 φ up to 67.5°; then 0.

    φ, 0 to 90°, is the angle between the row's normal and the wind. The source misprints 67.5° as 22.5°.
    """
    phi = np.round(floats(angle_deg), 9)
    steps = [np.ones_like(phi), 1.015 - 0.0006667 * phi, 1.0368 - 0.0011511 * phi]
    return np.select([phi <= 22.5, phi <= 45, phi <= 67.5], steps, 0.0)


@dataclass(frozen=True)
class Coefficients:
    """Arrays by turbine. The fields' names are keys of the result."""

    row_offset_m: Floats
    row_efficiency: Floats
    neighbour_diameters: Floats
    neighbour_coefficient: Floats
    upwind_diameters: Floats
    upwind_coefficient: Floats
    angle_deg: Floats
    angle_coefficient: Floats

    @property
    def product(self) -> Floats:
        return (
            self.row_efficiency
            * self.neighbour_coefficient
            * self.upwind_coefficient
            * self.angle_coefficient
        )


def coefficients(
    farm: Farm, rows: list[IdealRow], farm_direction_deg: float, direction_deg: Floats
) -> Coefficients:
    offset, efficiency, neighbour, angle, centre_downwind = (np.full(len(farm), np.nan) for _ in range(5))
    for row in rows:
        members = row.turbines
        offset[members] = row.offset_rms_m
        efficiency[members] = row_efficiency(row.offset_rms_m, farm.diameter_m[members].max())
        neighbour[members[1:]] = np.diff(row.along_m) / farm.diameter_m[members[:-1]]
        angle[members] = np.abs((direction_deg[members] - row.normal_deg + 90) % 180 - 90)
        centre_downwind[members] = wind_axes(row.centre_m[0], row.centre_m[1], farm_direction_deg)[0]
    is_upwind = centre_downwind < centre_downwind[:, None] - 1e-6
    upwind = np.where(is_upwind, distances(farm.x_m, farm.y_m) / farm.diameter_m, np.inf).min(axis=1)
    upwind[np.isinf(upwind)] = np.nan
    return Coefficients(
        offset,
        efficiency,
        neighbour,
        neighbour_coefficient(neighbour),
        upwind,
        upwind_coefficient(upwind),
        angle,
        angle_coefficient(angle),
    )


def zero_energy_notices(farm: Farm, found: Coefficients) -> list[Notice]:
    """A warning for each row that the method gives no energy."""
    notices = []
    for row, members in enumerate(farm.rows()):
        if not found.row_efficiency[members[0]]:
            notices.append(
                CROOKED_ROW.notice(("turbines", row), row=row + 1, offset=found.row_offset_m[members[0]])
            )
        if codes := [farm.codes[i] for i in members if not found.angle_coefficient[i]]:
            notices.append(ROW_ALONG_WIND.notice(("turbines", row), codes=listing(codes)))
    return notices
