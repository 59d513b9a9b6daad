"""Reads the wind over a site, and tabulates what each choice of turbine would make of it."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from calc.arrays import Bools, Floats, Ints, floats
from calc.atlas.wind import Wind
from calc.context import Context
from calc.energy.conditions import NO_DIRECTION
from calc.energy.gross import HOURS_PER_YEAR
from calc.energy.wakes import direction_bins
from calc.errors import InputError, Message
from calc.farm.climate import wind_at
from calc.farm.environment import air_density_at, is_at_sea
from calc.farm.farm import Farm
from calc.geometry.frame import Frame
from calc.geometry.plane import circular_mean
from calc.layout.aep_tables import DEFICIT_STEPS, AepTables
from calc.layout.cells import SiteGrid
from calc.layout.choices import Choice
from calc.layout.feasible_region import FeasibleRegion
from calc.layout.neighbours import CELLS_A_SIDE, with_neighbour_wakes
from calc.layout.wake_table import PairGeometry, WakeTable, pair_deficit
from calc.physics import weibull
from calc.physics.air import density_factor
from calc.physics.wakes.models import WakeModel, wake_model
from calc.study import Study
from calc.turbine import TurbineModel

NO_WIND = Message(
    "site_outside_data",
    en="The atlas has no wind inside the site. Move it onto the wind map, and check that its points are "
    "[x, y] in the atlas's coordinates.",
    es="El atlas no tiene datos de viento dentro del emplazamiento. Muévalo al mapa de viento y compruebe "
    "que sus puntos son [x, y] en las coordenadas del atlas.",
)

# These resolutions are our own choice.
# Cells times choices. Beyond it the search looks at every second cell, or third; the final check never does.
_MAX_CELL_CHOICES = 160_000
_DIRECTION_STEP_DEG = 3.0
# Climates this close share one curve of energy against deficit.
_A_STEP_M_S, _K_STEP = 0.2, 0.1
# In these methods a waked turbine's wake differs much from a free one's. Our own exponents make up for that,
# in place of 1 and 2: they are fitted to the energy calculator on farms of 9 to 36 turbines.
_SUM_EXPONENTS = {"niayifar": 1.15, "turbopark": 1.5}


def _cells_of(
    study: Study, context: Context, feasible_region: FeasibleRegion, frame: Frame, choices: int
) -> SiteGrid:
    """The cells of the finest region under the site, edge for edge; one cell where there is no atlas."""
    low, high = feasible_region.boundary.low, feasible_region.boundary.high
    (west, east), (south, north) = frame.from_metres([low.real, high.real], [low.imag, high.imag])
    grids = [
        band[0].grid
        for region in (context.atlas.regions if context.atlas else ())
        if _overlap(region.entry["bounds"], (west, south, east, north))
        for height_m in region.heights_m[:1]
        if (band := region.band("weibull_k", height_m))
    ]
    if not grids:
        return SiteGrid.over(low, high, 1, 1)
    grid = min(grids, key=lambda found: found.dx)
    width_m, height_m = grid.dx * frame.metres_per_x, grid.dy * frame.metres_per_y
    origin = complex(*(float(value) for value in frame.to_metres(grid.west, grid.north)))
    corner = low - complex((low - origin).real % width_m, (low - origin).imag % height_m)
    columns, rows = (high - corner).real / width_m, (high - corner).imag / height_m
    # An odd stride keeps each centre on the centre of a real cell.
    stride = math.ceil(math.sqrt(columns * rows * max(choices, 2) / _MAX_CELL_CHOICES)) | 1
    return SiteGrid(
        corner, width_m * stride, height_m * stride, math.ceil(columns / stride), math.ceil(rows / stride)
    )


def _overlap(first: Sequence[float], second: Sequence[float]) -> bool:
    return first[0] < second[2] and second[0] < first[2] and first[1] < second[3] and second[1] < first[3]


def aep_tables_of(
    study: Study,
    context: Context,
    feasible_region: FeasibleRegion,
    frame: Frame,
    choices: Sequence[Choice],
    neighbours: Farm | None = None,
) -> AepTables:
    """The study must name a wake method."""
    cells = _cells_of(study, context, feasible_region, frame, len(choices))
    if neighbours is not None:
        cells = cells.divided(CELLS_A_SIDE)
    centres = cells.centres()
    x, y = frame.from_metres(centres.real, centres.imag)
    winds = {
        height: _wind(study, context, x, y, height) for height in {choice.height_m for choice in choices}
    }
    first_wind = winds[choices[0].height_m]
    half_diagonal_m = math.hypot(cells.width_m, cells.height_m) / 2
    on_site = first_wind.valid & (feasible_region.boundary.signed_distance(centres)[0] > -half_diagonal_m)
    if not on_site.any():
        raise NO_WIND.error(("site", "boundary"))
    at_sea = is_at_sea(study, context, x[on_site], y[on_site])
    wake = wake_model(
        study.energy.method or "frandsen",
        study.energy.wake_decay,
        at_sea,
        study.energy.turbulence_intensity_pct,
    )
    tables = [_choice_tables(choice.model, winds[choice.height_m], wake) for choice in choices]
    starts = np.cumsum([0, *(found.efficiency.size for found in tables)])
    first_deg, sector, share = _directions(study, first_wind, on_site)
    first_deg += first_wind.north_deg
    kinds, kind = _pair_kinds(choices, [found.thrust for found in tables])
    nearest_m = min(choice.model.rotor_diameter_m for choice in choices) / 2
    farthest_m = 2 * abs(feasible_region.boundary.high - feasible_region.boundary.low) + 20 * nearest_m
    deficits = [functools.partial(pair_deficit, wake, *pair) for pair in kinds]
    aep_tables = AepTables(
        cells,
        np.array([found.gross_kwh for found in tables]),
        np.array([found.curve + start for found, start in zip(tables, starts, strict=False)], dtype=np.intp),
        np.concatenate([found.efficiency.ravel() for found in tables]),
        sector,
        share,
        WakeTable(deficits, nearest_m, farthest_m, len(sector), first_deg),
        kind,
        _SUM_EXPONENTS.get(wake.method, wake.superposition.exponent),
    )
    if neighbours is None:
        return aep_tables
    return with_neighbour_wakes(aep_tables, neighbours, wake, choices[0], tables[0].thrust, first_deg)


def _wind(study: Study, context: Context, x: Floats, y: Floats, height_m: float) -> Wind:
    """The wind in each cell, sped up or slowed so that it allows for the air's density."""
    try:
        wind = wind_at(study, context, x, y, height_m)
    except InputError as error:
        if not error.path or isinstance(error.path[0], str):
            raise
        raise InputError(replace(error.notices[0], path=("layout", "rotor_heights_m"))) from None
    known = wind.valid
    if study.energy.air_density_from_elevation and context.atlas:
        on_land = known & np.isfinite(context.atlas.sample("elevation", x, y))
        known = on_land if on_land.any() else known
    factor = np.full(len(x), np.nan)
    factor[known] = density_factor(air_density_at(study, context, x[known], y[known], height_m))
    return wind.scaled(factor)


