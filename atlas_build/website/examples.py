"""The worked examples of the methodology pages.

Their results are computed when the package is built, so that building an atlas runs no calculator.
"""

import hashlib
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import calc
from atlas_build.website.locations import ASSETS, EXAMPLES, SOURCES
from calc.turbine import Catalogue

_CALL = re.compile(r"""\brun\(\s*["']([\w.-]+)["']\s*,\s*["']([\w.-]+)["']\s*\)""")


def turbines() -> Catalogue:
    """The packaged models, whatever an atlas adds or replaces."""
    return Catalogue((ASSETS / "turbines.json").read_text(encoding="utf-8"))


def study_text(name: str) -> str:
    return (EXAMPLES / f"{name}.yml").read_text(encoding="utf-8")


def result(kind: str, name: str, language: str) -> dict[str, Any]:
    """A calculator's result for an example study: the stored one, or else computed now."""
    stored = stored_path(kind, name, language)
    return json.loads(stored.read_bytes()) if stored.exists() else compute(kind, name, language)


def compute(kind: str, name: str, language: str) -> dict[str, Any]:
    context = calc.Context(
        catalogue=turbines(),
        read_file=lambda path: (EXAMPLES / path).read_bytes(),
    )
    return calc.run(kind, calc.load_study(study_text(name), f"{name}.yml"), context, language)


def stored_path(kind: str, name: str, language: str) -> Path:
    """Named after the study's text, so that an edited study never shows an old result."""
    study_hash = hashlib.sha256(study_text(name).encode()).hexdigest()[:12]
    return ASSETS / "examples" / f"{name}.{kind}.{language}.{study_hash}.json"


def runs_in_pages() -> Iterator[tuple[str, str, str]]:
    """Calculator, study and language of each `run(…)` in the pages."""
    for page in sorted(SOURCES.rglob("*.??.md")):
        for kind, name in sorted(set(_CALL.findall(page.read_text(encoding="utf-8")))):
            yield kind, name, page.suffixes[-2][1:]
