"""data/catalog.json: the index of a built atlas."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from datetime import UTC, datetime
from typing import Any

from atlas_build.cog.band import layer_id
from atlas_build.config.atlas import AtlasConfig, Modelled, region_id
from atlas_build.config.planning import titles
from atlas_build.edition.directions import published_roses
from atlas_build.geo.grid import GridGeometry, union
from atlas_build.geo.projection import Projection
from atlas_build.jobs.digests import short_digest
from atlas_build.jobs.disk import compact_json
from atlas_build.jobs.job import Product
from atlas_build.layers.plan import RegionPlan
from atlas_build.variables import VARIABLES, describe, legend_range
from calc.errors import nearest

FORMAT_VERSION = 1

Catalog = dict[str, Any]


def start_catalog(config: AtlasConfig, projection: Projection, plans: Sequence[RegionPlan]) -> Catalog:
    """All that is known before any raster is written."""
    return {
        "format_version": FORMAT_VERSION,
        "title": titles(config.title),
        "languages": list(config.languages),
        "attribution": titles(config.attribution),
        "synthetic": config.synthetic,
        **_modelled(config),
        "currency": config.currency.upper(),
        "crs": asdict(projection),
        "height_interpolation": config.height_interpolation,
        "directions_from": config.directions_from or "grid_north",
        "tile_server": config.tile_server and config.tile_server.rstrip("/") + "/",
        "base_map": None,
        "overlays": [],
        "exclusions": [],
        "validation": None,
        "regions": [_region(config, plan) for plan in plans],
        "variables": {},
        "layers": [],
    }


def _modelled(config: AtlasConfig) -> Catalog:
    if isinstance(config.modelled, bool):
        return {"modelled": asdict(Modelled())} if config.modelled else {}
    return {"modelled": asdict(config.modelled)}


def _region(config: AtlasConfig, plan: RegionPlan) -> dict[str, Any]:
    region = config.regions[plan.key]
    plain_title = plan.key.replace("_", " ").title() if plan.key.islower() else plan.key
    return {
        "id": region_id(plan.key),
        "title": titles(region.title or plain_title),
        "sectors": plan.sectors,
        "assumed_weibull_k": plan.assumed_k,
        "shear_exponent": config.assumption(region, "shear_exponent"),
        "roughness_m": config.assumption(region, "roughness_m"),
        "air_density_kg_m3": config.assumption(region, "air_density_kg_m3"),
        "roses": published_roses(config, plan.key),
        "coast": None,
        "rasters": [],
    }


def add_products(catalog: Catalog, products: Iterable[Product]) -> None:
    """List the products' files, which lie in their regions' folders."""
    regions = {region["id"]: region for region in catalog["regions"]}
    layers = {layer["id"]: layer for layer in catalog["layers"]}
    for product in products:
        region, folder = regions[product.region], f"{product.region}/"
        region["rasters"] += [entry | {"path": folder + entry["path"]} for entry in product.data_rasters]
        if product.coast:
            region["coast"] = folder + product.coast
        for entry in product.map_rasters:
            for number, band in enumerate(entry["bands"], start=1):
                about = {
                    "variable": band["variable"],
                    "height_m": entry["height_m"],
                    "sector": band.get("sector"),
                }
                name = layer_id(*about.values())
                source = {"region": product.region, "path": folder + entry["path"], "band": number}
                source |= {key: band[key] for key in ("scale", "offset")}
                source |= {key: entry[key] for key in ("nodata", "bytes", "grid")}
                layers.setdefault(name, {"id": name, **about, "sources": []})["sources"].append(source)
    catalog["layers"] = sorted(layers.values(), key=_layer_order)


def _layer_order(layer: dict[str, Any]) -> tuple[int, float, int]:
    known = list(VARIABLES)
    rank = known.index(layer["variable"]) if layer["variable"] in known else len(known)
    return rank, layer["height_m"] or 0, layer["sector"] or 0


def add_extents(catalog: Catalog, projection: Projection) -> None:
    """The bounds and heights of each region's wind, and of the whole atlas."""
    for region in catalog["regions"]:
        winds = [raster for raster in region["rasters"] if "cells_with_data" in raster]
        bounds = union(GridGeometry(**raster["grid"]).bounds for raster in winds)
        region["bounds"] = list(bounds)
        region["bounds_lonlat"] = list(projection.lonlat_bounds(bounds) or ())
        region["heights_m"] = sorted(raster["height_m"] for raster in winds)
    for key in ("bounds", "bounds_lonlat"):
        catalog[key] = list(union(region[key] for region in catalog["regions"]))
    catalog["heights_m"] = sorted({height for region in catalog["regions"] for height in region["heights_m"]})


def add_variables(catalog: Catalog, products: Sequence[Product]) -> None:
    """One range and ramp for each variable, the same at every height and in every region and sector."""
    for name in dict.fromkeys(layer["variable"] for layer in catalog["layers"]):
        variable = VARIABLES[name]
        ends = [end for product in products for end in product.legend_ranges.get(name, ())] or [0]
        limits = legend_range(variable, min(ends), max(ends))
        catalog["variables"][name] = describe(
            variable.title, variable.unit, limits, variable.ramp, name == "direction"
        )


def apply_legends(catalog: Catalog, config: AtlasConfig) -> None:
    """The maintainer's own ranges and colours."""
    for name, legend in config.legends.items():
        if name not in catalog["variables"]:
            suggestion = nearest(name, catalog["variables"])
            raise config.error(
                ("legends", name), f"The atlas has no such variable. Did you mean “{suggestion}”?"
            )
        variable = catalog["variables"][name]
        variable["range"] = list(legend.range or variable["range"])
        variable["colours"] = [colour.lower() for colour in legend.colours] or variable["colours"]


def finalise(catalog: Catalog, previous: Catalog) -> bytes:
    """Set the edition's id (a hash of its content) and its date, and return the file's bytes.

    An edition that did not change keeps its date, so that a rebuild with no changes alters no byte.
    """
    catalog["edition"] = short_digest(compact_json(catalog))
    is_unchanged = previous.get("edition") == catalog["edition"] and "built" in previous
    catalog["built"] = previous["built"] if is_unchanged else _today()
    return compact_json(catalog)


def _today() -> str:
    fixed = os.environ.get("SOURCE_DATE_EPOCH", "")
    return (
        (datetime.fromtimestamp(int(fixed), UTC) if fixed.isdecimal() else datetime.now(UTC))
        .date()
        .isoformat()
    )
