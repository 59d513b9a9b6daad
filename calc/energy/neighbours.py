"""The wind at other farms' turbines, which cast wakes and suffer them."""

from dataclasses import dataclass, fields, replace
from typing import Any, TypeVar

import numpy as np

from calc.arrays import Floats
from calc.atlas.wind import Wind
from calc.context import Context
from calc.errors import InputError, Message, listing
from calc.farm.climate import wind_at
from calc.farm.farm import Farm
from calc.study import Study
from calc.surroundings.neighbours import neighbours_of

_Record = TypeVar("_Record", Farm, Wind)

OUTSIDE = Message(
    "neighbour_outside_data",
    en="The atlas has no wind at the neighbours {codes}, so each takes that of the farm's nearest turbine.",
    es="El atlas no tiene datos de viento en los aerogeneradores vecinos {codes}, así que cada uno toma el "
    "del aerogenerador más próximo del parque.",
)


@dataclass(frozen=True)
class Neighbours:
    farm: Farm
    wind: Wind


def neighbours_in_wind(study: Study, context: Context, farm: Farm, wind: Wind) -> Neighbours | None:
    """Each takes the air of the farm's nearest turbine, and also its wind where it has none of its own."""
    others = neighbours_of(study, context, farm.x, farm.y, farm.frame)
    if others is None:
        return None
    nearest = np.hypot(others.x_m[:, None] - farm.x_m, others.y_m[:, None] - farm.y_m).argmin(axis=1)
    if farm.air_density_kg_m3 is not None:
        others = others.in_air(farm.air_density_kg_m3[nearest], farm.format_version)
    borrowed = replace(wind, **{name: values[nearest] for name, values in _arrays(wind).items()})
    # The data may not reach a neighbour's height, but they do reach the farm's.
    for height_m in (others.hub_height_m, farm.hub_height_m[nearest]):
        try:
            found = wind_at(study, context, others.x, others.y, height_m)
        except InputError:
            continue
        outside = [
            others.codes[i] for i in np.flatnonzero(~found.valid) if others.paths[i][0] == "neighbours"
        ]
        if outside:
            notice = OUTSIDE.notice(("neighbours",), codes=listing(outside))
            others = replace(others, notices=(*others.notices, notice))
        return Neighbours(others, _filled(found, borrowed))
    return Neighbours(others, borrowed)


def _filled(found: Wind, borrowed: Wind) -> Wind:
    """The neighbours' own speeds in the farm's sectors. A region with other sectors gives its mean only."""
    ratio = np.nan_to_num(found.speed_m_s / np.maximum(borrowed.speed_m_s, 0.1), nan=1)
    wind = borrowed.scaled(ratio)
    if found.sectors != wind.sectors:
        return wind
    known = {name: vars(found)[name] for name in ("weibull_a_m_s", "weibull_k", "sector_a_m_s", "sector_k")}
    filled = {name: np.where(np.isnan(values), vars(wind)[name], values) for name, values in known.items()}
    return replace(wind, **filled)


def _arrays(wind: Wind) -> dict[str, Floats]:
    return {
        name: values for name, values in vars(wind).items() if isinstance(values, np.ndarray) and len(values)
    }


def joined(farm: Farm, wind: Wind, neighbours: Neighbours) -> tuple[Farm, Wind]:
    """The farm's turbines followed by their neighbours, and the wind of them all."""
    return _concatenated(farm, neighbours.farm), _concatenated(wind, neighbours.wind)


def _concatenated(first: _Record, second: _Record) -> _Record:
    values: dict[str, Any] = {}
    for field in fields(first):
        one, other = getattr(first, field.name), getattr(second, field.name)
        if isinstance(one, np.ndarray | tuple):
            values[field.name] = one + other if isinstance(one, tuple) else np.concatenate([one, other])
    return replace(first, **values)
