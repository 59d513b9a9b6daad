"""Paths in atlas.yml: globs that may also read a height and a sector from a file's name."""

import glob
import os
import re
from dataclasses import dataclass
from pathlib import Path

from atlas_build.config.files import setting_error
from calc.errors import Path as KeyPath
from calc.errors import nearest

_FIELDS = {"{height}": r"(?P<height>\d+(?:[.,]\d+)?)", "{sector}": r"(?P<sector>\d+)"}
_WILDCARDS = {"**/": r"(?:.*/)?", "*": r"[^/]*?", "?": r"[^/]"}
_TOKEN = re.compile(r"(\{height\}|\{sector\}|\*\*/|\*|\?|\[[^\]/]+\])")
SIDECAR_SUFFIXES = {".prj", ".xml", ".ovr", ".tfw", ".shx", ".dbf", ".cpg", ".qix", ".sbn", ".sbx", ".qmd"}


@dataclass(frozen=True)
class Match:
    file: Path
    height_m: float | None = None
    sector: int | None = None


def find(folder: Path, pattern: str) -> list[Match]:
    """The files that a pattern names, in order. Letter case counts only if that finds some."""
    pattern = os.path.expanduser(pattern.strip()).replace("\\", "/")  # noqa: PTH111
    if os.path.isfile(folder / pattern):  # noqa: PTH113 (unlike pathlib, it takes any text)
        return [Match(folder / pattern)]
    tokens = _TOKEN.split(re.sub(r"(?<!\*)\*{2,}(?!/)", "*", pattern))
    return _matches(folder, tokens, any_case=False) or _matches(folder, tokens, any_case=True)


def require(folder: Path, pattern: str, key: KeyPath = ()) -> list[Match]:
    """As `find`, with an error at `key` if there is none."""
    if matches := find(folder, pattern):
        return matches
    raise setting_error(key, why_no_match(folder, pattern))


def path_from(start: Path, file: Path) -> str:
    """As a settings file in the folder `start` names it."""
    try:
        return Path(os.path.relpath(file, start.resolve())).as_posix()
    except ValueError:  # on another drive of Windows
        return file.as_posix()


def numbers_in(title: str, pattern: str, any_case: bool) -> tuple[float | None, int | None] | None:
    """The height and sector in the title of a column that fits a pattern; None if it does not fit."""
    parts = re.split(r"(\{height\}|\{sector\})", pattern.strip())
    expression = "".join(
        _FIELDS[part] if part in _FIELDS and part not in parts[:index] else re.escape(part)
        for index, part in enumerate(parts)
    )
    found = re.fullmatch(expression, title.strip(), re.IGNORECASE if any_case else 0)
    return _numbers(found) if found else None


def _numbers(found: re.Match[str]) -> tuple[float | None, int | None]:
    height, sector = found.groupdict().get("height"), found.groupdict().get("sector")
    return float(height.replace(",", ".")) if height else None, int(sector) if sector else None


def why_no_match(folder: Path, pattern: str) -> str:
    """A message for a pattern that names no file."""
    text = f"No file matches “{pattern}”."
    if unknown := [name for name in re.findall(r"\{\w*\}", pattern) if name not in _FIELDS]:
        return f"{text} Only {{height}} and {{sector}} are read from file names, not {unknown[0]}."
    parent = (folder / pattern).parent
    if os.path.isdir(parent) and (names := [file.name for file in parent.iterdir() if file.is_file()]):  # noqa: PTH112
        text += f" The nearest name there is “{nearest(Path(pattern).name, names[:2000])}”."
    return f"{text} Paths start from the folder of this file."


def _matches(folder: Path, tokens: list[str], any_case: bool) -> list[Match]:
    wide, exact = "", ""
    for index, token in enumerate(tokens):
        if index % 2 == 0:
            wide += re.sub(r"[A-Za-z]", _either_case, glob.escape(token)) if any_case else glob.escape(token)
            exact += re.escape(token)
        elif token in _FIELDS:
            wide += "[0-9]*"
            # After a wildcard the number is taken whole: *{height}m reads 100 from v100m, not 0.
            start = r"(?<!\d)" if index > 1 and not tokens[index - 1] else ""
            exact += f"(?P={token[1:-1]})" if token in tokens[:index] else start + _FIELDS[token]
            exact += r"(?!\d)" if index + 2 < len(tokens) and not tokens[index + 1] else ""
        else:
            wide += token
            exact += _WILDCARDS.get(token, "[^/]")  # the glob has already held a [class] to its letters
    expression = re.compile(exact, re.IGNORECASE if any_case else 0)
    matches = []
    for name in sorted(glob.glob(re.sub(r"\]\*\*+", "]*", wide), root_dir=folder, recursive=True)):  # noqa: PTH207
        found, file = expression.fullmatch(name.replace(os.sep, "/")), folder / name
        if found and file.is_file() and file.suffix.lower() not in SIDECAR_SUFFIXES:
            matches.append(Match(file, *_numbers(found)))
    return matches


def _either_case(letter: re.Match[str]) -> str:
    return f"[{letter[0].lower()}{letter[0].upper()}]"
