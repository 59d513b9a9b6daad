"""The turbine catalogue of an atlas: the packaged models, and the maintainer's own."""

import json
from pathlib import Path

from atlas_build.config.atlas import AtlasConfig
from atlas_build.config.files import read_bytes
from atlas_build.jobs.disk import compact_json
from calc.errors import InputError
from calc.files.curves import read_model
from calc.parsing.fields import dump
from calc.parsing.text import MAX_BYTES
from calc.study.turbines import ModelFile
from calc.turbine import TurbineModel, model_id

_PACKAGED = Path(__file__).parents[1] / "_assets" / "turbines.json"


def turbine_catalog(config: AtlasConfig) -> tuple[bytes, list[str]]:
    """The content of the atlas's turbines file, and warnings about the maintainer's models."""
    content = json.loads(_PACKAGED.read_bytes())
    own, warnings = {}, []
    for key, entry in config.turbines.items():
        if not model_id(key) or model_id(key) in own:
            raise config.error(
                ("turbines", key), "Give each model its own name, with Latin letters or digits."
            )
        model = entry
        if isinstance(model, ModelFile):
            model, notes = _from_file(config.file.parent / model.file, model)
            warnings += notes
        own[model_id(key)] = {"name": key, "manufacturer": "", "source": "", **dump(model)}
    content["models"] = own | {
        key: model for key, model in content["models"].items() if config.packaged_turbines and key not in own
    }
    if not content["models"]:
        raise config.error(
            ("packaged_turbines",), "The atlas would have no turbine. List some under `turbines`."
        )
    return compact_json(content), warnings


def _from_file(file: Path, entry: ModelFile) -> tuple[TurbineModel, list[str]]:
    given = {key: value for key, value in dump(entry).items() if key != "file"}
    try:
        model, notices = read_model(read_bytes(file, MAX_BYTES), file.name, given)
    except InputError as error:
        raise error.in_file(file) from None
    return model, [notice.describe(file=file.name) for notice in notices]
