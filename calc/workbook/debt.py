"""The columns of the debt's sheet, which follow `calc.finance.debt` term for term."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from calc.arrays import Floats, floats
from calc.errors import Text
from calc.finance.cash_flow import cash_flow
from calc.finance.results import FinanceResult
from calc.study.finance import Debt, Finance
from calc.workbook.sheet import Column
from calc.workbook.yearly import TAX, YearlyColumn, money


def debt_columns(settings: Finance, debt: Debt, result: FinanceResult) -> dict[str, YearlyColumn]:
    def project(key: str) -> str:
        return f"INDEX(project_{key},{{year}}+1)"

    def cash_at(ratio: str) -> str:
        fixed = f"{project('fixed_opex')}+{project('decommissioning')}"
        return f"({project('cash')}*{ratio}+({fixed})*({ratio}-1))"

    def dscr(en: str, es: str, cash: str, values: Floats) -> YearlyColumn:
        return YearlyColumn(
            Column(Text(en, es), "", 2), f'IF({{service}}>0,{cash}/{{service}},"")', values, '""'
        )

    levels, level, years = result["uncertainty"]["exceedance_kwh"], result["exceedance"], result["debt_years"]
    flow, sizing = (
        cash_flow(settings, levels[at], result["capex"], result["rated_power_kw"] or 0)
        for at in (level, debt.sized_at)
    )
    interest, rate = _column(years, "interest"), "debt_interest_pct/100"
    service, columns = interest + _column(years, "principal"), {}
    payment = f"({{year}}<=debt_years)*PMT({rate},debt_years,-capex*debt_share_pct/100)"
    if debt.target_dscr:
        columns["affordable"] = money(
            "Payment at the target DSCR",
            "Cuota con el RCSD objetivo",
            f"({{year}}<=debt_years)*MAX(0,{cash_at('sizing_ratio')})/debt_target_dscr",
            (_column(years, "year") <= debt.years) * np.maximum(sizing.operating_cash, 0) / debt.target_dscr,
        )
        payment = f"{{affordable}}*IFERROR(MIN(1,capex/SUMPRODUCT(loan_affordable/(1+{rate})^loan_year)),0)"
    return columns | {
        "service": money("Debt service", "Servicio de la deuda", payment, service),
        "interest": money("Interest", "Intereses", f"{{before[balance]}}*{rate}", interest),
        "balance": money(
            "Owed",
            "Deuda pendiente",
            "{before[balance]}+{interest}-{service}",
            _column(years, "balance"),
            f"SUMPRODUCT(loan_service/(1+{rate})^loan_year)",
        ),
        "dscr": dscr(
            f"DSCR ({level})",
            f"RCSD ({level})",
            project("cash"),
            flow.operating_cash / np.where(service > 0, service, np.nan),
        ),
        "dscr_p90": dscr("DSCR (P90)", "RCSD (P90)", cash_at("p90_ratio"), _column(years, "dscr_p90")),
        "profits": money(
            "Sum of profits",
            "Beneficio acumulado",
            f"{{before[profits]}}+{project('cash')}-{project('depreciation')}-{{interest}}",
            np.cumsum(flow.operating_cash - flow.depreciation - interest),
        ),
        "tax": money("Tax", "Impuesto de sociedades", TAX, _column(years, "tax")),
        "equity": money(
            "Equity flow",
            "Flujo del accionista",
            f"{project('net')}+{project('tax')}-{{tax}}-{{service}}",
            _column(years, "equity_flow"),
            "{balance}-capex",
        ),
    }


def _column(records: Iterable[Mapping[str, Any]], key: str) -> Floats:
    return floats([record[key] for record in records])