def _directions(study: Study, wind: Wind, on_site: Bools) -> tuple[float, Ints, Floats]:
    """Evenly spread directions: the first, and the sector of each with its share of that sector's time."""
    if not wind.sectors:
        known_deg = wind.direction_deg[on_site & np.isfinite(wind.direction_deg)]
        if not len(known_deg) and study.layout.count_range[1] > 1:
            raise NO_DIRECTION.error(("energy", "predominant_direction_deg"))
        first_deg = (
            float(np.nan_to_num(circular_mean(known_deg), nan=known_deg[0])) if len(known_deg) else 0.0
        )
        return first_deg, np.zeros(1, dtype=np.intp), np.ones(1)
    step_deg = study.energy.direction_step_deg
    _, sector, share = direction_bins(wind.sectors, step_deg)
    if step_deg >= _DIRECTION_STEP_DEG:
        # The study's own directions. A step that does not divide the circle takes every nth of a finer one.
        step = Fraction(step_deg / 360).limit_denominator(720)
        sectors, shares = np.zeros(step.denominator, dtype=np.intp), np.zeros(step.denominator)
        used = np.arange(len(sector)) * step.numerator % step.denominator
        sectors[used], shares[used] = sector, share
        return 0.0, sectors, shares
    each = math.ceil(360 / wind.sectors / _DIRECTION_STEP_DEG)
    sectors = np.repeat(np.arange(wind.sectors), each)
    return 180 / len(sectors) * (1 - each), sectors, np.full(len(sectors), 1 / each)


@dataclass(frozen=True)
class _ChoiceTables:
    """One choice's part of `AepTables`, and the thrust coefficient at which its wakes are tabulated."""

    gross_kwh: Floats
    curve: Ints
    efficiency: Floats
    thrust: float


