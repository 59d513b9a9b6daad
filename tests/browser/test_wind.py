"""The Wind step. Its figures must be the source's, and its energy the command line's."""

import csv
import io
import json
import math
import re
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from atlas_build.pipeline import build
from tests.browser.hosts import static_host
from tests.browser.worker import WATCH_WORKER, ask
from tests.support.server import serving
from tests.support.small_atlas import WEST_PLACE, climate, elevation, write_asc
from tests.support.studies import ROSE, row

FIRST_MODEL = "nrel_reference_6_mw_170"
MAX_CLICK_BYTES = 400_000
CURVE = "Viento (m/s)\tPotencia (kW)\n3\t0\n7,5\t410,5\n12\t1500\n25\t1500\n"


def fact(app, name):
    app.settle()
    return app.number(
        app.page.locator(".facts > div", has_text=name)
        .locator("visible=true")
        .last.locator("dd")
        .inner_text()
    )


@pytest.fixture
def gross_kwh(windatlas, tmp_path):
    def run(atlas, place, model_id, height_m, models=None):
        turbine = {"X": place[0], "Y": place[1], "model_id": model_id, "rotor_height": height_m}
        study = {"format_version": 2, "turbines": [turbine], "models": models or {}}
        (tmp_path / "one.yml").write_text(json.dumps(study))
        return windatlas("calc", "energy", tmp_path / "one.yml", "--atlas", atlas, "--json").json[
            "gross_aep_kwh"
        ]

    return run


@pytest.mark.parametrize("host", ["served_url", "rangeless_url"])
def test_a_click_gives_the_sources_wind_and_the_commands_energy(
    request, new_app, small_site, gross_kwh, host
):
    app = new_app(request.getfixturevalue(host)).open()
    app.look_at(*WEST_PLACE)
    app.click_map(*WEST_PLACE)
    cell = climate(*WEST_PLACE, 80)
    assert app.figure("Elevation") == round(elevation(*WEST_PLACE))
    assert fact(app, "Weibull A") == cell["a"]
    app.fill("Hub height", "93,5")
    assert fact(app, "Gross energy") == round(gross_kwh(small_site, WEST_PLACE, FIRST_MODEL, 93.5))


def test_turbines_heights_and_own_models(app, small_site, gross_kwh):
    app.open().look_at(*WEST_PLACE)
    pixels = []
    app.page.context.on("response", lambda reply: reply.url.endswith(".tif") and pixels.append(reply))
    app.click_map(*WEST_PLACE)
    expect(app.panel.get_by_role("img", name="Vertical profile")).to_be_visible()
    app.check_accessibility()
    assert 0 < sum(int(reply.headers["content-length"]) for reply in pixels) < MAX_CLICK_BYTES

    hub = app.page.get_by_label("Hub height")
    app.fill("Hub height", 20)
    expect(hub).to_have_accessible_description(re.compile("20 m is below the atlas's lowest height"))
    expect(app.panel).to_contain_text("Out of date")
    app.fill("Hub height", "tall")
    expect(hub).to_have_accessible_description("m “tall” is not a number.")
    app.fill("Hub height", 120)
    app.panel.get_by_text("for want of data: the wind at hub height").click()
    expect(app.panel).to_contain_text("is extrapolated")

    app.page.locator(".picker").click()
    app.page.get_by_role("searchbox").fill("enercon e82 2000")
    expect(app.page.get_by_role("dialog").get_by_role("img", name="Power curve")).to_be_visible()
    app.check_accessibility()
    app.page.keyboard.press("Enter")
    assert fact(app, "Gross energy") == round(gross_kwh(small_site, WEST_PLACE, "enercon_e_82_2000", 120))

    app.page.locator(".picker").click()
    app.page.get_by_label("Add your own").check()
    app.upload(
        "Open a file", {"name": "notes.wtg", "mimeType": "text/xml", "buffer": b"<WindTurbineGenerator"}
    )
    expect(app.page.get_by_role("dialog").get_by_role("alert")).to_contain_text("notes.wtg")
    app.press("Paste")
    app.page.get_by_label("Pasted text").fill(CURVE)
    app.press("Use this text")
    expect(app.page.get_by_role("dialog").get_by_role("alert")).to_contain_text("diameter")
    app.fill("Rotor diameter", 77)
    app.fill("Name", "Prototipo <i>ñ</i>")
    app.press("Add and use this model")
    expect(app.page.locator(".picker")).to_contain_text("Prototipo <i>ñ</i>")
    ((model_id, model),) = app.study()["models"].items()
    assert (model["wind_speed_m_s"], model["power_kw"]) == ([3, 7.5, 12, 25], [0, 410.5, 1500, 1500])
    assert fact(app, "Gross energy") == round(
        gross_kwh(small_site, WEST_PLACE, model_id, 120, {model_id: model})
    )

    app.press("Put this turbine in my farm")
    assert [(each["model_id"], each["rotor_height"]) for each in app.study()["turbines"][0]] == [
        (model_id, 120)
    ]


