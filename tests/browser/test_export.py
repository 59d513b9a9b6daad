"""The page's downloads and the GIS page. The command line's files are the reference."""

import csv

from playwright.sync_api import expect

from tests.support.small_atlas import EAST_PLACE, climate

CORNERS = [(353_450, 3_122_050), (354_450, 3_122_050), (354_450, 3_122_850), (353_450, 3_122_850)]


def test_a_place_and_a_drawn_area_download_under_the_servers_policy(
    new_app, served_url, small_site, windatlas, tmp_path
):
    app = new_app(served_url)
    app.open(language="es", place=EAST_PLACE)
    app.look_at(*EAST_PLACE)
    app.page.get_by_text("Descargar los datos de viento").click()

    _, *sectors = csv.DictReader(app.download("Tabla (CSV)").decode().splitlines(), delimiter=";")
    assert [float(row["weibull_k"].replace(",", ".")) for row in sectors] == climate(*EAST_PLACE, 80)[
        "sector_k"
    ]

    app.fill("Altura de la descarga", "92,5")
    latitude, longitude, height = map(float, app.download("Frecuencias (.tab)").splitlines()[1].split())
    assert (round(latitude, 1), round(longitude, 1), height) == (28.2, -16.5, 92.5)

    app.press("Dibujar un área")
    for corner in CORNERS:
        app.click_map(*corner)
    app.press("Terminar")
    box = ",".join(map(str, (*CORNERS[0], *CORNERS[2])))
    windatlas("export", small_site, "wrg", "--height", 92.5, "--bbox", box, "--out", tmp_path / "area.wrg")
    assert app.download("Malla (WRG)") == (tmp_path / "area.wrg").read_bytes()
    expect(app.panel).to_contain_text("Celdas con datos: 80, en EPSG:32628")
    app.check_accessibility()

    app.fill("Altura de la descarga", "10")
    app.press("Malla (WRG)")
    expect(app.page.get_by_role("alert")).to_contain_text("Indique 40 m o más")
    expect(app.panel).not_to_contain_text("Se ha descargado")


def test_the_gis_page_gives_addresses_that_work(new_app, served_url):
    page = new_app(served_url).page
    page.goto(f"{served_url}en/gis/")
    wms = page.locator("td code").first
    expect(wms).to_have_text(f"{served_url}wms?LANGUAGE=en")
    assert "Mean wind speed, 80 m" in page.request.get(wms.inner_text()).text()


def test_on_a_static_host_the_gis_page_offers_files_only(app):
    app.page.goto(f"{app.url}en/gis/")
    expect(app.page.get_by_text("published as plain files")).to_be_visible()
    expect(app.page.get_by_role("table")).to_be_hidden()
    expect(app.page.locator("p code").filter(has_text="stac")).to_have_text(
        f"{app.url}data/stac/catalog.json"
    )
