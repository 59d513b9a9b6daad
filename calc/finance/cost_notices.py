"""Warnings for default prices and costs that do not fit the study."""

from calc.context import Context
from calc.errors import Message, Notice
from calc.farm.environment import is_at_sea
from calc.farm.farm import Farm
from calc.parsing.fields import parse
from calc.study import Study
from calc.study.finance import Finance
from calc.study.layout import UnitCosts

# The fixed-bottom reference farm of Stehly and others (2024), in round euros.
OFFSHORE_CAPEX_PER_KW = 5_000
OFFSHORE_OPEX_PER_KW_YEAR = 125
# Our own threshold: several times the variable part of OPEX, and about the least that the whole comes to.
_WHOLE_OPEX_PER_KWH = 0.008

COSTS_IN_EUROS = Message(
    "costs_in_euros",
    en="The default prices and costs are in euros, but the atlas's currency is {currency}. "
    "Enter your own: {keys}.",
    es="Los precios y costes por defecto están en euros, pero la moneda del atlas es {currency}. "
    "Indique los suyos: {keys}.",
)
LAND_COSTS_AT_SEA = Message(
    "land_costs_at_sea",
    en="The farm is at sea, but the default costs are those of a farm on land, so the returns are far too "
    f"good. Enter your own: on fixed foundations, about {OFFSHORE_CAPEX_PER_KW} €/kW of investment and "
    f"{OFFSHORE_OPEX_PER_KW_YEAR} €/kW a year of OPEX, at 2024 prices.",
    es="El parque está en el mar, pero los costes por defecto son los de un parque en tierra, así que la "
    "rentabilidad sale muy sobrestimada. Indique los suyos: con cimentación fija, unos "
    f"{OFFSHORE_CAPEX_PER_KW} €/kW de inversión y {OFFSHORE_OPEX_PER_KW_YEAR} €/kW al año de OPEX, en 2024.",
)
OPEX_TWICE = Message(
    "opex_twice",
    en="The default fixed OPEX of {fixed} per kW and year is added to your {variable} per kWh. If that is "
    "the whole OPEX, set opex_per_kw_year to 0.",
    es="El OPEX fijo por defecto, de {fixed} por kW y año, se suma a los {variable} por kWh que ha indicado. "
    "Si ese es todo el OPEX, ponga opex_per_kw_year a 0.",
)


def cost_notices(study: Study, context: Context, farm: Farm | None) -> list[Notice]:
    settings, notices = study.finance, currency_notices(study, context)
    costs = _default_costs(study)
    if costs and farm and is_at_sea(study, context, farm.x, farm.y):
        key = "capex" if "layout.costs" in costs else costs[0].removeprefix("finance.")
        notices.append(LAND_COSTS_AT_SEA.notice(("finance", key)))
    if "finance.opex_per_kw_year" in costs and settings.opex_per_kwh >= _WHOLE_OPEX_PER_KWH:
        figures = {"fixed": settings.opex_per_kw_year, "variable": settings.opex_per_kwh}
        notices.append(OPEX_TWICE.notice(("finance", "opex_per_kw_year"), **figures))
    return notices


def currency_notices(study: Study, context: Context) -> list[Notice]:
    if (currency := context.currency) == "EUR":
        return []
    keys = ["finance.sale_price_per_kwh"] * _is_default(study, "sale_price_per_kwh") + _default_costs(study)
    return [COSTS_IN_EUROS.notice(("finance",), currency=currency, keys=", ".join(keys))] if keys else []


def _default_costs(study: Study) -> list[str]:
    """The keys of the main costs that are left at their defaults."""
    opex = "opex_per_kwh" if study.format_version == 1 else "opex_per_kw_year"
    is_itemised = study.finance.capex is None
    has_unit_costs = is_itemised and study.layout.costs == parse(UnitCosts, {}, study.format_version)
    return [f"finance.{opex}"] * _is_default(study, opex) + ["layout.costs"] * has_unit_costs


def _is_default(study: Study, key: str) -> bool:
    default = getattr(parse(Finance, {}, study.format_version), key)
    return ("finance", key) not in study.stated and getattr(study.finance, key) == default
