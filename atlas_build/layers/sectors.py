"""The sectors of a strip of cells, as a WRG or as separate grids give them."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from atlas_build.cog import BandSpec
from atlas_build.readers.source import Cells
from atlas_build.readers.wrg import SECTOR_NODATA, SECTOR_SCALES
from calc.arrays import floats
from calc.atlas.wind import predominant_direction
from calc.physics import weibull

SPEED_SCALE_M_S = 0.01

_CLIMATE = ("frequency", "weibull_a", "weibull_k")
# Any valid k will do for a sector whose A is 0.
_CALM_K = 2.0

Weibull = tuple[NDArray[np.float64], NDArray[np.float64]]


class Sectors(Protocol):
    def stored(self) -> tuple[list[BandSpec], NDArray[Any]] | None:
        """What calculators read, as [row, column, band]; None without frequencies."""

    def map_layers(self) -> Iterator[tuple[BandSpec, NDArray[Any], str]]:
        """The layers of the map, each with its strip and the type to store it in."""

    def direction_deg(self) -> Cells | None:
        """The centre of the most frequent sector."""

    def mixed(self, cells: NDArray[np.bool_]) -> Weibull | None:
        """All-sector A and k of some cells."""


class WrgSectors:
    """Kept as the file's whole numbers, which hold every digit in the fewest bytes."""

    def __init__(self, raw: NDArray[np.uint16]) -> None:
        self._raw = raw
        self._numbers = range(1, raw.shape[-1] + 1)
        self._known = raw[:, :, 0, 0] != SECTOR_NODATA

    def stored(self) -> tuple[list[BandSpec], NDArray[Any]]:
        bands = [
            BandSpec(variable, sector, scale=scale)
            for variable, scale in zip(_CLIMATE, SECTOR_SCALES, strict=True)
            for sector in self._numbers
        ]
        return bands, self._raw.reshape(*self._raw.shape[:2], -1)

    def map_layers(self) -> Iterator[tuple[BandSpec, NDArray[Any], str]]:
        speeds = np.empty((len(self._numbers), *self._known.shape), np.uint16)
        for row, raw in enumerate(self._raw):  # a row at a time stays in the processor's cache
            speed = _speed_per_raw_a().take(raw[:, 2])
            speed *= raw[:, 1]
            speeds[:, row] = np.minimum(np.rint(speed, out=speed), SECTOR_NODATA, out=speed).T
        for sector, speed in zip(self._numbers, speeds, strict=True):
            yield _speed_band(sector), speed, "uint16"

    def direction_deg(self) -> Cells:
        most_frequent = self._raw[:, :, 0].argmax(axis=-1)
        return np.where(self._known, _centres_deg(len(self._numbers))[most_frequent], np.nan).astype(
            np.float32
        )

    def mixed(self, cells: NDArray[np.bool_]) -> Weibull:
        a, k = np.full((2, np.count_nonzero(cells)), np.nan)
        if (known := self._known[cells]).any():
            values = self._raw[cells & self._known] * np.array(SECTOR_SCALES)[:, None]
            a[known], k[known] = weibull.mix(values[:, 0], values[:, 1], values[:, 2])
        return a, k


@cache
def _centres_deg(count: int) -> NDArray[np.float64]:
    return predominant_direction(np.eye(count))


@cache
def _speed_per_raw_a() -> Cells:
    """Stored speed for each unit of stored A, by stored k. Nodata times its entry stays nodata."""
    k = np.maximum(np.arange(SECTOR_NODATA + 1) * SECTOR_SCALES[2], 0.1)
    table = weibull.mean_speed(SECTOR_SCALES[1], k) / SPEED_SCALE_M_S
    table[SECTOR_NODATA] = 1
    return table.astype(np.float32)


def _speed_band(sector: int) -> BandSpec:
    return BandSpec("wind_speed", sector, scale=SPEED_SCALE_M_S, derived=True)


