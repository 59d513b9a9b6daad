"""The noise map round a farm, its contours, and its excess over the limits."""

import weakref
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from calc.arrays import Floats, Ints, floats
from calc.atlas.atlas import Atlas
from calc.atlas.contours import grid_contours
from calc.atlas.coverage import coverage
from calc.atlas.rasters import Grid
from calc.context import Context
from calc.errors import InputError, Path
from calc.noise.limits import NIGHT, NoiseLimits, allowed_at, speeds_to_check
from calc.noise.methods import general_propagation
from calc.noise.propagation import ElevatedPoints, total_energy
from calc.noise.results import NoiseContour
from calc.noise.sources import NoiseSources, sources_of
from calc.noise.terrain import SCREENED_DB, VALLEY_DB, map_corrections, receivers_at
from calc.physics.iso9613 import to_energy, to_level
from calc.study import Study
from calc.study.noise import Limit, Noise
from calc.surroundings.ground import ground_around

CONTOURS_DBA = (30, 35, 40, 45, 50, 55, 60)
CELLS_A_SIDE = 300

_MARGINS_M = floats(200 * 1.2 ** np.arange(24))  # to 13 km
# Our own choice: neighbours this near to the farm are on its map whole.
_NEAR_NEIGHBOUR_M = 2_500
_GAINS = to_energy(np.arange(SCREENED_DB, VALLEY_DB + 1))

# The terrain's corrections by map and hub, the least recently used first: a drag changes those of one hub.
_corrections: weakref.WeakKeyDictionary[Atlas, dict[tuple[object, ...], NDArray[np.int8]]] = (
    weakref.WeakKeyDictionary()
)
_CORRECTIONS_KEPT = 200


@dataclass(frozen=True)
class NoiseMap:
    """Arrays [row, column] on a grid in the atlas's coordinates.

    `excess_db` is over a zone's limit inside it, and over `open_limit_dba` elsewhere; NaN with no limit.
    `by_night` says that the night has quiet modes of its own, and that the map is the night's.
    """

    grid: Grid
    level_dba: Floats
    excess_db: Floats
    open_limit_dba: float | None
    cell_km2: float
    by_night: bool = False

    def contours(self) -> list[NoiseContour]:
        """For each 5 dB, its lines as points in the atlas's coordinates, and the area at least that loud."""
        found: Iterator[NoiseContour] = (
            {
                "level_dba": level,
                "area_km2": int((self.level_dba >= level).sum()) * self.cell_km2,
                "lines": self.lines(self.level_dba, level),
            }
            for level in CONTOURS_DBA
        )
        return [contour for contour in found if contour["lines"]]

    def lines(self, values: Floats, level: float) -> list[Floats]:
        return grid_contours(self.grid, values, level)


def noise_map(study: Study, context: Context, cells: int = CELLS_A_SIDE) -> NoiseMap:
    """The map out to where the farm falls below 30 dB(A), with about `cells` cells along its longer side."""
    noise = study.noise
    sources = sources_of(study, context)
    propagation = general_propagation(noise)
    receiver_m = max(noise.receiver_height_m, propagation.min_height_m)
    power_dba = floats([s.octaves_dba for s in sources.sounds(sources.in_use[NIGHT])]) + propagation.margin_db
    grid = _grid_around(sources, propagation.margin_db + VALLEY_DB * propagation.terrain, receiver_m, cells)
    x, y = grid.centres()
    frame = sources.farm.frame
    receivers = receivers_at(
        context, frame, np.column_stack(frame.to_metres(x.ravel(), y.ravel())), receiver_m
    )
    receivers = replace(receivers, ground_m=_fill_nearest(receivers.ground_m.reshape(x.shape)).ravel())
    gains = _terrain_gains(context, sources, receivers, grid, cells) if propagation.terrain else None
    energy = total_energy(sources.hubs, power_dba, receivers, sources.conditions, gains)
    level = to_level(energy).reshape(x.shape)
    limits = _MapLimits(noise, sources)
    open_limit = limits.outside_zones_dba()
    cell_km2 = grid.dx * frame.metres_per_x * grid.dy * frame.metres_per_y / 1e6
    return NoiseMap(grid, level, level - limits.on(grid, open_limit), open_limit, cell_km2, limits.by_night)


def _terrain_gains(
    context: Context, sources: NoiseSources, receivers: ElevatedPoints, grid: Grid, cells: int
) -> Callable[[int], Floats] | None:
    hubs, tip_m = sources.hubs, sources.tip_m
    corners = np.vstack([hubs.places_m, receivers[np.array([0, -1])].places_m])
    ground = ground_around(context.atlas, sources.farm.frame, corners.min(axis=0), corners.max(axis=0))
    if ground is None or context.atlas is None:
        return None
    kept = _corrections.setdefault(context.atlas, {})

    def gains(hub: int) -> Floats:
        key = (grid, receivers.height_m[0], hubs.x_m[hub], hubs.y_m[hub], hubs.height_m[hub], tip_m[hub])
        found = kept.pop(key, None)
        if found is None:
            found = map_corrections(ground, hubs[hub : hub + 1], tip_m[hub], receivers, cells)
        kept[key] = found
        if len(kept) > _CORRECTIONS_KEPT:
            del kept[next(iter(kept))]
        return floats(_GAINS.take(found - int(SCREENED_DB)))

    return gains


