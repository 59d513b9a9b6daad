"""Expected figures are those of the same study run natively, or of shapely."""

import json

import numpy as np
import pytest
import shapely
from playwright.sync_api import expect

from atlas_build.pipeline import build
from calc import Study, run
from calc.parsing.fields import parse
from tests.browser.hosts import static_host
from tests.browser.test_offline import come_back, keep_region
from tests.browser.worker import WATCH_WORKER, ask
from tests.support.grid_atlas import write_grids
from tests.support.planning import context_of, write_geojson
from tests.support.small_atlas import build_small_atlas

TOWN = shapely.Point(353_900, 3_122_700).buffer(200)
LAYERS = """\
exclusions:
- {id: towns, title: {es: Pueblos, en: Towns}, path: ../towns.geojson, buffer_m: 400, synthetic: true}
overlays:
- {id: farms, title: Farms, path: ../farms.geojson, attributes: {model: Model, year: Year}}
"""


@pytest.fixture(scope="module")
def folder(bundled, tmp_path_factory):
    folder = tmp_path_factory.mktemp("planning")
    write_geojson(folder / "towns.geojson", [TOWN], records=[{"name": "Los Llanos"}])
    write_geojson(
        folder / "farms.geojson",
        [shapely.Point(355_000, 3_123_500)],
        records=[{"model": "<b>V90</b>", "year": 2011}],
    )
    return build_small_atlas(folder, LAYERS, site=True)


@pytest.fixture(scope="module")
def url(folder):
    with static_host(folder) as address:
        yield address


def check_against_native(app, folder):
    app.settle()
    with context_of(folder) as context:
        result = run("potential", parse(Study, app.study()), context)
    assert app.figure("Open land") == pytest.approx(result["area_km2"], abs=0.051)
    assert app.figure("Energy a year") == pytest.approx(result["energy_gwh"], abs=0.51)
    assert app.figure("Windiest 10%") == pytest.approx(result["wind"]["windiest_10_pct_m_s"], abs=0.0051)


def test_from_a_region_to_the_optimisers_site(new_app, url, folder):
    app = new_app(url).open(study={"potential": {"region": "east"}}, step="potential")
    app.look_at(353_900, 3_122_700)
    check_against_native(app, folder)
    expect(app.page.locator(".legend")).to_contain_text("LCOE")
    app.fill("Distance from Towns", 900)
    assert app.figure("Open land") == pytest.approx(14.4 - TOWN.buffer(900).area / 1e6, abs=0.06)
    app.page.get_by_role("checkbox", name="Towns (synthetic)").uncheck()
    assert app.figure("Open land") == 14.4
    app.press("Undo")
    app.fill("Distance from Towns", 9000)
    expect(app.panel.get_by_role("alert").first).to_contain_text("up to 2000 m")
    app.fill("Distance from Towns", 500)
    app.page.get_by_text("Distribution and roses").click()
    expect(app.page.get_by_role("img", name="Frequency by direction")).to_be_visible()
    app.check_accessibility()
    expect(app.report()).to_contain_text("Potential: East Flats")
    app.press("Back to the map")

    app.press("Optimise a farm in area 1")
    expect(app.panel).to_have_attribute("data-view", "layout")
    site = app.study()["site"]
    allowed = shapely.Polygon(site["boundary"], site["forbidden"])
    assert allowed.distance(TOWN) == pytest.approx(500 + 15, abs=15)
    assert allowed.area / 1e6 == pytest.approx(14.4 - TOWN.buffer(500).area / 1e6, rel=0.04)

    app.go_to("Potential")
    app.press("Draw an area")
    for corner in ("342000 3121000", "344500 3121500", "343000 3124000"):
        app.search(corner)
    app.press("Finish")
    check_against_native(app, folder)


