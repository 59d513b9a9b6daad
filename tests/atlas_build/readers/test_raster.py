"""ESRI, Surfer and GeoTIFF grids. Expected values are those that each test writes, or GDAL's reading."""

import numpy as np
import pytest
import rasterio
from affine import Affine
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from atlas_build.geo.grid import GridGeometry
from atlas_build.readers import text
from atlas_build.readers.raster import open_raster
from atlas_build.readers.source import GridSource
from calc.errors import InputError

GRID = GridGeometry(1000, 2100, 50, 50, 3, 2)
VALUES = [[1.5, 2.5, np.nan], [4.5, 5.5, 6.25]]
HEAD = "ncols 3\nnrows 2\nxllcorner 1000\nyllcorner 2000\ncellsize 50\nNODATA_value -1\n"
BODY = "1.5 2.5 -1\n4.5 5.5 6.25\n"
PLAIN = HEAD + BODY
SURFER = "DSAA\n3 2\n1025 1125\n2025 2075\n1.5 6.25\n4.5 5.5 6.25\n\n1.5 2.5 1.70141e+038\n"
DIALECTS = {
    "plain": PLAIN,
    "upper case": PLAIN.upper(),
    "tabs": PLAIN.replace(" ", "\t"),
    "decimal commas": PLAIN.replace(".", ","),
    "semicolons": PLAIN.replace(".", ",").replace(" ", ";"),
    "commas": PLAIN.replace(" ", ","),
    "a value a line": HEAD + BODY.replace(" ", "\n"),
    "one line": HEAD + BODY.replace("\n", " "),
    "blank lines": PLAIN.replace("\n", "\n\n"),
    "title": "Velocidad media\n" + PLAIN,
    "CRLF": PLAIN.replace("\n", "\r\n"),
    "byte-order mark": "\ufeff" + PLAIN,
    "nan": PLAIN.replace("-1", "nan"),
    "Windows nan": PLAIN.replace("-1", "-1.#IND"),
    "no nodata line": PLAIN.replace("NODATA_value -1\n", "").replace("-1", "-9999"),
    "Surfer's blank": PLAIN.replace("-1", "1.70141e+038"),
    "dx and dy": PLAIN.replace("cellsize 50", "dx 50\ndy 50"),
    "centre": PLAIN.replace("xllcorner 1000", "xllcenter 1025").replace("yllcorner 2000", "yllcenter 2025"),
    "Fortran": PLAIN.replace("2.5", ".25D+01").replace("size 50", "size .500E+02"),
    "Surfer": SURFER,
}


def read(file, variable="wind_speed", onto=None, **options):
    with open_raster(GridSource(file, variable, **options), file.parent if onto is None else None) as raster:
        raster = raster.resampled_to(onto or raster.grid)
        return raster.grid, np.concatenate([raster.read(rows) for rows in raster.grid.strips()])


def save(folder, content):
    (folder / "grid.txt").write_bytes(content.encode())
    return folder / "grid.txt"


def save_with_gdal(file, values, transform=GRID.transform, driver="GTiff", **options):
    count, height, width = values.shape
    with rasterio.open(
        file, "w", driver, width, height, count, None, transform, values.dtype, **options
    ) as out:
        out.write(values)
    return file


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize("chunk_bytes", [16, 1000])
def test_every_dialect_reads_alike(tmp_path, monkeypatch, dialect, chunk_bytes):
    monkeypatch.setattr(text, "CHUNK_BYTES", chunk_bytes)
    grid, values = read(save(tmp_path, DIALECTS[dialect]))
    assert grid == GRID
    np.testing.assert_array_equal(values, VALUES)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PLAIN.replace("2.5 ", ""), "line 7: the header promises 3 by 2 = 6 values, and the file has 5"),
        (PLAIN + "7 8 9\n", "line 9: .* has 9"),
        (HEAD, "has 0"),
        (PLAIN.replace("5.5", "5.5m"), "line 8: '5.5m' is not a number"),
        (PLAIN.replace("5.5", "-999"), "line 8: -999 cannot be a wind_speed.*`nodata: -999`"),
        (PLAIN.replace("cellsize 50\n", ""), "lacks `cellsize`"),
        (PLAIN.replace("nrows 2", "nrows two"), "line 2: `nrows`"),
        (PLAIN.replace("1000", "1 000"), "line 3: `xllcorner`"),
        (PLAIN.replace("ncols 3", "ncols 3000000"), "past the limit"),
        (SURFER.replace("2025 2075\n", ""), "after DSAA|promises"),
        ("x,y,v\n1,2,3\n", "too few"),
        ("", "not a grid"),
        ("II*\0 and then nothing", "damaged"),
    ],
)
def test_a_bad_grid_is_refused(tmp_path, content, message):
    with pytest.raises(InputError, match=rf"grid\.txt.*({message})"):
        read(save(tmp_path, content))


