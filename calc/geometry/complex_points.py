"""A position as one complex number, east + i·north, in metres. So is a step or a gradient."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calc.arrays import Floats, floats
from calc.geometry.frame import Frame

Positions = NDArray[np.complex128]


def positions_of(points: ArrayLike) -> Positions:
    """Positions from [x, y] pairs."""
    pairs = floats(points).reshape(-1, 2)
    return np.asarray(pairs[:, 0] + 1j * pairs[:, 1], dtype=complex)


def in_frame(points: ArrayLike, frame: Frame) -> Positions:
    """Positions from [x, y] pairs in the atlas's coordinates."""
    return positions_of(frame.points_to_metres(floats(points).reshape(-1, 2)))


def in_atlas(positions: Positions, frame: Frame) -> Floats:
    """[x, y] pairs in the atlas's coordinates, to the centimetre."""
    return frame.points_from_metres(pairs_of(positions)).round(2 + math.ceil(math.log10(frame.metres_per_y)))


def pairs_of(positions: Positions) -> Floats:
    """[x, y] pairs from positions."""
    return np.column_stack([positions.real, positions.imag])


def distances(first: Positions, second: Positions) -> Floats:
    """Metres between each of the first positions and each of the second."""
    return np.abs(first[:, None] - second)


def normal_steps(random: "np.random.Generator", count: int) -> Positions:
    """Random steps, normal with a standard deviation of 1 along each axis."""
    return random.standard_normal(2 * count).view(complex)
