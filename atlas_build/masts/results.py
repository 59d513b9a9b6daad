"""The results as plain data: all of them for the maintainer, and the summaries that the site may publish."""

from collections.abc import Sequence
from typing import Any

from atlas_build.config.masts import Masts
from atlas_build.masts.analysis import Analysis
from atlas_build.masts.climate import histogram
from atlas_build.masts.cross_validation import fit_weibull
from atlas_build.masts.long_term import MethodResult
from atlas_build.masts.measurements import Sensor
from atlas_build.masts.validation import StationValidation, Validation
from calc.atlas.wind import sector_directions
from calc.series.dates import iso_text

Json = dict[str, Any]

_INDICATORS = ("mean_speed_pct", "weibull_k_pct", "energy_pct")
_PUBLIC_DECIMALS = 6


def full_result(analyses: Sequence[Analysis], validation: Validation | None, masts: Masts) -> Json:
    """What `windatlas mast --json` prints."""
    stations = (
        validation.stations
        if validation
        else [StationValidation(one, tuple(one.refusals)) for one in analyses]
    )
    return {
        "stations": [_station(outcome, validation, masts.sectors) for outcome in stations],
        "validation": validation.summary() if validation else None,
        "synthetic": masts.synthetic,
        "report": None,
        "warnings": warnings_of(analyses, validation),
    }


def warnings_of(analyses: Sequence[Analysis], validation: Validation | None) -> list[str]:
    found = [f"{one.station.name}: {text}" for one in analyses for text in one.warnings]
    return found + (validation.warnings() if validation else [])


def public_result(validation: Validation) -> Json:
    """The catalogue's `validation`. It is built key by key, so that no series, file or column can slip in."""
    stations = [
        _rounded(_station_summary(outcome.analysis) | (_comparison(outcome, validation) or {}))
        | {
            "validates": outcome.pair is not None,
            "adjusts": outcome.adjusting_mast is not None,
            "refusals": [{"code": n.code, "en": n.text("en"), "es": n.text("es")} for n in outcome.refusals],
        }
        for outcome in validation.stations
    ]
    return _rounded(validation.summary()) | {"stations": stations}


def _rounded(values: Json) -> Json:
    return {
        key: round(one, _PUBLIC_DECIMALS) if isinstance(one, float) else one for key, one in values.items()
    }


def _station_summary(analysis: Analysis) -> Json:
    measured, fit = analysis.measurements, analysis.correlation
    return {
        "name": analysis.station.name,
        "role": measured.role,
        "top_height_m": analysis.station.top_m,
        "start": iso_text(measured.time_s[0]),
        "end": iso_text(measured.time_s[-1]),
        "coverage_pct": measured.speeds[analysis.station.top_m].coverage_pct,
        "reference": analysis.reference,
        "r2": fit.r2 if fit else None,
        "method": analysis.correction.method if analysis.correction else None,
        "long_term_uncertainty_pct": fit.uncertainty_pct if fit and analysis.correction else None,
    }


def _comparison(outcome: StationValidation, validation: Validation | None) -> Json | None:
    if not validation or not (pair := outcome.pair):
        return None
    leave_one_out = validation.leave_one_out_m_s(outcome)
    return {
        "region": pair.region,
        "height_m": pair.height_m,
        "measured_m_s": pair.measured_m_s,
        "mapped_m_s": pair.mapped_m_s,
        "bias_m_s": pair.mapped_m_s - pair.measured_m_s,
        "bias_pct": 100 * (pair.mapped_m_s / pair.measured_m_s - 1),
        "leave_one_out_error_m_s": None if leave_one_out is None else leave_one_out - pair.measured_m_s,
    }


def _station(outcome: StationValidation, validation: Validation | None, sectors: int) -> Json:
    analysis = outcome.analysis
    measured, shear, correction = analysis.measurements, analysis.shear, analysis.correction
    a, k = fit_weibull(analysis.long_term.speed_m_s) if analysis.long_term else (None, None)
    sensors = [_sensor(sensor, height) for height, sensor in measured.speeds.items()]
    return _station_summary(analysis) | {
        "shear_exponent": shear.exponent if shear else None,
        "shear_records": shear.records if shear else 0,
        "measured_mean_m_s": float(measured.top.speed_m_s.mean()) if measured.top else None,
        "long_term_mean_m_s": analysis.mean_at(analysis.station.top_m),
        "weibull_a_m_s": a,
        "weibull_k": k,
        "may_adjust": not outcome.refusals,
        "refusals": [{"code": notice.code, "text": notice.text()} for notice in outcome.refusals],
        "sensors": sensors + ([_sensor(measured.vane, None)] if measured.vane else []),
        "sectors": _sectors(analysis, sectors),
        "daily_regression": _regression(analysis),
        "held_out_months": correction.held_out_months if correction else 0,
        "methods": [_method_result(method_result) for method_result in correction.method_results]
        if correction
        else [],
        "atlas": _against_atlas(outcome, validation),
        "tab_files": [],
    }


def _sensor(sensor: Sensor, height_m: float | None) -> Json:
    return {
        "column": sensor.column,
        "height_m": height_m,
        "coverage_pct": sensor.coverage_pct,
        "valid": sensor.valid,
        "flagged": sensor.flagged,
    }


def _sectors(analysis: Analysis, sectors: int) -> list[Json]:
    shares = histogram(analysis.long_term or analysis.measurements.hourly, sectors)
    if shares is None:
        return []
    shear = analysis.shear
    return [
        {
            "direction_deg": float(direction),
            "frequency": float(shares[:, index].sum()),
            "shear_exponent": shear.sector_exponents[index] if shear else None,
            "shear_records": shear.sector_records[index] if shear else 0,
        }
        for index, direction in enumerate(sector_directions(sectors))
    ]


def _regression(analysis: Analysis) -> Json | None:
    if not (fit := analysis.correlation):
        return None
    return {
        "slope": fit.line.slope,
        "offset_m_s": fit.line.offset_m_s,
        "r2": fit.r2,
        "days": len(fit.mast_m_s),
    }


def _method_result(method_result: MethodResult) -> Json:
    return {
        "method": method_result.method,
        "long_term_mean_m_s": float(method_result.speed_m_s.mean()),
        "weibull_k": fit_weibull(method_result.speed_m_s)[1],
        "monthly_error": dict(zip(_INDICATORS, method_result.errors.monthly_pct.tolist(), strict=True)),
        "overall_error": dict(zip(_INDICATORS, method_result.errors.overall_pct.tolist(), strict=True)),
        "score_pct": method_result.errors.score_pct,
    }


def _against_atlas(outcome: StationValidation, validation: Validation | None) -> Json | None:
    comparison = _comparison(outcome, validation)
    if comparison is None:
        return None
    pairs = (
        zip(outcome.adjusting_mast.heights_m, outcome.adjusting_mast.ratios, strict=True)
        if outcome.adjusting_mast
        else ()
    )
    heights = [
        {"height_m": height, "long_term_mean_m_s": outcome.analysis.mean_at(height), "ratio": ratio}
        for height, ratio in pairs
    ]
    return comparison | {"heights": heights}