def test_a_visitor_on_a_phone_in_spanish_gets_words_a_table_and_a_report(phone):
    phone.open(language="es").check_accessibility()
    assert phone.map.bounding_box()["height"] > 280
    phone.press("Ver un lugar ventoso")
    expect(phone.panel).to_contain_text("Viene sobre todo del noreste.")
    phone.look_at(*WEST_PLACE, zoom=15)
    phone.page.touchscreen.tap(*phone.pixel(*WEST_PLACE))
    expect(phone.panel).to_contain_text("Isla Oeste")
    cell = climate(*WEST_PLACE, 80)
    assert phone.figure_text(
        "Velocidad media"
    ) == f"{cell['a'] * math.gamma(1 + 1 / cell['k']):.2f} m/s".replace(".", ",")

    phone.press("Subir el panel")
    phone.panel.get_by_text("Tabla", exact=True).first.click()
    table = phone.download("Con qué frecuencia sopla de cada dirección: descargar en CSV")
    assert table.startswith(b"\xef\xbb\xbf")
    head, *rows = csv.reader(io.StringIO(table.decode("utf-8-sig")), delimiter=";")
    assert head[4] == "A (m/s)"
    assert [row[4] for row in rows] == [f"{a:g}".replace(".", ",") for a in cell["sector_a"]]
    phone.check_accessibility()

    report = phone.report()
    for text in (phone.catalog["edition"], "sintéticos", "NREL Reference 6 MW 170"):
        expect(report).to_contain_text(text)
    expect(report.get_by_role("link", name="gross-energy/")).to_have_attribute(
        "href", f"{phone.url}methods/gross-energy/"
    )
    phone.check_accessibility()
    phone.page.go_back()
    expect(phone.panel).to_be_visible()


def build_region(folder, crs, region):
    config = {"title": "One region", "languages": ["en"], "crs": crs, "regions": {"only": region}}
    (folder / "atlas.yml").write_text(json.dumps(config))
    return build(folder / "atlas.yml", folder / "atlas", jobs=1).folder


