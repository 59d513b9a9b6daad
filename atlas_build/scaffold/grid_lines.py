"""The `wrg` and `grids` of one region of a first atlas.yml."""

import glob
import os
import re
from collections import defaultdict
from pathlib import Path, PurePosixPath
from typing import get_args

from atlas_build.config import patterns
from atlas_build.config.regions import SourceVariable
from atlas_build.readers.names import SPEEDS, SURFACES, folded
from atlas_build.scaffold.discovery import SourceFile
from atlas_build.scaffold.regions import PlacedFile
from atlas_build.scaffold.yaml_lines import YamlLines, inline_mapping, quoted
from calc.errors import listing
from calc.series.units import SPEED_WORDS, stated_unit

_MEAN = re.compile(r"mean|medi[ao]|avg|average|annual|anual|combined")


def add_sources(out: YamlLines, files: list[PlacedFile], start: Path) -> list[SourceFile]:
    """Write a region's files, and return those that it uses."""
    wrgs = [one.found for one in files if one.found.wrg]
    wrg_heights = {height for found in wrgs for height in found.heights}
    if wrgs:
        about = f"{listing(f'{h:g}' for h in sorted(wrg_heights))} m; {wrgs[0].wrg[0].sectors} sectors"
        out.add(f"    wrg: [{', '.join(map(quoted, _paths([f.path for f in wrgs], start)))}]  # {about}")
    grids = [one for one in files if not one.found.wrg]
    reasons = _reasons_to_skip(grids, wrg_heights)
    alike = defaultdict(list)
    for one, reason in zip(grids, reasons, strict=True):
        found = one.found
        name = (
            found.guess.variable if found.guess.variable in SURFACES and not reason else found.guess.pattern
        )
        alike[name, found.field, reason, str(one.keys)].append(one)
    if grids:
        out.add("    grids:" if None in reasons else "    # grids:")
    for (_, _, reason, _), group in sorted(alike.items(), key=lambda item: item[0][2] is not None):
        _add_group(out, group, reason, start)
    return wrgs + [one.found for one, reason in zip(grids, reasons, strict=True) if reason is None]


def _reasons_to_skip(grids: list[PlacedFile], wrg_heights: set[float]) -> list[str | None]:
    reasons = [_own_reason(one.found, wrg_heights) for one in grids]
    components = {(one.found.guess.pattern, one.found.field) for one in grids}
    for index, one in enumerate(grids):
        if not reasons[index] and (_other_component(one.found) in components):
            reasons[index] = "u and v are components of the wind, and their means are not its mean speed"
    taken: dict[tuple[object, ...], list[PlacedFile]] = defaultdict(list)
    # Of duplicates, one that is named as a mean counts, and of terrain the finer.
    for index in sorted(range(len(grids)), key=lambda index: _rank(grids[index])):
        one = grids[index]
        found, sector = one.found, one.found.guess.sector or -one.found.field_sectors
        slots = [(found.guess.variable, height, sector) for height in found.heights or [None]]
        duplicate = next(
            (other for slot in slots for other in taken[slot] if _are_duplicates(one, other)), None
        )
        if duplicate and not reasons[index]:
            reasons[index] = (
                f"{_label(duplicate.found)} already gives its {found.guess.variable}; check which is right"
            )
        for slot in slots if not reasons[index] else ():
            taken[slot].append(one)
    with_speed = wrg_heights | {h for (name, h, _), own in taken.items() if own and name in SPEEDS}
    for index, one in enumerate(grids):
        if (
            not reasons[index]
            and one.found.is_wind
            and one.found.heights
            and not with_speed & set(one.found.heights)
        ):
            reasons[index] = "no file gives the wind's speed at its height"
    return reasons


def _other_component(found: SourceFile) -> tuple[str, str | None] | None:
    """The name with u for v, or v for u."""
    name = found.field or PurePosixPath(found.guess.pattern).name
    twin = re.sub(
        r"(?i)(?<![a-z])[uv](?![a-z])",
        lambda letter: letter[0].translate(str.maketrans("uvUV", "vuVU")),
        name,
    )
    if twin == name or found.guess.variable != "wind_speed":
        return None
    return (
        (found.guess.pattern, twin) if found.field else (found.guess.pattern.removesuffix(name) + twin, None)
    )


