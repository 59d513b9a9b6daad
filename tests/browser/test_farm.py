"""The Farm and Finance steps. Expected values are the command line's for the study that the page saved."""

import csv
import io
import re

import pytest
import yaml
from playwright.sync_api import expect

from calc import Study, run
from calc.parsing.fields import parse
from tests.browser.worker import WATCH_WORKER
from tests.support.planning import context_of
from tests.support.small_atlas import EAST_PLACE, SEA_PLACE
from tests.support.studies import row

V90 = "vestas_v90_2000"
X, Y = EAST_PLACE


def row_lengths(app):
    app.settle()
    return [len(turbines) for turbines in app.study().get("turbines", [])]


@pytest.mark.extended
def test_from_an_empty_map_to_npv_at_p90_and_the_same_on_the_command_line(
    app, small_site, windatlas, tmp_path
):
    app.open(step="farm")
    app.look_at(X, Y)
    app.press("Row")
    app.click_map(X - 900, Y + 1100)
    app.click_map(X + 900, Y + 100)
    expect(app.panel).to_contain_text("4 turbines")
    app.press("Place")
    app.click_map(X - 1300, Y - 100)
    app.click_map(X - 800, Y - 380)
    app.press("Done")
    expect(app.panel).to_contain_text("6 turbines")
    assert row_lengths(app) == [4, 2]

    app.drag((X - 800, Y - 380), (X - 1100, Y - 210))
    expect(app.panel).to_contain_text("wake models do not hold: 2.1–2.2")
    expect(app.panel).to_contain_text("Canary regulatory method: not admissible")
    app.press("Undo")
    expect(app.panel).to_contain_text("Canary regulatory method: IBEE")
    app.panel.get_by_text("Neighbouring farms").click()
    app.press("Place neighbours")
    app.click_map(X + 200, Y + 1600)
    app.press("Done")
    expect(app.panel).to_contain_text("due to neighbours")
    expect(app.panel).to_contain_text("Wake loss on the map")
    app.page.get_by_label("Method", exact=True).select_option("niayifar")
    for fold in (
        "Canary regulatory method",
        "Draw the wakes on the map",
        "Compare the methods",
        "Table of positions",
    ):
        app.panel.locator("summary", has_text=fold).click()
    expect(app.page.get_by_text("Wind speed lost in wakes")).to_be_visible()
    net_gwh = app.figure("Net energy a year")
    app.check_accessibility()

    app.go_to("Finance")
    app.fill("Sale price", "0,07")
    app.panel.get_by_text("Loss table", exact=True).click()
    app.fill("Electrical", "4,5")
    app.panel.get_by_text("NPV at each level").click()
    app.check_accessibility()
    npvs = list(
        csv.reader(io.StringIO(app.download("NPV at each level: download as CSV").decode("utf-8-sig")))
    )

    study = tmp_path / "study.yml"
    app.page.locator(".study-name").click()
    study.write_bytes(app.download("Save as a file"))
    app.press("Close")
    energy, finance = (
        windatlas("calc", kind, study, "--atlas", small_site, "--json").json for kind in ("energy", "finance")
    )
    assert yaml.safe_load(study.read_text())["uncertainty"]["losses_pct"]["electrical"] == 4.5
    assert net_gwh == float(f"{energy['net_aep_kwh'] / 1e6:.3g}")
    assert energy["external_wake_loss_pct"] > 0
    assert app.figure("IRR") == pytest.approx(finance["irr_pct"], abs=0.05)
    assert (npvs[3][0], float(npvs[3][2])) == ("P90", pytest.approx(finance["at_p90"]["npv"], rel=1e-9))
    assert "Cash flow by year" in app.report().inner_text()


