"""The two tutorials, followed as written. Other tests cover installing, and the command `demo`."""

import json
import re

import numpy as np
import pyogrio
import pytest
import rasterio
import shapely
import yaml
from playwright.sync_api import expect

from atlas_build.geo.grid import GridGeometry
from scripts.bundle.tools import run_node
from tests.browser.hosts import static_host
from tests.support.server import serving
from tests.support.tutorials import DOCS, blocks, commands

PLACE = (300_000, 5_620_000)


def write_downloads(folder):
    """Synthetic files under the tutorial's names: 6 m/s at 100 m, on level ground at 200 m."""
    folder.mkdir()
    grid = GridGeometry(5.9, 51.0, 0.01, 0.01, 60, 60)
    for name, value in {"DEU_wind-speed_50m": 5, "DEU_wind-speed_100m": 6, "elevation": 200}.items():
        with rasterio.open(
            folder / f"{name}.tif", "w", "GTiff", 60, 60, 1, "EPSG:4326", grid.transform, "float32"
        ) as out:
            out.write(np.full((1, 60, 60), value, np.float32))
    road = shapely.LineString([(290_000, 5_610_000), (310_000, 5_612_000)])
    for name, shape in (("roads", road), ("Natura2000", road.buffer(900))):
        pyogrio.raw.write(
            folder / f"{name}.shp",
            shapely.to_wkb([shape]),
            [],
            [],
            geometry_type=shape.geom_type,
            crs="EPSG:25832",
        )


def test_from_downloads_to_a_published_atlas(bundled, new_app, windatlas, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_downloads(tmp_path / "aachen")
    init, build, serve, check = commands("first-atlas.md")
    assert windatlas(*init).code == 0

    (edited,) = blocks("first-atlas.md", "yaml")
    file = tmp_path / "aachen/atlas.yml"
    drafted, shown = yaml.safe_load(file.read_bytes()), yaml.safe_load(edited)
    assert drafted["regions"]["deu"]["grids"] == shown["regions"]["deu"]["grids"]
    assert (drafted["crs"], drafted["exclusions"]) == (shown["crs"], shown["exclusions"])
    file.write_text(edited, encoding="utf-8")

    built = windatlas(*build)
    assert built.code == 0 and "2 is assumed" in built.err
    assert serve[0] == "serve"
    with serving(serve[1]) as url:
        assert windatlas(check[0], url).code == 0
    with static_host(tmp_path / "public") as url:
        app = new_app(url).open(place=PLACE, height=100)
        assert app.figure("Mean speed") == 6
        app.page.goto("about:blank")


def test_from_an_empty_map_to_a_report(app, small_site, windatlas, tmp_path, monkeypatch):
    app.open()
    app.press("Show me a windy place")
    assert app.figure("Mean speed") > 6
    app.go_to("Farm")
    app.press("Try an example farm")
    net_gwh = app.figure("Net energy a year")
    app.go_to("Finance")
    p90_gwh = app.figure("P90")

    summary = app.report().locator(".summary")
    assert app.figure("Cautious energy (P90)") == p90_gwh
    for line in (
        "Noise: not checked",
        "Shadow flicker: not checked",
        "The three assumptions that matter most",
    ):
        expect(summary).to_contain_text(line)
    expect(app.page.locator(".annex")).to_contain_text("Cash flow by year")
    app.press("Back to the map")

    app.page.get_by_role("button", name="Untitled study").click()
    (tmp_path / "my-farm.yml").write_bytes(app.download("Save as a file"))
    (tmp_path / "windatlas-demo").symlink_to(small_site)
    monkeypatch.chdir(tmp_path)
    demo, energy, finance = commands("first-farm.md")
    assert demo == ["demo"]
    assert windatlas(*energy, "--json").json["net_aep_kwh"] / 1e6 == pytest.approx(net_gwh, abs=0.51)
    delivered_kwh = windatlas(*finance, "--json").json["at_p90"]["delivered_kwh"]
    assert delivered_kwh / 1e6 == pytest.approx(p90_gwh, abs=0.51)
    assert (tmp_path / "my-farm.xlsx").is_file()


def test_each_label_in_bold_is_a_text_of_the_page():
    texts = {text["en"] for text in json.loads(run_node("texts.mjs"))}
    for page in ("first-atlas.md", "first-farm.md"):
        labels = re.findall(r"\*\*(.+?)\*\*", (DOCS / page).read_text(encoding="utf-8"))
        assert labels and set(labels) <= texts, page
