"""The COG writer, compared with GDAL's reading, rio-cogeo's validator and means computed here."""

import zlib

import numpy as np
import pytest
import rasterio
from hypothesis import given, settings
from hypothesis import strategies as st
from pyproj import CRS
from rio_cogeo.cogeo import cog_validate

from atlas_build.cog import BandSpec, CogWriter
from atlas_build.cog.overviews import AverageOverviews
from atlas_build.geo.grid import GridGeometry
from calc.atlas.overviews import level_shapes

UTM = CRS("EPSG:32628").to_wkt()


def write(folder, values, bands, dtype, crs=UTM, strip=64, **options):
    grid = GridGeometry(300_000, 3_100_000, 50, 40, values.shape[1], len(values))
    with CogWriter(folder, "a", grid, crs, bands, dtype, **options) as writer:
        for start in range(0, len(values), strip):
            writer.write(values[start : start + strip])
    return folder / writer.entry["path"], writer.entry


def overview(file, level=0):
    with rasterio.open(file, overview_level=level) as dataset:
        return dataset.read(masked=True)


@pytest.mark.parametrize(
    ("shape", "dtype", "block"),
    [
        ((1, 1, 1), "float32", 256),
        ((601, 530, 1), "uint8", 256),
        ((70, 1030, 5), "float32", 32),
        ((513, 20, 48), "uint16", 16),
    ],
)
def test_gdal_reads_back_every_value_of_a_valid_cog(tmp_path, shape, dtype, block):
    values = (np.random.default_rng(0).random(shape) * 200).astype(dtype)
    file, _ = write(tmp_path, values, [BandSpec("x")] * shape[2], dtype, block=block, strip=50)
    assert cog_validate(file, strict=True, quiet=True) == (True, [], [])
    with rasterio.open(file) as dataset:
        np.testing.assert_array_equal(np.moveaxis(dataset.read(), 0, -1), values)
        assert dataset.tags(ns="IMAGE_STRUCTURE")["LAYOUT"] == "COG"
        assert dataset.transform == rasterio.Affine(50, 0, 300_000, 0, -40, 3_100_000)


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:2227", "+proj=laea +lat_0=28 +lon_0=-16 +ellps=GRS80"])
def test_the_file_says_what_it_holds(tmp_path, crs):
    band = BandSpec("power_density", 2, unit="W/m² <a>", scale=0.5, offset=10)
    file, _ = write(tmp_path, np.array([[12.0, np.nan]]), [band], "uint16", CRS(crs).to_wkt(), height_m=80)
    with rasterio.open(file) as dataset:
        assert CRS(dataset.crs).equals(CRS(crs), ignore_axis_order=True)
        assert (dataset.descriptions, dataset.units) == (("power_density_80m_s02",), ("W/m² <a>",))
        assert (dataset.scales, dataset.offsets, dataset.nodata) == ((0.5,), (10,), 65535)
        assert dataset.read(1).tolist() == [[4, 65535]]


@pytest.mark.parametrize("dtype", ["float32", "uint16"])
def test_nodata_never_leaks_into_an_overview(tmp_path, dtype):
    values = np.where(np.random.default_rng(0).random((301, 1031)) < 0.5, 7.0, np.nan)
    values[:, 600:] = np.nan
    file, _ = write(tmp_path, values, [BandSpec("wind_speed")], dtype)
    for level in range(3):
        cells = overview(file, level)[0]
        np.testing.assert_allclose(cells.compressed(), 7, rtol=1e-6)
        assert (~cells.mask).any(axis=0).mean() == pytest.approx(600 / 1031, abs=0.01)


def test_350_and_10_degrees_average_to_north(tmp_path):
    file, _ = write(
        tmp_path, np.tile([[350.0, 10.0], [10.0, 350.0]], (2, 300)), [BandSpec("direction")], "float32"
    )
    assert (overview(file, 0) == 0).all() and (overview(file, 1) == 0).all()


def test_overviews_of_several_bands_hold_real_cells(tmp_path):
    first = np.random.default_rng(0).integers(0, 2, (9, 600)).astype(np.uint16) * 100
    file, _ = write(tmp_path, np.stack([first, first + 1], axis=-1), [BandSpec("a"), BandSpec("b")], "uint16")
    assert set(zip(*overview(file).reshape(2, -1).tolist(), strict=True)) == {(0, 1), (100, 101)}


def test_the_tile_index_leads_to_the_tiles(tmp_path):
    file, entry = write(tmp_path, np.full((40, 40), 9, np.uint8), [BandSpec("x")], "uint8", block=32)
    content = file.read_bytes()
    offsets, sizes = (np.frombuffer(content, "<u4", 4, position) for position in entry["tile_index"])
    last = np.frombuffer(zlib.decompress(content[offsets[3] : offsets[3] + sizes[3]]), np.uint8).reshape(
        32, 32
    )
    assert last.cumsum(axis=1, dtype=np.uint8)[7, 7:9].tolist() == [9, 255]


def test_a_failed_write_leaves_no_file(tmp_path):
    grid = GridGeometry(0, 0, 1, 1, 2, 2)
    with (
        pytest.raises(ValueError, match="2 rows"),
        CogWriter(tmp_path, "a", grid, UTM, [BandSpec("x")], "uint8") as out,
    ):
        out.write(np.zeros((1, 2)))
    assert not list(tmp_path.iterdir())


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.integers(1, 23), st.integers(2, 23), st.integers(1, 9))
def test_an_overview_is_the_mean_by_area_however_the_rows_arrive(height, width, strip):
    values = np.random.default_rng(height * width).random((height, width, 1), np.float32)
    shapes = level_shapes(height, width, 1)
    means = AverageOverviews(shapes, -9999, None)
    pushed = [means.push(values[start : start + strip]) for start in range(0, height, strip)]
    levels = [np.concatenate(parts)[..., 0] for parts in zip(*pushed, strict=True)]
    assert [level.shape for level in levels] == shapes[1:]
    rows, columns = shapes[1]
    fine = values[..., 0].repeat(rows, axis=0).repeat(columns, axis=1)  # both grids divide this one evenly
    np.testing.assert_allclose(
        levels[0], fine.reshape(rows, height, columns, width).mean(axis=(1, 3)), rtol=1e-4
    )
    assert levels[-1][0, 0] == pytest.approx(values.mean(), rel=1e-4)
