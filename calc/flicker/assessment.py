"""A study's scene, places, limits and stops, which every flicker result starts from."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calc.arrays import floats
from calc.context import Context
from calc.errors import Notice
from calc.flicker.periods import periods_of
from calc.flicker.places import FlickerPlace, places_near
from calc.flicker.results import ShadowPeriod
from calc.flicker.scene import Scene, scene_of
from calc.flicker.shadows import Shadows, shadows_at
from calc.flicker.stops import Stops, plan_stops
from calc.flicker.totals import Limits, limits_of
from calc.flicker.weather import Weather, weather_of
from calc.study import Study


@dataclass(frozen=True)
class FlickerAssessment:
    study: Study
    context: Context
    scene: Scene
    weather: Weather
    limits: Limits

    @cached_property
    def listed(self) -> tuple[list[FlickerPlace], list[Notice]]:
        """The study's own places, and what is to be said of them."""
        return places_near(self.study, self.context, self.scene)

    @cached_property
    def stops(self) -> Stops:
        """Those that keep the limits at the study's places, whether or not the study uses them."""
        return plan_stops(self.scene, self.weather, self.limits, self.shadows(self.listed[0]))

    def shadows(self, places: list[FlickerPlace]) -> Iterator[Shadows]:
        """For each point of each place, with no stops."""
        points_m = np.vstack([np.empty((0, 2)), *(place.points_m for place in places)])
        heights_m = floats([place.height_m for place in places for _ in range(len(place.points_m))])
        return shadows_at(self.scene, points_m, heights_m)

    def periods(self, shadows: Shadows) -> list[ShadowPeriod]:
        """A point's calendar in order of time, with the periods marked that the study's stops prevent."""
        covered = self.stops.cover(shadows) if self.study.flicker.stops else np.zeros(len(shadows.sun), bool)
        found = []
        for rotor in np.unique(shadows.rotor):
            for stopped in (False, True):
                sun = shadows.sun[(shadows.rotor == rotor) & (covered == stopped)]
                found += periods_of(self.scene.sky, sun, self.scene.codes[rotor], stopped=stopped)
        return sorted(found, key=lambda period: (period["day"], period["start_minute"]))


def assessment_of(study: Study, context: Context) -> FlickerAssessment:
    scene = scene_of(study, context)
    weather = weather_of(study, context, scene)
    return FlickerAssessment(study, context, scene, weather, limits_of(study.flicker, weather))
