"""Grids in other CRSs and in tiles. Expected values come from PROJ, point by point, or from the inputs."""

import numpy as np
import pytest
import rasterio
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from pyproj import CRS, Proj, Transformer

from atlas_build.geo import warp
from atlas_build.geo.grid import GridGeometry
from atlas_build.geo.projection import Projection
from atlas_build.layers.sectors import turned
from atlas_build.readers import placement
from atlas_build.readers.grid_file import describe
from atlas_build.readers.raster import open_raster
from atlas_build.readers.source import GridSource
from calc.errors import InputError
from calc.physics import weibull
from tests.support.grid_atlas import SOUTH, WEST, build_region, grids, layer, write_grids
from tests.support.small_atlas import wrg_row, write_asc
from tiles.built_atlas import BuiltAtlas

UTM = Projection.parse("EPSG:32628")
SPEED = grids(wind_speed="v{height}.*")
NORDIC = GridGeometry(20, 65.2, 0.02, 0.02, 20, 10)  # 5° east of the middle of UTM zone 33


def write_tif(file, values, grid, crs):
    values = np.broadcast_to(np.float32(values), (1, grid.height, grid.width))
    with rasterio.open(file, "w", "GTiff", grid.width, grid.height, 1, crs, grid.transform, "float32") as out:
        out.write(values)
    return file


def read_onto(files, variable, grid, projection):
    tiles = [placement.located(GridSource(file, variable), describe(file), projection) for file in files]
    source = placement.on_grid(tiles, grid, projection)
    with open_raster(source, None) as raster:
        return raster.read(range(grid.height)), placement.what_was_done(source)


def wind_at(result, x, y):
    with BuiltAtlas(result.folder) as built:
        return built.atlas.wind(x, y, 80)


@pytest.mark.parametrize("window_cells", [30, 10**6])
def test_each_cell_is_the_nearest_of_the_source(tmp_path, monkeypatch, window_cells):
    monkeypatch.setattr(warp, "_MAX_WINDOW_CELLS", window_cells)
    source = GridGeometry(-16.02, 28.05, 0.001, 0.001, 50, 40)
    values = np.random.default_rng(1).uniform(4, 9, (40, 50)).astype(np.float32)
    target = GridGeometry(WEST - 1000, SOUTH + 3500, 90, 90, 70, 70)
    found, done = read_onto(
        [write_tif(tmp_path / "v.tif", values, source, "EPSG:4326")], "wind_speed", target, UTM
    )
    places = Transformer.from_crs(32628, 4326, always_xy=True).transform(
        *np.meshgrid(target.xs(), target.ys())
    )
    column, row, inside = source.cells(*places)
    expected = np.where(inside, values[row, column], np.nan)
    assert 0.2 < inside.mean() < 0.9 and "reprojected from EPSG:4326" in done
    assert np.isclose(found, expected, equal_nan=True).mean() > 0.998  # all but centres on a cell's edge


def test_a_slope_stays_a_plane_across_the_seam_of_two_tiles(tmp_path):
    def plane(grid):
        return (grid.xs() - WEST) / 10 + (grid.ys()[:, None] - SOUTH) / 20

    tiles = [GridGeometry(WEST + 500 * n, SOUTH + 500, 100, 100, 5, 5) for n in range(2)]
    files = [
        write_tif(tmp_path / f"{n}.tif", plane(tile), tile, "EPSG:32628") for n, tile in enumerate(tiles)
    ]
    target = GridGeometry(WEST + 60, SOUTH + 440, 30, 30, 29, 12)
    np.testing.assert_allclose(read_onto(files, "elevation", target, UTM)[0], plane(target), atol=1e-4)


