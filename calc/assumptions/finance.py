"""What a farm's NPV rests on: its energy at P90, and each other input 10% worse."""

from calc.assumptions.results import AssumptionsResult, assumption, ranked, worded
from calc.context import Context
from calc.errors import Text
from calc.finance.by_hour import terms_of
from calc.finance.calculator import calculate
from calc.finance.tornado import CHANGE_PCT
from calc.parsing.fields import fields_of
from calc.study import Study
from calc.study.finance import Finance

_CURRENCY_SIGNS = {"EUR": "€"}


def assumptions(study: Study, context: Context) -> AssumptionsResult:
    result = calculate(study, context)
    settings = terms_of(study, result)
    currency = _CURRENCY_SIGNS.get(context.currency, context.currency)
    energy = worded(
        "{mwh:,.0f} MWh a year at {level}, after {loss:.1f}% of losses",
        "{mwh:,.0f} MWh al año en {level}, tras un {loss:.1f} % de pérdidas",
        mwh=result["delivered_kwh"] / 1000,
        level=result["exceedance"],
        loss=result["uncertainty"]["total_loss_pct"],
    )
    at_p90 = Text("At P90, which one farm in ten misses", "En P90, que uno de cada diez parques no alcanza")
    is_stated = settings.aep_kwh is not None
    found = [
        assumption(
            Text("Energy", "Energía"), energy, at_p90, result["at_p90"]["npv"] - result["npv"], is_stated
        )
    ]
    fields = {field.name: field.setting for field in fields_of(Finance)}
    values = {"capex": result["capex"], "contract": settings.contract and settings.contract.price_per_kwh}
    for bar in result["tornado"]:
        if (name := bar["input"]) not in fields or not (value := values.get(name) or getattr(settings, name)):
            continue
        unit = fields[name].unit.replace("currency", currency) or (f"{currency}/kWh" * (name == "contract"))
        template = "{value:,.0f} {unit}" if name == "capex" else "{value:.4g} {unit}"
        is_worse_low = bar["npv"]["low"] < bar["npv"]["high"]
        tried = ("{pct}% lower", "Un {pct} % menos") if is_worse_low else ("{pct}% higher", "Un {pct} % más")
        found.append(
            assumption(
                fields[name].label,
                worded(template, value=value, unit=Text(unit, unit.replace("year", "año"))),
                worded(*tried, pct=CHANGE_PCT),
                min(bar["npv"]["low"], bar["npv"]["high"]) - result["npv"],
                ("finance", name) in study.stated or name in result["from_hourly"],
            )
        )
    return ranked(Text("the NPV", "el VAN"), "currency", found)
