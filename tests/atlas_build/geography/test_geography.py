"""Synthetic grids at real places. Which of those are land, sea or lake is as any map shows."""

import json

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from atlas_build.geography import packaged
from atlas_build.pipeline import build
from calc.atlas.coast import coast_of
from calc.atlas.places import nearest_place
from calc.atlas.surface import is_sea, knows_sea, land_share, surface_elevation
from calc.errors import InputError
from tests.support.geography import pmtiles, write_atlas, write_features
from tiles.built_atlas import BuiltAtlas

TENO = {"west": -17.0, "south": 28.25, "cell": 0.02}
ASHORE, OFFSHORE = (-16.85, 28.33), (-16.97, 28.43)
OPEN_OCEAN = {"west": -40, "south": 30, "cell": 0.02}


@pytest.fixture
def built(tmp_path):
    def make(**options):
        return BuiltAtlas(
            build(write_atlas(tmp_path, **options), tmp_path / "out", jobs=1, site=False).folder
        )

    return make


def stored(built, key):
    return json.loads(built.atlas.read_file(built.catalog["geography"][key]))


def test_an_atlas_gets_the_coast_and_towns_of_its_area_alone(built):
    teno = built(**TENO)
    x, y = np.transpose([ASHORE, OFFSHORE])
    assert is_sea(teno.atlas, x, y).tolist() == [False, True]
    assert is_sea(teno.atlas, x, y, format_version=1).tolist() == [False, False]
    np.testing.assert_array_equal(surface_elevation(teno.atlas, x, y), [np.nan, 0])
    names = stored(teno, "places")["name"]
    assert "Santa Cruz de Tenerife" in names and "Las Palmas de Gran Canaria" not in names
    assert teno.catalog["geography"]["land_only"] == []
    assert "OpenStreetMap" in teno.catalog["geography"]["credits"][0]


def test_the_nearest_place_comes_with_a_true_bearing(built):
    # Zone 27 is 4° from its central meridian here, so grid north is 2° off.
    teno = built(west=900_000, south=3_140_000, cell=1000, crs="EPSG:32627")
    (town,) = packaged.towns_within((-16.87, 28.36, -16.84, 28.39))
    found = nearest_place(teno.atlas, *teno.project(town.lon, town.lat + 0.01))
    assert found["name"] == "Buenavista del Norte"
    assert found["distance_m"] == pytest.approx(1108, rel=0.005)  # a hundredth of a degree of latitude
    assert (found["bearing_deg"] + 180) % 360 == pytest.approx(180, abs=0.2)


def test_the_shares_of_land_in_large_cells_add_up_to_an_island(built):
    gomera = built(west=260_000, south=3_095_000, cell=4000, crs="EPSG:32628")
    x, y = np.meshgrid(262_000 + 4000 * np.arange(10), 3_097_000 + 4000 * np.arange(10))
    assert 16 * land_share(gomera.atlas, x, y, 4000, 4000).sum() == pytest.approx(370, rel=0.02)  # km²


def test_an_atlas_in_mid_ocean_has_no_land(built):
    ocean = built(**OPEN_OCEAN)
    assert stored(ocean, "map") == {"land": [], "borders": []}
    assert is_sea(ocean.atlas, -39.9, 30.1)
    assert nearest_place(ocean.atlas, -39.9, 30.1) is None


def test_geography_can_be_turned_off(built):
    bare = built(**TENO, geography=False)
    assert bare.catalog["geography"] is None and not (bare.folder / "data" / "geography").exists()
    assert not knows_sea(bare.atlas) and not is_sea(bare.atlas, *OFFSHORE)


def test_a_whole_world_is_built_without_its_coast(tmp_path):
    result = build(write_atlas(tmp_path, -180, -60, 10, (14, 36)), tmp_path / "out", jobs=1, site=False)
    assert result.catalog["geography"] is None and "`bounds" in " ".join(result.warnings)


def test_an_atlas_across_the_180th_meridian_says_that_it_has_no_coast(tmp_path):
    file = write_atlas(tmp_path, 810_000, 8_130_000, 2000, crs="EPSG:32760")
    assert "180th meridian" in " ".join(build(file, tmp_path / "out", jobs=1, site=False).warnings)


