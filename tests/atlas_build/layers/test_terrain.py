"""Relief and coast, on shapes whose shading and outline follow from geometry."""

import json

import numpy as np
import pytest

from atlas_build.layers.terrain import FLAT_RELIEF
from tests.support.grid_atlas import SOUTH, WEST, build_region, grids, layer, write_grids


def build_terrain(folder, elevation):
    write_grids(folder, v80=7, z=elevation)
    return build_region(folder, grids(wind_speed="v{height}.asc", elevation="z.asc"))


@pytest.mark.parametrize("slope_deg", [0, 20, -20])
def test_a_plane_is_lit_by_lamberts_law_up_to_its_edges(tmp_path, slope_deg):
    rows, columns = np.mgrid[:130, :6]  # three strips
    elevation = 4000 + np.tan(np.radians(slope_deg)) * 100 * (rows + columns) / np.sqrt(2)  # faces north-west
    result = build_terrain(tmp_path, elevation)
    expected = FLAT_RELIEF * np.cos(np.radians(45 - slope_deg)) / np.cos(np.radians(45))
    np.testing.assert_allclose(layer(result, "relief"), expected, atol=0.51)
    assert result.catalog["regions"][0]["coast"] is None


@pytest.mark.parametrize("sea", [np.nan, 0])
def test_the_coast_of_a_round_island(tmp_path, sea):
    rows, columns = np.mgrid[:80, :60] + 0.5
    result = build_terrain(tmp_path, np.where(np.hypot(rows - 50, columns - 30) < 20, 15, sea))
    coast = json.loads((result.folder / "data" / result.catalog["regions"][0]["coast"]).read_bytes())
    (ring,) = coast["features"][0]["geometry"]["coordinates"]
    assert ring[0] == ring[-1]
    np.testing.assert_allclose(np.hypot(*(np.array(ring) - (WEST + 3000, SOUTH + 3000)).T), 2000, atol=50)
