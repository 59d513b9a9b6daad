"""Names for the array types."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]


def floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=np.float64)


def spread(firsts: Ints, counts: Ints) -> Ints:
    """Each first number followed by the next `count` − 1."""
    return np.asarray(np.repeat(firsts - (np.cumsum(counts) - counts), counts) + np.arange(counts.sum()))


def unique(values: ArrayLike) -> NDArray[Any]:
    """Sorted, without repeats. A plain `np.unique` imports `numpy.ma`, which delays the first result."""
    return np.unique(np.asarray(values), return_index=True)[0]


def keep_freed_memory(megabytes: int) -> None:
    """Once a block this large is freed, glibc keeps smaller arrays at hand instead of unmapping each."""
    np.empty(megabytes << 20, np.uint8)