def test_files_and_errors_on_a_phone_in_spanish(phone, tmp_path):
    app = phone.open(step="farm", language="es")
    positions = tmp_path / "parque.csv"
    positions.write_bytes(f"Posición;X;Y\nA;{X},5;{Y}\nB;{X + 400};{Y - 230}\n".encode("cp1252"))
    app.upload("Cargar", positions)
    app.press("Añadir al estudio")
    expect(app.panel).to_contain_text("2 aerogeneradores")
    assert app.study()["turbines"][0][0]["X"] == X + 0.5

    app.fill("Altura de buje", 20)
    expect(app.page.get_by_label("Altura de buje", exact=True)).to_have_accessible_description(
        re.compile("31 m o más")
    )
    app.fill("Altura de buje", 80)
    app.page.get_by_text("Tabla de posiciones").click()
    for label, wrong, right, named in (
        ("X, fila 1.2", SEA_PLACE[0] - 5000, X + 400, "fuera de los datos"),
        ("Modelo, fila 1.2", "vestas_v90_200", V90, f"«{V90}»"),
    ):
        app.fill(label, wrong)
        expect(app.page.get_by_label(label)).to_have_attribute("aria-invalid", "true")
        expect(app.panel).to_contain_text(named)
        app.fill(label, right)

    mast = tmp_path / "torre.tab"
    mast.write_text("Synthetic\n0 0 80\n1 1 0\n100\n4 250\n8 500\n12 250\n")
    app.page.get_by_text("Clima de viento").click()
    app.upload("Cargar un clima", mast)
    expect(app.panel).to_contain_text("su propio clima")
    app.check_accessibility()

    app.go_to("Finanzas")
    app.panel.get_by_text("Tabla de pérdidas", exact=True).click()
    app.fill("Disp. de aerogeneradores", 130)
    expect(app.page.get_by_label("Disp. de aerogeneradores", exact=True)).to_have_attribute(
        "aria-invalid", "true"
    )
    app.fill("Disp. de aerogeneradores", "96,5")
    app.page.get_by_text("Año a año").click()
    app.check_accessibility()
    years = app.download("Flujo de caja por año: descargar en CSV").decode("utf-8-sig").splitlines()
    assert len(years) == 27
    assert "," in years[2].split(";")[1]
    assert row_lengths(app) == [2]


def test_picking_changing_and_deleting_one_turbine(app):
    app.open(step="farm", study={"turbines": [row((X, Y), (X + 400, Y - 230), model_id=V90)]})
    app.settle()
    app.click_map(X, Y)
    app.fill("Hub height", 100)
    assert [turbine["rotor_height"] for turbine in app.study()["turbines"][0]] == [100, 80]
    app.page.get_by_label("Row", exact=True).select_option(label="New row")
    assert row_lengths(app) == [1, 1]
    app.click_map(X, Y)
    app.page.keyboard.press("Delete")
    assert app.study()["turbines"] == [row((X + 400, Y - 230), model_id=V90)]


HOLD_WHOLE_ENERGY = """() => {
    const post = python.postMessage;
    python.postMessage = message =>
        message.request?.startsWith('{"action":"energy",') || post.call(python, message);
}"""


def test_the_headline_follows_a_drag_before_the_whole_farm_is_solved_again(app, small_site):
    """The whole calculation is held back for good, so the new figure can only be the drag's."""
    places = [(X - 1200 + 600 * n, Y) for n in range(5)]
    app.page.add_init_script(WATCH_WORKER)
    app.open({"format_version": 2, "turbines": [row(*places, model_id=V90, rotor_height=80)]}, step="farm")
    app.look_at(X, Y)
    before = app.figure("Wake loss")
    app.page.evaluate(HOLD_WHOLE_ENERGY)
    start, end = app.pixel(X, Y), app.pixel(X + 480, Y - 300)
    app.page.mouse.move(*start)
    app.page.mouse.down()
    app.page.mouse.move(*end)
    figure = app.panel.locator(".figure", has_text="Wake loss").locator("dd").first
    expect(figure).not_to_contain_text(f"{before:.1f}")
    with context_of(small_site) as context:
        whole = run("energy", parse(Study, app.study()), context)
    assert app.number(figure.inner_text()) == pytest.approx(whole["wake_loss_pct"], abs=0.06)
