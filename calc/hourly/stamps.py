"""When each row of a table starts, in UTC, and on which clock its stamps were written."""

import re
from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Bools
from calc.hourly.plain_table import iso_timestamps, plain_numbers
from calc.series import clock
from calc.series.dates import HOUR_S, DateError, Times, Timestamps, parse_timestamps
from calc.series.record import BAD_STAMP, Columns, usual_step_s
from calc.series.table import normalise_name
from calc.study.hourly import SeriesFile

OWN_OFFSETS = "stamps"
"""In place of a zone, where each stamp gives its own offset."""

# Markets number hours or quarters from local midnight, so the day that ends summer time has 25 or 100.
_PERIOD_S = {24: HOUR_S, 25: HOUR_S, 96: HOUR_S // 4, 100: HOUR_S // 4}
_ZONES_IN_TITLES = {
    "madrid|peninsul": "Europe/Madrid",
    "canar": "Atlantic/Canary",
    r"(?<![a-z])cest(?![a-z])": "Europe/Brussels",
    r"(?<![a-z])(utc|gmt)(?![a-z])|^valid_time$": "UTC",
}


@dataclass(frozen=True)
class RowTimes:
    """`zone` is None where nothing states the clock. `is_clear` is False for a row whose time is in doubt."""

    start_s: Times
    step_s: int
    zone: str | None
    is_clear: Bools
    marks_ends: bool = False


def row_times(columns: Columns, settings: SeriesFile, hour_cells: list[str] | None) -> RowTimes:
    """`hour_cells` are those of the second of two time columns."""
    zone = settings.time_zone or _zone_in_titles(columns.time_titles)
    number = None if hour_cells is None or settings.stamps == "start" else plain_numbers(hour_cells)
    if number is not None and number.min() == 1 and number.max() in _PERIOD_S and not (number % 1).any():
        step_s = _PERIOD_S[number.max()]
        days = _timestamps(replace(columns, stamps=[s.rpartition(" ")[0] for s in columns.stamps]), settings)
        start_s = days.clock_s - _offsets_s(days, zone) + (number.astype(np.int64) - 1) * step_s
        return RowTimes(start_s, step_s, zone, np.ones(len(start_s), dtype=bool), marks_ends=True)
    stamps = _timestamps(columns, settings)
    utc_s = stamps.clock_s - _offsets_s(stamps, zone)
    step_s = usual_step_s(np.unique(utc_s))
    # A single row for the hour that the clock shows twice may hold either reading, or the sum of both.
    is_lone = (np.diff(stamps.clock_s) == step_s) & (np.diff(utc_s) == step_s + HOUR_S)
    marks_ends = settings.stamps == "end" if settings.stamps else _marks_ends(columns)
    if not np.isnan(stamps.offset_s).any():
        zone = OWN_OFFSETS if stamps.offset_s.any() else "UTC"
    return RowTimes(utc_s - step_s * marks_ends, step_s, zone, ~np.append(is_lone, False), marks_ends)


def standard_offset_h(zone: str, year: int) -> float:
    """How far a clock is ahead of UTC outside summer time."""
    seasons = parse_timestamps([f"{year}-01-15 12:00", f"{year}-07-15 12:00"])
    return float(clock.offsets_s(seasons, zone).min()) / HOUR_S


def _zone_in_titles(titles: list[str]) -> str | None:
    text = normalise_name(" ".join(titles))
    named = (zone for words, zone in _ZONES_IN_TITLES.items() if re.search(words, text))
    return clock.zone_in_header(titles) or next(named, None)


def _marks_ends(columns: Columns) -> bool:
    said = f"{columns.table.preamble} {' '.join(columns.time_titles)}".lower()
    first_days = " ".join(columns.stamps[:300])
    runs_to_24 = re.search(r"[ T]24:00", first_days) and not re.search(r"[ T]0?0:00", first_days)
    return bool(runs_to_24 or re.search(r"time stamps indicate the end|(hour|interval|period).end", said))


def _timestamps(columns: Columns, settings: SeriesFile) -> Timestamps:
    texts = columns.stamps
    if " - " in texts[0] and texts[0].count(":") > 1:  # an interval, from its start to its end
        texts = [text.partition(" - ")[0] for text in texts]
    try:
        return iso_timestamps(texts) or parse_timestamps(texts, settings.date_order)
    except DateError as error:
        raise BAD_STAMP.at_line(columns.lines[error.index], problem=error.problem, hint="") from None


def _offsets_s(stamps: Timestamps, zone: str | None) -> Times:
    """The two readings of a repeated hour are told apart by their order, also where the latest come first."""
    order = slice(None, None, -1 if stamps.clock_s[0] > stamps.clock_s[-1] else 1)
    return clock.offsets_s(stamps[order], zone)[order]
