"""Bundles the web assets into the package, so that building an atlas needs neither Node nor a network."""

import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BundleHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        sys.path.insert(0, self.root)
        from scripts.bundle.assets import bundle

        assets = bundle()
        if version == "editable":
            return
        included = build_data["force_include"]
        for path in assets:
            included[str(path)] = path.relative_to(root).as_posix()
        for path in (root / "mkdocs.yml", *(root / "site").rglob("*")):
            if path.is_file() and not path.is_relative_to(root / "site" / "app"):
                included[str(path)] = f"atlas_build/_assets/{path.relative_to(root).as_posix()}"