def canary_2007(data):
    """Mean speed and k at three heights, with no sectors, at the middle one of the cells with data."""
    folder = data / "canary-2007"
    grids = [
        {"variable": name, "height_m": h, "path": f"{folder}/{letter}{h}.asc"}
        for name, letter in (("wind_speed", "v"), ("weibull_k", "k"))
        for h in (40, 60, 80)
    ]
    head = {
        line.split()[0].lower(): float(line.split()[1])
        for line in (folder / "v80.asc").read_text().splitlines()[:6]
    }
    speed, k = (np.loadtxt(folder / name, skiprows=6)[::-1] for name in ("v80.asc", "k80.asc"))
    cells = np.argwhere(speed > 0)
    row, col = cells[len(cells) // 2]
    place = [
        head.get(f"{axis}llcenter", head.get(f"{axis}llcorner", 0) + head["cellsize"] / 2)
        + index * head["cellsize"]
        for axis, index in (("x", col), ("y", row))
    ]
    return (
        "EPSG:32628",
        {"grids": grids},
        place,
        80,
        {"Mean speed": speed[row, col], "Weibull k": k[row, col]},
    )


def middelgrunden(data):
    """Surfer grids by sector; the mean speed is the mean of the sectors' means."""
    name = str(data / "grd" / "middelgrunden" / "Resource grid 1   Sector {sector}   Height {height}m   ")
    kinds = {"frequency": "Sector frequency", "weibull_a": "Weibull-A", "weibull_k": "Weibull-k"}
    grids = [{"variable": variable, "path": f"{name}{kind}.grd"} for variable, kind in kinds.items()]
    row, col, sectors = 120, 40, []
    for sector in range(1, 13):
        files = [
            np.array(Path(grid["path"].format(sector=sector, height=64)).read_text().split()[1:], float)
            for grid in grids
        ]
        columns, rows, west, east, south, north = files[0][:6]
        sectors.append([values[8 + row * int(columns) + col] for values in files])
    place = [west + col * (east - west) / (columns - 1), south + row * (north - south) / (rows - 1)]
    speed = sum(f * a * math.gamma(1 + 1 / k) for f, a, k in sectors) / sum(f for f, _, _ in sectors)
    return "EPSG:32632", {"grids": grids}, place, 64, {"Mean speed": speed}


def parque_ficticio(data):
    """WRG files, read here by their columns."""
    folder = data / "wrg" / "parque-ficticio"
    line = (folder / "parque_ficticio_30m.wrg").read_text().splitlines()[210]
    x, y, z, a, k = (
        float(line[start:end]) for start, end in ((10, 20), (20, 30), (30, 38), (43, 48), (48, 54))
    )
    return (
        "EPSG:32719",
        {"wrg": [f"{folder}/*.wrg"]},
        [x, y],
        30,
        {"Elevation": z, "Weibull A": a, "Weibull k": k},
    )


@pytest.mark.parametrize(
    ("source", "host"), [(canary_2007, serving), (middelgrunden, static_host), (parque_ficticio, static_host)]
)
@pytest.mark.usefixtures("bundled")
@pytest.mark.extended
def test_real_grids(real_data, tmp_path, new_app, windatlas, gross_kwh, source, host):
    crs, region, place, height_m, expected = source(real_data)
    atlas = build_region(tmp_path, crs, region)
    with host(atlas) as url:
        app = new_app(url).open(height=height_m)
        app.look_at(*place, zoom=16)
        app.click_map(*place)
        for name, value in expected.items():
            shown = fact(app, name) if name.startswith("Weibull") else app.figure(name)
            assert shown == pytest.approx(value, abs=0.51 if name == "Elevation" else 0.0101), name
        app.fill("Hub height", 134)
        surface = windatlas("point", atlas, *place, "--height", height_m, "--json").json["surface"]
        model_id = FIRST_MODEL if surface == "land" else "iea_reference_15_mw"
        assert fact(app, "Gross energy") == round(gross_kwh(atlas, place, model_id, 134))
        app.page.close()


@pytest.mark.usefixtures("bundled")
@pytest.mark.extended
def test_an_atlas_in_degrees_with_one_grid_of_speeds(tmp_path, new_app):
    """Cells of 0.01° whose speed rises by 0.1 m/s to the east; no sectors, terrain or second height."""
    write_asc(tmp_path / "speed.asc", np.tile(5 + 0.1 * np.arange(30), (20, 1)), -121.8, 37.6, 0.01)
    region = {
        "assumed_weibull_k": 2,
        "rose": [1, 1, 1, 1, 2, 4, 8, 2],
        "grids": [{"variable": "wind_speed", "height_m": 50, "path": "speed.asc"}],
    }
    with static_host(build_region(tmp_path, "EPSG:4326", region)) as url:
        app = new_app(url).open()
        app.click_map(-121.675, 37.705)
        assert app.figure("Mean speed") == 6.2
        app.panel.get_by_text("for want of data: the spread of speeds").first.click()
        expect(app.panel).to_contain_text("is an assumption")
        expect(app.panel).to_contain_text("It comes most often from the west.")
        expect(app.panel).to_contain_text("This rose stands for the whole area")
        app.fill("Hub height", 100)
        app.panel.get_by_text("the wind at hub height").click()
        expect(app.panel).to_contain_text("The atlas has wind at 50 m only")
        app.fill("Shear exponent", "0,2")
        assert app.figure("Mean speed at the hub") == round(6.2 * 2**0.2, 2)
        app.page.close()


@pytest.mark.usefixtures("bundled")
def test_the_page_corrects_a_distorting_crs_as_the_command_does(tmp_path, new_app, windatlas):
    """Galicia in Europe's equal-area grid, where true north is 14° off and the scale 1%."""
    x, y = 2_849_100, 2_389_900
    write_asc(tmp_path / "speed.asc", np.full((20, 20), 7), x - 1000, y - 1000)
    grids = [{"variable": "wind_speed", "height_m": 100, "path": "speed.asc"}]
    atlas = build_region(tmp_path, "EPSG:3035", {"assumed_weibull_k": 2, "grids": grids})
    turbines = row((x, y), (x + 543, y - 135), model_id=FIRST_MODEL, rotor_height=100)
    study = {"format_version": 2, "turbines": turbines, "climate": {"frequency": ROSE["frequency"]}}
    (tmp_path / "pair.yml").write_text(json.dumps(study))
    command = windatlas("calc", "energy", tmp_path / "pair.yml", "--atlas", atlas, "--json").json
    with static_host(atlas) as url:
        app = new_app(url)
        app.page.add_init_script(WATCH_WORKER)
        app.open(place=(x, y)).figure("Gross energy")
        expect(app.panel.locator(".whereabouts")).to_contain_text("km")
        assert ask(app, "energy", study)[1]["net_aep_kwh"] == pytest.approx(command["net_aep_kwh"], rel=1e-7)
        app.page.close()