def _rank(one: PlacedFile) -> tuple[bool, bool, float]:
    found, grid = one.found, one.found.contents.grid
    cell_area = one.box.area / grid.width / grid.height if found.guess.variable in SURFACES else 0
    return (
        bool(found.doubt),
        not _MEAN.search(folded(found.field or PurePosixPath(found.path).name)),
        cell_area,
    )


def _are_duplicates(one: PlacedFile, other: PlacedFile) -> bool:
    if one.found.guess.variable in SURFACES:
        return one.box.shared_area(other.box) > 0.9 * one.box.area
    return one.box.shared_area(other.box) > 0.5 * min(one.box.area, other.box.area)


def _lacks_height(found: SourceFile) -> bool:
    return not found.heights and found.guess.variable not in (None, "direction", *SURFACES)


def _own_reason(found: SourceFile, wrg_heights: set[float]) -> str | None:
    guess = found.guess
    has_sectors = guess.sector is not None or found.field_sectors > 0
    if guess.other:
        return f"its name says that it is {guess.other}"
    if guess.variable is None:
        return f"its name does not say which it is of {listing(get_args(SourceVariable))}"
    if _lacks_height(found):
        return "its name does not say its height"
    if not has_sectors and guess.variable == "frequency":
        return "its name does not say its sector"
    if has_sectors and guess.variable in (*SURFACES, "direction", "air_density"):
        return f"the atlas holds one {guess.variable} for all sectors"
    if (has_sectors or guess.variable in ("weibull_a", "weibull_k")) and wrg_heights & set(found.heights):
        return f"a WRG already gives its {guess.variable}"
    return None


def _add_group(out: YamlLines, group: list[PlacedFile], reason: str | None, start: Path) -> None:
    first, files = group[0].found, [one.found for one in group]
    guess, paths = first.guess, [found.path for found in files]
    label = guess.pattern if files[1:] and guess.variable not in SURFACES else _label(first)
    if reason:
        out.unused.append((label, f"{reason}."))
        if guess.other:
            return
    elif first.doubt:
        out.add_todo(f"{label} {first.doubt}.", "    ")
    lead = "    # - " if reason else "    - "
    keys = {"field": first.field, **group[0].keys, "unit": _unit_in_name(first)}
    variable, unknown = (
        {"variable": guess.variable or "?"},
        {"height_m": "?" if _lacks_height(first) else None},
    )
    if guess.variable in SURFACES:
        out.add(*(lead + inline_mapping({**variable, "path": path, **keys}) for path in _paths(paths, start)))
    elif first.field is None and _matches_exactly(guess.pattern, paths, start):
        out.add(lead + inline_mapping({**variable, **unknown, "path": guess.pattern, **keys}))
    else:
        for found in files:
            height = None if found.field_heights else found.guess.height_m or unknown["height_m"]
            numbers = {"height_m": height, "sector": None if found.field_sectors else found.guess.sector}
            out.add(lead + inline_mapping({**variable, **numbers, "path": found.path, **keys}))


def _unit_in_name(found: SourceFile) -> str | None:
    unit = stated_unit(PurePosixPath(found.path).stem, SPEED_WORDS)
    is_speed = found.guess.variable in SPEEDS
    return unit if is_speed and not found.field and unit in ("km/h", "knots", "mph") else None


def _label(found: SourceFile) -> str:
    return f"“{found.field}” of {found.path}" if found.field else found.path


def _paths(paths: list[str], start: Path) -> list[str]:
    """One pattern for them all, if there is one that names no other file."""
    prefix = os.path.commonprefix(paths).rstrip("0123456789")  # noqa: RUF071 (letter by letter on purpose)
    pattern = f"{glob.escape(prefix)}*{PurePosixPath(paths[0]).suffix}"
    return [pattern] if len(paths) > 1 and _matches_exactly(pattern, paths, start) else paths


def _matches_exactly(pattern: str, paths: list[str], start: Path) -> bool:
    return {match.file for match in patterns.find(start, pattern)} == {start / path for path in paths}
