"""Synthetic volcanic terrain: cones and ridges from a sketch, cut by the streams that would drain them."""

import itertools
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from atlas_build.demo.geography import Ridge, Sketch, to_utm
from atlas_build.geo.grid import GridGeometry
from calc.arrays import Floats

_EROSION_ROUNDS = 7
_CONCAVITY = 0.42  # a stream's slope falls with the area that it drains, to this power
_CONES_PER_KM2 = 0.08


def synthetic_terrain(
    sketch: Sketch, grid: GridGeometry, land: NDArray[np.bool_], random: np.random.Generator
) -> Floats:
    """Elevation in metres, 0 at sea."""
    x, y = np.meshgrid(grid.xs(), grid.ys())
    x, y = (axis + 350 * smooth_noise(grid, 1300, random) for axis in (x, y))  # nothing is quite round
    inland_m = ndimage.distance_transform_edt(land) * grid.dx
    base, age = _mountains(sketch.ridges, x, y)
    base = _smooth_max(base, 160 * -np.expm1(-inland_m / 5000))
    base *= -np.expm1(-inland_m / (250 + 1.5 * base))  # high ground meets the sea in cliffs
    ravines = (0.15 + 0.7 * age) * (_eroded(base, grid, land, random) - base)
    headroom = 40 + 0.3 * (base.max() - base)  # so that the summits keep their sketched height
    ravines = np.where(ravines > 0, headroom * np.tanh(ravines / headroom), ravines)
    elevation = base + ravines
    for crater in sketch.craters:
        ((east, north),) = to_utm([(crater.lon, crater.lat)])
        distance = np.hypot(x - east, y - north) / (1000 * crater.radius_km)
        wall = np.clip((distance - 1 + crater.wall) / crater.wall, 0, 1) ** 1.4
        floor = crater.floor_m + 0.15 * np.maximum(elevation - crater.floor_m, 0)
        elevation = np.minimum(elevation, floor + wall * (elevation - floor))
    if sketch.cones:
        elevation = np.maximum(elevation, _mountains(sketch.cones, x, y)[0] + 0.5 * ravines)
    elevation += _cinder_cones(grid, (age < 0.45) & (inland_m > 1000), random)
    return np.where(land, np.maximum(elevation, 1), 0)


def smooth_noise(grid: GridGeometry, size_m: float, random: np.random.Generator) -> Floats:
    """A random field of unit variance, with features of about this size."""
    field = blurred(random.standard_normal((grid.height, grid.width)), size_m / grid.dx)
    return np.asarray((field - field.mean()) / field.std())


def blurred(values: Floats, sigma_cells: float) -> Floats:
    """Nearly a Gaussian blur, in a time that does not grow with its width."""
    if sigma_cells < 3:
        return np.asarray(ndimage.gaussian_filter(values, sigma_cells))
    for _ in range(3):
        values = ndimage.uniform_filter(values, 2 * round(sigma_cells) + 1)
    return values


