"""The turbine catalogue of an atlas: the packaged models, and the maintainer's own."""

import json
from pathlib import Path

from atlas_build.config import AtlasConfig

_PACKAGED = Path(__file__).parent / "_assets" / "turbines.json"


def turbine_catalog(config: AtlasConfig) -> bytes:
    content = json.loads(_PACKAGED.read_bytes())
    return json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode()
