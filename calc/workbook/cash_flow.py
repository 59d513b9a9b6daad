"""The cash flow as spreadsheet formulas, which follow `calc.finance.cash_flow` term for term.

scripts/benchmarks/workbook.py has LibreOffice recalculate them.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from calc.errors import Text
from calc.finance.cash_flow import cash_flow
from calc.finance.results import FinanceResult
from calc.parsing.fields import fields_of
from calc.study.finance import Contract, Finance
from calc.workbook.debt import debt_columns
from calc.workbook.sheet import Cell, Column, Formula, Named, Part, Sheet, Unit
from calc.workbook.yearly import TAX, YearlyColumn, money, yearly_sheet

# The lifetime is the number of rows, and the others are in the delivered energy.
_NOT_TERMS = ("aep_kwh", "exceedance", "availability_pct", "losses_pct", "lifetime_years", "contract", "debt")
_TERM_COLUMNS = (
    Column(
        Text(
            "Change a shaded cell, and the cash flow follows",
            "Al cambiar una celda sombreada se recalcula el flujo de caja",
        )
    ),
    Column(Text("Value", "Valor")),
    Column(Text("Unit", "Unidad")),
    Column(Text("Name in formulas", "Nombre en las fórmulas")),
)
_PRICE_INDEX = "(1+price_growth_pct/100)^({year}-1)"
_COST_INDEX = "(1+inflation_pct/100)^({year}-1)"
_USED = "self_consumption_pct/100"
_SOLD_AT = (
    "IF({year}<=contract_years,contract_price_per_kwh*(1+contract_growth_pct/100)^({year}-1),"
    f"sale_price_per_kwh*{_PRICE_INDEX})"
)


def cash_flow_part(settings: Finance, result: FinanceResult) -> Part:
    sheets = [
        Sheet(Text("Terms", "Condiciones"), _TERM_COLUMNS, _terms(settings, result)),
        yearly_sheet(Text("Cash flow", "Flujo de caja"), "project", _project_columns(settings, result)),
    ]
    level, discounted = result["exceedance"], "SUMPRODUCT({}/(1+discount_rate_pct/100)^project_year)".format
    costs = discounted("(project_variable_opex+project_fixed_opex+project_decommissioning)")
    figures: list[list[Cell | Unit]] = [
        [Text("Investment", "Inversión"), Formula("capex", result["capex"]), Unit("currency")],
        [
            Text(f"NPV ({level})", f"VAN ({level})"),
            Formula(discounted("project_net"), result["npv"]),
            Unit("currency"),
        ],
        [Text("IRR", "TIR"), _irr("project_net", result["irr_pct"]), Unit("%")],
        [
            "LCOE",
            Formula(f'IFERROR((capex+{costs})/{discounted("project_energy")},"")', result["lcoe_per_kwh"]),
            Unit("currency/kWh"),
        ],
    ]
    if settings.debt:
        sheets.append(
            yearly_sheet(Text("Debt", "Deuda"), "loan", debt_columns(settings, settings.debt, result))
        )
        figures += [
            [
                Text("Debt", "Deuda"),
                Formula("INDEX(loan_balance,1)", result["debt_amount"]),
                Unit("currency"),
            ],
            [Text("Lowest DSCR", "RCSD mínimo"), Formula("MIN(loan_dscr)", result["min_dscr"])],
            [
                Text("Equity NPV", "VAN del accionista"),
                Formula(discounted("loan_equity"), result["equity_npv"]),
                Unit("currency"),
            ],
            [
                Text("Equity IRR", "TIR del accionista"),
                _irr("loan_equity", result["equity_irr_pct"]),
                Unit("%"),
            ],
        ]
    return Part(sheets, figures)


def _irr(flows: str, irr_pct: float | None) -> Formula:
    """The search starts at our own rate, so that of several roots it finds the same."""
    guess = irr_pct / 100 if irr_pct is not None and np.isfinite(irr_pct) else 0.1
    return Formula(f'IFERROR(100*IRR({flows},{guess:.4f}),"")', irr_pct)


def _terms(settings: Finance, result: FinanceResult) -> list[list[Cell | Unit]]:
    def row(label: Text, name: str, value: Any, unit: str) -> list[Cell | Unit]:
        return [label, Named(name, value), Unit(unit), name]

    def rows(
        record: Any, prefix: str, omit: Sequence[str], values: Mapping[str, Any]
    ) -> list[list[Cell | Unit]]:
        pairs = ((f, values.get(f.name, getattr(record, f.name))) for f in fields_of(type(record)))
        return [
            row(field.setting.label, prefix + field.name, value, field.setting.unit)
            for field, value in pairs
            if field.name not in omit and value is not None
        ]

    level, levels = result["exceedance"], result["uncertainty"]["exceedance_kwh"]
    energy = Text(f"Energy delivered in year 1 ({level})", f"Energía entregada el año 1 ({level})")
    known = {"capex": result["capex"], "rated_power_kw": result["rated_power_kw"] or 0}
    terms = [
        row(energy, "delivered_kwh", result["delivered_kwh"], "kWh"),
        *rows(settings, "", _NOT_TERMS, known),
    ]
    no_contract = {} if settings.contract else {"years": 0}
    terms += rows(settings.contract or Contract(price_per_kwh=0, years=1), "contract_", (), no_contract)
    if debt := settings.debt:
        terms += rows(debt, "debt_", ("sized_at",), {})
        for name, other in (
            ("p90_ratio", "P90"),
            *[("sizing_ratio", debt.sized_at)] * bool(debt.target_dscr),
        ):
            label = Text(
                f"Energy at {other} over that at {level}", f"Relación entre la energía {other} y la {level}"
            )
            terms.append(row(label, name, levels[other] / levels[level] if levels[level] else 1, ""))
    return terms


def _project_columns(settings: Finance, result: FinanceResult) -> dict[str, YearlyColumn]:
    power_kw = result["rated_power_kw"] or 0
    flow = cash_flow(settings, result["delivered_kwh"], result["capex"], power_kw)
    fixed = cash_flow(settings, 0, 0, power_kw).opex
    saved = "sale_price_per_kwh" if settings.purchase_price_per_kwh is None else "purchase_price_per_kwh"
    is_last = "({year}=MAX(project_year))"
    return {
        "energy": YearlyColumn(
            Column(Text("Energy", "Energía"), "kWh", 0),
            "delivered_kwh*(1-degradation_pct_per_year/100)^({year}-1)",
            flow.energy_kwh,
        ),
        "income": money(
            "Income",
            "Ingresos",
            f"{{energy}}*((1-{_USED})*{_SOLD_AT}+{_USED}*{saved}*{_PRICE_INDEX})",
            flow.income,
        ),
        "variable_opex": money(
            "Variable OPEX", "OPEX variable", f"{{energy}}*opex_per_kwh*{_COST_INDEX}", flow.opex - fixed
        ),
        "fixed_opex": money(
            "Fixed OPEX", "OPEX fijo", f"rated_power_kw*opex_per_kw_year*{_COST_INDEX}", fixed
        ),
        "tolls": money(
            "Tolls",
            "Peajes",
            f"{{energy}}*((1-{_USED})*generation_toll_per_kwh+{_USED}*self_consumption_toll_per_kwh)*{_PRICE_INDEX}",
            flow.tolls,
        ),
        "revenue_tax": money(
            "Tax on revenue", "Impuesto sobre los ingresos", "{income}*revenue_tax_pct/100", flow.revenue_tax
        ),
        "decommissioning": money(
            "Decommissioning",
            "Desmantelamiento",
            f"{is_last}*rated_power_kw*decommissioning_per_kw*{_COST_INDEX}",
            flow.decommissioning,
        ),
        "cash": money(
            "Operating cash",
            "Flujo de explotación",
            "{income}-SUM({variable_opex}:{decommissioning})",
            flow.operating_cash,
        ),
        "depreciation": money(
            "Depreciation",
            "Amortización",
            "({year}<=depreciation_years)*capex*(1-residual_value_pct/100)/depreciation_years",
            flow.depreciation,
        ),
        "profits": money(
            "Sum of profits",
            "Beneficio acumulado",
            "{before[profits]}+{cash}-{depreciation}",
            np.cumsum(flow.operating_cash - flow.depreciation),
        ),
        "tax": money("Tax", "Impuesto de sociedades", TAX, flow.tax),
        "net": money(
            "Net flow",
            "Flujo neto",
            f"{{cash}}-{{tax}}+{is_last}*capex*residual_value_pct/100",
            flow.net_flow,
            "-capex",
        ),
        "discounted": money(
            "Discounted sum",
            "Acumulado descontado",
            "{before[discounted]}+{net}/(1+discount_rate_pct/100)^{year}",
            result["cumulative_discounted"],
            "{net}",
        ),
    }
