"""Editions are planes with a known step between them, so the differences follow from the formulas here."""

import csv

import numpy as np
import pytest
import rasterio
from pyproj import Transformer

from atlas_build.pipeline import build
from tests.support.small_atlas import write_asc

WEST, SOUTH = 340_000, 3_120_000
TO_UTM = Transformer.from_crs("EPSG:4326", "EPSG:32628", always_xy=True)


def speed(x, y, height_m):
    return 5 + (x - WEST) / 20_000 + (y - SOUTH) / 10_000 + height_m / 40


def edition(
    folder, change=0.0, corner=(WEST, SOUTH), cell=100, shape=(150, 40), heights=(80,), crs="EPSG:32628"
):
    folder.mkdir()
    x, y = np.meshgrid(
        *(start + cell * (np.arange(n) + 0.5) for start, n in zip(corner, shape[::-1], strict=True))
    )
    x, y = TO_UTM.transform(x, y) if crs == "EPSG:4326" else (x, y)
    for height in heights:
        write_asc(folder / f"v{height}.asc", (speed(x, y, height) + change)[::-1], *corner, cell)
    (folder / "atlas.yml").write_text(
        f"title: Synthetic\ncrs: {crs}\nassumed_weibull_k: 2\n"
        f"regions: {{{folder.name}: {{grids: [{{variable: wind_speed, path: 'v{{height}}.asc'}}]}}}}\n"
    )
    return build(folder / "atlas.yml", folder / "out", jobs=1, site=False).folder


@pytest.fixture(scope="module")
def new(tmp_path_factory):
    return edition(tmp_path_factory.mktemp("editions") / "island", change=0.5, heights=(80, 100))


@pytest.fixture
def compare(windatlas, new, tmp_path):
    return lambda old, *more: windatlas("compare", old, new, "--out", tmp_path / "diff", *more)


def test_the_same_grid_gives_the_exact_layer_and_table(compare, tmp_path):
    change = np.zeros((150, 40))
    change[:75], change[149] = 1.0, np.nan  # The south was windier, and the northmost row was missing.
    result = compare(edition(tmp_path / "old", change), "--json").json
    [row] = result["regions"]
    assert (row["region"], row["height_m"]) == ("island", 80)
    figures = [row[key] for key in ("area_km2", "only_new_km2", "rms_difference", "min_difference")]
    assert figures == pytest.approx([59.6, 0.4, 0.5, -0.5], abs=1e-5)
    assert row["mean_difference"] == pytest.approx(-0.5 / 149, abs=1e-5)
    assert result["warnings"] == ["island at 100 m: the old edition has nothing there to compare."]
    with rasterio.open(tmp_path / "diff" / row["file"]) as layer:
        assert (layer.crs.to_epsg(), tuple(layer.bounds)) == (
            32628,
            (WEST, SOUTH, WEST + 4000, SOUTH + 15_000),
        )
        np.testing.assert_allclose(layer.read(1, masked=True).filled(np.nan), 0.5 - change[::-1], atol=1e-5)
    [line] = csv.DictReader((tmp_path / "diff/comparison.csv").read_text().splitlines())
    assert float(line["area_km2"]) == 59.6
    assert "data:image/png" in (tmp_path / "diff/comparison.html").read_text(encoding="utf-8")


def test_a_missing_height_is_interpolated_as_the_old_edition_does(compare, tmp_path):
    file = edition(tmp_path / "old", heights=(50, 200)).parent / "atlas.yml"
    file.write_text(f"format_version: 2\n{file.read_text()}")
    old = build(file, tmp_path / "old/out", jobs=1, site=False).folder
    # In the logarithm of the height, 100 m is halfway from 50 to 200 m.
    expected = 0.5 + (100 - (50 + 200) / 2) / 40
    assert compare(old, "--json").json["regions"][1]["mean_difference"] == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    ("grid", "slack"),
    [
        ({"cell": 25, "shape": (600, 160)}, 1e-4),
        ({"corner": (WEST - 150, SOUTH - 130), "shape": (160, 50)}, 1e-3),
        ({"cell": 500, "shape": (30, 8)}, 0.031),  # Half a coarse cell of the plane's slope.
        ({"crs": "EPSG:4326", "corner": (-16.66, 28.18), "cell": 0.001, "shape": (180, 100)}, 0.005),
    ],
)
def test_other_grids_and_projections(compare, tmp_path, grid, slack):
    [row] = compare(edition(tmp_path / "old", **grid), "--json").json["regions"]
    assert (row["area_km2"], row["mean_difference"]) == pytest.approx((60, 0.5), abs=1e-3)
    assert (row["min_difference"], row["max_difference"]) == pytest.approx((0.5, 0.5), abs=slack)


def test_areas_of_a_new_edition_in_degrees(windatlas, new, tmp_path):
    degrees = edition(tmp_path / "d", crs="EPSG:4326", corner=(-16.66, 28.18), cell=0.0005, shape=(360, 200))
    [row] = windatlas("compare", new, degrees, "--out", tmp_path / "diff", "--json").json["regions"]
    assert (row["area_km2"], row["mean_difference"]) == pytest.approx((60, -0.5), rel=0.03)


def test_a_missing_height_is_interpolated_and_marked(compare, tmp_path):
    rows = compare(edition(tmp_path / "old", heights=(40, 100)), "--json").json["regions"]
    assert [row["interpolated"] for row in rows] == [True, False]
    assert [row["mean_difference"] for row in rows] == pytest.approx([0.5, 0.5], abs=1e-5)


def test_another_variable_as_a_table(compare, tmp_path):
    done = compare(edition(tmp_path / "old"), "--variable", "weibull_k")
    assert done.out.splitlines()[3].split()[:6] == ["island", "80", "60.0", "2.00", "2.00", "0.00"]


def test_editions_with_nothing_in_common_are_refused(compare, tmp_path):
    done = compare(edition(tmp_path / "old", corner=(WEST + 50_000, SOUTH)))
    assert (done.code, list(tmp_path.glob("diff/*"))) == (2, [])
    assert "no place and height in common" in done.err
    assert "not a built atlas" in compare(tmp_path).err