@pytest.mark.parametrize(
    ("place", "elevation_m", "sea", "surface_m"),
    [
        ((5.5, 52.5), -4, False, -4),  # the polder of Flevoland
        ((5.5, 52.5), 0, False, 0),
        ((3, 54), -30, True, 0),  # the North Sea
        ((3, 54), 0, True, 0),
        ((3, 54), 12, False, 12),  # an island that the packaged coast lacks
        ((-3, 40), -1500, True, 0),  # no land is this low
        ((6.55, 46.45), 372, True, 372),  # Lake Geneva
    ],
)
def test_elevation_and_coast_settle_the_surface_together(built, place, elevation_m, sea, surface_m):
    grids = {"elevation": np.full((10, 10), elevation_m)}
    atlas = built(west=place[0] - 0.01, south=place[1] - 0.01, cell=0.002, grids=grids).atlas
    assert (is_sea(atlas, *place), surface_elevation(atlas, *place)) == (sea, surface_m)


def test_a_lake_is_not_taken_to_be_at_sea_level(built):
    titicaca = built(west=-69.5, south=-15.9, cell=0.02).atlas
    assert is_sea(titicaca, -69.4, -15.8) and np.isnan(surface_elevation(titicaca, -69.4, -15.8))


@pytest.mark.parametrize(("cell", "at_sea"), [(0.001, np.nan), (0.02, 0)])
def test_the_terrain_draws_an_island_of_its_own_and_the_wind_ends_there(built, cell, at_sea):
    island = np.pad(np.ones((14, 14), bool), 8)
    grids = {"elevation": np.where(island, 30, at_sea), "wind_speed": np.where(island, 8, np.nan)}
    ocean = built(**OPEN_OCEAN | {"cell": cell}, grids=grids)
    x, y = np.meshgrid(-40 + cell * (np.arange(30) + 0.5), 30 + cell * (np.arange(30) + 0.5))
    assert (coast_of(ocean.atlas).is_water(x.ravel(), y.ravel()) == ~island.ravel()).all()
    assert len(stored(ocean, "map")["land"]) == 1
    assert ocean.catalog["geography"]["land_only"] == ["r"]


def test_roughness_goes_before_the_coast(built):
    roughness = np.repeat([[0.03] * 5 + [0.0002] * 5], 10, axis=0)
    atlas = built(**TENO, grids={"roughness": roughness}).atlas
    assert is_sea(atlas, *np.transpose([ASHORE, OFFSHORE])).tolist() == [True, False]


@pytest.mark.parametrize("as_line", [False, True])
def test_an_own_coast_goes_before_everything(built, tmp_path, as_line):
    island = shapely.Point(OFFSHORE).buffer(0.01)
    write_features(
        tmp_path / "land.geojson", (shapely.LineString(island.exterior) if as_line else island, {})
    )
    coast = {"path": "land.geojson", "attribution": "Survey"}
    teno = built(**TENO, coast=coast, grids={"elevation": np.full((10, 10), 5)})
    x, y = np.transpose([OFFSHORE, (-16.97, 28.41), ASHORE])
    assert is_sea(teno.atlas, x, y).tolist() == [False, True, False]
    assert teno.catalog["geography"]["credits"][0] == "Survey"


def test_an_own_coast_that_ends_at_a_border_leaves_the_neighbour_dry(built, tmp_path):
    write_features(tmp_path / "land.geojson", (shapely.box(-3.95, 40.05, -3.9, 40.15), {}))
    inland = built(west=-4, south=40, cell=0.02, coast="land.geojson")
    assert not is_sea(inland.atlas, np.linspace(-4, -3.8, 200), 40.1).any()
    assert len(stored(inland, "map")["land"]) == len(
        stored(built(west=-4, south=40, cell=0.02), "map")["land"]
    )


