"""Reads from a study what the design needs to know."""

import functools
import math

import numpy as np

from calc.arrays import Floats
from calc.cables.design_basis import DesignBasis, PlanarGridLine
from calc.cables.present_value import value_per_yearly_kwh
from calc.cables.surroundings import grid_lines_for
from calc.context import Context
from calc.energy.gross import HOURS_PER_YEAR
from calc.errors import InputError, Message, Notice
from calc.farm.climate import farm_wind
from calc.farm.environment import air_density_at
from calc.farm.farm import Farm
from calc.geometry.frame import Frame
from calc.geometry.plane import Polygon
from calc.geometry.visibility_graph import VisibilityGraph
from calc.physics import weibull
from calc.study import Study

_ASSUMED_SPEED_M_S = 7.5
"""Our own choice of a typical mean at hub height, for a study with no wind data."""

ASSUMED_WIND = Message(
    "losses_on_assumed_wind",
    en="The wind at the turbines is not known, so the Joule losses assume a mean of {speed} m/s with k = 2.",
    es="No se conoce el viento en los aerogeneradores: las pérdidas Joule suponen una media de {speed} m/s "
    "con k = 2.",
)


def visibility_graph_of(study: Study, farm: Farm) -> VisibilityGraph:
    return _cached_visibility_graph(study.site.forbidden, farm.frame)


@functools.lru_cache(maxsize=2)
def _cached_visibility_graph(zones: tuple[Polygon, ...], frame: Frame) -> VisibilityGraph:
    """Cached, as the graph of many zones takes seconds and serves every layout on the site."""
    return VisibilityGraph([frame.points_to_metres(zone) for zone in zones])


def power_kw_at(speeds_m_s: Floats, study: Study, context: Context, farm: Farm) -> Floats:
    """Each turbine's power in the study's air; both arrays are [turbine, bin]."""
    density_kg_m3 = air_density_at(study, context, farm.x, farm.y, farm.hub_height_m)
    return farm.in_air(density_kg_m3, study.format_version).power(speeds_m_s)


def design_basis_of(study: Study, context: Context, farm: Farm) -> DesignBasis:
    """The farm sets the frame and the wind for the losses; the basis then serves any layout nearby.

    Joule loss goes with P², so the loss hours are 8,760 h × Σ p(v) P(v)² / P_rated², without wakes.
    """
    network, frame = study.network, farm.frame
    speeds_m_s, probability, notices = _wind_bins(study, context, farm)
    power_kw, rated_kw = power_kw_at(speeds_m_s, study, context, farm), farm.rated_power_kw
    fixed = () if network.move_substation else network.substations
    return DesignBasis(
        network=network,
        substations=frame.points_to_metres(np.reshape(fixed, (-1, 2))),
        visibility_graph=visibility_graph_of(study, farm),
        grid_lines=tuple(
            PlanarGridLine(
                frame.points_to_metres(line.points),
                (line.capacity_mw or math.inf) * 1000,
                line.name,
                from_atlas=not study.site.grid_lines,
            )
            for line in grid_lines_for(study, context, farm.x, farm.y)
        ),
        loss_hours=HOURS_PER_YEAR * float((probability * power_kw**2).sum() / (rated_kw**2).sum()),
        full_load_hours=HOURS_PER_YEAR * float((probability * power_kw).sum() / rated_kw.sum()),
        value_per_yearly_kwh=value_per_yearly_kwh(study.finance),
        notices=notices,
    )


def _wind_bins(study: Study, context: Context, farm: Farm) -> tuple[Floats, Floats, tuple[Notice, ...]]:
    """The wind only weights the losses, so a network can be designed without it."""
    try:
        wind = farm_wind(study, context, farm)
    except InputError:
        probability = weibull.bin_probabilities(weibull.scale(_ASSUMED_SPEED_M_S, 2), 2)
        speeds_m_s = np.tile(weibull.SPEEDS_M_S, (len(farm), 1))
        return speeds_m_s, probability, (ASSUMED_WIND.notice(("climate",), speed=_ASSUMED_SPEED_M_S),)
    return (*wind.bins(), tuple(notice for notice in wind.notices if notice.code != "assumed_rose"))
