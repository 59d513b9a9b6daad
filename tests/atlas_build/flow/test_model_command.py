"""`windatlas model` on synthetic inputs. Expected values are the inputs, or follow from them by hand."""

import numpy as np
import pyogrio.raw
import pytest
import shapely
import yaml

from atlas_build.flow import layout
from atlas_build.flow.run import run_model
from atlas_build.pipeline import build
from calc.errors import InputError
from tests.support.flow import (
    CRS,
    ROSE_PCT,
    X,
    Y,
    bands,
    hill,
    wrg_cells,
    write_lib,
    write_map,
    write_model,
    write_tab,
)
from tiles.built_atlas import BuiltAtlas
from tiles.layers import value_at


def flat(east, north):
    return -20


def modelled(folder, terrain=hill, **keys):
    return run_model(write_model(folder, terrain, **keys), folder / "out")


def test_on_flat_uniform_ground_the_table_is_the_answer(tmp_path):
    assert modelled(tmp_path, flat, heights_m=[10, 100]).warnings == []
    for height, a in ((10, 5.6), (100, 8)):
        cells = wrg_cells(tmp_path / f"out/wind_{height}m.wrg")
        assert len(cells) == 21 * 21
        elevation_m, whole_a, sectors = cells[X + 1000, Y - 1000]
        assert (elevation_m, whole_a) == (-20, a)
        assert sectors.tolist() == [[10 * share, round(10 * a), 200] for share in ROSE_PCT]


def test_a_mast_on_a_slope_predicts_its_own_speeds_and_rose(tmp_path):
    cover = write_map(tmp_path / "z0.tif", lambda east, north: np.where(east + north < -900, 0.8, 0.02))
    mast = {"file": write_tab(tmp_path / "m.tab"), "X": X + 300, "Y": Y - 200}
    modelled(tmp_path, climate=mast, roughness=cover, heights_m=[60])
    cells = wrg_cells(tmp_path / "out/wind_60m.wrg")
    _, a, sectors = cells[X + 300, Y - 200]
    assert a == pytest.approx(8, abs=0.02) and set(sectors[:, 1]) == {80}
    assert sectors[:, 0].tolist() == (10 * ROSE_PCT).tolist()
    assert cells[X, Y][1] > a > cells[X + 1000, Y][1]


def test_climates_blend_by_inverse_squared_distance(tmp_path):
    libs = [
        {"file": write_lib(tmp_path / f"{a}.lib", a), "X": X + east, "Y": Y}
        for a, east in ((6, -1000), (9, 1000))
    ]
    modelled(tmp_path, flat, climate=libs)
    cells = wrg_cells(tmp_path / "out/wind_100m.wrg")
    assert [cells[X + east, Y][1] for east in (-1000, 0, 500, 1000)] == [6, 7.5, 8.7, 9]


@pytest.mark.parametrize(
    ("keys", "value", "length_m"),
    [
        ({"classes": "corine"}, 312, 1.2),
        ({"classes": "corine"}, 24, 1.2),
        ({"classes": "corine", "lengths_m": {312: 0.7}}, 24, 0.7),
        ({"classes": "corine"}, 44, 0.0002),
        ({"classes": "worldcover"}, 40, 0.1),
        ({"lengths_m": {7: 0.25}}, 7, 0.25),
    ],
)
def test_land_cover_classes(tmp_path, keys, value, length_m):
    cover = write_map(tmp_path / "cover.tif", lambda *_: value, cell=200)
    modelled(tmp_path, flat, roughness={"path": cover, **keys})
    assert bands(tmp_path / "out/roughness.tif") == pytest.approx(length_m, rel=1e-3)


@pytest.mark.parametrize("at_sea", [np.nan, -40])
def test_the_sea_is_level_water(tmp_path, at_sea):
    """An islet far out in the Atlantic, whose terrain file ends close to it."""
    islet = write_map(
        tmp_path / "islet.tif",
        lambda e, n: np.where(np.hypot(e, n) < 400, 2, at_sea),
        reach=600,
        crs="EPSG:32625",
    )
    keys = {
        "crs": "EPSG:32625",
        "elevation": islet,
        "climate": write_lib(tmp_path / "sea.lib", 8, (-33, 39.75)),
    }
    assert modelled(tmp_path, **keys).warnings == []
    assert wrg_cells(tmp_path / "out/wind_100m.wrg")[X + 1000, Y + 1000][:2] == pytest.approx(
        (0, 9.6), abs=0.05
    )
    on_land, near = (modelled(tmp_path, offshore_m=reach, **keys).cells for reach in (0, 300))
    assert (on_land, near) == pytest.approx((np.pi * 4**2, np.pi * 7**2), rel=0.25)


