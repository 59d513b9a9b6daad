"""What every energy method starts from: the farm, its wind, its air and its neighbours."""

from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Floats, floats
from calc.atlas.wind import Wind
from calc.context import Context
from calc.energy.gross import HOURS_PER_YEAR
from calc.energy.neighbours import Neighbours, joined, neighbours_in_wind
from calc.energy.ruggedness import ruggedness_notices
from calc.errors import Message, Notice
from calc.farm.climate import farm_wind, wind_at
from calc.farm.environment import air_at, is_at_sea
from calc.farm.farm import Farm, farm_of
from calc.geometry.plane import circular_mean
from calc.physics.wakes.models import WakeModel, wake_model
from calc.study import Study
from calc.study.access import with_sections
from calc.study.energy import Energy, Method
from calc.surroundings.siting import siting_notices

NO_DIRECTION = Message(
    "no_direction",
    en="The wind data have no direction, and a farm needs one. Give the predominant direction "
    "(predominant_direction_deg).",
    es="Los datos de viento no tienen dirección, y un parque la necesita. Indique la dirección predominante "
    "(predominant_direction_deg).",
)
OPPOSED_DIRECTIONS = Message(
    "opposed_directions",
    en="The turbines' predominant directions cancel out; the farm takes that of the first turbine.",
    es="Las direcciones predominantes de los aerogeneradores se anulan; el parque toma la del primero.",
)
DIRECTION_IGNORED = Message(
    "direction_ignored",
    en="The wind data have directions of their own, so the study's predominant direction is not used. "
    "Remove it (predominant_direction_deg), or give a rose under “climate”.",
    es="Los datos de viento ya tienen direcciones, así que no se usa la dirección predominante del estudio. "
    "Quítela (predominant_direction_deg) o indique una rosa en «climate».",
)

SENSITIVITY_FACTORS = (0.999, 1.001)


@dataclass(frozen=True)
class FarmConditions:
    """`farm` has its curves at its air density. `direction_deg` is the predominant direction, or NaN.

    Like all of the wind's directions, it counts from `wind.north_deg`.
    """

    farm: Farm
    wind: Wind
    air_density_kg_m3: Floats
    direction_deg: float
    at_sea: bool
    notices: tuple[Notice, ...]
    neighbours: Neighbours | None = None

    @property
    def frame_direction_deg(self) -> float:
        """The predominant direction from the frame's Y axis. With none, as for a lone turbine, any serves."""
        return float(np.nan_to_num(self.direction_deg)) + self.wind.north_deg

    def method(self, settings: Energy) -> Method:
        return settings.method or ("canary" if self.farm.format_version == 1 else "park2")

    def wake_model(self, settings: Energy) -> WakeModel:
        """The canary method has no flow of its own, and takes Jensen's where one is needed."""
        method = "jensen" if self.method(settings) == "canary" else self.method(settings)
        return wake_model(method, settings.wake_decay, self.at_sea, settings.turbulence_intensity_pct)

    def with_neighbours(self) -> tuple[Farm, Wind]:
        """All that cast wakes: the farm's turbines, then its neighbours."""
        return joined(self.farm, self.wind, self.neighbours) if self.neighbours else (self.farm, self.wind)

    def with_one_direction(self) -> "FarmConditions":
        """For a wake method: a wind with no sectors blows from the farm's predominant direction."""
        if self.wind.sectors:
            return self
        direction_deg = np.full(len(self.farm), np.nan_to_num(self.direction_deg))
        return replace(self, wind=replace(self.wind, direction_deg=direction_deg))

    def scaled(self, factor: float) -> "FarmConditions":
        """The same with every wind speed multiplied."""
        others = self.neighbours and replace(self.neighbours, wind=self.neighbours.wind.scaled(factor))
        return replace(self, wind=self.wind.scaled(factor), neighbours=others)

    def gross_kwh(self, by_sector: bool = False) -> Floats:
        """Each turbine's gross energy, from its all-sector Weibull or summed over its sectors."""
        if by_sector and self.wind.sectors:
            speeds, within = self.wind.sector_bins()
            probability = (within * self.wind.frequency[..., None]).sum(axis=1)
        else:
            speeds, probability = self.wind.bins()
        return floats(HOURS_PER_YEAR * (self.farm.power(speeds) * probability).sum(axis=1))

    def sensitivity(self, by_sector: bool = False) -> float:
        """d ln AEP / d ln V of the farm's gross energy."""
        return log_slope(*(self.scaled(f).gross_kwh(by_sector).sum() for f in SENSITIVITY_FACTORS))


def log_slope(low_kwh: float, high_kwh: float) -> float:
    """d ln AEP / d ln V, by a central difference between the energies at `SENSITIVITY_FACTORS`."""
    low, high = SENSITIVITY_FACTORS
    return float(np.log(high_kwh / low_kwh) / np.log(high / low)) if min(low_kwh, high_kwh) > 0 else 0.0


def conditions_of(study: Study, context: Context, check_places: bool = True) -> FarmConditions:
    """Without `check_places`, the notices lack those of the atlas's rules and of rugged ground."""
    farm = farm_of(study, context)
    wind = farm_wind(study, context, farm)
    air = air_at(study, context, farm.x, farm.y, farm.hub_height_m)
    farm = farm.in_air(air.density_kg_m3, study.format_version)
    neighbours = neighbours_in_wind(study, context, farm, wind)
    notices = [*farm.notices, *wind.notices, *air.notices]
    if check_places:
        notices += (*siting_notices(study, context, farm), *ruggedness_notices(study, context, farm))
    if neighbours:
        notices += neighbours.farm.notices
    if _ignores_direction(study, context, farm, wind):
        notices.append(DIRECTION_IGNORED.notice(("energy", "predominant_direction_deg")))
    direction, unknown = circular_mean(wind.direction_deg), np.isnan(wind.direction_deg).any()
    if unknown and (len(farm) > 1 or neighbours) and not wind.sectors:
        raise NO_DIRECTION.error(("energy", "predominant_direction_deg"))
    if len(farm) > 1 and np.isnan(direction) and not unknown:
        direction = float(wind.direction_deg[0])
        notices.append(OPPOSED_DIRECTIONS.notice())
    at_sea = is_at_sea(study, context, farm.x, farm.y)
    return FarmConditions(farm, wind, air.density_kg_m3, direction, at_sea, tuple(notices), neighbours)


def _ignores_direction(study: Study, context: Context, farm: Farm, wind: Wind) -> bool:
    if study.energy.predominant_direction_deg is None:
        return False
    if wind.sectors and not wind.rose_assumed:
        return True
    unstated = with_sections(study, energy=replace(study.energy, predominant_direction_deg=None))
    return bool(
        np.isfinite(wind_at(unstated, context, farm.x, farm.y, farm.hub_height_m).direction_deg).all()
    )
