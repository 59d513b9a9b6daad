"""The wind resource of a windIO system as a study's `climate`."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from calc.arrays import Floats, floats
from calc.errors import Message, Notice, listing
from calc.parsing.fields import fields_of
from calc.physics import weibull
from calc.study.climate import MAX_SECTORS
from calc.study.energy import Energy

AVERAGED = Message(
    "windio_averaged",
    en="The wind varies with {dims}, and a study has one climate: it takes the mean. To keep the "
    "differences, remove “climate” and use an atlas.",
    es="El viento varía con {dims}, y un estudio tiene un solo clima: toma la media. Para conservar las "
    "diferencias, quite «climate» y use un atlas.",
)
FITTED = Message(
    "windio_fitted",
    en="Each sector's speeds are replaced by the Weibull distribution with their mean and their energy.",
    es="Las velocidades de cada sector se sustituyen por la distribución de Weibull con su media y su "
    "energía.",
)
SHORT_SERIES = Message(
    "windio_short_series",
    en="The wind is a series of only {count} values, which is no climate. The yearly energy means little.",
    es="El viento es una serie de solo {count} valores, que no es un clima. La energía anual es poco fiable.",
)
FEW_DIRECTIONS = Message(
    "windio_few_directions",
    en="The wind has only {count} directions, which is no rose. The wakes are those of these directions.",
    es="El viento solo tiene {count} direcciones, que no forman una rosa. Las estelas son las de esas "
    "direcciones.",
)
IMPOSSIBLE = Message(
    "windio_impossible",
    en="The file's {name} averages {value:.3g}, which cannot be right. It is left out.",
    es="La media de {name} en el archivo es {value:.3g}, que no puede ser correcta. Se omite.",
)

_SECTORS = 12
_MIN_ROSE_DIRECTIONS = 4
_HOURS_IN_A_MONTH = 720
_SHAPE_RANGE = (0.3, 50)


class _Resource:
    """Arrays with named axes. At several heights, the one nearest the hub is taken."""

    def __init__(self, data: Mapping[str, Any], hub_height_m: float) -> None:
        self.data = data
        self.averaged: dict[str, None] = {}
        heights = self.raw("height")[0] if "height" in data else floats([])
        is_axis = heights.ndim == 1 and len(heights) and self.raw("height")[1] == ["height"]
        self.level = int(np.abs(heights - hub_height_m).argmin()) if is_axis else 0
        self.height_m = float(heights[self.level] if is_axis else heights.mean()) if heights.size else None

    def raw(self, key: str) -> tuple[Floats, list[str]]:
        entry = self.data[key]
        if not isinstance(entry, Mapping):
            values = floats(entry)
            return values, [key] * values.ndim
        return floats(entry["data"]), [str(dim) for dim in entry.get("dims") or ()]

    def along(self, key: str, *axes: str) -> Floats:
        """With these axes in this order, of length 1 where it lacks one, and averaged over the others."""
        values, dims = self.raw(key)
        if "height" in dims:
            values, dims = (
                floats(values.take(self.level, dims.index("height"))),
                [d for d in dims if d != "height"],
            )
        others = [dim for dim in dims if dim not in axes]
        self.averaged |= dict.fromkeys(dim for dim in others if values.shape[dims.index(dim)] > 1)
        values = np.nanmean(values, axis=tuple(map(dims.index, others)))
        kept = [dim for dim in dims if dim in axes]
        values = np.transpose(values, [kept.index(axis) for axis in axes if axis in kept])
        return floats(np.expand_dims(values, [index for index, axis in enumerate(axes) if axis not in kept]))

    def series(self, key: str) -> Floats:
        values, _ = self.raw(key)
        return floats(values.reshape(len(values), -1)[:, min(self.level, values[0].size - 1)])

    def mean(self, key: str) -> float | None:
        return float(np.nanmean(self.raw(key)[0])) if key in self.data else None


def climate_of_resource(
    data: Mapping[str, Any], hub_height_m: float, notices: list[Notice]
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The study's `climate`, and its keys of `energy`."""
    resource = _Resource(data, hub_height_m)
    climate = _speeds(resource, notices)
    shear = data.get("shear") or {}
    climate["height_m"] = float(
        resource.height_m or data.get("reference_height") or shear.get("h_ref") or hub_height_m
    )
    if "alpha" in shear:
        climate["shear_exponent"] = float(shear["alpha"])
    elif roughness_m := resource.mean("z0"):
        climate["roughness_m"] = roughness_m
    else:
        climate["shear_exponent"] = 0  # windIO's wind is then the same at every height
    if resource.averaged:
        notices.append(AVERAGED.notice(dims=listing(resource.averaged)))
    return climate, _air(resource, notices)


