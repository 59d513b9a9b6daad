import pytest

from atlas_build.pipeline import build
from tests.support.small_atlas import build_small_atlas, write_asc


@pytest.fixture(scope="session")
def small(tmp_path_factory):
    return build_small_atlas(tmp_path_factory.mktemp("exported"))


@pytest.fixture(scope="session")
def speeds_only(tmp_path_factory):
    """Builds an atlas without sectors or terrain: for each region, a grid of 3 by 2 speeds at 80 m."""

    def make(crs, **regions):
        folder = tmp_path_factory.mktemp("speeds")
        lines = ["title: Speeds", f"crs: {crs}", "assumed_weibull_k: 2", "regions:"]
        for name, (west, south, cell) in regions.items():
            write_asc(folder / f"{name}.asc", [[5, 6, 7], [8, 9, 10]], west, south, cell)
            lines.append(f"  {name}: {{grids: [{{variable: wind_speed, height_m: 80, path: {name}.asc}}]}}")
        (folder / "atlas.yml").write_text("\n".join(lines))
        return build(folder / "atlas.yml", folder / "atlas", jobs=1, site=False).folder

    return make


@pytest.fixture
def export(windatlas, small, tmp_path):
    """Runs `windatlas export` on the small atlas, and gives the file."""

    def run(what, name, *options, atlas=small):
        finished = windatlas("export", atlas, what, "--out", tmp_path / name, *options)
        assert finished.code == 0, finished.err
        return tmp_path / name

    return run