def _mountains(ridges: Sequence[Ridge], x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """The height of the ridges together, and the age of the one that is highest."""
    heights = np.stack([_ridge(ridge, x, y) for ridge in ridges])
    weights = (heights + 30) ** 6
    age = np.tensordot([ridge.age for ridge in ridges], weights, 1) / weights.sum(axis=0)
    return _smooth_max(*heights), age


def _smooth_max(*heights: Floats) -> Floats:
    return np.asarray(np.sum(np.stack(heights) ** 12, axis=0) ** (1 / 12))


def _ridge(ridge: Ridge, x: Floats, y: Floats) -> Floats:
    peaks = np.column_stack([to_utm([peak[:2] for peak in ridge.peaks]), [peak[2] for peak in ridge.peaks]])
    height = np.zeros_like(x)
    for start, end in itertools.pairwise(peaks if len(peaks) > 1 else peaks[[0, 0]]):
        run_x, run_y, rise = end - start
        along = np.clip(((x - start[0]) * run_x + (y - start[1]) * run_y) / (run_x**2 + run_y**2 + 1), 0, 1)
        distance = np.hypot(x - start[0] - along * run_x, y - start[1] - along * run_y)
        flank = np.maximum(1 - distance / (1000 * ridge.reach_km), 0)
        height = np.maximum(height, (start[2] + along * rise) * flank**1.5)
    return height


def _eroded(base: Floats, grid: GridGeometry, land: NDArray[np.bool_], random: np.random.Generator) -> Floats:
    """Terrain of the same overall height whose slopes are in balance with its streams: it has ravines."""
    cells = np.flatnonzero(land)
    number = np.full(land.size, len(cells))  # all the sea is one last cell
    number[cells] = np.arange(len(cells))
    slope = blurred(np.hypot(*np.gradient(base, grid.dx)), 1200 / grid.dx)
    steepness = slope.flat[cells] + 0.01
    smooth_base = blurred(base, 1500 / grid.dx)
    elevation = base + land * 110 * slope * smooth_noise(grid, 250, random)
    for _ in range(_EROSION_ROUNDS):
        downhill, run_cells = _steepest_descent(elevation, cells, random)
        receiver = np.append(number[downhill], len(cells))
        area_km2 = _flow_accumulation(receiver)[:-1] * (grid.dx / 1000) ** 2
        rise = steepness * run_cells * grid.dx * (area_km2 + 0.03) ** -_CONCAVITY
        # A pit sinks until a stream breaches it; all else stands on what lies downstream of it.
        is_pit = downhill == cells
        rise[is_pit] = 0.7 * elevation.flat[cells[is_pit]]
        receiver[:-1][is_pit] = len(cells)
        balanced = np.zeros_like(base)
        balanced.flat[cells] = _sum_downstream(receiver, np.append(rise, 0))[:-1]
        shortfall = (smooth_base + 1) / (blurred(balanced, 1500 / grid.dx) + 1)
        steepness *= np.sqrt(shortfall.flat[cells])
        elevation = (elevation + balanced * shortfall) / 2
    return blurred(elevation, 55 / grid.dx)


def _steepest_descent(
    elevation: Floats, cells: NDArray[np.intp], random: np.random.Generator
) -> tuple[NDArray[np.intp], Floats]:
    """The neighbour that each cell drains to (itself in a pit), and how far that is in cells."""
    steps = np.array(list(itertools.product((0, -1, 1), repeat=2)))
    offsets, runs = steps @ (elevation.shape[1], 1), np.maximum(np.hypot(*steps.T), 1)
    flat = elevation.ravel()
    slopes = (flat[cells, None] - flat[cells[:, None] + offsets]) / runs
    # Without some randomness, streams would follow the eight directions of the grid.
    best = (slopes * random.uniform(0.55, 1, slopes.shape)).argmax(axis=1)
    return cells + offsets[best], runs[best]


def _flow_accumulation(receiver: NDArray[np.intp]) -> Floats:
    """How many cells drain through each. Every round reaches twice as far downstream."""
    count = np.ones(len(receiver))
    sea = len(receiver) - 1
    receiver = np.where(receiver == np.arange(len(receiver)), sea, receiver)
    while (receiver != sea).any():
        count += np.bincount(receiver, count, len(receiver))
        receiver = receiver[receiver]
    return count


def _sum_downstream(receiver: NDArray[np.intp], values: Floats) -> Floats:
    while (receiver != len(receiver) - 1).any():
        values, receiver = values + values[receiver], receiver[receiver]
    return values


def _cinder_cones(grid: GridGeometry, young: NDArray[np.bool_], random: np.random.Generator) -> Floats:
    is_vent = young & (random.random(young.shape) < _CONES_PER_KM2 * (grid.dx / 1000) ** 2)
    if not is_vent.any():
        return np.zeros(young.shape)
    distance_m, vent = ndimage.distance_transform_edt(~is_vent, grid.dx, return_indices=True)
    radius_m = random.uniform(250, 650, young.shape)[tuple(vent)]
    cone = np.maximum(radius_m - distance_m, 0) - 1.6 * np.maximum(0.3 * radius_m - distance_m, 0)
    return np.asarray(0.33 * cone)