class GridSectors:
    """From a grid for each variable and sector.

    Args:
        given: Arrays [row, column, sector] by variable.
        all_sector_k: The k of sectors that have none of their own; None if the atlas has no k.
    """

    def __init__(self, given: Mapping[str, Cells], all_sector_k: Cells | None) -> None:
        self._given = frozenset(given)
        self._values = values = dict(given)
        if "frequency" in values:
            total = values["frequency"].sum(axis=-1, keepdims=True, dtype=np.float64)
            values["frequency"] = (values["frequency"] / np.where(total > 0, total, np.nan)).astype(
                np.float32
            )
        level = values.get("weibull_a", values.get("wind_speed"))
        if level is None:
            return
        if "weibull_k" in values:
            calm = values["weibull_k"] == 0
            values["weibull_k"] = np.where(calm, np.float32(_CALM_K), values["weibull_k"])
            values |= {name: values[name] * ~calm for name in ("weibull_a", "wind_speed") if name in values}
        elif all_sector_k is not None:
            values["weibull_k"] = np.broadcast_to(all_sector_k[..., None], level.shape)
        if "weibull_a" not in values:
            values["weibull_a"] = weibull.scale(values["wind_speed"], values["weibull_k"]).astype(np.float32)
        if "wind_speed" not in values:
            values["wind_speed"] = weibull.mean_speed(values["weibull_a"], values["weibull_k"]).astype(
                np.float32
            )

    def stored(self) -> tuple[list[BandSpec], NDArray[Any]] | None:
        if "frequency" not in self._values:
            return None
        names = _CLIMATE if "weibull_a" in self._values else _CLIMATE[:1]
        numbers = range(1, self._values["frequency"].shape[-1] + 1)
        bands = [
            BandSpec(name, sector, derived=name not in self._given) for name in names for sector in numbers
        ]
        cube = np.concatenate([self._values[name] for name in names], axis=-1)
        return bands, cube

    def map_layers(self) -> Iterator[tuple[BandSpec, NDArray[Any], str]]:
        for name in ("wind_speed", "power_density"):
            for index, strip in enumerate(
                np.moveaxis(self._values[name], -1, 0) if name in self._values else ()
            ):
                if name in self._given:
                    yield BandSpec(name, index + 1), strip, "float32"
                else:
                    yield _speed_band(index + 1), strip, "uint16"

    def direction_deg(self) -> Cells | None:
        frequency = self._values.get("frequency")
        return None if frequency is None else predominant_direction(floats(frequency)).astype(np.float32)

    def mixed(self, cells: NDArray[np.bool_]) -> Weibull | None:
        if not self._values.keys() >= set(_CLIMATE):
            return None
        frequency, a, k = (self._values[name][cells] for name in _CLIMATE)
        return weibull.mix(frequency, a, k)


def turned(given: Mapping[str, Cells], turn_deg: NDArray[np.floating]) -> dict[str, Cells]:
    """Sectors [row, column, sector] that were centred `turn_deg` clockwise of their usual bearings.

    Each new sector takes from the two old ones that it overlaps, in proportion. Its A and k keep their mean
    speed and mean cubed speed, so that the cell's own do not change.
    """
    count = next(iter(given.values())).shape[-1]
    whole, part = np.divmod(turn_deg[..., None] * count / 360, 1)
    old = (np.arange(count) - whole.astype(np.intp)) % count

    def pairs(values: Cells) -> Cells:
        return np.stack([np.take_along_axis(values, (old - back) % count, -1) for back in (0, 1)], axis=-1)

    overlap = np.stack([1 - part, part], axis=-1)
    frequency = overlap * (pairs(given["frequency"]) if "frequency" in given else 1)
    total = frequency.sum(axis=-1, keepdims=True)
    share = np.where(total > 0, frequency / np.where(total > 0, total, 1), overlap)
    values = {name: (share * pairs(one)).sum(axis=-1) for name, one in given.items()}
    if "frequency" in given:
        values["frequency"] = total[..., 0]
    if given.keys() >= {"weibull_a", "weibull_k"}:
        a, k = pairs(given["weibull_a"]), pairs(given["weibull_k"])
        mixed = weibull.mix(share, a * (k != 0), np.where(k == 0, _CALM_K, k))
        values["weibull_a"], values["weibull_k"] = mixed
    return {name: one.astype(np.float32) for name, one in values.items()}
