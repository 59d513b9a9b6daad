import json
import shutil

import pytest
from starlette.testclient import TestClient

from tests.support.server import serving
from tests.support.small_atlas import build_small_atlas
from tiles.server.app import create_app

PAGE = "<!doctype html><title>Atlas</title><script>start()</script>" + "<p>Wind</p>" * 100


@pytest.fixture(scope="session")
def atlas_folder(tmp_path_factory):
    """The small atlas, with a few files that stand for its site."""
    folder = build_small_atlas(tmp_path_factory.mktemp("served"))
    (folder / "en").mkdir()
    for name in ("index.html", "en/index.html", "404.html"):
        (folder / name).write_text(PAGE)
    return folder


@pytest.fixture(scope="session")
def catalog(atlas_folder):
    return json.loads((atlas_folder / "data/catalog.json").read_bytes())


@pytest.fixture(scope="session")
def client(atlas_folder):
    with TestClient(create_app(atlas_folder)) as client:
        yield client


@pytest.fixture(scope="session")
def url(atlas_folder):
    """A real server, for clients that bring their own HTTP."""
    with serving(atlas_folder) as url:
        yield url


@pytest.fixture
def own_folder(atlas_folder, tmp_path):
    """A copy that a test may change."""
    return shutil.copytree(atlas_folder, tmp_path / "atlas")


@pytest.fixture
def own_client(own_folder):
    with TestClient(create_app(own_folder)) as client:
        yield client


@pytest.fixture
def change_catalog(own_folder, catalog):
    """Replace keys of the copy's catalogue."""

    def change(**keys):
        draft = own_folder / "data/draft.json"
        draft.write_text(json.dumps({**catalog, "edition": "changed", **keys}))
        draft.replace(own_folder / "data/catalog.json")

    return change
