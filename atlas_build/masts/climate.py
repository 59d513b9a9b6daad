"""A series as a wind climate: the share of the time in each sector and speed bin."""

import numpy as np

from atlas_build.masts.series import Series, sector_of
from calc.arrays import Floats

BIN_WIDTH_M_S = 1.0


def histogram(series: Series, sectors: int) -> Floats | None:
    """Shares by [speed bin, sector] that sum to 1, in bins of 1 m/s from zero; None with no direction at all.

    Steps with no direction keep their speed, and are shared out as the known steps of that speed are. So
    a broken vane does not shift the distribution of speeds.
    """
    sector = sector_of(series.direction_deg, sectors)
    if not np.any(sector >= 0):
        return None
    # Rounded readings sit on the limits of the bins: half of those go each way, or the mean would shift.
    scaled = series.speed_m_s / BIN_WIDTH_M_S
    counts = np.zeros((int(scaled.max()) + 1, sectors + 1))
    for speed_bin in (np.floor(scaled), np.maximum(np.ceil(scaled) - 1, 0)):
        np.add.at(counts, (speed_bin.astype(int), sector), 0.5)
    known, unknown = counts[:, :-1], counts[:, -1:]
    pattern = np.where(known.any(axis=1, keepdims=True), known, known.sum(axis=0))
    return np.asarray(known + unknown * pattern / pattern.sum(axis=1, keepdims=True)) / len(series)
