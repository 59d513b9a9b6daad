"""A study's turbines as arrays, in the order of the file."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from calc.arrays import Floats, Ints, floats, unique
from calc.context import Context
from calc.errors import InputError, Message, Notice, Path
from calc.farm.models import find_model
from calc.geometry.frame import Frame
from calc.study import Study
from calc.turbine import TurbineModel

NO_TURBINES = Message(
    "no_turbines",
    en="The study has no turbines. Add at least one.",
    es="El estudio no tiene aerogeneradores. Añada al menos uno.",
)


@dataclass(frozen=True)
class Farm:
    """`x` and `y` are the atlas's coordinates; `x_m` and `y_m` are metres in `frame`. Rows count from 0."""

    x: Floats
    y: Floats
    x_m: Floats
    y_m: Floats
    hub_height_m: Floats
    row: Ints
    models: tuple[TurbineModel, ...]
    model_ids: tuple[str, ...]
    codes: tuple[str, ...]
    paths: tuple[Path, ...]
    frame: Frame
    notices: tuple[Notice, ...] = ()
    air_density_kg_m3: Floats | None = None
    format_version: int = 2

    def __len__(self) -> int:
        return len(self.codes)

    @property
    def points_m(self) -> Floats:
        """[turbine, x or y] in `frame`."""
        return np.column_stack([self.x_m, self.y_m])

    @cached_property
    def diameter_m(self) -> Floats:
        return floats([model.rotor_diameter_m for model in self.models])

    @cached_property
    def rated_power_kw(self) -> Floats:
        return floats([model.rated_power_kw for model in self.models])

    @cached_property
    def _distinct_models(self) -> tuple[list[TurbineModel], Ints]:
        distinct = {id(model): model for model in self.models}
        order = {key: index for index, key in enumerate(distinct)}
        return list(distinct.values()), np.array([order[id(model)] for model in self.models])

    def in_air(self, air_density_kg_m3: Floats, format_version: int) -> "Farm":
        """The farm whose `power` and `thrust` hold at each turbine's density, by that format's method."""
        return replace(self, air_density_kg_m3=air_density_kg_m3, format_version=format_version)

    def power(self, speed_m_s: Floats, turbines: Ints | None = None) -> Floats:
        """Power in kW. The first axis runs over `turbines`, by default all of them."""
        return self._look_up("power", speed_m_s, turbines)

    def thrust(self, speed_m_s: Floats, turbines: Ints | None = None) -> Floats:
        """Thrust coefficients, in the same manner."""
        return self._look_up("thrust", speed_m_s, turbines)

    def _look_up(self, curve: str, speed_m_s: Floats, turbines: Ints | None) -> Floats:
        models, model_index = self._distinct_models
        among = slice(None) if turbines is None else turbines
        density = self.air_density_kg_m3
        if density is not None:
            density = density[among].reshape(-1, *[1] * (speed_m_s.ndim - 1))
        if len(models) == 1:
            return floats(getattr(models[0], curve)(speed_m_s, density, self.format_version))
        model_index = model_index[among]
        values = np.empty(speed_m_s.shape)
        for index in unique(model_index):
            own = model_index == index
            own_density = None if density is None else density[own]
            values[own] = getattr(models[index], curve)(speed_m_s[own], own_density, self.format_version)
        return values

    def rows(self) -> Iterator[Ints]:
        """The turbines of each row."""
        return (np.flatnonzero(self.row == row) for row in unique(self.row))


def farm_of(study: Study, context: Context) -> Farm:
    places = [(row, place) for row, members in enumerate(study.turbines) for place in range(len(members))]
    if not places:
        raise NO_TURBINES.error(("turbines",))
    turbines = [study.turbines[row][place] for row, place in places]
    paths = tuple(("turbines", row, place) for row, place in places)
    models: dict[str, TurbineModel | None] = {}
    notices: list[Notice] = []
    errors: list[Notice] = []
    for turbine, path in zip(turbines, paths, strict=True):
        if turbine.model_id not in models:
            try:
                models[turbine.model_id] = find_model(
                    study, context, turbine.model_id, (*path, "model_id"), notices
                )
            except InputError as error:
                models[turbine.model_id] = None
                errors.extend(error.notices)
    if errors:
        raise InputError(*errors)
    x, y = floats([(turbine.x, turbine.y) for turbine in turbines]).T
    frame = context.frame(x, y)
    return Farm(
        x,
        y,
        *frame.to_metres(x, y),
        hub_height_m=floats([turbine.rotor_height for turbine in turbines]),
        row=np.array([row for row, _ in places]),
        models=tuple(model for turbine in turbines if (model := models[turbine.model_id])),
        model_ids=tuple(turbine.model_id for turbine in turbines),
        codes=tuple(f"{row + 1}.{place + 1}" for row, place in places),
        paths=paths,
        frame=frame,
        notices=tuple(notices),
    )