def test_network_losses_follow_the_studys_own_fault_rates(new_app, url, folder):
    turbine = {"Y": 3_122_500, "model_id": "vestas_v90_2000", "rotor_height": 80}
    study = {
        "turbines": [[turbine | {"X": x} for x in (353_500, 354_000)]],
        "potential": {"region": "east"},
        "uncertainty": {"use_network_losses": True},
    }
    own_rates = study | {"reliability": {"line_failures_per_km_year": 3}}
    app = new_app(url).open(study=own_rates, step="potential")
    check_against_native(app, folder)
    with context_of(folder) as context:
        at_default_rates = run("potential", parse(Study, study), context)
    assert app.figure("Energy a year") < at_default_rates["energy_gwh"] - 2


def test_it_opens_with_a_result_on_a_phone_in_spanish(new_app, url):
    app = new_app(url, viewport={"width": 360, "height": 740}, has_touch=True, is_mobile=True)
    app.open(step="potential", language="es")
    assert app.figure("Terreno libre") > 0
    assert app.study()["potential"]["region"] in ("west", "east")
    app.check_accessibility()


@pytest.mark.extended
def test_a_stored_region_has_its_potential_with_the_server_gone(new_app, folder):
    with static_host(folder) as address:
        app = new_app(address, service_workers="allow").open(study={"potential": {"region": "east"}})
        keep_region(app, "East Flats")
    come_back(app, "en/#step=potential")
    app.fill("Distance from Towns", 700)
    check_against_native(app, folder)
    app.faults[:] = [fault for fault in app.faults if "Failed to load resource" not in fault]


def test_an_overlay_shows_its_attributes_as_text(new_app, url):
    app = new_app(url).open()
    app.look_at(355_000, 3_123_500)
    assert not [request for request in app.requests if "overlays/" in request]
    app.press("Layers")
    with app.page.expect_response(lambda reply: "overlays/farms" in reply.url):
        app.page.get_by_role("checkbox", name="Farms").check()
    app.click_map(355_000, 3_123_500)
    card = app.page.get_by_role("region", name="Features at this place")
    expect(card.locator("dd")).to_have_text(["<b>V90</b>", "2011"])
    app.page.keyboard.press("Escape")
    expect(card).to_have_count(0)


def test_a_large_regions_first_look_needs_no_python_and_is_what_python_gives(new_app, bundled, tmp_path):
    """The build reads the overviews with GDAL, and the page with geotiff.js. The wind is synthetic noise."""
    write_grids(tmp_path, v=np.random.default_rng(1).choice([5, 9], (201, 521)))
    (tmp_path / "atlas.yml").write_text(
        "format_version: 2\ntitle: Test\ncrs: EPSG:32628\nassumed_weibull_k: 2\ngeography: false\n"
        "study_defaults: {finance: {sale_price_per_kwh: 0.09}, potential: {losses_pct: 12}}\n"
        "regions: {main: {grids: [{variable: wind_speed, height_m: 120, path: v.asc}]}}",
        encoding="utf-8",
    )
    built = build(tmp_path / "atlas.yml", tmp_path / "out", jobs=1)
    stored = json.loads(
        (built.folder / "data" / built.catalog["regions"][0]["first_look"]["en"]).read_bytes()
    )
    with static_host(built.folder) as address:
        app = new_app(address).without_python().open(step="potential")
        expect(app.panel).to_contain_text("A first estimate, from one cell in each 2 × 2")
        expect(app.panel).to_contain_text(f"{stored['energy_gwh']:,.0f}")
        study = app.study()
        app = new_app(address)
        app.page.add_init_script(WATCH_WORKER)
        app.open().page.wait_for_function("() => window.python")
        _, computed = ask(app, "potential.map", study, coarse=True)
    assert stored["inputs"]["losses_pct"] == 12
    for key in ("area_km2", "energy_gwh", "lcoe_per_kwh"):
        assert computed[key] == pytest.approx(stored[key], rel=1e-6)
    assert computed["pictures"][0]["bytes"] == stored["pictures"][0]["bytes"]
