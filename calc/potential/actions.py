"""What the page asks of the potential. It keeps the last area's cells, so that an edit redraws at once."""

import math
from dataclasses import replace

import numpy as np

from calc.arrays import Singles
from calc.atlas.overviews import at_level
from calc.context import Context
from calc.errors import Message
from calc.potential.area_wind import AreaWind
from calc.potential.assumptions import PotentialAssumptions, assumptions_of, hub_height_m
from calc.potential.calculator import NO_WIND, THINNED, assess
from calc.potential.cell_energy import CLASSES, StripEnergy, class_width_kwh
from calc.potential.losses import stated_losses_pct
from calc.potential.outline import site_of
from calc.potential.results import (
    PotentialMapResult,
    PotentialShades,
    PotentialSiteResult,
    PotentialWindResult,
)
from calc.potential.rules import default_buffer_m
from calc.potential.sea import has_notable_sea
from calc.potential.strip_reader import StripReader
from calc.potential.strips import Strip
from calc.potential.totals import MIN_OPEN_SHARE, Totals
from calc.potential.typical_place import TypicalPlace, typical_place
from calc.potential.windows import RegionWindow, StudyArea, area_of, windows_of
from calc.study import Study

MAX_CELLS = 3_000_000
"""In the rectangles round the land. An island of 800,000 cells fits."""

MAX_CELLS_FETCHED = 16_000_000
"""Thinning saves time but not pixels, which take about 30 bytes a cell in the page."""

_COARSE_CELLS = 50_000
_MAX_CELLS_FOR_FULL_ROSES = 40_000
# A picture's bytes: 0 for no data, 1 for excluded land, and from 2 up a shade of yield.
_EXCLUDED, _FIRST_SHADE, _CLASSES_PER_SHADE = 1, 2, 4

NO_SUCH_AREA = Message(
    "no_priority_area",
    en="There is no priority area {number}. Pick one from the list.",
    es="No existe el área prioritaria {number}. Elija una de la lista.",
)

TOO_LARGE = Message(
    "potential_too_large",
    en="The area spans {found:.0f} million cells, and the page takes {most:.0f} million. Draw a smaller "
    "one, or use the command line.",
    es="El área abarca {found:.0f} millones de celdas y la página admite {most:.0f} millones. Dibuje una "
    "menor o use la línea de comandos.",
)

_last_reader: list[StripReader] = []
_last_losses: list[tuple[object, float | None]] = []
_last_place: list[tuple[object, TypicalPlace | None]] = []


def _reader(study: Study, context: Context, area: StudyArea, max_cells: int) -> StripReader:
    reader = StripReader(study, context, area, hub_height_m(study, context), max_cells)
    if not _last_reader or _last_reader[0].key != reader.key:
        _last_reader[:] = [reader]
    cells = sum(window.source_cells << 2 * window.level for window in _last_reader[0].windows)
    if cells > MAX_CELLS_FETCHED:
        raise TOO_LARGE.error(area.path, found=np.ceil(cells / 1e6), most=MAX_CELLS_FETCHED / 1e6)
    return _last_reader[0]


def _cached_losses_pct(study: Study, context: Context) -> float | None:
    """Network losses need the farm's energy and reliability, which a changed rule must not compute again."""
    # The key is every section that the action may read, so it cannot miss one that the losses depend on.
    sections = vars(study) | {"potential": study.potential.losses_pct, "stated": None}
    key = context.atlas, context.catalogue, sections
    if not _last_losses or _last_losses[0][0] != key:
        _last_losses[:] = [(key, stated_losses_pct(study, context))]
    return _last_losses[0][1]


def _cached_place(study: Study, context: Context, area: StudyArea, height_m: float) -> TypicalPlace | None:
    """Its sample reads hundreds of blocks, which neither a changed rule nor a new start must read again."""
    potential = study.potential
    sections = vars(study) | {"potential": (potential.region, potential.area, potential.include_sea)}
    key = context.atlas, sections, height_m
    if not _last_place or _last_place[0][0] != key:
        _last_place[:] = [(key, typical_place(study, context, area, height_m))]
    return _last_place[0][1]


