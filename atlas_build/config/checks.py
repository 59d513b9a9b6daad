"""Checks that several parts of atlas.yml share."""

import dataclasses
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from atlas_build.config.files import setting_error
from calc.errors import Path

LANGUAGES = ("es", "en")
"""Those that need no translation."""

LANGUAGE_CODE = re.compile(r"[a-z]{2}(-[A-Z][a-z]{3})?(-[A-Z]{2})?")
CODE_ADVICE = "Write a language's two-letter code, perhaps with a country, as in fr or pt-BR."


def check_languages(languages: Sequence[str], translations: Mapping[str, str]) -> None:
    if not languages or len(set(languages)) < len(languages):
        raise setting_error(("languages",), "List es, en or both, once each, and any that you translate.")
    for index, code in enumerate(languages):
        if not LANGUAGE_CODE.fullmatch(code):
            raise setting_error(("languages", index), CODE_ADVICE)
        if code not in LANGUAGES and code not in translations:
            raise setting_error(
                ("languages", index),
                f"Only es and en are built in. Run `windatlas translate {code}`, translate its file, "
                f"and add `translations: {{{code}: {code}.po}}`.",
            )
    for code in translations:
        if code in LANGUAGES:
            raise setting_error(("translations", code), "This language is built in. Take the line out.")
        if code not in languages:
            raise setting_error(("translations", code), f"Add {code} to `languages`, or take the line out.")


def check_titles(owner: object, *keys: str) -> None:
    for key in keys:
        title = getattr(owner, key)
        if isinstance(title, dict) and (not title or not all(map(LANGUAGE_CODE.fullmatch, title))):
            raise setting_error(
                (key,), "Write one text, or one for each language, as in {es: Atlas, en: Atlas}."
            )


def check_title_languages(value: object, languages: Sequence[str], path: Path = ()) -> None:
    """No title among these settings is in a language that the atlas lacks, which is mostly a slip."""
    parts: Iterable[tuple[Any, object]] = ()
    if dataclasses.is_dataclass(value):
        parts = (
            (field.name, getattr(value, field.name)) for field in dataclasses.fields(value) if field.init
        )
    elif isinstance(value, dict):
        parts = value.items()
        is_title = path[-1] in ("title", "attribution") and all(isinstance(t, str) for t in value.values())
        if is_title and (unknown := sorted(value.keys() - {*LANGUAGES, *languages})):
            raise setting_error(
                path, f"{unknown[0]} is not among `languages`. Write one text, or one for each language."
            )
    elif isinstance(value, tuple):
        parts = enumerate(value)
    for key, part in parts:
        check_title_languages(part, languages, (*path, key))


def check_address(address: str | None, key: str) -> None:
    if address is not None and not re.fullmatch(r"https?://[^/\s\"<>]+[^\s\"<>]*", address):
        raise setting_error((key,), "Write a whole address, starting with https:// or http://.")


def check_place(x: float | None, y: float | None) -> None:
    if (x is None) != (y is None):
        raise setting_error(("Y" if y is None else "X",), "Give both X and Y, or neither.")
