"""The `finance` calculator: the cash flow of a stated energy or of the study's farm."""

import numpy as np

from calc.context import Context
from calc.errors import Message, Notice, Text
from calc.finance.basis import energy_basis
from calc.finance.break_even import break_even_contract_price, break_even_price
from calc.finance.by_hour import with_hourly_figures
from calc.finance.cash_flow import CashFlow, cash_flow
from calc.finance.debt import Loan, equity_flow, loan_of
from calc.finance.losses import cash_flow_losses, flat_unused_notices
from calc.finance.plant import plant_of
from calc.finance.results import CashFlowYear, DebtYear, FinanceResult, Returns
from calc.finance.tornado import tornado
from calc.finance.uncertainty import ASSUMED_SENSITIVITY, assess_uncertainty
from calc.study import Study
from calc.study.finance import COST_YEAR, FORMAT_1_COST_YEAR, Finance, Level

NO_CAPEX = Message(
    "no_capex",
    en="The investment is not known. Give capex, or add turbines to have it estimated.",
    es="No se conoce la inversión. Indique capex, o añada aerogeneradores para estimarla.",
)
NO_IRR = Message(
    "no_irr",
    en="No discount rate makes the NPV zero, so there is no IRR.",
    es="Ninguna tasa de descuento anula el VAN, así que no hay TIR.",
)
SEVERAL_IRR = Message(
    "several_irr",
    en="The flows change sign more than once, so there are several IRRs: {roots}. Judge by the NPV.",
    es="Los flujos cambian de signo más de una vez, así que hay varias TIR: {roots}. Guíese por el VAN.",
)
STATED_ENERGY = Message(
    "stated_energy",
    en="The cash flow uses this stated energy, not that of the farm or of the loss table. "
    "Clear it to follow them.",
    es="El flujo de caja usa esta energía, no la del parque ni la de la tabla de pérdidas. "
    "Bórrela para usar la calculada.",
)
SEVERAL_EQUITY_IRR = Message(
    "several_equity_irr",
    en="The equity's flows change sign more than once, so it has several IRRs: {roots}. Judge by its NPV.",
    es="Los flujos del accionista cambian de signo más de una vez, así que hay varias TIR: {roots}. Guíese "
    "por su VAN.",
)
NOT_COVERED = Message(
    "debt_not_covered",
    en="At {level} the cover ratio falls to {dscr:.2f}: the farm cannot pay its debt. Borrow less, or for "
    "longer.",
    es="Con {level} el ratio de cobertura baja a {dscr:.2f}: el parque no puede pagar la deuda. Reduzca el "
    "préstamo o alargue el plazo.",
)


def calculate(study: Study, context: Context) -> FinanceResult:
    basis = energy_basis(study, context, "finance")
    study, losses, from_hourly = with_hourly_figures(study, context, basis, cash_flow_losses)
    settings = study.finance
    if (plant := plant_of(study, context, basis)) is None:
        raise NO_CAPEX.error(("finance", "capex"))
    uncertainty = assess_uncertainty(study, context, basis, losses, plant)
    levels, power_kw = uncertainty["exceedance_kwh"], plant.rated_power_kw or 0

    def flow_at(level: Level, terms: Finance = settings) -> CashFlow:
        return cash_flow(terms, levels[level], plant.capex, power_kw)

    def flow_of(terms: Finance) -> CashFlow:
        return flow_at(settings.exceedance, terms)

    flow = flow_of(settings)
    loan = loan_of(settings.debt, flow_at(settings.debt.sized_at) if settings.debt else flow)
    equity = equity_flow(settings, flow, loan)
    return {
        **_returns(settings, flow, loan),
        "exceedance": settings.exceedance,
        "capex": plant.capex,
        "investment": plant.investment,
        "rated_power_kw": plant.rated_power_kw,
        "defaults_year": COST_YEAR if study.format_version > 1 else FORMAT_1_COST_YEAR,
        "break_even_price_per_kwh": break_even_price(settings, flow_of),
        "break_even_contract_price_per_kwh": break_even_contract_price(settings, flow_of),
        "from_hourly": from_hourly,
        "debt_amount": loan.amount,
        "at_p90": _returns(settings, flow_at("P90"), loan),
        "years": _years(flow),
        "debt_years": _debt_years(loan, equity, flow_at("P50"), flow_at("P90")) if settings.debt else [],
        "tornado": tornado(settings, levels[settings.exceedance], plant.capex, power_kw),
        "uncertainty": uncertainty,
        "warnings": [
            *(notice for notice in uncertainty["warnings"] if notice.message is not ASSUMED_SENSITIVITY),
            *_overridden_notices(study),
            *irr_notices(flow),
            *_debt_notices(settings, flow, loan, equity),
        ],
    }


