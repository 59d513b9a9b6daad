"""`windatlas calc finance`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from atlas_build.cli.common import (
    AsJson,
    AtlasFolder,
    Column,
    StudyFile,
    print_figures,
    print_table,
    show,
    warn,
)
from atlas_build.export.output import atomic_output
from atlas_build.studies.loading import open_study
from calc import run
from calc.calculators import perform
from calc.errors import FileError
from calc.results import Result

_RETURNS: list[Column] = [
    ("Level", "exceedance", None),
    ("Delivered, kWh", "delivered_kwh", 0),
    ("NPV", "npv", 2),
    ("IRR, %", "irr_pct", 2),
    ("Payback year", "payback_year", 0),
    ("LCOE per kWh", "lcoe_per_kwh", 4),
]
_YEARS: list[Column] = [
    ("Year", "year", 0),
    ("Income", "income", 0),
    ("OPEX", "opex", 0),
    ("Tolls", "tolls", 0),
    ("Revenue tax", "revenue_tax", 0),
    ("Decommissioning", "decommissioning", 0),
    ("Depreciation", "depreciation", 0),
    ("Tax", "tax", 0),
    ("Net flow", "net_flow", 0),
    ("Discounted sum", "cumulative_discounted", 0),
]
_ONLY_IF_USED = ("revenue_tax", "decommissioning")
_BREAK_EVEN: list[Column] = [
    ("Break-even sale price per kWh", "break_even_price_per_kwh", 4),
    ("Break-even contract price per kWh", "break_even_contract_price_per_kwh", 4),
]
_EQUITY: list[Column] = [
    ("Level", "exceedance", None),
    ("Debt", "debt_amount", 0),
    ("Lowest DSCR", "min_dscr", 2),
    ("Equity NPV", "equity_npv", 2),
    ("Equity IRR, %", "equity_irr_pct", 2),
]
_DEBT_YEARS: list[Column] = [
    ("Year", "year", 0),
    ("Interest", "interest", 0),
    ("Principal", "principal", 0),
    ("Owed", "balance", 0),
    ("DSCR at P50", "dscr_p50", 2),
    ("DSCR at P90", "dscr_p90", 2),
    ("Tax", "tax", 0),
    ("Equity flow", "equity_flow", 0),
]


def command(
    study_file: StudyFile,
    atlas: AtlasFolder = None,
    as_json: AsJson = False,
    workbook: Annotated[
        Path | None, typer.Option(metavar="FILE.xlsx", help="Also write the whole study as a workbook.")
    ] = None,
    language: Annotated[Literal["en", "es"], typer.Option(help="That of the workbook.")] = "en",
) -> None:
    if workbook and workbook.suffix.lower() != ".xlsx":
        raise FileError(workbook, "A workbook's name must end in .xlsx.")
    with open_study(study_file, atlas) as (study, context):
        result = run("finance", study, context)
        if workbook:
            written = perform("workbook", study, context, language=language)
            with atomic_output(workbook) as temporary:
                temporary.write_bytes(written["xlsx"])
            warn(reason.en for reason in written["left_out"])
        show(result, as_json, _render)


def _render(result: Result) -> None:
    at_p90 = [] if result["exceedance"] == "P90" else [{**result, "exceedance": "P90", **result["at_p90"]}]
    print_table([result, *at_p90], _RETURNS)
    if prices := [column for column in _BREAK_EVEN if result[column[1]] is not None]:
        print_figures(result, prices)
    items = ({"item": item, "cost": cost} for item, cost in result["investment"].items())
    print_table(items, [("Investment", "item", None), ("Cost", "cost", 0)])
    unused = [key for key in _ONLY_IF_USED if not any(year[key] for year in result["years"])]
    print_table(result["years"], [column for column in _YEARS if column[1] not in unused])
    if result["debt_years"]:
        print_table([result, *at_p90], _EQUITY, "With debt")
        print_table(result["debt_years"], _DEBT_YEARS)