def test_own_places_stand_beside_the_packaged_ones_and_replace_their_twins(built, tmp_path):
    write_features(
        tmp_path / "names.geojson",
        (shapely.Point(-16.92, 28.342).buffer(0.001), {"NOMBRE_GEO": " Punta  de Teno", "Población": None}),
        (shapely.Point(-16.85, 28.37), {"NOMBRE_GEO": "BUENAVISTA DEL NORTE", "Población": "104.700"}),
        (shapely.Point(-16.9, 28.3), {"NOMBRE_GEO": None, "Población": "3"}),
    )
    teno = built(**TENO, places="names.geojson")
    places = stored(teno, "places")
    sizes = dict(zip(places["name"], places["population"], strict=True))
    assert sizes["BUENAVISTA DEL NORTE"] == 104_700
    assert "Buenavista del Norte" not in sizes and "Garachico" in sizes and "" not in sizes
    assert nearest_place(teno.atlas, -16.92, 28.34)["name"] == "Punta de Teno"


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ({"places": "absent.gpkg"}, "absent.gpkg"),
        ({"places": "broken.gpkg"}, "cannot be read"),
        ({"places": "line.geojson"}, "Say which holds the name"),
        ({"places": {"path": "line.geojson", "name": "code", "population": "pop"}}, "holds the population"),
        ({"places": "far.geojson"}, "nothing in or near the atlas"),
        ({"coast": "line.geojson"}, "does not enclose the land"),
        ({"base_maps": ["google"]}, "osm"),
        ({"base_maps": [{"title": "Streets"}]}, "Give either `url`"),
        ({"base_maps": [{"path": "absent.pmtiles"}]}, "no file absent.pmtiles"),
        ({"base_maps": [{"path": "broken.gpkg"}]}, "not a PMTiles file"),
        ({"base_maps": [{"path": "cut.pmtiles"}]}, "cut short"),
        ({"base_maps": [{"path": "brotli.pmtiles"}]}, "browsers cannot read"),
    ],
)
def test_a_faulty_layer_gets_a_clear_error(built, tmp_path, setting, message):
    write_features(tmp_path / "line.geojson", (shapely.LineString([ASHORE, OFFSHORE]), {"code": "a"}))
    write_features(tmp_path / "far.geojson", (shapely.Point(10, 50), {"name": "Far"}))
    (tmp_path / "broken.gpkg").write_bytes(b"\0" * 200)
    (tmp_path / "cut.pmtiles").write_bytes(pmtiles(b"tile", 2)[:-1])
    (tmp_path / "brotli.pmtiles").write_bytes(pmtiles(b"tile", 1, compression=3))
    with pytest.raises(InputError, match=message):
        built(**TENO, **setting)
    assert not (tmp_path / "out" / "data").exists()


def test_base_maps_are_listed_and_a_pmtiles_file_is_hosted(built, tmp_path):
    assert built(**TENO).catalog["base_maps"] == []
    (tmp_path / "streets.pmtiles").write_bytes(content := pmtiles(b"tile", 1))
    teno = built(**TENO, base_map="osm", base_maps=[{"path": "streets.pmtiles"}, "ign_orthophoto"])
    osm, hosted, photo = teno.catalog["base_maps"]
    assert teno.catalog["base_map"]["url"] == osm["url"] == "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
    assert teno.atlas.read_file(hosted["path"]) == content
    assert [each["has_names"] for each in (osm, hosted, photo)] == [True, False, False]


@settings(max_examples=15)
@given(st.floats(-180, 178), st.floats(-80, 78))
def test_the_land_of_a_box_is_the_same_however_it_is_cut_out(west, south):
    small, large = (west, south, west + 1, south + 1), (max(west - 1, -180), south - 1, west + 2, south + 2)
    cut, wider = (packaged.area_within("coast", box, packaged.Detail(box, 0)) for box in (small, large))
    assert cut.is_valid
    assert cut.area == pytest.approx((wider & shapely.box(*small)).area, abs=1e-6)


def test_a_border_is_no_coast():
    aachen = (5.9, 50.6, 6.3, 50.9)
    assert packaged.area_within("coast", aachen, packaged.Detail(aachen, 0)).equals(shapely.box(*aachen))
    borders = shapely.union_all(packaged.borders_within(aachen, packaged.Detail(aachen, 0)))
    assert borders.distance(shapely.Point(6.021, 50.754)) < 0.002  # where three countries meet, at Vaals
