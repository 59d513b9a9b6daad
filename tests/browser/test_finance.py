"""Debt, a contract and the workbook in the page. Expected values are the command line's."""

import io

import openpyxl
import pytest
import yaml
from playwright.sync_api import expect

from tests.support.small_atlas import EAST_PLACE
from tests.support.studies import row

X, Y = EAST_PLACE


def test_a_loan_a_contract_and_the_workbook(app, small_site, windatlas, tmp_path):
    turbines = row((X, Y), (X + 400, Y - 230), model_id="vestas_v90_2000")
    app.open(study={"format_version": 2, "name": "=1+1", "turbines": turbines}, step="finance")
    for text in (
        "Contract and break-even price",
        "Sell under a contract first",
        "Debt and equity",
    ):
        app.panel.get_by_text(text, exact=True).click()
    app.panel.get_by_role("radio", name="To a cover ratio").check()
    app.fill("Contract price", "0,065")
    app.fill("Target cover ratio (DSCR)", "1.6")
    shown = [app.figure(label) for label in ("Equity IRR", "Lowest cover ratio", "Break-even sale price")]
    payback = app.figure_text("Discounted payback")
    app.check_accessibility()
    book = openpyxl.load_workbook(io.BytesIO(app.download("Download as a workbook")), data_only=True)

    (tmp_path / "study.yml").write_text(yaml.safe_dump(app.study()))
    result = windatlas("calc", "finance", tmp_path / "study.yml", "--atlas", small_site, "--json").json
    assert shown[:2] == pytest.approx([result["equity_irr_pct"], result["min_dscr"]], abs=0.05)
    assert shown[2] == pytest.approx(result["break_even_price_per_kwh"], abs=5e-5)
    assert result["payback_year"] is None and payback.startswith("> 25 years")
    summary = {line[0]: line[1] for line in book["Summary"].values}
    assert (summary["Study"], summary["NPV (P50)"]) == ("=1+1", pytest.approx(result["npv"], rel=1e-6))
    expect(app.report()).to_contain_text("Debt and equity by year")
