"""The build's planning step: which jobs each region needs, and what the catalogue says of them."""

from typing import Any

import numpy as np
from pyproj import Proj

from atlas_build.edition.staging import StagedEdition
from atlas_build.geo.projection import Projection
from atlas_build.jobs.job import Job
from atlas_build.planning.rasters import build_capacity_factors, build_slope
from atlas_build.planning.stored import StoredRaster
from atlas_build.variables import describe
from calc.errors import nearest
from calc.parsing.fields import dump
from calc.potential.rules import ELEVATION, SLOPE
from calc.turbine import TurbineModel

Region = dict[str, Any]

REFERENCE_TURBINES = ("enercon_e_82_3000", "vestas_v112_3450", "vestas_v126_3000")
"""Machines for strong, medium and light winds: 568, 350 and 241 W of rated power to a m² of rotor."""

# Our own choices: a usual hub height, and an error in areas (0.5%) that is not worth correcting.
_REFERENCE_HEIGHT_M = 100
_NEGLIGIBLE_AREA_DISTORTION = 0.005


def add_planning(edition: StagedEdition) -> None:
    """Add it to an atlas whose regions are built."""
    catalog = edition.catalog
    projection = edition.projection
    models = _reference_turbines(edition)
    height_m = _reference_height_m(catalog["regions"])
    thresholds = dump(edition.config.potential)
    thresholds.pop("reference_turbines", None)
    catalog["potential"] = {
        "thresholds": thresholds,
        "reference_turbines": list(models),
        "height_m": height_m,
    }

    by_variable = {f"capacity_factor_{model_id}": model for model_id, model in models.items()}
    jobs, winds = [], {}
    for region in catalog["regions"]:
        name = region["id"]
        if scales := _area_scales(region, projection):
            region["area_scales"] = scales
        own_height_m = _nearest_height_m(region["heights_m"], height_m)
        winds[name] = _raster(edition, region, "weibull_k", own_height_m)[0]
        if models:
            arguments = (name, winds[name], by_variable, projection)
            jobs.append(Job(f"{name}: capacity factors", build_capacity_factors, arguments))
        for elevation in _raster(edition, region, ELEVATION):
            jobs.append(Job(f"{name}: slope", build_slope, (name, elevation, projection)))
    if edition.config.exclusions or edition.config.overlays:
        from atlas_build.planning.layers import add_feature_layers  # loads SciPy and GDAL's vector side

        jobs = add_feature_layers(edition, projection, winds) + jobs
    edition.run(jobs, "Planning layers")
    _describe_variables(catalog, by_variable)


def _reference_turbines(edition: StagedEdition) -> dict[str, TurbineModel]:
    catalogue = edition.turbines
    chosen = edition.config.potential.reference_turbines
    if chosen is None:
        # A maintainer's catalogue may replace the packaged one.
        chosen = tuple(name for name in REFERENCE_TURBINES if name in catalogue) or tuple(catalogue)[:3]
    for index, name in enumerate(chosen):
        if name not in catalogue:
            text = f"The catalogue has no model “{name}”. Did you mean “{nearest(name, catalogue)}”?"
            raise edition.config.error(("potential", "reference_turbines", index), text)
    return {name: catalogue[name] for name in chosen}


def _reference_height_m(regions: list[Region]) -> float:
    """The height nearest 100 m, if it can be among those that all regions have."""
    levels = [set(region["heights_m"]) for region in regions]
    return _nearest_height_m(list(set.intersection(*levels) or set.union(*levels)), _REFERENCE_HEIGHT_M)


def _nearest_height_m(heights_m: list[float], wanted_m: float) -> float:
    return min(heights_m, key=lambda height_m: (abs(height_m - wanted_m), -height_m))


def _raster(
    edition: StagedEdition, region: Region, variable: str, height_m: float | None = None
) -> list[StoredRaster]:
    """The raster that holds an all-sector variable, if the region has one."""
    return [
        StoredRaster(edition.data / entry["path"], entry)
        for entry in region["rasters"]
        if entry["height_m"] == height_m
        and any(band["variable"] == variable and "sector" not in band for band in entry["bands"])
    ][:1]


def _area_scales(region: Region, projection: Projection) -> list[float]:
    """Ground area over map area at even steps from south to north; none where the map is true enough."""
    if projection.geographic:
        return []
    west, south, east, north = region["bounds"]
    y = np.linspace(south, north, 17)
    proj = Proj(projection.wkt)
    lon, lat = proj(np.full_like(y, (west + east) / 2), y, inverse=True)
    scales = 1 / np.asarray(proj.get_factors(lon, lat).areal_scale)
    is_distorted = np.isfinite(scales).all() and np.abs(scales - 1).max() > _NEGLIGIBLE_AREA_DISTORTION
    return scales.round(6).tolist() if is_distorted else []


def _describe_variables(catalog: dict[str, Any], models: dict[str, TurbineModel]) -> None:
    for variable, model in models.items():
        name = model.name or variable.removeprefix("capacity_factor_")
        title = (f"Capacity factor, {name}", f"Factor de capacidad, {name}")
        catalog["variables"][variable] = describe(title, "%", (0, 70), "plasma")
    if any(layer["variable"] == SLOPE for layer in catalog["layers"]):
        catalog["variables"][SLOPE] = describe(("Slope", "Pendiente"), "%", (0, 60), "matter")
