"""Which columns or variables of a file a line of `grids` means, and in which unit their values are."""

import re
from dataclasses import replace

from atlas_build.config import patterns
from atlas_build.config.files import setting_error
from atlas_build.readers.names import SPEEDS, SURFACES, guess_field
from atlas_build.readers.source import Contents, GridField, GridSource
from calc.errors import excerpt, listing, nearest
from calc.series.units import SPEED_UNITS_M_S, SPEED_WORDS, stated_unit

_FOOT_M = 0.3048


def with_fields(source: GridSource, wanted: str | None, contents: Contents) -> list[GridSource]:
    """One source for each grid of the file that fits the variable, and the height and sector if stated."""
    name = source.file.name
    if not contents.fields:
        if wanted is not None:
            raise setting_error(("field",), f"“{name}” is a plain grid, with no fields. Remove `field`.")
        return [source]
    titles = list(dict.fromkeys(field.name for field in contents.fields))
    if wanted is not None:
        found = _named(wanted, contents, name)
    else:
        guesses = ((field, guess_field(field)) for field in contents.fields)
        found = [
            (field, guess.height_m, guess.sector) if titles[1:] else (field, field.height_m, field.sector)
            for field, guess in guesses
            if guess.variable == source.variable or not titles[1:]
        ]
    sources = [
        replace(source, field=field, height_m=height or source.height_m, sector=sector or source.sector)
        for field, height, sector in found
        if (source.height_m in (None, height) or not height)
        and (source.sector in (None, sector) or not sector)
    ]
    if found and not sources:
        heights = listing(dict.fromkeys(f"{height:g} m" for _, height, _ in found if height))
        raise setting_error(
            (), f"“{name}” has no such height or sector. Its heights are: {heights or 'none'}."
        )
    slots = {(one.height_m, one.sector) for one in sources}
    if len(slots) < max(len(sources), 1):
        problem = (
            f"Say with `field` which of these in “{name}” is the {source.variable}: {listing(titles, 40)}."
        )
        raise setting_error((), problem)
    sources = sources[:1] if source.variable in SURFACES else sources
    return [
        replace(one, sector_offset_deg=contents.sector_offset_deg if one.sector else 0.0) for one in sources
    ]


def _named(
    wanted: str, contents: Contents, file_name: str
) -> list[tuple[GridField, float | None, int | None]]:
    if reason := dict(contents.left_out).get(wanted):
        raise setting_error(("field",), f"“{wanted}” in “{file_name}” {reason}")
    for any_case in (False, True):
        found = [
            (field, field.height_m or numbers[0], field.sector or numbers[1])
            for field in contents.fields
            for title in dict.fromkeys((field.name, field.name.removeprefix("column ")))
            if (numbers := patterns.numbers_in(title, wanted, any_case))
        ]
        if found:
            return found
    titles = list(dict.fromkeys(field.name for field in contents.fields))
    raise setting_error(
        ("field",),
        f"“{file_name}” has no numbers under “{excerpt(wanted)}”. Did you mean “{nearest(wanted, titles)}”? "
        f"It has: {listing(titles, 40)}.",
    )


def unit_of(source: GridSource, stated: str | None, contents: Contents) -> tuple[str | None, float]:
    """The unit that atlas.yml or the file states, and what turns it into the variable's own."""
    text = source.field.unit if source.field else contents.unit
    if source.variable in SPEEDS and (stated is None or stated in SPEED_UNITS_M_S):
        unit = stated or stated_unit(text, SPEED_WORDS)
        return unit, SPEED_UNITS_M_S[unit or "m/s"]
    if source.variable in SURFACES and stated in (None, "m", "ft"):
        in_feet = stated == "ft" or (
            not stated and re.search(r"(?<![a-z])(ft|feet|foot)(?![a-z])", text.lower())
        )
        return ("ft", _FOOT_M) if in_feet else (None, 1.0)
    if stated is not None:
        raise setting_error(("unit",), f"A {source.variable} is not in {stated}. Remove `unit`.")
    return None, 1.0


def doubt_of_title(source: GridSource) -> str | None:
    """What a field's title says against the use that atlas.yml makes of it."""
    if source.field is None:
        return None
    guess, start = guess_field(source.field), f"“{source.field.name}” of {source.file.name} is read as"
    if guess.other:
        return f"{start} {source.variable}, but its title suggests {guess.other}. Check `field`."
    if guess.variable != source.variable:
        is_swapped = {guess.variable, source.variable} <= {*SPEEDS, "weibull_k"}
        return f"{start} {source.variable}, but its title suggests {guess.variable}." if is_swapped else None
    if guess.height_m and source.height_m and guess.height_m != source.height_m and not source.sector:
        return f"{start} the wind at {source.height_m:g} m, but its title suggests {guess.height_m:g} m."
    return None
