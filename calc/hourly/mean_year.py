"""Some hours as a mean year, whatever their gaps and wherever they start and end."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calc.arrays import Floats, Ints, floats
from calc.context import Context
from calc.errors import InputError, Message, Notice, Path, Text
from calc.hourly.series import HourlySeries
from calc.hourly.stamps import OWN_OFFSETS, standard_offset_h
from calc.series.dates import Times

PART_OF_YEAR = Message(
    "series_part_of_year",
    en="{what} cover little or none of {count} of the 12 months, so the yearly figures rest on the other "
    "seasons. Give a whole year.",
    es="{what} faltan, del todo o casi, en {count} de los 12 meses, así que las cifras anuales se basan en "
    "las demás estaciones. Aporte un año completo.",
)
WIND_READINGS = Text("The wind's readings", "Las lecturas de viento")

# Our own choices: the share of a month that can stand for all of it, and the share of a year that can.
_MIN_MONTH_SHARE = 0.25
_MIN_YEAR_SHARE = 0.9
_DEGREES_PER_HOUR = 15


@dataclass(frozen=True)
class MeanYear:
    """Arrays by hour of a series. `month` and `hour_of_day` count from 0, on the clock of the results.

    `weight` is each hour's share of the mean year. Each month of the calendar counts by its length, so
    neither a gap nor a second winter tilts the year; in whole years all hours weigh the same.
    """

    year: Ints
    month: Ints
    hour_of_day: Ints
    month_hours: Floats

    @staticmethod
    def of(hour: Times, utc_offset_h: float = 0) -> "MeanYear":
        local = hour + int(np.floor(utc_offset_h))
        first, last = local[[0, -1]].astype("datetime64[h]").astype("datetime64[M]")
        months = np.arange(first, last + 2)
        starts = months.astype("datetime64[h]").astype(np.int64)
        index = np.searchsorted(starts, local, side="right") - 1
        count = months.astype(np.int64).astype(np.intp)[index]
        hours = floats(np.diff(starts)[index])
        return MeanYear(1970 + count // 12, count % 12, (local % 24).astype(np.intp), hours)

    def __getitem__(self, hours: Ints) -> "MeanYear":
        return MeanYear(self.year[hours], self.month[hours], self.hour_of_day[hours], self.month_hours[hours])

    @cached_property
    def _cover(self) -> Floats:
        """How many times over each month of the calendar is covered."""
        return floats(np.bincount(self.month, 1 / self.month_hours, 12))

    @cached_property
    def weight(self) -> Floats:
        weight = 1 / np.maximum(self._cover, _MIN_MONTH_SHARE)[self.month]
        return floats(weight / weight.sum())

    @property
    def thin_months(self) -> int:
        return int((self._cover < _MIN_MONTH_SHARE).sum())

    def notices(self, path: Path, what: Text) -> list[Notice]:
        return [PART_OF_YEAR.notice(path, what=what, count=self.thin_months)] if self.thin_months else []

    def mean(self, values: Floats) -> float:
        return float(self.weight @ values)

    def means(self, values: Floats, group: Ints, groups: int) -> Floats:
        """NaN for a group without hours."""
        with np.errstate(invalid="ignore"):
            return floats(
                np.bincount(group, self.weight * values, groups) / np.bincount(group, self.weight, groups)
            )

    def by_month_and_hour(self, values: Floats) -> Floats:
        return self.means(values, self.month * 24 + self.hour_of_day, 12 * 24).reshape(12, 24)

    def by_year(self, values: Floats) -> list[tuple[int, float, float]]:
        """Each year, the share of it that has readings, and its mean: NaN unless it is nearly whole."""
        years, starts = np.unique(self.year, return_index=True)
        found = []
        for year, hours in zip(years.tolist(), np.split(np.arange(len(values)), starts[1:]), strict=True):
            own = self[hours]
            share = round(float(own._cover.mean()), 9)
            is_whole = share >= _MIN_YEAR_SHARE and not own.thin_months
            if len(hours) >= 24 or len(years) == 1:  # Less is only the shift between two clocks.
                found.append((year, share, own.mean(values[hours]) if is_whole else np.nan))
        return found

    def exceedance(self, values: Floats) -> tuple[Floats, Ints]:
        """The share of the time above each distinct value, with half its own; and each hour's index."""
        _, level = np.unique(values, return_inverse=True)
        share = np.bincount(level, self.weight)
        return floats(np.cumsum(share[::-1])[::-1] - share / 2), level


def spread_pct(years: list[tuple[int, float, float]]) -> float | None:
    """The standard deviation of the whole years, in % of their mean; None for fewer than three."""
    whole = floats([mean for _, _, mean in years if np.isfinite(mean)])
    return 100 * float(whole.std(ddof=1) / whole.mean()) if len(whole) > 2 and whole.any() else None


def results_offset_h(zone: str | None, wind: HourlySeries, context: Context, x: float, y: float) -> float:
    """The clock of the results, ahead of UTC and without summer time.

    It is the one asked for, or the wind file's local one, or in an atlas the hour nearest to solar time.
    """
    try:
        if zone := zone or (None if wind.zone in (OWN_OFFSETS, "UTC") else wind.zone):
            return standard_offset_h(zone, int(wind.span[1][:4]))
    except InputError as error:
        raise error.under("hourly") from None
    lonlat = context.atlas.lonlat(x, y) if context.atlas and wind.zone else None
    return round(lonlat[0] / _DEGREES_PER_HOUR) if lonlat else 0
