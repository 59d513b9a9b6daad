"""`windatlas init`: its atlas.yml must build, and say what the names and headers do not."""

import numpy as np
import pyogrio.raw
import pytest
import rasterio
import shapely
from pyproj import CRS
from typer.testing import CliRunner

from atlas_build.cli.main import app
from atlas_build.config.atlas import load_config
from atlas_build.geo.grid import GridGeometry
from atlas_build.layers.plan import plan_region, projection_of
from atlas_build.pipeline import build
from atlas_build.readers.names import guess, guess_field
from atlas_build.readers.source import GridField
from atlas_build.scaffold.draft import draft
from calc.errors import InputError
from tests.support.grid_atlas import SOUTH, WEST, layer, write_grids
from tests.support.small_atlas import write_asc, write_sources


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("v40.asc", ("wind_speed", 40, None)),
        ("k80.asc", ("weibull_k", 80, None)),
        ("custom_wind-speed_100m.tif", ("wind_speed", 100, None)),
        ("ESP_combined-Weibull-A_50m.tif", ("weibull_a", 50, None)),
        ("Resource grid 1   Sector 12   Height 64m   Sector frequency.grd", ("frequency", 64, 12)),
        ("Area 1   Sector All   Height 30m   Mean speed.grd", ("wind_speed", 30, None)),
        ("Area 1   Sector 2   Height 30m   Orographic speed-up.grd", (None, 30, 2)),
        ("80m/Dirección_2016.asc", ("direction", 80, None)),
        ("velocidad/tf_s03_h60.asc", ("wind_speed", 60, 3)),
        ("densidad_potencia_102.5m.asc", ("power_density", 102.5, None)),
        ("z0.asc", ("roughness", None, None)),
        ("MDT_25m.tif", ("elevation", None, None)),
        ("ESP_air-density_100m.tif", ("air_density", 100, None)),
        ("densidad del aire 80.asc", ("air_density", 80, None)),
        ("ESP_elevation_w_bathymetry.tif", ("elevation", None, None)),
        ("gwa3_250_wind-speed_100m.tif", ("wind_speed", 100, None)),
        ("wind_speed_max_100m.asc", (None, 100, None)),
        ("velocidad/racha_80.asc", (None, 80, None)),
        ("ws_std_80.asc", (None, 80, None)),
        ("velocidad_enero_80m.asc", (None, 80, None)),
        ("speed_80m_200m.asc", ("wind_speed", None, None)),
    ],
)
def test_what_a_name_says(path, expected):
    found = guess(path)
    assert (found.variable, found.height_m, found.sector) == expected


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        (GridField("V80"), ("wind_speed", 80)),
        (GridField("Vel_60 (m/s)"), ("wind_speed", 60)),
        (GridField("P100 (W/m2)"), ("power_density", 100)),
        (GridField("weib_A_combined", height_m=50), ("weibull_a", 50)),
        (GridField("si", "Mean wind speed at 10 m"), ("wind_speed", 10)),
        (GridField("wind_speed_std", "wind_speed", height_m=50), (None, 50)),
        (GridField("T", unit="K"), (None, None)),
        (GridField("Temp_C"), (None, None)),
        (GridField("mask", "Share of a cell that is land"), (None, None)),
    ],
)
def test_what_a_title_says(field, expected):
    found = guess_field(field)
    assert (found.variable, found.height_m) == expected


def test_wrgs_are_sorted_into_regions_and_only_the_crs_is_left_to_fill_in(tmp_path):
    atlas_file = write_sources(tmp_path, heights_m=(60, 80))
    atlas_file.unlink()
    result = CliRunner().invoke(app, ["init", str(tmp_path)])
    assert result.exit_code == 0 and "fill in `crs`" in result.stderr
    with pytest.raises(InputError, match="crs"):
        load_config(atlas_file)
    atlas_file.write_text(atlas_file.read_text().replace("\ncrs:", "\ncrs: EPSG:32628"))
    regions = load_config(atlas_file).regions
    assert {key: region.wrg for key, region in regions.items()} == {
        "east": ("east_*.wrg",),
        "west": ("west_*.wrg",),
    }
    assert [grid.variable for grid in regions["west"].grids] == ["roughness"]

    edited = atlas_file.read_text()
    assert CliRunner().invoke(app, ["init", str(tmp_path)]).exit_code != 0
    assert atlas_file.read_text() == edited


def test_grids_with_a_prj_build_at_once_and_the_rest_is_reported(tmp_path):
    write_grids(tmp_path, v40=6, v80=7, k40=2, k80=2, mystery=1, speed=5)
    (tmp_path / "v40.prj").write_text(CRS("EPSG:32628").to_wkt("WKT1_ESRI"))
    (tmp_path / "broken.asc").write_text("ncols 4\n")
    (tmp_path / "notes.txt").write_text("Not a grid")
    result = draft(tmp_path, tmp_path)
    names = [reason.partition(":")[0] for reason in result.unused]
    assert names == ["broken.asc", "mystery.asc", "notes.txt", "speed.asc"]
    assert "`rose`" in result.todos[-1]
    (tmp_path / "atlas.yml").write_text(result.text, encoding="utf-8")
    catalog = build(tmp_path / "atlas.yml", tmp_path / "out", site=False).catalog
    assert (catalog["crs"]["id"], catalog["heights_m"]) == ("EPSG:32628", [40, 80])


