"""Numbers, foreign text and charts in pages. Expected values are worked by hand."""

from xml.etree import ElementTree

import markdown
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from atlas_build.website import examples
from atlas_build.website.charts import chart
from atlas_build.website.wording import file_size, literal, number


@pytest.mark.parametrize(
    ("value", "decimals", "english", "spanish"),
    [
        (1234.56, 1, "1,234.6", "1234,6"),
        (19_751_442, 0, "19,751,442", "19.751.442"),
        (-0.04, 1, "0.0", "0,0"),
        (-2.5, None, "−2.5", "−2,5"),
        (1e7, None, "10,000,000", "10.000.000"),
        (None, 2, "–", "–"),
    ],
)
def test_numbers_follow_the_language(value, decimals, english, spanish):
    assert [number(value, decimals, language=language) for language in ("en", "es")] == [english, spanish]


def test_file_sizes():
    sizes = [file_size(size, language="es").replace("\u00a0", " ") for size in (10, 64_400, 2_460_000, 3e9)]
    assert sizes == ["1 kB", "64 kB", "2,5 MB", "3,0 GB"]


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.text("ab1 \n<>&\"'*_`[]()!#|\\{}$:/", max_size=30))
def test_foreign_text_comes_out_of_markdown_as_it_went_in(text):
    html = markdown.markdown(f"x {literal(text, language='en')} x", extensions=["attr_list", "tables"])
    paragraph = ElementTree.fromstring(html)
    assert len(paragraph) == 0
    assert paragraph.text == f"x {' '.join(text.split())} x"


def test_a_chart_puts_values_where_its_axes_say():
    series = [{"name": "<b>", "x": [0, 2.5, 10], "y": [0, 1.5, 3], "mark": "points"}]
    html = chart("A & B", "x", "y", series, language="es").replace(" data-search-exclude", "")
    figure = ElementTree.fromstring(html)
    (x0, y0), (x1, y1), (x2, y2) = ((float(c.get("cx")), float(c.get("cy"))) for c in figure.iter("circle"))
    assert ((x1 - x0) / (x2 - x0), (y1 - y0) / (y2 - y0)) == pytest.approx((0.25, 0.5), abs=1e-3)
    assert y2 < y0
    labels = {text.text: text for text in figure.iter("text")}
    assert float(labels["10"].get("x")) == x2
    assert float(labels["1,5"].get("y")) == pytest.approx(y1, abs=5)
    assert [cell.text for cell in figure.iter("td")] == ["0", "0", "2,5", "1,5", "10", "3"]
    assert (figure.find("figcaption").text, figure.find("ul/li").text) == ("A & B", "<b>")


def test_a_flat_series_can_be_drawn():
    assert "nan" not in chart("c", "x", "y", [{"x": [1], "y": [0], "mark": "bars"}], language="en")


def test_the_result_that_a_page_shows_is_what_calc_gives_today():
    assert ("energy", "one-turbine", "es") in set(examples.runs_in_pages())
    shown, fresh = (run("energy", "one-turbine", "es") for run in (examples.result, examples.compute))
    assert shown["gross_aep_kwh"] == pytest.approx(fresh["gross_aep_kwh"], rel=1e-12)
