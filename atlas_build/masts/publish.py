"""The build's step for masts: the validation, the stations on the map and, on request, the adjusted wind."""

from contextlib import closing

import shapely

from atlas_build.config.masts import MastsConfig, MastsFile, load_masts
from atlas_build.edition.staging import StagedEdition
from atlas_build.jobs.job import Job
from atlas_build.masts import refusals
from atlas_build.masts.analysis import analyse
from atlas_build.masts.layers import POWER_OF_RATIO, build_adjusted
from atlas_build.masts.results import Json, public_result, warnings_of
from atlas_build.masts.validation import Validation, validate
from atlas_build.planning.overlays import publish_overlay
from atlas_build.planning.stored import StoredRaster
from calc.atlas.atlas import Atlas
from calc.errors import listing
from tiles.rasters import RasterPool

OVERLAY_ID = "masts"

_NOT_DRAWN = (refusals.OFF_THE_MAP, refusals.ONLY_REFERENCE)

_ATTRIBUTES = (
    ("name", "Station", "Estación", ""),
    ("height_m", "Height", "Altura", "m"),
    ("measured_m_s", "Measured, long term", "Medida, largo plazo", "m/s"),
    ("mapped_m_s", "Original map", "Mapa original", "m/s"),
    ("bias_pct", "Error of the map", "Error del mapa", "%"),
    ("refusal", "Not fit to adjust", "No apta para ajustar", ""),
)


def add_masts(edition: StagedEdition) -> None:
    """Validate the edition's wind against the masts of its atlas.yml, and publish only summaries of them."""
    key = edition.config.masts
    config = key if isinstance(key, MastsConfig) else MastsConfig(file=key)
    if config.file is None:
        source = MastsFile(config, edition.config.file, edition.config.lines, under=("masts",))
    else:
        source = load_masts(edition.config.file.parent / config.file)
    analyses = analyse(source)
    with closing(RasterPool(edition.data)) as rasters:
        validation = validate(analyses, Atlas(edition.catalog, rasters.read))
    for warning in warnings_of(analyses, validation):
        edition.warn(warning)
    public = public_result(validation) | {"synthetic": source.masts.synthetic, "adjusted": config.adjust}
    if not public["masts"]:
        edition.warn(f"No station can validate the map. {_reasons(validation)}")
    if config.adjust:
        _add_adjusted_wind(edition, validation, public)
    _add_overlay(edition, validation, public)
    edition.catalog["validation"] = public


def _reasons(validation: Validation) -> str:
    reasons = (f"{one.analysis.station.name}: {one.refusals[0].text()}" for one in validation.stations)
    return listing(reasons).replace(".,", ".")


def _add_adjusted_wind(edition: StagedEdition, validation: Validation, public: Json) -> None:
    if not validation.adjusting_masts:
        problem = f"No station may adjust the map. Correct that, or remove `adjust`. {_reasons(validation)}"
        raise edition.config.error(("masts", "adjust"), problem)
    before, after = public["rmse_m_s"], public["leave_one_out_rmse_m_s"]
    if after is None:
        edition.warn("A single mast adjusts the whole map, so no leave-one-out error can test the result.")
    elif after > before:
        edition.warn(f"Adjusting raises the leave-one-out RMSE from {before:.2f} to {after:.2f} m/s.")
    crs, variables = edition.catalog["crs"], edition.catalog["variables"]
    jobs = [
        Job(
            f"{region['id']} at {raster['height_m']:g} m",
            build_adjusted,
            (
                region["id"],
                StoredRaster(edition.data / raster["path"], raster),
                validation.adjusting_masts,
                crs["wkt"],
                crs["geographic"],
            ),
        )
        for region in edition.catalog["regions"]
        for raster in region["rasters"]
        if any(band["variable"] == "wind_speed" and "sector" not in band for band in raster["bands"])
    ]
    edition.run(jobs, "Adjusted wind")
    for name in POWER_OF_RATIO:
        # The original's range and colours, so that the two can be compared by eye.
        # "Adjusted" comes first, where a narrow picker cannot cut it off.
        en, es = (variables[name]["title"][language] for language in ("en", "es"))
        titles = {"es": f"Ajustada: {es.lower()}", "en": f"Adjusted: {en.lower()}"}
        variables[f"{name}_adjusted"] = variables[name] | {"title": titles}


def _add_overlay(edition: StagedEdition, validation: Validation, public: Json) -> None:
    points, records = [], []
    for outcome, summary in zip(validation.stations, public["stations"], strict=True):
        station = outcome.analysis.station
        if station.x is not None and not any(one.message in _NOT_DRAWN for one in outcome.refusals):
            points.append(shapely.Point(station.x, station.y))
            records.append(_record(summary))
    if not points:
        return
    if any(overlay["id"] == OVERLAY_ID for overlay in edition.catalog["overlays"]):
        raise edition.config.error(("masts",), f"An overlay already has the id “{OVERLAY_ID}”. Rename it.")
    overlay = publish_overlay(
        edition.data,
        OVERLAY_ID,
        {"es": "Torres de medida", "en": "Measuring masts"},
        points,
        records,
        crs=edition.catalog["crs"],
        attributes=[
            {"key": key, "title": {"es": es, "en": en}, "unit": unit} for key, en, es, unit in _ATTRIBUTES
        ],
        colour="#e6007e",
        synthetic=public["synthetic"],
    )
    edition.catalog["overlays"].append(overlay)


def _record(summary: Json) -> Json:
    digits = {"measured_m_s": 2, "mapped_m_s": 2, "bias_pct": 1}
    record = summary | {key: round(summary[key], places) for key, places in digits.items() if key in summary}
    if found := summary["refusals"]:
        record["refusal"] = {language: " ".join(one[language] for one in found) for language in ("es", "en")}
    return record