def test_tiles_on_workers_join_into_the_same_files(tmp_path, monkeypatch):
    model = write_model(tmp_path, roughness=write_map(tmp_path / "z0.tif", lambda e, n: 0.02 + 0.5 * (e > n)))
    run_model(model, tmp_path / "whole")
    monkeypatch.setattr(layout, "tile_side", lambda *_: 16)
    run_model(model, tmp_path / "tiled", jobs=2)
    whole, tiled = (wrg_cells(tmp_path / name / "wind_100m.wrg") for name in ("whole", "tiled"))
    assert list(whole) == list(tiled)
    assert [cell[1] for cell in tiled.values()] == pytest.approx(
        [cell[1] for cell in whole.values()], rel=0.005
    )
    for name in ("speed_up_100m", "roughness_factor_100m", "rix"):
        assert bands(tmp_path / f"tiled/{name}.tif") == pytest.approx(
            bands(tmp_path / f"whole/{name}.tif"), abs=0.003
        )


def test_a_dask_cluster_gives_the_same_wind(tmp_path):
    distributed = pytest.importorskip("distributed")
    model, local = write_model(tmp_path), {"processes": False, "protocol": "tcp://", "host": "127.0.0.1"}
    with distributed.LocalCluster(n_workers=1, dashboard_address="127.0.0.1:0", **local) as cluster:
        run_model(model, tmp_path / "there", scheduler=cluster.scheduler_address)
    run_model(model, tmp_path / "here")
    assert (tmp_path / "there/wind_100m.wrg").read_bytes() == (tmp_path / "here/wind_100m.wrg").read_bytes()


def test_doubtful_inputs_are_named(tmp_path):
    def warnings(terrain=flat, **keys):
        return " ".join(modelled(tmp_path, terrain, **keys).warnings)

    assert "cells of 200 m hide slopes" in warnings(elevation=write_map(tmp_path / "c.tif", flat, cell=200))
    assert "ends too near the area: 1." in warnings(elevation=write_map(tmp_path / "s.tif", flat, reach=2200))
    assert "ends inside the area" in warnings(lambda east, _: np.where(east > 500, np.nan, 9))
    assert "1 hole in or near the area, of 4.0 ha" in warnings(
        lambda east, north: np.where(np.hypot(east, north) < 100, np.nan, 9)
    )
    assert (X, Y) not in wrg_cells(tmp_path / "out/wind_100m.wrg")
    assert "drops sheer to exactly 0 m" in warnings(lambda east, _: np.where(east > 3000, 0, 600))
    assert "200 m is extrapolated" in warnings(heights_m=[200])
    assert "from far away: 110 km" in warnings(climate=write_lib(tmp_path / "far.lib", 8, (-3, 40.75)))
    assert yaml.safe_load((tmp_path / "out/atlas.yml").read_text())["modelled"] == {"trial": True}


@pytest.mark.parametrize(
    ("keys", "text"),
    [
        ({"crs": "EPSG:4326"}, "needs a CRS in metres"),
        ({"crs": "EPSG:3857"}, "stretches distances by 2"),
        ({"bounds": [-3.1, 39.7, -2.9, 39.8]}, "not in degrees"),
        ({"bounds": [X + 50_000, Y, X + 51_000, Y + 1000]}, "No file lies within `bounds`"),
        ({"elevation": "den.tif"}, "nearest name there is “dem.tif”"),
        ({"roughness": "dem.tif"}, "no roughness length"),
        ({"roughness": 30}, "roughness: .*3"),
        ({"roughness": {"path": "dem.tif", "classes": "corine"}}, "corine does not list"),
        ({"climate": "m.tab"}, "needs its exact place"),
        ({"climate": {"file": "m.tab", "X": Y, "Y": X}}, "seem to be swapped"),
        ({"climate": {"file": "m.tab", "X": X + 12_000, "Y": Y}}, "no terrain at the mast"),
        ({"climate": ["place.lib", "nowhere.lib"]}, "does not say where it is from"),
    ],
)
def test_bad_input_names_its_line_and_leaves_nothing(tmp_path, keys, text):
    write_tab(tmp_path / "m.tab")
    write_lib(tmp_path / "nowhere.lib", lon_lat=None)
    with pytest.raises(InputError, match=rf"model.yml, line \d+, .*{text}"):
        modelled(tmp_path, **keys)
    assert not (tmp_path / "out").exists()