def _prepared(study: Study, context: Context, max_cells: int) -> tuple[PotentialAssumptions, StripReader]:
    area = area_of(study, context)
    reader = _reader(study, context, area, max_cells)
    # The page starts an action again whenever it lacks pixels, so all are read before any is counted.
    strips = list(reader.strips())
    assumptions = assumptions_of(study, context, area, _cached_losses_pct, _cached_place)
    for strip in strips:
        strip.preload(rule.variable for rule in assumptions.rules)
    return assumptions, reader


def _with_overviews(study: Study, context: Context) -> Context:
    """The context whose atlas has about `_COARSE_CELLS` cells in the study's area."""
    windows = windows_of(area_of(study, context), context, False, _COARSE_CELLS)
    level = round(math.log2(windows[0].step)) if windows else 0
    return replace(context, atlas=at_level(context.atlas, level)) if context.atlas and level else context


def area_wind(study: Study, context: Context, max_cells: int = MAX_CELLS) -> PotentialWindResult:
    reader = _reader(study, context, area_of(study, context), max_cells)
    strips = list(reader.strips())
    if not (cells := sum(map(len, strips))):
        raise NO_WIND.error(reader.area.path)
    wind = AreaWind(study, context, reader.height_m, cells * reader.step**2 > _MAX_CELLS_FOR_FULL_ROSES)
    for strip in strips:
        wind.add(strip)
    return {**wind.result(), "cell_step": reader.step}


def map_pictures(
    study: Study, context: Context, max_cells: int = MAX_CELLS, coarse: bool = False
) -> PotentialMapResult:
    """The calculator's result, with a picture of each window and what its shades mean.

    A `coarse` one comes sooner. Its `cell_step` is above 1 if there is more detail to be had.
    """
    if coarse:
        context, max_cells = _with_overviews(study, context), 2 * _COARSE_CELLS
    assumptions, reader = _prepared(study, context, max_cells)
    rows: dict[RegionWindow, list[bytes]] = {window: [] for window in reader.windows}

    def add_rows(_: PotentialAssumptions, strip: Strip, strip_energy: StripEnergy, share: Singles) -> None:
        shades = (strip_energy.classes // _CLASSES_PER_SHADE + _FIRST_SHADE).astype(np.uint8)
        shades[share < MIN_OPEN_SHARE] = _EXCLUDED
        rows[strip.window].append(strip.as_rows(shades, 0).tobytes())

    found = assess(study, context, assumptions, reader, add_rows)
    layers = context.atlas.catalog.get("exclusions", ()) if context.atlas else ()
    return {
        **found.result,
        "warnings": [one for one in found.result["warnings"] if not (coarse and one.code == THINNED.code)],
        "pictures": [{"grid": window.grid, "bytes": b"".join(parts)} for window, parts in rows.items()],
        "has_sea": reader.lacks_land or has_notable_sea(found.totals),
        "shades": _legend(assumptions, found.totals),
        "default_buffers_m": {layer["id"]: default_buffer_m(layer, assumptions.height_m) for layer in layers},
    }


def _legend(assumptions: PotentialAssumptions, totals: Totals) -> PotentialShades:
    """Each shade's cost and yield, and the first and last shade of the middle 96% of the land."""
    gross_kwh = (
        (np.arange(CLASSES // _CLASSES_PER_SHADE) + 0.5)
        * _CLASSES_PER_SHADE
        * class_width_kwh(assumptions.model)
    )
    ends = np.searchsorted(totals.all_km2.cumsum() / totals.all_km2.sum(), [0.02, 0.98])
    return {
        "first": _FIRST_SHADE,
        "lcoe_per_kwh": assumptions.costs.lcoe_per_kwh(gross_kwh),
        "energy_gwh_km2": assumptions.energy_gwh(gross_kwh),
        "usual": ends // _CLASSES_PER_SHADE,
    }


def priority_site(
    study: Study, context: Context, number: int, max_cells: int = MAX_CELLS
) -> PotentialSiteResult:
    """Priority area `number`, from 1, as a site, with the turbine that it was found for."""
    assumptions, reader = _prepared(study, context, max_cells)
    shares: list[tuple[Strip, Singles]] = []
    areas = assess(
        study, context, assumptions, reader, lambda _, strip, __, share: shares.append((strip, share))
    ).areas
    if not 1 <= number <= len(areas):
        raise NO_SUCH_AREA.error(number=number)
    return {
        **site_of(areas[number - 1], shares),
        "model_id": assumptions.model_id,
        "rotor_height": assumptions.height_m,
    }