def test_tiles_are_joined_and_finer_terrain_counts(tmp_path):
    write_asc(tmp_path / "v80_w.asc", [[6, 6]], WEST, SOUTH)
    write_asc(tmp_path / "v80_e.asc", [[8]], WEST + 300, SOUTH)
    write_tif(tmp_path / "dem_a.tif", 10, GridGeometry(WEST, SOUTH + 200, 200, 200, 2, 1), "EPSG:32628")
    write_asc(tmp_path / "dem_b.asc", [[50]], WEST, SOUTH)
    write_asc(tmp_path / "dem_far.asc", [[99]], WEST + 90_000, SOUTH)
    result = build_region(tmp_path, grids(wind_speed="v{height}_*.asc", elevation="dem_*"))
    np.testing.assert_array_equal(layer(result, "wind_speed_80m"), [[6, 6, np.nan, 8]])
    np.testing.assert_array_equal(layer(result, "elevation"), [[10] * 4, [50, 10, 10, 10]])
    assert "joined from 2 tiles" in result.notes[0] and "1 more left out" in result.notes[0]


@pytest.mark.parametrize("north", ["grid_north", "true_north"])
def test_directions_turn_with_the_grid(tmp_path, north):
    write_tif(tmp_path / "v80.tif", 7, NORDIC, "EPSG:4326")
    write_tif(tmp_path / "d80.tif", 2, NORDIC, "EPSG:4326")
    for sector, share in enumerate((1, 0, 0, 0), 1):
        write_tif(tmp_path / f"f{sector}_80.tif", share, NORDIC, "EPSG:4326")
    files = grids(wind_speed="v{height}.tif", direction="d{height}.tif", frequency="f{sector}_{height}.tif")
    result = build_region(tmp_path, files, top=f"crs: EPSG:32633\ndirections_from: {north}")
    utm = Proj("EPSG:32633")
    turn = utm.get_factors(20.2, 65.1).meridian_convergence * (north == "grid_north")
    assert np.nanmedian(layer(result, "direction_80m")) == pytest.approx((2 - turn) % 360, abs=0.02)
    frequency = wind_at(result, *utm(20.2, 65.1)).frequency[0]
    assert frequency == pytest.approx([1 - turn / 90, 0, 0, turn / 90], abs=1e-3)


def test_a_wrg_in_another_zone(tmp_path):
    rows = [
        wrg_row(WEST + x, SOUTH + y, 30, 80, 8, 2, [1, 0, 0, 0], [8] * 4, [2] * 4)
        for x in (0, 100)
        for y in (0, 100)
    ]
    (tmp_path / "a.wrg").write_text("\n".join([f"2 2 {WEST} {SOUTH} 100", *rows]))
    (tmp_path / "a.prj").write_text(CRS("EPSG:32628").to_wkt("WKT1_ESRI"))
    result = build_region(tmp_path, "wrg: a.wrg", top="crs: EPSG:32627")
    place = Transformer.from_crs(32628, 32627, always_xy=True).transform(WEST + 50, SOUTH + 50)
    degrees = Proj("EPSG:32627")(*place, inverse=True)
    own, other = (Proj(f"EPSG:{code}").get_factors(*degrees).meridian_convergence for code in (32628, 32627))
    wind = wind_at(result, *place)
    assert wind.weibull_a_m_s == pytest.approx(8, abs=1e-3)
    assert wind.frequency[0, 3] == pytest.approx((other - own) / 90, abs=1e-3)
    assert np.nanmax(layer(result, "elevation")) == pytest.approx(30)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(arrays(np.float32, (3, 1, 1, 8), elements=st.floats(1.5, 4, width=32)), st.floats(-400, 400))
def test_turning_keeps_mean_speed_and_power_density(values, turn_deg):
    def moments(sectors):
        f, a, k = sectors.values()
        return f.sum(), (f * weibull.mean_speed(a, k)).sum(), (f * weibull.mean_cube(a, k)).sum()

    given = dict(zip(("frequency", "weibull_a", "weibull_k"), values, strict=True))
    assert moments(turned(given, np.full((1, 1), turn_deg))) == pytest.approx(moments(given), rel=1e-3)


