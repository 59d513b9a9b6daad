"""A study as a wind energy system of windIO 2, the format of IEA Wind Task 37."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from calc.arrays import Floats, floats
from calc.atlas.wind import sector_directions
from calc.context import Context
from calc.energy.conditions import FarmConditions, conditions_of
from calc.errors import Message, Notice, listing
from calc.exchange.windio_wakes import analysis_of
from calc.farm.farm import Farm
from calc.parsing.fields import dump
from calc.physics.wakes.models import WakeModel, wake_model
from calc.study import Study
from calc.study.document import in_format_2
from calc.study.site import CircularBoundary, Site
from calc.turbine import TurbineModel

LEFT_OUT = Message(
    "windio_left_out",
    en="windIO holds the turbines, the site's outline and the wind. It leaves out the study's {sections}.",
    es="windIO guarda los aerogeneradores, el perímetro y el viento. Quedan fuera estos apartados: "
    "{sections}.",
)

Mapping = dict[str, Any]

_WRITTEN = {"format_version", "name", "turbines", "models", "climate", "energy", "site"}
_WATER_ROUGHNESS_M = 0.0002


def windio_system(study: Study, context: Context) -> tuple[Mapping, list[Notice]]:
    """The wind is that at each hub, so the file needs no atlas."""
    # windIO needs a rose, which only format 2 supplies where the data have none.
    conditions = conditions_of(study, context)
    if not conditions.wind.sectors:
        conditions = conditions_of(in_format_2(study), context)
    farm, name = conditions.farm, study.name or "Wind farm"
    site = {
        "name": name,
        **_outline(study.site, farm),
        "energy_resource": {"name": name, "wind_resource": _resource(study, conditions)},
    }
    system = {"name": name, "site": site, "wind_farm": {"name": name, **_farm(farm, context)}}
    if analysis := analysis_of(_wake_model(study, conditions)):
        system["attributes"] = {"analysis": analysis}
    left_out = [key for key in dump(study) if key not in _WRITTEN]
    return system, [*conditions.notices, *[LEFT_OUT.notice(sections=listing(left_out))] * bool(left_out)]


def _wake_model(study: Study, conditions: FarmConditions, method: str | None = None) -> WakeModel:
    """The Canary method has no wakes, so another program gets the default model."""
    energy = study.energy
    method = method or (energy.method if energy.method and energy.method != "canary" else "park2")
    return wake_model(method, energy.wake_decay, conditions.at_sea, energy.turbulence_intensity_pct)


def _numbers(values: ArrayLike, decimals: int = 6) -> Any:
    return floats(values).round(decimals).tolist()


def _coordinates(points_m: Floats) -> Mapping:
    return {"x": _numbers(points_m[..., 0], 3), "y": _numbers(points_m[..., 1], 3)}


def _farm(farm: Farm, context: Context) -> Mapping:
    coordinates = _coordinates(farm.points_m)
    # In degrees, or where the map is stretched, the metres are those of a local plane.
    if context.atlas and np.array_equal([farm.x, farm.y], [farm.x_m, farm.y_m]):
        coordinates["crs"] = context.atlas.catalog["crs"]["proj4"]
    kinds = list(zip(farm.model_ids, farm.hub_height_m.tolist(), strict=True))
    types = {
        kind: _turbine(kind[0], farm.models[kinds.index(kind)], kind[1]) for kind in dict.fromkeys(kinds)
    }
    layout: dict[str, object] = {"coordinates": coordinates, "turbine_identifiers": list(farm.codes)}
    if len(types) == 1:
        return {"layouts": [layout], "turbines": types[kinds[0]]}
    layout["turbine_types"] = [list(types).index(kind) for kind in kinds]
    return {"layouts": [layout], "turbine_types": dict(enumerate(types.values()))}


def _turbine(key: str, model: TurbineModel, hub_height_m: float) -> Mapping:
    speeds = floats(model.wind_speed_m_s)
    return {
        "name": model.name or key,
        "performance": {
            "rated_power": 1000 * model.rated_power_kw,
            "power_curve": {
                "power_values": _numbers(1000 * model.power(speeds), 1),
                "power_wind_speeds": _numbers(speeds),
            },
            "Ct_curve": {"Ct_values": _numbers(model.thrust(speeds)), "Ct_wind_speeds": _numbers(speeds)},
        },
        "hub_height": hub_height_m,
        "rotor_diameter": model.rotor_diameter_m,
    }


def _outline(site: Site, farm: Farm) -> Mapping:
    """windIO requires a boundary: without one, the rectangle that holds the rotors."""
    to_metres = farm.frame.points_to_metres
    if isinstance(site.boundary, CircularBoundary):
        centre = _coordinates(to_metres(site.boundary.centre))
        outline: Mapping = {"boundaries": {"circle": {"center": centre, "radius": site.boundary.radius_m}}}
    elif site.boundary:
        outline = {"boundaries": {"polygons": [_coordinates(to_metres(site.boundary))]}}
    else:
        points, radius_m = farm.points_m, farm.diameter_m.max() / 2
        (west, south), (east, north) = points.min(axis=0) - radius_m, points.max(axis=0) + radius_m
        corners = floats([(west, south), (east, south), (east, north), (west, north)])
        outline = {"boundaries": {"polygons": [_coordinates(corners)]}}
    if site.forbidden:
        outline["exclusions"] = {"polygons": [_coordinates(to_metres(zone)) for zone in site.forbidden]}
    return outline


def _resource(study: Study, conditions: FarmConditions) -> Mapping:
    farm, wind = conditions.farm, conditions.wind
    resource: Mapping = {"wind_direction": _numbers((sector_directions(wind.sectors) + wind.north_deg) % 360)}
    if wind.steady:
        resource["wind_speed"] = _numbers([wind.speed_m_s.mean()])
        by_sector = {"probability": wind.frequency}
    else:
        by_sector = {
            "sector_probability": wind.frequency,
            "weibull_a": wind.sector_a_m_s,
            "weibull_k": wind.sector_k,
        }
    is_uniform = not any(np.ptp(values, axis=0).any() for values in by_sector.values())
    for key, values in by_sector.items():
        dims = ["wind_direction"] if is_uniform else ["wind_turbine", "wind_direction"]
        resource[key] = {"data": _numbers(values[0] if is_uniform else values), "dims": dims}
    if is_uniform:
        resource["reference_height"] = float(farm.hub_height_m[0])
    else:
        resource["wind_turbine"] = list(range(len(farm)))
        for key, values in (("x", farm.x_m), ("y", farm.y_m), ("height", farm.hub_height_m)):
            resource[key] = {"data": _numbers(values, 3), "dims": ["wind_turbine"]}
    scalars = {
        "turbulence_intensity": _wake_model(study, conditions, "niayifar").turbulence,
        "density": conditions.air_density_kg_m3.mean(),
        "z0": _WATER_ROUGHNESS_M if conditions.at_sea else getattr(study.climate, "roughness_m", None),
    }
    return resource | {key: {"data": _numbers(value), "dims": []} for key, value in scalars.items() if value}
