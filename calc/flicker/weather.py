"""What turns the worst case into the expected one: clouds, calms, and rotors that stand askew to the sun."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats, Ints, floats
from calc.atlas.wind import sector_directions
from calc.context import Context
from calc.errors import InputError, Message, Notice
from calc.farm.climate import farm_wind
from calc.flicker.scene import Scene
from calc.flicker.sky import COLUMN_RAD, COLUMNS, MONTH_OF_DAY
from calc.study import Study

ASSUMED_SUNSHINE_PCT = 60.0
"""Our own choice, on the sunny side."""

_DIRECTIONS_A_SECTOR = 6

NO_WIND = Message(
    "flicker_no_wind",
    en="There is no expected case, as it needs the wind. {reason}",
    es="No hay caso esperado, porque depende del viento. {reason}",
)


@dataclass(frozen=True)
class Weather:
    """`sunshine` is a share for each of the sky's minutes, and `mean_kw` is by turbine of the farm.

    `turning` [rotor, column] is the share of time that a rotor turns, times the width that it then shows to
    a sun in that column of azimuth. It is None without wind.
    """

    sunshine: Floats
    turning: Floats | None
    mean_kw: Floats
    notices: tuple[Notice, ...] = ()

    def chance(self, rotor: Ints, sun: Ints, column: Ints) -> Floats:
        """That a minute of the worst case flickers in fact."""
        turning = 1.0 if self.turning is None else self.turning.take(rotor * COLUMNS + column.take(sun))
        return self.sunshine.take(sun) * turning


def weather_of(study: Study, context: Context, scene: Scene) -> Weather:
    """A neighbour is taken to turn like the farm's nearest turbine."""
    farm, given = scene.farm, study.flicker.sunshine_pct
    by_month = np.broadcast_to(floats(ASSUMED_SUNSHINE_PCT if given is None else given), 12) / 100
    sunshine = by_month[MONTH_OF_DAY].take(scene.sky.day)
    if context.atlas is None and study.climate is None:
        return Weather(sunshine, None, farm.rated_power_kw)
    try:
        wind = farm_wind(study, context, farm)
    except InputError as error:
        reason = error.notices[0].as_text()
        return Weather(sunshine, None, farm.rated_power_kw, (NO_WIND.notice(reason=reason),))
    if wind.sectors:
        speeds_m_s, within = wind.sector_bins()
        probability = within * wind.frequency[..., None]
    else:
        speeds_m_s, overall = wind.bins()
        probability = overall[:, None]
    power_kw = farm.power(speeds_m_s)
    running = np.einsum("tsb,tb->ts", probability, floats(power_kw > 0))
    turning = running @ _mean_widths(wind.sectors, wind.north_deg)
    nearest = [np.hypot(farm.x_m - x_m, farm.y_m - y_m).argmin() for x_m, y_m in scene.places_m[len(farm) :]]
    mean_kw = np.einsum("tsb,tb->t", probability, power_kw)
    return Weather(sunshine, np.vstack([turning, turning[nearest]]), mean_kw)


def _mean_widths(sectors: int, north_deg: float) -> Floats:
    """[sector, column]: the mean |cos| of the angle from the wind to the sun. With no rose it is 2/π."""
    if sectors < 2:
        return np.full((1, COLUMNS), 2 / np.pi)
    within = ((np.arange(_DIRECTIONS_A_SECTOR) + 0.5) / _DIRECTIONS_A_SECTOR - 0.5) * 360 / sectors
    wind = np.radians(sector_directions(sectors)[:, None] + within + north_deg)
    return floats(np.abs(np.cos(wind[..., None] - (np.arange(COLUMNS) + 0.5) * COLUMN_RAD)).mean(axis=1))
