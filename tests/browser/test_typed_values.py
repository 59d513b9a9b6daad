"""The kit's readers and writers of numbers, paths and CSV, run in a bare page."""

import subprocess
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

ROOT = Path(__file__).parents[2]
MODULES = ("kit/numbers", "kit/files", "study/paths")


@pytest.fixture(scope="module")
def pages(browser):
    entry = "".join(f'export * from "./site/app/{module}";' for module in MODULES)
    command = [ROOT / "node_modules" / ".bin" / "esbuild", "--bundle", "--global-name=kit"]
    script = subprocess.run(command, input=entry, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    with browser.new_context() as context:
        pages = {language: context.new_page() for language in ("en", "es")}
        for language, page in pages.items():
            page.set_content(f'<div id="windatlas" data-base="http://127.0.0.1/" data-language="{language}">')
            page.add_script_tag(content=script)
        yield pages


@pytest.mark.parametrize(
    ("language", "text", "value"),
    [
        ("en", "601350,5", 601350.5),
        ("es", "601350.5", 601350.5),
        ("es", "1.234.567,5", 1234567.5),
        ("en", "1,234,567.5", 1234567.5),
        ("es", "1 234,5", 1234.5),
        ("es", "97 %", 97),
        ("en", "−1.3e6", -1.3e6),
        ("es", "0.075", 0.075),
        ("es", "1,225", 1.225),
        ("en", "1.225", 1.225),
        ("en", "030", 30),
        ("es", "1.500", None),
        ("en", "1,500", None),
        ("en", "1,2,3", None),
        ("en", "12 5", None),
        ("en", "0x10", None),
        ("en", "1e999", None),
        ("en", "Infinity", None),
        ("en", "%", None),
    ],
)
def test_numbers_as_people_type_them(pages, language, text, value):
    parsed = pages[language].evaluate("text => kit.parseNumber(text)", text)
    assert parsed.get("value") == value
    assert ("error" in parsed) == (value is None)


def test_a_fields_range_settles_an_ambiguous_number(pages):
    assert pages["es"].evaluate("kit.parseNumber('1.225', density => density < 2)") == {"value": 1.225}
    assert pages["en"].evaluate("kit.parseNumber('601.350', x => x > 1e5)") == {"value": 601350}


@given(st.decimals(-(10**9), 10**9, places=3), st.sampled_from(["en", "es"]), st.booleans())
def test_a_number_in_the_pages_own_style_is_never_misread(pages, number, language, grouped):
    text = format(number.normalize(), ",f" if grouped else "f")
    text = text.translate(str.maketrans(".,", ",.")) if language == "es" else text
    parsed = pages[language].evaluate("text => kit.parseNumber(text)", text)
    assert parsed.get("value") == float(number) or (grouped and 1000 <= abs(number) < 10**6)
    assert parsed.get("value", float(number)) == float(number)


@pytest.mark.parametrize(
    ("language", "line"),
    [("en", '''-1.5,'=1+1,"a;b","say ""hi""",,'@x'''), ("es", '''-1,5;'=1+1;"a;b";"say ""hi""";;'@x''')],
)
def test_csv_suits_the_language_and_holds_no_formula(pages, language, line):
    with pages[language].expect_download() as download:
        pages[language].evaluate(
            """kit.downloadCsv('Año / 1', [[-1.5, '=1+1', 'a;b', 'say "hi"', null, '@x']])"""
        )
    assert download.value.suggested_filename == "ano-1.csv"
    assert Path(download.value.path()).read_bytes() == f"\ufeff{line}\r\n".encode()


def test_removing_a_value_takes_empty_sections_with_it_but_no_list_item(pages):
    study = {"noise": {"receivers": [{"name": "a"}, {"name": "b"}]}, "finance": {"tax_pct": 0}}

    def without(*path):
        return pages["en"].evaluate(
            "([study, path]) => kit.setIn(study, path, undefined)", [study, list(path)]
        )

    assert without("finance", "tax_pct") == {"noise": study["noise"]}
    assert without("noise", "receivers", 0)["noise"] == {"receivers": [{"name": "b"}]}
    assert without("noise", "receivers", 0, "name")["noise"] == {"receivers": [{}, {"name": "b"}]}
    assert without("layout", "count", 1) == study
