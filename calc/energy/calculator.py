"""The `energy` calculator: gross and net energy of a farm, and its IBEE."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import cast

import numpy as np

from calc.arrays import Floats, floats
from calc.context import Context
from calc.energy import canary, checks, ibee, spacing
from calc.energy.conditions import NO_DIRECTION, SENSITIVITY_FACTORS, FarmConditions, conditions_of, log_slope
from calc.energy.gross import capacity_factor_pct
from calc.energy.results import (
    DirectionEnergy,
    EnergyDetails,
    EnergyResult,
    EnergyTotals,
    OfficialFigures,
    TurbineEnergy,
)
from calc.energy.wakes import WakeEnergy, wake_energy
from calc.errors import InputError, Notice, Text
from calc.farm.farm import Farm
from calc.study import Study
from calc.study.access import with_sections
from calc.study.energy import Energy


@dataclass(frozen=True)
class MethodEnergy:
    """One method's kWh by turbine, with what it adds to the result for the farm and for each turbine.

    `net_kwh_at` gives the farm's net energy if every wind speed is multiplied by a factor.
    """

    gross_kwh: Floats
    net_kwh: Floats
    net_kwh_at: Callable[[float], float]
    notices: list[Notice]
    farm_details: EnergyDetails = field(default_factory=EnergyDetails)
    turbine_details: dict[str, Floats] = field(default_factory=dict)


def calculate(study: Study, context: Context) -> EnergyResult:
    result = energy_of(conditions_of(study, context), study.energy)
    if study.format_version > 1:
        result["official"] = official_figures(study, context)
    return result


def official_figures(study: Study, context: Context) -> OfficialFigures:
    """The figures of the Canary regulatory method: those of the same study in format 1, by `canary`."""
    settings = replace(study.energy, method="canary")
    regulatory = with_sections(study, format_version=1, energy=settings, neighbours=(), surroundings=False)
    result, reasons = None, []
    try:
        result = energy_of(conditions_of(regulatory, context), settings)
        reasons = [notice for notice in result["warnings"] if notice.code in canary.ZERO_ENERGY_CODES]
    except InputError as error:
        reasons = list(error.notices)
    return {
        "net_aep_kwh": result["net_aep_kwh"] if result else None,
        "ibee_kwh_m2": result["ibee_kwh_m2"] if result else None,
        "wake_loss_pct": result["wake_loss_pct"] if result else None,
        "sensitivity_area_m2": result["sensitivity_area_m2"] if result else None,
        "reason": Text(reasons[0].text("en"), reasons[0].text("es")) if reasons else None,
        "reason_code": reasons[0].code if reasons else None,
    }


def energy_of(conditions: FarmConditions, settings: Energy) -> EnergyResult:
    return _result(conditions, settings, _method_energy(conditions, settings))


def energy_and_sensitivity(conditions: FarmConditions, settings: Energy) -> tuple[EnergyResult, float]:
    """The result, and d ln AEP / d ln V of its net energy, which takes no second solution of the flow."""
    found = _method_energy(conditions, settings)
    return _result(conditions, settings, found), log_slope(*map(found.net_kwh_at, SENSITIVITY_FACTORS))


def _method_energy(conditions: FarmConditions, settings: Energy) -> MethodEnergy:
    if conditions.method(settings) == "canary":
        return _canary_energy(conditions)
    return _wake_method_energy(conditions, settings)


def _result(conditions: FarmConditions, settings: Energy, found: MethodEnergy) -> EnergyResult:
    farm = conditions.farm
    net = found.net_kwh.sum()
    area = ibee.sensitivity_area(farm, conditions.frame_direction_deg)
    return {
        "method": conditions.method(settings),
        **totals(farm, found.gross_kwh.sum(), net),
        "ibee_kwh_m2": net / area,
        "sensitivity_area_m2": area,
        "predominant_direction_deg": conditions.direction_deg,
        **found.farm_details,
        "turbines": _turbines(conditions, found),
        "warnings": [*conditions.notices, *checks.layout_notices(conditions, settings), *found.notices],
    }


def totals(farm: Farm, gross_kwh: float, net_kwh: float) -> EnergyTotals:
    rated_kw = farm.rated_power_kw.sum()
    return {
        "rated_power_kw": rated_kw,
        "gross_aep_kwh": gross_kwh,
        "net_aep_kwh": net_kwh,
        "wake_loss_pct": float(loss_pct(floats(gross_kwh), floats(net_kwh))),
        "capacity_factor_pct": float(capacity_factor_pct(net_kwh, rated_kw)),
        "full_load_hours": net_kwh / rated_kw,
    }


def loss_pct(gross: Floats, net: Floats) -> Floats:
    """100 (gross − net) / gross, and 0 without energy. Rounded, so that no loss reads 0 and not −1e-14."""
    return np.round(100 * (gross - net) / np.where(gross > 0, gross, 1), 10) + 0.0


def _canary_energy(conditions: FarmConditions) -> MethodEnergy:
    farm, wind, direction_deg = conditions.farm, conditions.wind, conditions.frame_direction_deg
    if len(farm) > 1 and np.isnan(conditions.direction_deg):
        raise NO_DIRECTION.error(("energy", "predominant_direction_deg"))
    if too_close := spacing.breaches(farm)[1]:
        raise InputError(*too_close)
    rows = [canary.ideal_row(farm, members, direction_deg) for members in farm.rows()]
    found = canary.coefficients(farm, rows, direction_deg, np.nan_to_num(wind.direction_deg) + wind.north_deg)
    gross = conditions.gross_kwh()
    return MethodEnergy(
        gross,
        gross * found.product,
        lambda factor: float(conditions.scaled(factor).gross_kwh() @ found.product),
        canary.zero_energy_notices(farm, found),
        turbine_details=vars(found),
    )


def _wake_energies(conditions: FarmConditions, settings: Energy) -> tuple[WakeEnergy, WakeEnergy]:
    """Among the neighbours, and alone."""
    conditions = conditions.with_one_direction()
    wake, step_deg = conditions.wake_model(settings), settings.direction_step_deg
    alone = wake_energy(conditions.farm, conditions.wind, wake, step_deg)
    if not conditions.neighbours:
        return alone, alone
    return wake_energy(*conditions.with_neighbours(), wake, step_deg, len(conditions.farm)), alone


def _wake_method_energy(conditions: FarmConditions, settings: Energy) -> MethodEnergy:
    wind, wake, notices = conditions.wind, conditions.wake_model(settings), []
    energy, alone = _wake_energies(conditions, settings)
    if energy.net_kwh.sum() > alone.net_kwh.sum():
        gain_pct = 100 * (energy.net_kwh.sum() - alone.net_kwh.sum()) / alone.gross_kwh.sum()
        energy, notices = alone, checks.neighbour_gain_notices(gain_pct)
    gross, net = energy.gross_kwh.sum(axis=0), energy.net_kwh.sum(axis=0)
    details = EnergyDetails()
    if wake.decay is None:
        details["turbulence_intensity_pct"] = round(100 * wake.turbulence, 10)
    else:
        details["wake_decay"] = wake.decay
    if conditions.neighbours or conditions.farm.format_version > 1:
        lost_kwh = alone.net_kwh.sum() - energy.net_kwh.sum()
        details["external_wake_loss_pct"] = float(loss_pct(gross.sum(), gross.sum() - lost_kwh))
        details["neighbour_count"] = len(conditions.neighbours.farm) if conditions.neighbours else 0
    details["directions"] = _directions(energy)

    def net_kwh_at(factor: float) -> float:
        if wind.steady:
            return min(
                float(one.net_kwh.sum()) for one in _wake_energies(conditions.scaled(factor), settings)
            )
        return energy.net_kwh_in(wind.scaled(factor))

    in_sector = energy.sector == np.arange(max(wind.sectors, 1))[:, None]
    return MethodEnergy(
        gross,
        net,
        net_kwh_at,
        [*checks.wake_notices(conditions, settings, loss_pct(gross, net)), *notices],
        details,
        {"sector_wake_loss_pct": loss_pct(in_sector @ energy.gross_kwh, in_sector @ energy.net_kwh).T},
    )


def _directions(energy: WakeEnergy) -> list[DirectionEnergy]:
    gross, net = energy.gross_kwh.sum(axis=1), energy.net_kwh.sum(axis=1)
    rows = np.column_stack([energy.direction_deg, gross, net, loss_pct(gross, net)]).tolist()
    return [
        {"direction_deg": angle, "gross_aep_kwh": free, "net_aep_kwh": waked, "wake_loss_pct": loss}
        for angle, free, waked, loss in rows
    ]


def _turbines(conditions: FarmConditions, found: MethodEnergy) -> list[TurbineEnergy]:
    farm, wind = conditions.farm, conditions.wind
    nan_if_steady = np.nan if wind.steady else 1
    columns = {
        "X": farm.x,
        "Y": farm.y,
        "rotor_height": farm.hub_height_m,
        "wind_speed_m_s": wind.speed_m_s,
        "weibull_a_m_s": wind.weibull_a_m_s * nan_if_steady,
        "weibull_k": wind.weibull_k * nan_if_steady,
        "predominant_direction_deg": wind.direction_deg,
        "air_density_kg_m3": conditions.air_density_kg_m3,
        "gross_aep_kwh": found.gross_kwh,
        "net_aep_kwh": found.net_kwh,
        "wake_loss_pct": loss_pct(found.gross_kwh, found.net_kwh),
        "capacity_factor_pct": capacity_factor_pct(found.net_kwh, farm.rated_power_kw),
        "full_load_hours": found.net_kwh / farm.rated_power_kw,
        **found.turbine_details,
    }
    return [
        cast(
            TurbineEnergy,
            {
                "code": code,
                "model_id": farm.model_ids[i],
                **{key: values[i] for key, values in columns.items()},
            },
        )
        for i, code in enumerate(farm.codes)
    ]