@pytest.mark.parametrize(
    ("crs", "place"), [("EPSG:4326", (-16.4, 28.2)), ("EPSG:32628", (362_600, 3_120_100))]
)
@pytest.mark.parametrize(
    "grid", [GridGeometry(343, 29, 0.5, 0.5, 4, 4), GridGeometry(-0.25, 90, 0.5, 0.5, 720, 360)]
)
def test_longitudes_to_360(tmp_path, crs, place, grid):
    write_tif(tmp_path / "v80.tif", np.where(np.abs(grid.xs() - 343.6) < 0.5, 9, 5), grid, "EPSG:4326")
    box = "[-17, 27, -15, 29]" if crs == "EPSG:4326" else "[3e5, 3.1e6, 4e5, 3.2e6]"
    bounds = [f"bounds: {box}"] * (grid.width > 4)
    assert wind_at(build_region(tmp_path, SPEED, *bounds, top=f"crs: {crs}"), *place).speed_m_s == 9


def test_a_whole_world_is_cut_to_the_wind_or_needs_bounds(tmp_path):
    world = GridGeometry(-180, 90, 1, 1, 360, 180)
    write_tif(tmp_path / "v80.tif", 7, world, "EPSG:4326")
    with pytest.raises(InputError, match="much of the world"):
        build_region(tmp_path, SPEED)
    write_tif(tmp_path / "v80.tif", 7, GridGeometry(-17, 29, 0.5, 0.5, 2, 2), "EPSG:4326")
    write_tif(tmp_path / "dem.tif", 100, world, "EPSG:4326")
    result = build_region(
        tmp_path, grids(wind_speed="v{height}.tif", elevation="dem.tif"), top="crs: EPSG:4326"
    )
    assert layer(result, "elevation").shape == (3, 3)


def test_coordinates_in_km(tmp_path):
    write_tif(tmp_path / "v80.tif", 7, GridGeometry(400, 3110, 5, 5, 2, 2), None)
    assert "in km" in build_region(tmp_path, SPEED).warnings[0]
    with pytest.raises(InputError, match="`xy_unit: km`"):
        build_region(tmp_path, SPEED, top="crs: EPSG:32628\nformat_version: 2")
    result = build_region(tmp_path, SPEED.replace("}]", ", xy_unit: km}]"))
    assert result.catalog["bounds"] == [400_000, 3_100_000, 410_000, 3_110_000]


@pytest.mark.parametrize(
    ("grid", "doubt"),
    [
        (GridGeometry(-16, 28, 0.01, 0.01, 2, 2), "like degrees"),
        (GridGeometry(SOUTH, WEST, 50, 50, 2, 2), "swapped"),
    ],
)
def test_coordinates_are_held_against_the_crs(tmp_path, grid, doubt):
    write_tif(tmp_path / "v80.tif", 7, grid, None)
    assert doubt in build_region(tmp_path, SPEED).warnings[0]


@pytest.mark.parametrize(
    ("values", "paths", "doubt"),
    [
        ({"v80": 27}, {}, "wind_speed is typically 27"),
        ({"k80": 8}, {"weibull_k": "k{height}.asc"}, "weibull_k is typically 8"),
        ({"p80": 1.2}, {"power_density": "p{height}.asc"}, "not air density"),
        ({f"f{n}_80": 20 for n in (1, 2, 3, 4)}, {"frequency": "f{sector}_{height}.asc"}, "add up to 80"),
    ],
)
def test_values_are_held_against_physics(tmp_path, values, paths, doubt):
    write_grids(tmp_path, **{"v80": 7} | values)
    assert doubt in " ".join(build_region(tmp_path, grids(wind_speed="v{height}.asc", **paths)).warnings)


def test_air_density_has_its_own_heights_and_sets_power_density(tmp_path):
    write_grids(tmp_path, v80=7, rho80=1, rho10=1.01)
    result = build_region(tmp_path, grids(wind_speed="v{height}.asc", air_density="rho{height}.asc"))
    assert result.catalog["heights_m"] == [80] and layer(result, "air_density_10m") == pytest.approx(1.01)
    # For k = 2 the mean cube is 6/π times the cube of the mean.
    assert layer(result, "power_density_80m") == pytest.approx(0.5 * 6 / np.pi * 7**3, rel=1e-4)
