"""A pass over an area's strips, one at a time or kept for the next pass."""

import math
from collections.abc import Hashable, Iterator
from functools import cached_property

from calc.context import Context
from calc.potential.strips import Strip
from calc.potential.windows import StudyArea, windows_of
from calc.study import Study
from calc.study.climate import own_climate


class StripReader:
    """The cells of an area with their wind at one height.

    Args:
        max_cells: With this limit the strips stay in memory, and more cells than that are thinned evenly.
    """

    def __init__(
        self, study: Study, context: Context, area: StudyArea, height_m: float, max_cells: float = math.inf
    ) -> None:
        self.area, self.height_m = area, height_m
        self.windows = windows_of(area, context, own_climate(study.climate) is not None, max_cells)
        self._study, self._context = study, context
        self._cache: dict[Hashable, Strip] | None = {} if math.isfinite(max_cells) else None

    @property
    def key(self) -> Hashable:
        """All that the strips depend on."""
        area, study = self.area, self._study
        outlines = tuple(None if ring is None else ring.tobytes() for ring in (area.outline, *area.forbidden))
        wind = study.format_version, study.climate, study.energy.wind_data, study.energy.shear_exponent
        cells = area.regions, outlines, study.potential.include_sea, self.step
        return self._context.atlas, cells, wind, self.height_m

    @property
    def step(self) -> int:
        """One of the atlas's cells in this many, each way, is counted."""
        return max((window.step << window.level for window in self.windows), default=1)

    @cached_property
    def lacks_land(self) -> bool:
        """Whether land alone is wanted, and there is none. The strips are then those of the sea."""
        return not self._study.potential.include_sea and not any(map(len, self._strips(land_only=True)))

    def strips(self) -> Iterator[Strip]:
        """North to south in each window, with progress while they are new."""
        return self._strips(land_only=not (self._study.potential.include_sea or self.lacks_land))

    def _strips(self, land_only: bool) -> Iterator[Strip]:
        places = [(window, rows) for window in self.windows for rows in window.strips()]
        for done, place in enumerate(places):
            strip = self._cache.get((place, land_only)) if self._cache else None
            if strip is None:
                self._context.progress({"fraction": done / len(places)})
                strip = Strip(*place, self.area, self._context, land_only)
            if self._cache is not None:
                self._cache[place, land_only] = strip
            if not strip.has_wind:
                strip.read_wind(self._study, self._context, self.height_m)
            yield strip