def _grid_around(sources: NoiseSources, margin_db: float, receiver_m: float, cells: int) -> Grid:
    """Cells of a round size at round places, so that the map holds still while a turbine is dragged."""
    frame, all_m = sources.farm.frame, sources.hubs.places_m
    own_m = all_m[: len(sources.farm)]
    gap_m = np.maximum(own_m.min(axis=0) - all_m, all_m - own_m.max(axis=0)).max(axis=1)
    shown = np.flatnonzero(gap_m <= _NEAR_NEIGHBOUR_M)
    positions = all_m[shown]
    margin_m = _margin_m(sources, shown, margin_db, receiver_m)
    low, high = positions.min(axis=0) - margin_m, positions.max(axis=0) + margin_m
    cell_m = float(np.ceil((high - low).max() / cells))
    low, high = np.floor(low / cell_m), np.ceil(high / cell_m)
    west, north = frame.from_metres(low[0] * cell_m, high[1] * cell_m)
    width, height = np.maximum(high - low, 2).astype(int).tolist()
    return Grid(
        float(west), float(north), cell_m / frame.metres_per_x, cell_m / frame.metres_per_y, width, height
    )


def _margin_m(sources: NoiseSources, shown: Ints, margin_db: float, receiver_m: float) -> float:
    """How far past the outermost of these turbines their lowest contour closes on level ground."""
    positions = sources.hubs.places_m[shown]
    outermost = positions[[*positions.argmin(axis=0), *positions.argmax(axis=0)]]
    outward = floats([(-1, 0), (0, -1), (1, 0), (0, 1)])
    x_m, y_m = (outermost + _MARGINS_M[:, None, None] * outward).reshape(-1, 2).T
    probes = ElevatedPoints(x_m, y_m, np.full(len(x_m), np.nan), np.full(len(x_m), receiver_m))
    energy = total_energy(sources.hubs[shown], sources.power_dba[shown], probes, sources.conditions)
    level = to_level(energy).reshape(-1, 4) + margin_db
    loud = np.flatnonzero(level.max(axis=1) > CONTOURS_DBA[0] - 1)
    return float(_MARGINS_M[min(loud.max(initial=0) + 1, len(_MARGINS_M) - 1)])


def _fill_nearest(ground_m: Floats) -> Floats:
    """Unknown elevations from the nearest known in their row or column: a shore carries on to sea."""
    if np.isfinite(ground_m).all():
        return ground_m
    (by_row, row_gap), (by_column, column_gap) = _nearest_in_row(ground_m), _nearest_in_row(ground_m.T)
    return _nearest_in_row(np.where(row_gap <= column_gap.T, by_row, by_column.T))[0]


def _nearest_in_row(values: Floats) -> tuple[Floats, Floats]:
    """The nearest known value in each cell's row, and how many cells away it is."""
    column = np.arange(values.shape[1])
    known = np.isfinite(values)
    before = np.maximum.accumulate(np.where(known, column, -np.inf), axis=1)
    after = np.minimum.accumulate(np.where(known, column, np.inf)[:, ::-1], axis=1)[:, ::-1]
    nearest = np.where(column - before <= after - column, before, after)
    source = nearest.clip(0, column[-1]).astype(np.intp)
    return np.take_along_axis(values, source, axis=1), np.abs(nearest - column)


class _MapLimits:
    """Limits for the map's level, which is that of the loudest wind speed."""

    def __init__(self, noise: Noise, sources: NoiseSources) -> None:
        self._noise, self._sources = noise, sources
        self._corners_m_s = sources.corner_speeds_m_s()
        self.by_night = bool(np.ptp(sources.in_use, axis=0).any())
        self._known: dict[NoiseLimits, float | None] = {}

    def _at(self, place: Limit, path: Path) -> float | None:
        """The limit of a lighter wind counts as higher by as much as all turbines are quieter then."""
        allowed = allowed_at(place, self._noise, path)
        if allowed not in self._known:
            speeds_m_s = speeds_to_check([allowed], self._corners_m_s)
            share = self._sources.emission(speeds_m_s, self._sources.in_use[NIGHT])[1].max(axis=0)
            limit = float((allowed.at(speeds_m_s)[NIGHT if self.by_night else 0 :] - to_level(share)).min())
            self._known[allowed] = limit if np.isfinite(limit) else None
        return self._known[allowed]

    def outside_zones_dba(self) -> float | None:
        """The section's own limit, else the strictest of any receiver."""
        limits = [self._at(one, ("noise", "receivers", i)) for i, one in enumerate(self._noise.receivers)]
        try:
            general = self._at(self._noise, ("noise",))
        except InputError:  # the preset needs a background level, and only the receivers have one
            general = None
        return min((one for one in limits if one is not None), default=None) if general is None else general

    def on(self, grid: Grid, open_limit_dba: float | None) -> Floats:
        zoned = np.full((grid.height, grid.width), np.nan)
        for index, zone in enumerate(self._noise.zones):
            if (limit := self._at(zone, ("noise", "zones", index))) is not None:
                covered = coverage(floats(zone.polygon), grid) >= 0.5
                zoned[covered] = np.fmin(zoned[covered], limit)
        return zoned if open_limit_dba is None else np.where(np.isnan(zoned), open_limit_dba, zoned)