def test_the_maintainer_can_name_the_nodata_value(tmp_path):
    _, values = read(save(tmp_path, HEAD + BODY.replace("-1", "0")), nodata=0)
    np.testing.assert_array_equal(values, VALUES)


@pytest.mark.parametrize("driver", ["GTiff", "GSBG", "GS7BG"])
def test_binary_grids(tmp_path, driver):
    values = np.nan_to_num(np.float32([VALUES]), nan=1.701410009187828e38)
    grid, found = read(save_with_gdal(tmp_path / "a.grd", values, driver=driver))
    assert grid == GRID
    np.testing.assert_array_equal(found, VALUES)


def test_a_scaled_south_up_geotiff_of_two_bands(tmp_path):
    raw = np.uint16([np.zeros((2, 3)), [[450, 550, 625], [150, 250, 7]]])
    file = save_with_gdal(tmp_path / "a.tif", raw, Affine(50, 0, 1000, 0, 50, 2000), nodata=7)
    with rasterio.open(file, "r+") as dataset:
        dataset.scales = (1, 0.01)
    grid, values = read(file, band=2)
    assert grid == GRID
    np.testing.assert_array_equal(values, VALUES)
    with pytest.raises(InputError, match="which band"):
        read(file)


def test_a_rotated_geotiff_is_refused(tmp_path):
    with pytest.raises(InputError, match="rotated"):
        read(save_with_gdal(tmp_path / "a.tif", np.float32([VALUES]), Affine(50, 5, 1000, 5, -50, 2100)))


def test_another_grid_takes_the_nearest_cell_and_nothing_beyond_the_edge(tmp_path):
    _, values = read(save(tmp_path, PLAIN), onto=GridGeometry(975, 2075, 25, 25, 4, 4))
    np.testing.assert_array_equal(values[:, 0], np.nan)
    np.testing.assert_array_equal(
        values[:, 1:], [[1.5, 1.5, 2.5], [4.5, 4.5, 5.5], [4.5, 4.5, 5.5], [np.nan] * 3]
    )


@settings(max_examples=40, derandomize=True, deadline=None)
@given(arrays(np.int32, array_shapes(min_dims=2, max_dims=2), elements=st.integers(0, 9_999_999)), st.data())
def test_seven_digits_survive_however_lines_are_wrapped(tmp_path_factory, digits, data):
    words = [
        f"{number / 1e6:.6f}" + data.draw(st.sampled_from([" ", "\t", "\n", " \r\n"]))
        for number in digits.flat
    ]
    head = HEAD.replace("ncols 3", f"ncols {digits.shape[1]}").replace("nrows 2", f"nrows {len(digits)}")
    _, values = read(save(tmp_path_factory.mktemp("asc"), head + "".join(words)))
    np.testing.assert_array_equal(np.rint(values.astype(float) * 1e6), digits)


def test_real_files_read_as_gdal_reads_them(real_data):
    files = [file for file in (real_data / "asc").iterdir() if file.suffix.lower() != ".prj"]
    files += [
        real_data / "canary-2007/v80.asc",
        min(real_data.glob("grd/*/*")),
        min(real_data.glob("geotiff/*/*")),
    ]
    for file in files:
        with rasterio.open(file) as dataset:
            expected, bounds = dataset.read(1, masked=True).astype(np.float32).filled(np.nan), dataset.bounds
        grid, values = read(
            file, "elevation", onto=GridGeometry(bounds[0], bounds[3], *dataset.res, *expected.shape[::-1])
        )
        np.testing.assert_allclose(values, expected, rtol=1e-6, err_msg=file.name)
        np.testing.assert_allclose(grid.bounds, bounds, err_msg=file.name)
