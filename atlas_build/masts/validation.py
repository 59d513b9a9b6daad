"""Validates an atlas against its masts: bias, RMSE, cross-prediction and leave-one-out errors.

The figures describe sites like those of the masts, which tend to be open and windy.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from atlas_build.masts import refusals
from atlas_build.masts.adjustment import AdjustingMast, interpolate_ratios
from atlas_build.masts.analysis import Analysis
from calc.arrays import Floats, floats
from calc.atlas.atlas import Atlas
from calc.atlas.region import Region
from calc.errors import Notice
from calc.physics import wind_profile

# Our own choices. A ratio of measured to mapped speed outside the range only gives a warning.
MIN_MASTS_FOR_UNCERTAINTY = 3
PLAUSIBLE_RATIOS = (2 / 3, 1.5)


@dataclass(frozen=True)
class SpeedComparison:
    """A mast's long-term mean and the map's, at the mast's top height or the atlas's nearest to it."""

    region: str
    x: float
    y: float
    height_m: float
    measured_m_s: float
    mapped_m_s: float


@dataclass(frozen=True)
class StationValidation:
    """One station against the atlas. With a `pair` it validates, and with an `adjusting_mast` it adjusts."""

    analysis: Analysis
    refusals: tuple[Notice, ...]
    pair: SpeedComparison | None = None
    adjusting_mast: AdjustingMast | None = None


@dataclass(frozen=True)
class Validation:
    """The outcome for each station, in the order of the masts file."""

    stations: tuple[StationValidation, ...]
    geographic: bool

    @property
    def adjusting_masts(self) -> tuple[AdjustingMast, ...]:
        return tuple(outcome.adjusting_mast for outcome in self.stations if outcome.adjusting_mast)

    def leave_one_out_m_s(self, outcome: StationValidation) -> float | None:
        """The speed at a mast on a map adjusted by the other masts only; None if there are none."""
        others = [one.adjusting_mast for one in self.stations if one.adjusting_mast and one is not outcome]
        if not (pair := outcome.pair) or not others:
            return None
        return pair.mapped_m_s * float(
            interpolate_ratios(others, pair.x, pair.y, pair.height_m, self.geographic)
        )

    def summary(self) -> dict[str, Any]:
        """The errors over all masts; None where there are too few for a figure. Errors are map minus mast."""
        used = [(one.pair, self.leave_one_out_m_s(one)) for one in self.stations if one.pair]
        measured = floats([pair.measured_m_s for pair, _ in used])
        mapped = floats([pair.mapped_m_s for pair, _ in used])
        leave_one_out = floats([np.nan if speed is None else speed for _, speed in used])
        error, error_pct = mapped - measured, 100 * (mapped / measured - 1)
        leave_one_out_pct = _rms(100 * (leave_one_out / measured - 1))
        enough = len(used) >= MIN_MASTS_FOR_UNCERTAINTY
        return {
            "masts": len(used),
            "adjusting_masts": len(self.adjusting_masts),
            "bias_m_s": float(error.mean()) if used else None,
            "bias_pct": float(error_pct.mean()) if used else None,
            "rmse_m_s": _rms(error),
            "rmse_pct": _rms(error_pct),
            "cross_prediction_rmse_m_s": cross_prediction_rmse(measured, mapped) if len(used) > 1 else None,
            "leave_one_out_rmse_m_s": _rms(leave_one_out - measured),
            "leave_one_out_rmse_pct": leave_one_out_pct,
            "flow_model_uncertainty_pct": _rms(error_pct) if enough else None,
            "adjusted_flow_model_uncertainty_pct": leave_one_out_pct if enough else None,
        }

    def warnings(self) -> list[str]:
        found = []
        cells: dict[tuple[float, float], str] = {}
        for outcome in self.stations:
            name, pair = outcome.analysis.station.name, outcome.pair
            if pair and not PLAUSIBLE_RATIOS[0] < pair.measured_m_s / pair.mapped_m_s < PLAUSIBLE_RATIOS[1]:
                found.append(
                    f"{name}: it measures {pair.measured_m_s:.1f} m/s and the map has {pair.mapped_m_s:.1f}. "
                    "Check its position, heights and unit."
                )
            mast = outcome.adjusting_mast
            if mast and (first := cells.setdefault((mast.x, mast.y), name)) != name:
                found.append(f"{name}: it shares its cell with {first}; both adjust it equally.")
            if any(refusal.message is refusals.OFF_THE_MAP for refusal in outcome.refusals):
                found.append(f"{name}: the atlas has no wind there. X and Y must be in the atlas's CRS.")
        return found


def cross_prediction_rmse(measured_m_s: Floats, mapped_m_s: Floats) -> float:
    """The cross-prediction error of ITC (2016), for two masts or more.

    √(Σᵢ Σⱼ≠ᵢ (Uᵢⱼ − Uᵢ)² / (N (N − 1))), where Uᵢⱼ = Uⱼ Mᵢ/Mⱼ predicts mast i from mast j through the
    map M. A factor common to the whole map cancels.
    """
    count = len(measured_m_s)
    errors = np.outer(mapped_m_s, measured_m_s / mapped_m_s) - measured_m_s[:, None]
    return float(np.sqrt(np.sum(errors**2) / (count * (count - 1))))


def validate(analyses: Sequence[Analysis], atlas: Atlas) -> Validation:
    """Compare each station with the atlas's unadjusted wind."""
    return Validation(
        tuple(_validate_station(one, atlas) for one in analyses), atlas.catalog["crs"]["geographic"]
    )


