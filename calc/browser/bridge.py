"""The page's only entry point to calc: JSON in, JSON out, so that no Python object is left in JavaScript."""

import json
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

from calc.arrays import Floats, floats
from calc.atlas.atlas import Atlas
from calc.atlas.rasters import Raster
from calc.browser.pixel_store import PixelsNeeded, PixelStore
from calc.calculators import actions, perform, run
from calc.context import Context
from calc.declaration import Calculator
from calc.errors import InputError
from calc.files.uploads import file_among, is_kept_name
from calc.results import Result, plain
from calc.study import Study
from calc.study.draft import read_draft
from calc.translation import language_of
from calc.turbine import Catalogue

ON_DEMAND = frozenset({"numpy.random", "openpyxl", "tzdata"})
"""The libraries that the page fetches when they are first imported."""


class FileNeeded(Exception):
    """The page must fetch this file of the atlas, supply it, and ask again."""


class KeptFileNeeded(Exception):
    """The same, for a file of the study that the page keeps."""


class Bridge:
    """Answers `{action, study, args, files, language}` with `{result}`, `{errors}` or `{needs}`.

    An action is one that some package declares (`calc.declaration`). `files` are those opened with a study,
    in base64. `reproject` takes a CRS and points as JSON, and gives them in the atlas's CRS, or null.
    After `needs`, the page calls `supply` with the blocks or file, or installs the library, and asks again.
    """

    def __init__(
        self,
        catalog_json: str,
        turbines_json: str,
        project: Callable[[float, float], Iterable[float]],
        post_progress: Callable[[str], None],
        reproject: Callable[[str, str], str] | None = None,
    ) -> None:
        catalog = json.loads(catalog_json)
        self._store = PixelStore(
            Raster.from_catalog(r) for region in catalog["regions"] for r in region["rasters"]
        )
        self._files: dict[str, bytes] = {}
        self._kept: dict[str, bytes] = {}
        self._language = "en"

        def to_atlas(longitude: float, latitude: float) -> tuple[float, float]:
            x, y = project(longitude, latitude)
            return x, y

        self._context = Context(
            atlas=Atlas(catalog, self._store.read, self._read_file, to_atlas),
            catalogue=Catalogue(turbines_json),
            project=to_atlas,
            progress=lambda state: post_progress(json.dumps(plain(state, self._language))),
            reproject=partial(_reprojected, reproject) if reproject else None,
        )

    def supply(self, need_json: str, pixels: Any) -> None:
        """A whole file, or the stored values of some blocks of one, as bytes or as a typed array."""
        data = pixels.to_bytes() if hasattr(pixels, "to_bytes") else bytes(pixels)
        need = json.loads(need_json)
        if "file" in need:
            self._files[need["file"]] = data
        elif "kept" in need:
            self._kept[need["kept"]] = data
        else:
            self._store.supply(need["path"], need["blocks"], data)

    def _read_file(self, path: str) -> bytes:
        if path not in self._files:
            raise FileNeeded(path)
        return self._files[path]

    def _read_study_file(self, files: dict[str, str], name: str) -> bytes:
        if not is_kept_name(name):
            return file_among(files, name)
        if name not in self._kept:
            raise KeptFileNeeded(name)
        if not self._kept[name]:
            raise FileNotFoundError(name)
        return self._kept[name]

    def call(self, request_json: str) -> str:
        request = json.loads(request_json)
        try:
            self._language = self._language_of(request.get("language", "en"))
            reply = {"result": self._answer(request)}
        except PixelsNeeded as needed:
            return json.dumps(
                {"needs": [{"path": path, "blocks": at} for path, at in needed.by_path.items()]}
            )
        except FileNeeded as needed:
            return json.dumps({"needs": [{"file": needed.args[0]}]})
        except KeptFileNeeded as needed:
            return json.dumps({"needs": [{"kept": needed.args[0]}]})
        except ModuleNotFoundError as missing:
            if missing.name not in ON_DEMAND:
                raise
            return json.dumps({"needs": [{"library": missing.name}]})
        except InputError as error:
            reply = {"errors": self._errors(error)}
        self._store.trim()
        # The page supplies nothing for a file that it lacks, and may have it by the next request.
        self._kept = {name: data for name, data in self._kept.items() if data}
        return json.dumps(reply, allow_nan=False)

    def _language_of(self, code: str) -> str:
        """The texts of an added language are fetched and read once."""
        if code == self._language or self._context.atlas is None:
            return self._language
        return language_of(code, self._context.atlas.catalog, self._read_file)

    def _answer(self, request: dict[str, Any]) -> Any:
        name, data, args = request["action"], request.get("study") or {}, request.get("args") or {}
        context = replace(self._context, read_file=partial(self._read_study_file, request.get("files") or {}))
        action = actions()[name]
        if args.get("language") == self._language:
            args = args | {"language": self._language}  # with its texts
        if action.raw:
            return plain(action.load()(data, context, **args), self._language)
        study = _study_of(json.dumps(data))
        if isinstance(action, Calculator):
            return run(name, study, context, self._language)
        return plain(perform(name, study, context, **args), self._language)

    def _errors(self, error: InputError) -> list[Result]:
        """An error in a file names its line and key; one in the study is shown beside its field."""
        errors: list[Result] = plain(error.notices, self._language)
        if error.file:
            for entry, notice in zip(errors, error.notices, strict=True):
                entry["text"] = notice.describe(self._language, error.file.strip())
        return errors


@lru_cache(maxsize=1)
def _study_of(study_json: str) -> Study:
    """An edit leads to several questions, and each is asked again for its pixels: all of the same study."""
    return read_draft(json.loads(study_json))[0]


def _reprojected(reproject: Callable[[str, str], str], crs: str, points: Floats) -> Floats:
    moved = json.loads(reproject(crs, json.dumps(points.tolist())))
    if moved is None:
        raise ValueError(crs)
    return floats(moved)
