"""An atlas with synthetic masts, as a visitor meets it. The masts' speeds are the ones set here."""

import pytest
from playwright.sync_api import expect

from atlas_build.pipeline import build
from tests.browser.hosts import static_host
from tests.support import masts, small_atlas

MASTS = {"Ridge": (small_atlas.WEST_PLACE, 8.5), "Flats": (small_atlas.EAST_PLACE, 6.25)}
UNCERTIFIED = (344_500, 3_122_500)


@pytest.fixture(scope="module")
def url(bundled, tmp_path_factory):
    folder = tmp_path_factory.mktemp("masts")
    atlas_file = small_atlas.write_sources(
        folder, "masts: {file: masts.yml, adjust: true}\n", heights_m=(80,)
    )
    stations = [masts.mast(folder, name, *facts) for name, facts in MASTS.items()]
    stations += [masts.mast(folder, "Farm", UNCERTIFIED, 7, certified=False), masts.reference(folder)]
    masts.write_masts(folder, stations)
    with static_host(build(atlas_file, folder / "out", jobs=1).folder) as address:
        yield address


def test_the_validation_page_on_a_phone(new_app, url):
    app = new_app(url, viewport={"width": 360, "height": 740})
    app.page.goto(url + "en/validation/")
    expect(app.page.get_by_text("Synthetic masts", exact=True)).to_be_visible()
    expect(app.page.get_by_role("row", name="Ridge 80 8.50")).to_be_visible()
    app.check_accessibility()


def test_a_mast_on_the_map_says_why_it_was_refused(new_app, url):
    app = new_app(url)
    app.without_python()
    app.open(language="es")
    app.press("Capas")
    app.page.get_by_role("checkbox", name="Torres de medida").check()
    app.press("Capas")
    app.look_at(*UNCERTIFIED)
    app.drawn()
    card = app.page.get_by_role("region", name="Elementos en este lugar")
    # The overlay is drawn a moment after the wind, and gives no sign of it.
    for _ in range(20):
        app.click_map(*UNCERTIFIED)
        if card.count():
            break
        app.page.wait_for_timeout(500)
    expect(card).to_contain_text("sintétic")
    expect(card).to_contain_text("No tiene certificado de instalación.")


def test_the_adjusted_wind_at_a_mast_is_the_masts(new_app, url):
    place, speed = MASTS["Ridge"]
    app = new_app(url)
    app.open(place=place, height=80)
    assert app.figure("Mean speed") < speed - 0.2
    app.page.get_by_role("radio", name="Adjusted to masts").check()
    expect(app.page.get_by_text("These figures are adjusted to measuring masts.")).to_be_visible()
    assert app.figure("Mean speed") == speed