def _choice_tables(model: TurbineModel, wind: Wind, wake: WakeModel) -> _ChoiceTables:
    frequency = wind.frequency if wind.sectors else np.ones((len(wind.speed_m_s), 1))
    a = wind.sector_a_m_s if wind.sectors else wind.weibull_a_m_s[:, None]
    k = wind.sector_k if wind.sectors else wind.weibull_k[:, None]
    frequency = np.where(np.isfinite(frequency + a + k), frequency, 0.0)
    if wind.steady:
        speeds, probability = wind.speed_m_s[wind.valid][:1], np.ones((1, 1))
        climate, mean_kw = np.zeros(a.shape, dtype=np.intp), model.power(speeds)
    else:
        speeds = floats(weibull.SPEEDS_M_S)
        probability, climate, mean_kw = _climates(model, np.nan_to_num(a, nan=1.0), np.nan_to_num(k, nan=2.0))
    site_probability = np.bincount(climate.ravel(), frequency.ravel()) @ probability
    thrust = _effective_thrust(model, speeds, site_probability)
    # A wake is shallower where the thrust is less: above the rated speed, and where the rotor stands still.
    # The ratio is taken at a typical geometry of our own choice: 7 diameters downwind and 0.4 aside.
    typical = floats([[7.0], [0.4], [1.0], [1.0]]) * model.rotor_diameter_m
    relative_deficit = wake.deficit(model.thrust(speeds), *typical) / np.maximum(
        wake.deficit(floats(thrust), *typical), 1e-9
    )
    deficit = np.linspace(0, 1, DEFICIT_STEPS + 1)
    waked_kw = probability @ model.power(speeds[:, None] * (1 - relative_deficit[:, None] * deficit))
    efficiency = waked_kw / np.maximum(waked_kw[:, :1], 1e-9)
    return _ChoiceTables(
        HOURS_PER_YEAR * frequency * mean_kw, climate * (DEFICIT_STEPS + 1), efficiency, thrust
    )


def _climates(model: TurbineModel, a: Floats, k: Floats) -> tuple[Floats, Ints, Floats]:
    """Classes of like climates: their probabilities [class, bin], and the class and mean power of each input.

    The power is that of the class's mean climate, corrected to first order for the input's own A and k.
    """
    key = np.round(a / _A_STEP_M_S) * 10_000 + np.round(k / _K_STEP)
    climate = np.unique(key.ravel(), return_inverse=True)[1].reshape(a.shape)
    members = np.bincount(climate.ravel())
    mean_a, mean_k = (np.bincount(climate.ravel(), values.ravel()) / members for values in (a, k))
    power_kw, step = model.power(weibull.SPEEDS_M_S), 1e-3
    probability = weibull.bin_probabilities(mean_a, mean_k)
    mean_kw = probability @ power_kw
    by_a = (weibull.bin_probabilities(mean_a + step, mean_k) @ power_kw - mean_kw) / step
    by_k = (weibull.bin_probabilities(mean_a, mean_k + step) @ power_kw - mean_kw) / step
    correction_kw = by_a[climate] * (a - mean_a[climate]) + by_k[climate] * (k - mean_k[climate])
    return probability, climate, mean_kw[climate] + correction_kw


def _effective_thrust(model: TurbineModel, speeds_m_s: Floats, probability: Floats) -> float:
    """The mean thrust coefficient over the speeds at which a wake costs energy."""
    weight = probability * (np.maximum(model.power(speeds_m_s) - model.power(0.9 * speeds_m_s), 0) + 1e-6)
    return float(weight @ model.thrust(speeds_m_s) / max(weight.sum(), 1e-300))


def _pair_kinds(
    choices: Sequence[Choice], thrusts: Sequence[float]
) -> tuple[list[tuple[float, PairGeometry]], Ints]:
    """The distinct kinds of pair, each with its source's thrust, and the kind of each two choices."""
    kinds: dict[tuple[float, PairGeometry], int] = {}
    kind = np.empty((len(choices), len(choices)), dtype=np.intp)
    for first, source in enumerate(choices):
        for second, waked in enumerate(choices):
            rotors_m = source.model.rotor_diameter_m, waked.model.rotor_diameter_m
            pair = thrusts[first], PairGeometry(*rotors_m, source.height_m, waked.height_m)
            kind[first, second] = kinds.setdefault(pair, len(kinds))
    return list(kinds), kind