def test_a_second_run_drops_old_heights_and_keeps_the_maintainers_work(tmp_path):
    modelled(tmp_path, flat, heights_m=[50])
    atlas = tmp_path / "out/atlas.yml"
    atlas.write_text(edited := atlas.read_text() + "currency: USD\n")
    assert modelled(tmp_path, flat).warnings == []
    assert [file.name for file in atlas.parent.glob("*.wrg")] == ["wind_100m.wrg"]
    assert "atlas.new.yml" in modelled(tmp_path, flat, title="Other").warnings[0]
    assert atlas.read_text() == edited
    with pytest.raises(InputError, match="holds other files"):
        run_model(tmp_path / "model.yml", tmp_path)


def test_two_masts_predict_each_other_and_the_atlas_says_what_it_is(tmp_path, windatlas):
    """Both stand on the plain, so each predicts its own speed for the other: 8/10 and 10/8."""
    masts = [
        {"file": write_tab(tmp_path / f"m{a}.tab", a), "X": X + east, "Y": Y}
        for a, east in ((8, -4000), (10, 4000))
    ]
    bounds = [X - 1050, Y - 1050, X + 4450, Y + 1050]
    model = write_model(tmp_path, lambda e, n: hill(e, n, 400), climate=masts, bounds=bounds, title="Hill")
    done = windatlas("model", model, "--out", tmp_path / "out")
    assert "m10.tab" in done.out and "too steep" in done.err
    rows = [line.split(",") for line in (tmp_path / "out/cross_prediction.csv").read_text().splitlines()[1:]]
    assert [float(row[4]) for row in rows] == pytest.approx([25, -20], abs=0.5)

    atlas = build(tmp_path / "out/atlas.yml", tmp_path / "atlas", jobs=1)
    assert atlas.warnings == [] and "rix" in [layer["id"] for layer in atlas.catalog["layers"]]
    pages = {page: page.read_text() for page in atlas.folder.rglob("index.html")}
    assert all("linear screening model" in text or "modelo lineal de pre" in text for text in pages.values())
    assert "m10.tab" in pages[atlas.folder / "methods/flow/index.html"]

    def farm_at(east):
        turbine = {"X": X + east, "Y": Y, "model_id": "vestas_v112_3450", "rotor_height": 100}
        (tmp_path / "study.yml").write_text(yaml.safe_dump({"format_version": 2, "turbines": [turbine]}))
        return windatlas(
            "calc", "uncertainty", tmp_path / "study.yml", "--atlas", atlas.folder, "--json"
        ).json

    summit, plain = farm_at(0), farm_at(4400)
    assert "is rugged" in str(summit["warnings"]) and "is rugged" not in str(plain["warnings"])
    rix_pct = bands(tmp_path / "out/rix.tif")[0, 10, 10]
    assert summit["speed_pct"]["rugged_terrain"] == pytest.approx(rix_pct / 2, abs=0.01)
    assert "rugged_terrain" not in plain["speed_pct"]
    assert plain["speed_pct"]["flow_model"] == pytest.approx(np.sqrt((25**2 + 20**2) / 2), abs=0.3)


def test_init_writes_a_model_file_that_runs(tmp_path, windatlas):
    write_map(tmp_path / "dem.tif", hill)
    write_map(tmp_path / "ESA_WorldCover.tif", lambda *_: 40)
    write_lib(tmp_path / "place.lib")
    road = shapely.to_wkb([shapely.LineString([(X - 900, Y), (X + 900, Y)])])
    pyogrio.raw.write(tmp_path / "roads.shp", road, [], [], geometry_type="LineString", crs=CRS)
    assert "Then: windatlas model" in windatlas("init", tmp_path).out
    keys = yaml.safe_load((tmp_path / "model.yml").read_text())
    assert keys["roughness"] == {"path": "ESA_WorldCover.tif", "classes": "worldcover"}
    assert keys["bounds"] == [X - 4000, Y - 4000, X + 4000, Y + 4000]
    assert run_model(tmp_path, tmp_path / ".out").cells == 80 * 80
    with BuiltAtlas(
        build(tmp_path / ".out/atlas.yml", tmp_path / ".public", jobs=1, site=False).folder
    ) as built:
        catalog, beyond_m = built.catalog, value_at(built, built.layers["elevation"], X + 5050, Y + 50)
    assert beyond_m == pytest.approx(hill(5050, 50), abs=0.1)
    assert [(one["id"], one["buffer_m"]) for one in catalog["exclusions"]] == [
        ("settlements", 500),
        ("roads", 100),
    ]
    assert "exists already" in windatlas("init", tmp_path).err
