import csv
import json

import numpy as np
import pytest
import rasterio
import yaml
from pyproj import Transformer

from tests.support.planning import E82, noise_data
from tests.support.small_atlas import WEST_PLACE, build_small_atlas


@pytest.fixture(scope="module")
def atlas(tmp_path_factory):
    return build_small_atlas(tmp_path_factory.mktemp("small"), "potential: {max_elevation_m: 200}")


def saved(folder, data):
    (folder / "study.yml").write_text(yaml.safe_dump(data))
    return folder / "study.yml"


def table(file):
    with file.open(encoding="utf-8-sig") as stream:
        return list(csv.DictReader(stream))


def test_noise_writes_its_map_contours_and_table(windatlas, atlas, tmp_path):
    x, y = WEST_PLACE[0] + 500, WEST_PLACE[1]
    study = saved(
        tmp_path, noise_data([WEST_PLACE], receivers=[{"name": "Farm", "X": x, "Y": y, "limit_dba": 40}])
    )
    result = windatlas("calc", "noise", study, "--atlas", atlas, "--json", "--out", tmp_path / "out").json
    level = result["receivers"][0]["level_dba"]
    for name, expected in (("noise", level), ("excess", level - 40)):
        with rasterio.open(tmp_path / "out" / f"{name}.tif") as file:
            assert file.crs.to_epsg() == 32628
            assert next(file.sample([(x, y)]))[0] == pytest.approx(expected, abs=0.1)
    assert float(table(tmp_path / "out" / "receivers.csv")[0]["level_dba"]) == pytest.approx(level, abs=0.005)
    loudest = json.loads((tmp_path / "out" / "contours.geojson").read_text())["features"][-1]
    foot = Transformer.from_crs(32628, 4326, always_xy=True).transform(*WEST_PLACE)
    assert np.mean(loudest["geometry"]["coordinates"][0], axis=0) == pytest.approx(foot, abs=0.001)


def test_noise_prints_a_verdict_and_refuses_bad_input_by_line(windatlas, tmp_path):
    done = windatlas(
        "calc", "noise", saved(tmp_path, noise_data(receivers=[{"X": 500, "Y": 0, "limit_dba": 45}]))
    )
    assert done.out.endswith("The farm keeps to every limit. The least margin is 4.5 dB, at R1.\n")
    done = windatlas(
        "calc", "noise", saved(tmp_path, noise_data(receivers=[{"X": 0, "Y": 0, "height_m": 109}]))
    )
    assert done.code == 2
    assert "study.yml, line" in done.err
    assert "“R1” is at the hub of turbine 1.1" in done.err


def test_potential_writes_maps_that_add_up_to_its_table(windatlas, atlas, tmp_path):
    study, out = saved(tmp_path, {"models": {"e82": E82}}), tmp_path / "out"
    result = windatlas("calc", "potential", study, "--atlas", atlas, "--json", "--out", out).json
    assert result == windatlas("calc", "potential", study, "--atlas", atlas, "--json").json
    assert result["area_km2"] < result["total_area_km2"]
    for region in table(out / "regions.csv"):
        for name, key, scale in (("energy", "energy_gwh", 1), ("open_share", "area_km2", 0.01)):
            with rasterio.open(out / f"{region['id']}_{name}.tif") as file:
                assert file.read(1, masked=True).sum() * scale == pytest.approx(float(region[key]), rel=1e-5)
    assert "East Flats" in windatlas("calc", "potential", study, "--atlas", atlas).out


def test_a_refused_study_leaves_no_file(windatlas, atlas, tmp_path):
    study = saved(tmp_path, {"potential": {"rotor_height": 10}})
    assert windatlas("calc", "potential", study, "--atlas", atlas, "--out", tmp_path / "out").code == 2
    assert not list((tmp_path / "out").glob("*"))