def _returns(settings: Finance, flow: CashFlow, loan: Loan) -> Returns:
    irr_pct = flow.irr_pct
    equity = equity_flow(settings, flow, loan) if loan.amount else flow
    return {
        "npv": flow.npv,
        "irr_pct": irr_pct,
        "payback_year": flow.payback_year,
        "lcoe_per_kwh": flow.lcoe_per_kwh,
        "delivered_kwh": flow.energy_kwh[1],
        "cumulative_discounted": np.cumsum(flow.net_flow * flow.discount_factor),
        "min_dscr": loan.min_dscr(flow),
        "equity_npv": equity.npv,
        "equity_irr_pct": equity.irr_pct if loan.amount else irr_pct,
    }


def _years(flow: CashFlow) -> list[CashFlowYear]:
    cumulative, discounted = np.cumsum(flow.net_flow), np.cumsum(flow.net_flow * flow.discount_factor)
    return [
        {
            "year": year,
            "energy_kwh": flow.energy_kwh[year],
            "income": flow.income[year],
            "opex": flow.opex[year],
            "tolls": flow.tolls[year],
            "revenue_tax": flow.revenue_tax[year],
            "decommissioning": flow.decommissioning[year],
            "depreciation": flow.depreciation[year],
            "tax": flow.tax[year],
            "net_flow": flow.net_flow[year],
            "cumulative": cumulative[year],
            "cumulative_discounted": discounted[year],
        }
        for year in range(len(flow.net_flow))
    ]


def _debt_years(loan: Loan, equity: CashFlow, at_p50: CashFlow, at_p90: CashFlow) -> list[DebtYear]:
    dscr_p50, dscr_p90 = loan.dscr(at_p50), loan.dscr(at_p90)
    return [
        {
            "year": year,
            "interest": loan.interest[year],
            "principal": loan.service[year] - loan.interest[year],
            "balance": loan.balance[year],
            "dscr_p50": dscr_p50[year],
            "dscr_p90": dscr_p90[year],
            "tax": equity.tax[year],
            "equity_flow": equity.net_flow[year],
        }
        for year in range(len(equity.net_flow))
    ]


def _overridden_notices(study: Study) -> list[Notice]:
    """Warnings for inputs that another input overrides in format 1. Format 2's come with its losses."""
    if study.format_version > 1:
        return []
    if study.finance.aep_kwh is not None:
        return [STATED_ENERGY.notice(("finance", "aep_kwh"))] if study.turbines or study.uncertainty else []
    return flat_unused_notices(study.finance) if study.uncertainty else []


def irr_notices(flow: CashFlow) -> list[Notice]:
    roots = flow.irr_roots_pct
    if len(roots) == 1:
        return []
    return [SEVERAL_IRR.notice(roots=_listed(roots)) if roots else NO_IRR.notice()]


def _debt_notices(settings: Finance, flow: CashFlow, loan: Loan, equity: CashFlow) -> list[Notice]:
    notices = []
    if (dscr := round(loan.min_dscr(flow), 9)) < 1:
        notices.append(NOT_COVERED.notice(("finance", "debt"), level=settings.exceedance, dscr=dscr))
    if loan.amount and len(roots := equity.irr_roots_pct) > 1:
        notices.append(SEVERAL_EQUITY_IRR.notice(roots=_listed(roots)))
    return notices


def _listed(rates_pct: list[float]) -> Text:
    listed = "; ".join(f"{rate:.2f}%" for rate in rates_pct)
    return Text(listed, listed.replace(".", ",").replace("%", " %"))
