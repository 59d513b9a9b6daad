"""The pages around the map."""

import pytest
from playwright.sync_api import expect

from tests.support.small_atlas import WEST_PLACE


def addresses(site, language):
    folders = (path.parent.relative_to(site).as_posix() for path in site.rglob("*/index.html"))
    return sorted(
        f"{name}/" for name in folders if name != "en" and name.startswith("en/") == (language == "en")
    )


@pytest.mark.extended
def test_every_page_is_accessible_on_a_phone(phone, small_site):
    for address in addresses(small_site, "en"):
        phone.page.goto(phone.url + address)
        phone.check_accessibility()


def test_every_formula_is_typeset_under_the_servers_security_policy(new_app, served_url, small_site):
    page = new_app(served_url).page
    typeset = 0
    for address in addresses(small_site, "es") + addresses(small_site, "en"):
        if "methods/" in address:
            page.goto(served_url + address)
            assert page.locator(".katex-error, .arithmatex:not(:has(.katex))").all_inner_texts() == [], (
                address
            )
            assert "$" not in page.locator("article").inner_text(), address
            typeset += page.locator(".katex").count()
    assert typeset > 200


def test_search_answers_in_the_language_of_the_page(app):
    app.page.goto(app.url + "en/methods/data/")
    app.page.get_by_role("textbox", name="Search").press_sequentially("full-load")
    result = app.page.locator(".md-search-result__link", has_text="Gross energy").first
    expect(result).to_be_visible()
    app.check_accessibility()
    result.click()
    app.page.wait_for_url(app.url + "en/methods/gross-energy/**")
    app.check_accessibility()


def test_the_other_language_opens_on_the_same_view_and_colours(app):
    app.open(language="es", place=WEST_PLACE, height=60)
    app.drawn()
    app.press("Modo oscuro")
    view = app.address
    app.page.get_by_role("link", name="English").click()
    app.page.wait_for_url(app.url + "en/#*/**")
    expect(app.page.get_by_role("heading", name="West Island, wind at 60")).to_be_visible()
    assert app.address == view
    expect(app.page.locator("body")).to_have_attribute("data-md-color-scheme", "slate")


def test_the_menu_of_a_phone_works_by_keyboard(phone):
    phone.page.goto(phone.url + "en/methods/limits/")
    phone.page.get_by_role("button", name="Menu").press("Enter")
    expect(phone.page.get_by_role("link", name="Map", exact=True)).to_be_focused()
    phone.check_accessibility()
    phone.page.keyboard.press("Tab")
    phone.page.keyboard.press("Enter")
    phone.page.wait_for_url(phone.url + "en/methods/data/")