def _air(resource: _Resource, notices: list[Notice]) -> dict[str, float]:
    """The study's keys of `energy`. The wind is worth having even where one of these is impossible."""
    ranges, found = {field.key: field.setting.range for field in fields_of(Energy)}, {}
    for name, key, factor in (
        ("turbulence_intensity", "turbulence_intensity_pct", 100),
        ("density", "air_density_kg_m3", 1),
    ):
        if (value := resource.mean(name)) is None:
            continue
        if ranges[key].holds(value * factor):
            found[key] = round(value * factor, 6)
        else:
            notices.append(IMPOSSIBLE.notice(name=name, value=value))
    return found


def _speeds(resource: _Resource, notices: list[Notice]) -> dict[str, Any]:
    """Sector frequencies, with Weibull values or a steady speed."""
    if "time" in resource.data and "weibull_a" not in resource.data and "probability" not in resource.data:
        speed, direction = resource.series("wind_speed"), resource.series("wind_direction")
        known = np.isfinite(speed + direction)
        notices += [
            FITTED.notice(),
            *[SHORT_SERIES.notice(count=len(speed))] * (len(speed) < _HOURS_IN_A_MONTH),
        ]
        return _rose(direction[known], np.ones(known.sum()), speed[known], speed[known] ** 3, _SECTORS)
    direction = resource.raw("wind_direction")[0].ravel()
    if len(direction) < _MIN_ROSE_DIRECTIONS:
        notices.append(FEW_DIRECTIONS.notice(count=len(direction)))
    if "weibull_a" in resource.data:
        share, a, k = (
            resource.along(key, "wind_direction") for key in ("sector_probability", "weibull_a", "weibull_k")
        )
        return _rose(
            direction, share, weibull.mean_speed(a, k), weibull.mean_cube(a, k), _sector_count(direction)
        )
    speed = resource.raw("wind_speed")[0].ravel()
    joint = resource.along("probability", "wind_direction", "wind_speed")
    if "sector_probability" in resource.data:
        joint = joint * resource.along("sector_probability", "wind_direction")[:, None]
    joint = np.broadcast_to(joint, (len(direction), len(speed)))
    share = joint.sum(axis=1)
    mean, cube = (joint @ speed**power / np.maximum(share, 1e-300) for power in (1, 3))
    rose = _rose(direction, share, mean, cube, _sector_count(direction))
    if len(speed) == 1:
        return {"frequency": rose["frequency"], "steady_speed_m_s": float(speed[0])}
    notices.append(FITTED.notice())
    return rose


def _sector_count(direction_deg: Floats) -> int:
    """As many sectors as directions. A few directions are no rose, and each keeps its own bearing."""
    return min(len(direction_deg), MAX_SECTORS) if len(direction_deg) >= _MIN_ROSE_DIRECTIONS else MAX_SECTORS


def _rose(direction_deg: Floats, share: Floats, mean: Floats, cube: Floats, sectors: int) -> dict[str, Any]:
    """Sums shares, mean speeds and mean cubes by sector. A direction on a border goes half to each side."""
    position = direction_deg * sectors / 360
    sums = np.zeros((sectors, 3))
    for nudge in (-1e-6, 1e-6):
        sector = np.floor(position + 0.5 + nudge).astype(np.intp) % sectors
        np.add.at(sums, sector, np.column_stack([share, share * mean, share * cube]))
    time, speeds, cubes = sums.T
    # A sector that never blows takes the values of the whole.
    sector_mean, sector_cube = (
        np.where(time > 0, total / np.maximum(time, 1e-300), total.sum() / time.sum())
        for total in (speeds, cubes)
    )
    a, k = weibull.from_moments(sector_mean, sector_cube)
    return {
        "frequency": (time / time.sum()).round(7).tolist(),
        "weibull_a_m_s": a.round(5).tolist(),
        "weibull_k": k.clip(*_SHAPE_RANGE).round(5).tolist(),
    }
