"""The flicker limits for a layout search, which asks again and again what one turbine adds.

Each turbine uses a share of what every check point allows: of the year, and of a day in each of some bands of
the sun's declination. Shares add, so minutes under two rotors count twice, which errs on the safe side.
"""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from calc.arrays import Floats, Ints, Singles, floats
from calc.context import Context
from calc.farm.farm import Farm
from calc.flicker.discs import Discs, minute_ranges, strips_of
from calc.flicker.horizon import HORIZON_M, horizon_slopes
from calc.flicker.places import places_of
from calc.flicker.results import FlickerResult, ReceiverFlicker
from calc.flicker.scene import reach_of, sky_over
from calc.flicker.sky import COLUMN_RAD, COLUMNS, DAYS, FIRST_DAY, Sky
from calc.geometry.frame import Frame
from calc.geometry.plane import lattice
from calc.physics.sun import solar_coordinates
from calc.study import Study
from calc.study.flicker import Flicker
from calc.surroundings.dwellings import dwellings_near
from calc.surroundings.ground import Ground, elevation_at, ground_around

# Our own choices. A place that is left out, and fails the final check, is added then.
_MAX_POINTS = 40
_PROBES_A_SIDE = 7
# The bands' edges, from the lowest declination to the highest. A shadow often peaks at a solstice.
_EDGES = np.linspace(0.012, 0.988, 17)
_BANDS = len(_EDGES) + 1
# These cover the strips' error, and a band's worst day against its mean.
_MARGINS = np.append(1.01, np.full(_BANDS, 1.08))
_MIN_ROOM_MINUTES = 0.5
# A first guess at the share of the sunny minutes that flicker: a rotor that mostly turns, and faces any way.
_TURNING = 0.6


@dataclass(frozen=True)
class FlickerConstraint:
    """`points_m` are the check points, as [point, x, y or height]. `safety` is by point."""

    settings: Flicker
    frame: Frame
    sky: Sky
    ground: Ground | None
    neighbours: Farm | None
    points_m: Floats
    safety: Floats

    def shares(self, places_m: Floats, hub_height_m: Floats, diameter_m: Floats) -> Singles:
        """[turbine, point × (year, then bands)] for turbines at places [n, 2]. A sum up to 1 complies."""
        turbine, point, minutes = self._minutes(places_m, hub_height_m, diameter_m)
        shares = np.zeros((len(places_m), len(self.points_m), _BANDS + 1), np.float32)
        shares[turbine, point] = minutes * self._weights[point]
        return shares.reshape(len(places_m), len(self.points_m) * (_BANDS + 1))

    def tightened(self, result: FlickerResult, shares: Floats, margin: float) -> "FlickerConstraint":
        """With each place that failed checked from now on, and its estimate `shares` raised to the truth."""
        points_m, safety = self.points_m, self.safety.copy()
        estimates = shares.reshape(len(points_m), -1).max(axis=1)
        for place, excess in failed_places(result):
            point_m = np.append(self.frame.points_to_metres((place["X"], place["Y"])), place["height_m"])
            apart_m = np.abs(self.points_m - point_m).max(axis=1)
            if apart_m.min() < 1:
                safety[apart_m.argmin()] *= margin * excess / np.clip(estimates[apart_m.argmin()], 0.3, 1)
            else:
                points_m, safety = np.vstack([points_m, point_m]), np.append(safety, margin)
        return replace(self, points_m=points_m, safety=safety)

    def _minutes(self, places_m: Floats, hub_m: Floats, diameter_m: Floats) -> tuple[Ints, Ints, Singles]:
        """The pairs of a turbine and a point that it shades, and their minutes [pair, year or band's day]."""
        x_m, y_m = places_m[:, :1] - self.points_m[:, 0], places_m[:, 1:] - self.points_m[:, 1]
        pair = turbine, point = np.nonzero(
            x_m**2 + y_m**2 <= reach_of(self.settings, diameter_m)[:, None] ** 2
        )
        step_m = np.nan_to_num(elevation_at(self.ground, *places_m.T)[turbine] - self._ground_m[point])
        parts = (
            x_m[pair],
            y_m[pair],
            step_m + hub_m[turbine] - self.points_m[point, 2],
            diameter_m[turbine] / 2,
        )
        strips = strips_of(Discs(*(part.astype(np.float32) for part in parts)), self.sky, enclosing=False)
        strips = strips._replace(low=np.maximum(strips.low, self._horizon[point[strips.disc], strips.column]))
        first, end = minute_ranges(strips, self.sky, enclosing=False)
        kept = np.flatnonzero(end > first)
        disc, totals = strips.disc[kept], _running_totals(self.sky)
        starts = np.flatnonzero(np.diff(disc, prepend=-1))
        minutes = np.add.reduceat(totals[end[kept]] - totals[first[kept]], starts)
        return turbine[disc[starts]], point[disc[starts]], minutes

    @cached_property
    def _ground_m(self) -> Floats:
        return elevation_at(self.ground, *self.points_m[:, :2].T)

    @cached_property
    def _horizon(self) -> Singles:
        if self.ground is None:
            return np.zeros((len(self.points_m), COLUMNS), np.float32)
        point, column = np.indices((len(self.points_m), COLUMNS)).reshape(2, -1)
        eye_m, azimuth = (self._ground_m + self.points_m[:, 2])[point], floats(column + 0.5) * COLUMN_RAD
        return horizon_slopes(self.ground, self.points_m[point, :2], eye_m, azimuth)[0].reshape(-1, COLUMNS)

    @cached_property
    def _weights(self) -> Floats:
        """From minutes to shares of the room that the neighbours leave."""
        settings = self.settings
        hours = settings.limit_hours_per_year
        if settings.sunshine_pct is not None and (sunshine := floats(settings.sunshine_pct).mean() / 100):
            hours = min(hours, settings.expected_limit_hours_per_year / (sunshine * _TURNING))
        room = np.tile(
            np.append(60 * hours, [settings.limit_minutes_per_day] * _BANDS), (len(self.points_m), 1)
        )
        if (others := self.neighbours) is not None:
            places_m = others.points_m
            _, point, minutes = self._minutes(places_m, others.hub_height_m, others.diameter_m)
            np.subtract.at(room, point, minutes)
            room[(room < 0).any(axis=1)] = 0
        return floats(self.safety[:, None] * _MARGINS / np.maximum(room, _MIN_ROOM_MINUTES))