def built_from(folder):
    result = draft(folder, folder)
    (folder / "atlas.yml").write_text(result.text, encoding="utf-8")
    return (
        result,
        load_config(folder / "atlas.yml"),
        build(folder / "atlas.yml", folder / "out", jobs=1, site=False),
    )


def test_a_global_wind_atlas_download_with_planning_layers(tmp_path):
    """Synthetic files under the names that the download has."""
    values = {"wind-speed_100m": 7.09, "combined-Weibull-A_100m": 8, "combined-Weibull-k_100m": 2}
    values |= {"air-density_100m": 1.2, "power-density_100m": 410, "elevation_w_bathymetry": -900}
    grid = GridGeometry(-17, 28.01, 0.0025, 0.0025, 4, 4)
    for name, value in (values | {"capacity-factor_IEC1": 0.3, "RIX": 0}).items():
        with rasterio.open(
            tmp_path / f"ESP_{name}.tif", "w", "GTiff", 4, 4, 1, "EPSG:4326", grid.transform, "float32"
        ) as out:
            out.write(np.full((1, 4, 4), value, np.float32))
    for name, lon in (("near", -17), ("far", 3)):
        title = f"Synthetic<coordinates>{lon},28.0,0.0</coordinates>"
        (tmp_path / f"{name}.lib").write_text(
            f"{title}\n1 1 4\n0.03\n100.0\n10.0 20 30 40\n8 8 8 8\n2 2 2 2\n"
        )
    line = shapely.LineString([(303_400, 3_099_000), (303_900, 3_099_500)])
    for name, shape in (("Carreteras", line), ("ZEPA", line.buffer(50)), ("municipios", line.buffer(99))):
        shapes = shapely.to_wkb([shape])
        pyogrio.raw.write(
            tmp_path / f"{name}.shp", shapes, [], [], geometry_type=shape.geom_type, crs="EPSG:4083"
        )
    (tmp_path / "report.pdf").write_bytes(b"%PDF-1.7")
    result, config, built = built_from(tmp_path)
    (region,) = config.regions.values()
    assert (config.format_version, config.crs, config.directions_from) == (2, "EPSG:32628", "true_north")
    assert (len(region.grids), region.rose) == (6, "near.lib")
    assert [(one.id, one.role) for one in config.exclusions] == [("roads", "roads"), ("natura", None)]
    assert [one.id for one in config.overlays] == ["municipios"]
    unused = [reason.partition(":")[0] for reason in result.unused]
    assert unused == ["ESP_RIX.tif", "ESP_capacity-factor_IEC1.tif", "far.lib", "report.pdf"]
    assert np.nanmax(layer(built, "air_density_100m")) == pytest.approx(1.2)
    assert not [warning for warning in built.warnings if " at 100 m: " in warning]


def test_values_settle_a_density_tiles_make_one_region_and_components_are_no_speed(tmp_path):
    write_grids(tmp_path, speed80_west=7, density80=1.2, u80=3, v80=2)
    write_asc(tmp_path / "speed80_east.asc", np.full((3, 4), 8), WEST + 400, SOUTH)
    (tmp_path / "speed80_east.prj").write_text(CRS("EPSG:32628").to_wkt("WKT1_ESRI"))
    (tmp_path / "speed80_west.prj").write_text(CRS("EPSG:32628").to_wkt("WKT1_ESRI"))
    result, config, built = built_from(tmp_path)
    assert len(config.regions) == 1 and layer(built, "wind_speed_80m")[0].tolist() == [7] * 4 + [8] * 4
    assert "air_density" in built.catalog["variables"]
    assert ["components" in reason for reason in result.unused] == [True, True]


def test_aachen(real_data, tmp_path):
    (tmp_path / "atlas.yml").write_text(draft(real_data / "aachen", tmp_path).text, encoding="utf-8")
    config = load_config(tmp_path / "atlas.yml")
    assert [one.id for one in config.exclusions] == ["protected", "natura", "roads", "settlements"]
    assert (config.crs, len(plan_region(config, "aachen", projection_of(config)).jobs)) == ("EPSG:25832", 4)


def test_a_folder_without_grids(tmp_path):
    with pytest.raises(InputError, match="holds no WRG"):
        draft(tmp_path, tmp_path)
    write_grids(tmp_path, elevation=300)
    with pytest.raises(InputError, match="To model the wind"):
        draft(tmp_path, tmp_path)


@pytest.mark.parametrize(
    ("folder", "crs", "heights", "sectors"),
    [
        ("canary-2007", "", 3, 0),
        ("grd/middelgrunden", "EPSG:32632", 1, 12),
        ("wrg/parque-ficticio", "EPSG:32719", 2, 12),
        ("geotiff/altamont", "", 5, 0),
    ],
)
def test_real_folders(real_data, tmp_path, folder, crs, heights, sectors):
    """The expected heights and sectors are those that the data's notes give."""
    text = draft(real_data / folder, tmp_path).text
    (tmp_path / "atlas.yml").write_text(text.replace("\ncrs:\n", f"\ncrs: {crs}\n"), encoding="utf-8")
    config = load_config(tmp_path / "atlas.yml")
    (plan,) = (plan_region(config, key, projection_of(config)) for key in config.regions)
    assert (len(plan.jobs), plan.sectors) == (heights, sectors)
