"""Reads a built atlas and serves it.

Importing this package is cheap: the web server lives in `tiles.server`.
"""

from tiles.built_atlas import BuiltAtlas

__all__ = ["BuiltAtlas"]
