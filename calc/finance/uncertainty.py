"""The `uncertainty` calculator: losses, P50, and the levels of exceedance."""

import math

from calc.context import Context
from calc.errors import Message, Notice
from calc.finance.basis import EnergyBasis, energy_basis
from calc.finance.by_hour import with_hourly_figures
from calc.finance.cash_flow import cash_flow
from calc.finance.exceedance import exceedance_curve, exceedance_kwh, total_uncertainty_pct
from calc.finance.losses import Losses, category_of, uncertainty_losses, uncertainty_section
from calc.finance.plant import Plant, plant_of
from calc.finance.results import LossStep, PeriodExceedance, UncertaintyResult
from calc.finance.sources import default_energy_pct, default_speed_pct
from calc.study import Study

PERIODS_YEARS = (1, 10, 20)
# Our own round figure for a study with no farm to compute it from.
_DEFAULT_SENSITIVITY = 2.0

ASSUMED_SENSITIVITY = Message(
    "assumed_sensitivity",
    en="Without turbines the sensitivity of energy to speed cannot be computed; 2 is assumed.",
    es="Sin aerogeneradores no se puede calcular la sensibilidad de la energía a la velocidad; se supone 2.",
)
NOT_THE_FARMS = Message(
    "stated_energy",
    en="This stated energy takes the place of the farm's, and neither wakes nor curtailment are "
    "computed. Clear it to follow the turbines.",
    es="Esta energía sustituye a la del parque, y no se calculan estelas ni limitaciones de potencia. "
    "Bórrela para usar la de los aerogeneradores.",
)
LOSSES_FROM_STATED = Message(
    "losses_from_stated_energy",
    en="The default losses, {loss:.1f}%, are taken from this energy. If it is already a P50, set "
    "availability_pct to 100 and losses_pct to 0.",
    es="A esta energía se le restan las pérdidas por defecto, un {loss:.1f} %. Si ya es un P50, ponga "
    "availability_pct a 100 y losses_pct a 0.",
)


def calculate(study: Study, context: Context) -> UncertaintyResult:
    basis = energy_basis(study, context, "uncertainty")
    study, losses, _ = with_hourly_figures(study, context, basis, uncertainty_losses)
    return assess_uncertainty(study, context, basis, losses, plant_of(study, context, basis))


def assess_uncertainty(
    study: Study, context: Context, basis: EnergyBasis, losses: Losses, plant: Plant | None
) -> UncertaintyResult:
    """Exceedance for the study's period and for 1, 10 and 20 years, with NPV where the CAPEX is known.

    Over N years u² = u_systematic² + u_interannual² / N, which takes the years to be independent.
    """
    section = uncertainty_section(study)
    notices = [*basis.notices, *losses.notices, *_stated_energy_notices(study, basis, losses)]
    notices += plant.notices if plant else ()
    sensitivity = basis.sensitivity if section.sensitivity is None else section.sensitivity
    if sensitivity is None:
        sensitivity = _DEFAULT_SENSITIVITY
        notices.append(ASSUMED_SENSITIVITY.notice(("uncertainty", "sensitivity")))
    speed_pct = default_speed_pct(study, context, basis) if section.speed_pct is None else section.speed_pct
    energy_pct = default_energy_pct(losses.wake_pct) if section.energy_pct is None else section.energy_pct
    p50 = basis.gross_kwh * (1 - losses.total_pct / 100)
    systematic = total_uncertainty_pct(speed_pct, energy_pct, sensitivity)
    interannual = math.hypot(sensitivity * section.interannual_speed_pct, section.interannual_energy_pct)

    def period(years: int) -> PeriodExceedance:
        total = math.hypot(systematic, interannual / math.sqrt(years))
        levels = exceedance_kwh(p50, total)
        npv = None
        if plant:
            size = plant.capex, plant.rated_power_kw or 0
            npv = {level: cash_flow(study.finance, kwh, *size).npv for level, kwh in levels.items()}
        return {"years": years, "total_uncertainty_pct": total, "exceedance_kwh": levels, "npv": npv}

    periods = [period(years) for years in PERIODS_YEARS]
    return {
        "gross_aep_kwh": basis.gross_kwh,
        "total_loss_pct": losses.total_pct,
        "losses": _waterfall(basis.gross_kwh, losses),
        "sensitivity": sensitivity,
        "speed_pct": speed_pct,
        "energy_pct": energy_pct,
        **period(section.years),
        "periods": [{**p, "curve": exceedance_curve(p50, p["total_uncertainty_pct"])} for p in periods],
        "warnings": notices,
    }


def _waterfall(gross_kwh: float, losses: Losses) -> list[LossStep]:
    steps: list[LossStep] = []
    remaining = gross_kwh
    for name, share in losses.of_gross_pct.items():
        lost = min(gross_kwh * share / 100, remaining)
        remaining -= lost
        steps.append(
            {
                "name": name,
                "category": category_of(name),
                "loss_pct": losses.stated_pct[name],
                "loss_kwh": lost,
                "remaining_kwh": remaining,
            }
        )
    return steps


def _stated_energy_notices(study: Study, basis: EnergyBasis, losses: Losses) -> list[Notice]:
    """In format 2, what becomes of a stated energy where the study does not make that plain."""
    if study.format_version == 1 or basis.stated_in is None:
        return []
    path, finance = (basis.stated_in, "aep_kwh"), study.finance
    notices = [NOT_THE_FARMS.notice(path)] if study.turbines else []
    if study.uncertainty is None and finance.availability_pct is None and finance.losses_pct is None:
        notices.append(LOSSES_FROM_STATED.notice(path, loss=losses.total_pct))
    return notices