def _validate_station(analysis: Analysis, atlas: Atlas) -> StationValidation:
    station, own = analysis.station, tuple(analysis.refusals)
    if any(refusal.message is refusals.ONLY_REFERENCE for refusal in own):
        return StationValidation(analysis, own)
    if station.x is None or station.y is None:
        return StationValidation(analysis, (*own, refusals.NO_POSITION.notice()))
    found = _profile_at(atlas, station.x, station.y)
    if found is None:
        return StationValidation(analysis, (*own, refusals.OFF_THE_MAP.notice()))
    if not analysis.may_validate:
        return StationValidation(analysis, own)
    region, heights, mapped = found
    height = float(np.clip(station.top_m, heights[0], heights[-1]))
    measured = analysis.mean_at(height)
    if measured is None:
        return StationValidation(analysis, (*own, refusals.OTHER_HEIGHT.notice(height=station.top_m)))
    x, y = _cell_centre(region, heights[0], station.x, station.y)
    interpolate = wind_profile.log_linear if region.logarithmic else wind_profile.linear
    (mapped_m_s,) = interpolate(heights, mapped[:, None], floats([height])).tolist()
    pair = SpeedComparison(region.id, x, y, height, measured, mapped_m_s)
    if own:
        return StationValidation(analysis, own, pair)
    ratios = np.array([analysis.mean_at(level) for level in heights], np.float64) / mapped
    return StationValidation(
        analysis, (), pair, AdjustingMast(x, y, tuple(heights.tolist()), tuple(ratios.tolist()))
    )


def _profile_at(atlas: Atlas, x: float, y: float) -> tuple[Region, Floats, Floats] | None:
    """The first region with wind at a place, and the heights and mean speeds that it has there."""
    for region in atlas.regions:
        heights = region.levels("wind_speed")
        speeds = floats([region.sample("wind_speed", floats([x]), floats([y]), one)[0] for one in heights])
        if (known := speeds > 0).any():
            return region, heights[known], speeds[known]
    return None


def _cell_centre(region: Region, height_m: float, x: float, y: float) -> tuple[float, float]:
    """Distances count from here, so that the adjusted map equals the mast in the mast's whole cell."""
    if (band := region.band("wind_speed", height_m)) is None:
        return x, y
    grid = band[0].grid
    col, row, _ = grid.cells(floats(x), floats(y))
    return grid.west + (int(col) + 0.5) * grid.dx, grid.north - (int(row) + 0.5) * grid.dy


def _rms(values: Floats) -> float | None:
    """None where there are no values, or one is unknown."""
    return float(np.sqrt(np.mean(values**2))) if len(values) and np.isfinite(values).all() else None