@lru_cache(1)
def _running_totals(sky: Sky) -> Singles:
    """[minute of the sky, year or band]: the minutes before it, for a band divided by its number of days."""
    noons = (FIRST_DAY - np.datetime64("2000-01-01")).astype(float) + np.arange(DAYS)
    declination, _ = solar_coordinates(noons)
    band = np.searchsorted(_EDGES, (declination - declination.min()) / np.ptp(declination))
    counts = np.zeros((len(sky.day) + 1, _BANDS + 1), np.float32)
    counts[1:, 0] = counts[np.arange(len(sky.day)) + 1, band[sky.day] + 1] = 1
    return np.asarray(np.cumsum(counts, axis=0) / np.append(1, np.bincount(band)), np.float32)


def failed_places(result: FlickerResult) -> list[tuple[ReceiverFlicker, float]]:
    """The places over a limit that the farm itself shades, each with its worst ratio to a limit."""
    expected_limit = result["expected_limit_hours_per_year"] or np.inf
    return [
        (
            place,
            max(
                place["hours_per_year"] / max(result["limit_hours_per_year"], 0.1),
                place["max_minutes_per_day"] / max(result["limit_minutes_per_day"], 1),
                (place["expected_hours_per_year"] or 0) / expected_limit,
                1,
            ),
        )
        for place in result["receivers"]
        if not place["complies"] and place["shaded_by_farm"]
    ]


def flicker_constraint(
    study: Study, context: Context, frame: Frame, site_m: Floats, diameter_m: float, neighbours: Farm | None
) -> FlickerConstraint | None:
    """For rotors up to `diameter_m` in the box `site_m`; None where their shadows can reach no place."""
    reach_m = float(reach_of(study.flicker, floats([diameter_m]))[0])
    x, y = frame.points_from_metres(lattice(site_m, _PROBES_A_SIDE)).T
    sky, _ = sky_over(study.flicker, context, frame, x.mean(), y.mean())
    gap_m = float(np.hypot(*np.ptp(site_m, axis=0))) / (2 * _PROBES_A_SIDE - 2)
    dwellings, _ = dwellings_near(study, context, x, y, reach_m + gap_m, _MAX_POINTS)
    places = places_of(study, frame, dwellings)
    # Each place's nearest point comes before any place's second.
    listed = [(rank, *point, one.height_m) for one in places for rank, point in enumerate(one.points_m)]
    rank, points_m = np.hsplit(floats(listed).reshape(-1, 4), [1])
    outside_m = np.hypot(*(points_m[:, :2] - points_m[:, :2].clip(*site_m)).T)
    order = np.lexsort((outside_m, rank[:, 0]))
    if not len(chosen := order[outside_m[order] <= reach_m][:_MAX_POINTS]):
        return None
    margin_m = reach_m + HORIZON_M
    ground = ground_around(context.atlas, frame, site_m[0] - margin_m, site_m[1] + margin_m)
    return FlickerConstraint(
        study.flicker, frame, sky, ground, neighbours, points_m[chosen], np.ones(len(chosen))
    )
