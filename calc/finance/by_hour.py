"""The `hourly` calculator, which spreads P50 over the hours, and what the cash flow takes from it."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, TypedDict

from calc.context import Context
from calc.energy.conditions import conditions_of
from calc.errors import Message, Notice
from calc.farm.farm import NO_TURBINES
from calc.finance.basis import EnergyBasis, energy_basis
from calc.finance.losses import Losses, cash_flow_losses, remove_typed
from calc.finance.results import FinanceResult, HourlyTerms
from calc.hourly.results import HourlyResult, HourlyUses
from calc.study import Study
from calc.study.access import with_sections
from calc.study.finance import Finance

if TYPE_CHECKING:
    from calc.hourly.simulation import Simulation

NOT_USED = Message(
    "hourly_not_in_finance",
    en="The hourly prices, demand and export limit are not counted here. Choose whether to use them "
    "(hourly.use_in_finance).",
    es="Aquí no se cuentan los precios, la demanda ni el límite de evacuación horarios. Elija si deben "
    "usarse (hourly.use_in_finance).",
)
EXPORT_LOSS_REPLACED = Message(
    "curtailment_replaced",
    en="The loss “{name}” is left out: the curtailment by the export limit takes its place.",
    es="Se omite la pérdida «{name}»: la sustituyen los vertidos por el límite de evacuación.",
)
TERM_REPLACED = Message(
    "replaced_by_hourly",
    en="This figure is not used: that of the hourly series, {value:.4g}, takes its place.",
    es="Este valor no se usa: lo sustituye el de las series horarias, {value:.4g}.",
)
BATTERY_COST = Message(
    "battery_not_priced",
    en="The estimated investment leaves out the battery. State the whole investment (capex).",
    es="La inversión estimada no incluye la batería. Indique la inversión total (capex).",
)


class HoursTableResult(TypedDict):
    csv: Annotated[str, "A row for each hour"]


def calculate(study: Study, context: Context) -> HourlyResult:
    from calc.hourly.summary import summary

    return summary(simulation_of(study, context))


def hours_table(study: Study, context: Context, language: str = "en") -> HoursTableResult:
    from calc.hourly.table import hours_csv

    return {"csv": hours_csv(simulation_of(study, context), language)}


def simulation_of(study: Study, context: Context) -> "Simulation":
    """At the cash flow's P50."""
    if not study.turbines:
        raise NO_TURBINES.error(("turbines",))
    basis = energy_basis(study, context, "finance")
    study, notices = _without_typed_export_loss(study)
    losses = cash_flow_losses(study, context, basis)
    run = _simulate(study, context, basis, losses)
    return replace(run, notices=[*run.notices, *notices, *basis.notices, *losses.notices])


def _simulate(study: Study, context: Context, basis: EnergyBasis, losses: Losses) -> "Simulation":
    from calc.hourly.simulation import simulate  # Most cash flows need not wait for the readers to load.

    p50_kwh = basis.gross_kwh * (1 - losses.total_pct / 100)
    return simulate(study, context, basis.conditions or conditions_of(study, context), p50_kwh)


def _without_typed_export_loss(study: Study) -> tuple[Study, list[Notice]]:
    """With an export limit, the computed curtailment takes the place of a typed one."""
    section = study.uncertainty
    if section is None or study.hourly.export_limit_kw is None:
        return study, []
    table = dict(section.losses_pct)
    notices = remove_typed(table, "export_curtailment", EXPORT_LOSS_REPLACED)
    return with_sections(study, uncertainty=replace(section, losses_pct=table)), notices


def with_hourly_figures(
    study: Study,
    context: Context,
    basis: EnergyBasis,
    losses_of: Callable[[Study, Context, EnergyBasis], Losses],
) -> tuple[Study, Losses, HourlyTerms]:
    """The study with the hourly prices and self-consumption, and its losses with those of the hours last."""
    hourly = study.hourly
    has_figures = hourly.prices or hourly.demand or hourly.export_limit_kw is not None
    if not (has_figures and hourly.use_in_finance):
        is_undecided = has_figures and hourly.use_in_finance is None
        notices = [NOT_USED.notice(("hourly", "use_in_finance"))] if is_undecided else []
        return study, losses_of(study, context, basis).followed_by({}, notices), {}
    from calc.hourly.summary import uses

    study, notices = _without_typed_export_loss(study)
    losses = losses_of(study, context, basis)
    run = _simulate(study, context, basis, losses)
    figures = uses(run)
    terms = _terms(study.finance, figures)
    notices += [
        TERM_REPLACED.notice(("finance", key), value=value)
        for key, value in terms.items()
        if ("finance", key) in study.stated
    ]
    if hourly.battery and study.finance.capex is None:
        notices.append(BATTERY_COST.notice(("finance", "capex")))
    losses = losses.followed_by(_losses_pct(figures), [*run.notices, *notices])
    return with_sections(study, finance=replace(study.finance, **terms)), losses, terms


def terms_of(study: Study, result: FinanceResult) -> Finance:
    """The settings that a result's cash flow was made with."""
    return replace(study.finance, **result["from_hourly"])


def _losses_pct(figures: HourlyUses) -> dict[str, float]:
    """Each in % of what the one before leaves."""
    curtailed, stored = figures["curtailed_pct"], figures["battery_loss_pct"]
    losses = {"export_curtailment": curtailed, "battery": 100 * stored / max(100 - curtailed, 1e-9)}
    return {name: loss for name, loss in losses.items() if loss > 0}


def _terms(settings: Finance, figures: HourlyUses) -> HourlyTerms:
    """The sale price is that of the hours of export. With no purchase price it values the self-consumed
    energy too, and is then that of all the energy that is delivered.
    """
    terms: HourlyTerms = {}
    used = 0.0
    if (used_pct := figures["self_consumed_pct"]) is not None:
        used = used_pct / max(used_pct + figures["exported_pct"], 1e-9)
        terms["self_consumption_pct"] = 100 * used
    if (captured := figures["capture_price_per_kwh"]) is not None:
        prices = (figures["export_price_per_kwh"], figures["consumed_price_per_kwh"])
        exported, consumed = (captured if price is None else price for price in prices)
        is_one_price = settings.purchase_price_per_kwh is None
        terms["sale_price_per_kwh"] = exported + is_one_price * used * (consumed - exported)
    return terms
