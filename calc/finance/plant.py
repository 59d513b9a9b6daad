"""A plant's investment, and the rated power that its costs per kW apply to."""

from dataclasses import dataclass

from calc.context import Context
from calc.energy.gross import HOURS_PER_YEAR
from calc.errors import Message, Notice
from calc.finance.basis import EnergyBasis
from calc.finance.cost_notices import cost_notices
from calc.study import Study

ASSUMED_CAPACITY_FACTOR_PCT = 35
"""Our own round figure, for a stated energy with no farm and no rated power."""
# A stated energy outside these capacity factors is most likely a slip of units.
_LIKELY_CAPACITY_FACTORS = (0.02, 1.0)
_PATH = ("finance", "rated_power_kw")

NO_POWER = Message(
    "no_rated_power",
    en="A cost per kW needs the farm's size. Give rated_power_kw, or add the turbines.",
    es="Un coste por kW necesita la potencia del parque. Indique rated_power_kw o añada aerogeneradores.",
)
ASSUMED_POWER = Message(
    "assumed_rated_power",
    en="The fixed OPEX needs the farm's size: {power:,.0f} kW is assumed, for a capacity factor of "
    "{factor}%. Give rated_power_kw.",
    es="El OPEX fijo necesita la potencia del parque: se suponen {power:,.0f} kW, con un factor de capacidad "
    "del {factor} %. Indique rated_power_kw.",
)
POWER_UNUSED = Message(
    "rated_power_unused",
    en="This figure is not used: the energy is that of the turbines, which have {power:,.0f} kW. Clear it.",
    es="Este valor no se usa: la energía es la de los aerogeneradores, que suman {power:,.0f} kW. Bórrelo.",
)
UNLIKELY_POWER = Message(
    "unlikely_rated_power",
    en="The stated energy and {power:,.0f} kW make a capacity factor of {factor:,.1f}%. Check that the "
    "energy is in kWh and the power in kW.",
    es="La energía indicada y {power:,.0f} kW dan un factor de capacidad del {factor:,.1f} %. Compruebe que "
    "la energía está en kWh y la potencia en kW.",
)


@dataclass(frozen=True)
class Plant:
    """What a cash flow needs beside the energy, and the warnings about its costs."""

    investment: dict[str, float]
    rated_power_kw: float | None
    notices: tuple[Notice, ...]

    @property
    def capex(self) -> float:
        return sum(self.investment.values())


def plant_of(study: Study, context: Context, basis: EnergyBasis) -> Plant | None:
    """With the stated CAPEX, or else the farm's itemised investment; None where the study has neither."""
    if study.finance.capex is not None:
        items = {"stated": study.finance.capex}
    elif study.turbines:
        from calc.investment.itemised import investment

        items = investment(study, context)
    else:
        return None
    power_kw, notices = _rated_power_kw(study, basis)
    return Plant(items, power_kw, (*notices, *cost_notices(study, context, basis.farm)))


def _rated_power_kw(study: Study, basis: EnergyBasis) -> tuple[float | None, list[Notice]]:
    """None where it is neither known nor needed."""
    settings, stated = study.finance, study.finance.rated_power_kw
    own = float(basis.farm.rated_power_kw.sum()) if basis.farm else None
    if basis.stated_in is None and own is not None:
        differs = stated is not None and abs(stated - own) > 0.5
        return own, [POWER_UNUSED.notice(_PATH, power=own)] if differs else []
    is_needed = bool(settings.opex_per_kw_year or settings.decommissioning_per_kw)
    mean_kw = basis.gross_kwh / HOURS_PER_YEAR
    if power := stated or own:
        low, high = _LIKELY_CAPACITY_FACTORS
        if is_needed and not low <= mean_kw / power <= high:
            return power, [UNLIKELY_POWER.notice(_PATH, power=power, factor=100 * mean_kw / power)]
        return power, []
    if not is_needed:
        return None, []
    if settings.decommissioning_per_kw or ("finance", "opex_per_kw_year") in study.stated:
        raise NO_POWER.error(_PATH)
    power = mean_kw * 100 / ASSUMED_CAPACITY_FACTOR_PCT
    return power, [ASSUMED_POWER.notice(_PATH, power=power, factor=ASSUMED_CAPACITY_FACTOR_PCT)]
