"""Other farms in the search: the distance kept from their turbines, and the energy that their wakes take.

Their loss is tabulated by place and sector as if no other wake were there, and taken off the gross energy.
That serves to rank layouts; the final check solves all the wakes together.
"""

import functools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from calc.arrays import floats
from calc.farm.farm import Farm
from calc.geometry.complex_points import positions_of
from calc.geometry.shapes import Circle, Polylines, SimplePolygon
from calc.layout.aep_tables import AepTables
from calc.layout.cells import SiteGrid
from calc.layout.choices import Choice
from calc.layout.feasible_region import Setback
from calc.layout.wake_table import PairGeometry, WakeTable, pair_deficit
from calc.physics.wakes.models import WakeModel

# Our own choices. Sizes are rounded so that a register's many models make few kinds of pair.
CELLS_A_SIDE = 48
_PAIRS_AT_ONCE = 20_000
_SIZE_STEP_M = 10


def neighbour_setbacks(
    neighbours: Farm, boundary: SimplePolygon | Circle, diameter_m: float, spacing_diameters: float
) -> Iterator[Setback]:
    """The least spacing, by the larger rotor, from those that are near enough to matter."""
    positions = positions_of(neighbours.points_m)
    distance_m = spacing_diameters * np.maximum(neighbours.diameter_m, diameter_m)
    near = boundary.signed_distance(positions)[0] > -distance_m
    for kept_m in np.unique(distance_m[near]).tolist():
        yield Setback(Polylines(list(positions[near & (distance_m == kept_m), None])), kept_m)


def with_neighbour_wakes(
    tables: AepTables, neighbours: Farm, wake: WakeModel, choice: Choice, thrust: float, first_deg: float
) -> AepTables:
    """The tables less the wake loss that the first choice would suffer in each cell and sector."""
    cells, directions = tables.cells, tables.table.directions
    far_corner = cells.corner + complex(cells.columns * cells.width_m, cells.rows * cells.height_m)
    grid = SiteGrid.over(
        cells.corner, far_corner, *(min(n, 2 * CELLS_A_SIDE) for n in (cells.columns, cells.rows))
    )
    places, sources = grid.centres(), positions_of(neighbours.points_m)
    sizes = np.column_stack([neighbours.diameter_m, neighbours.hub_height_m])
    sizes_m, kind = np.unique(
        np.maximum(np.round(sizes / _SIZE_STEP_M), 1) * _SIZE_STEP_M, axis=0, return_inverse=True
    )
    waked_m = choice.model.rotor_diameter_m
    pairs = [PairGeometry(rotor_m, waked_m, hub_m, choice.height_m) for rotor_m, hub_m in sizes_m.tolist()]
    farthest_m = float(np.abs(sources - cells.corner).max()) + abs(far_corner - cells.corner) + waked_m
    deficits = [functools.partial(pair_deficit, wake, thrust, pair) for pair in pairs]
    table = WakeTable(deficits, waked_m / 2, farthest_m, directions, first_deg)
    parts = []
    for batch in np.array_split(places, min(len(places) * len(sources) // _PAIRS_AT_ONCE + 1, len(places))):
        wakes = table.wakes((sources - batch[:, None]).ravel(), np.tile(kind.ravel(), len(batch)))
        slot = wakes.pair // len(sources) * directions + wakes.direction
        parts.append(np.bincount(slot, tables.terms(wakes.deficit), len(batch) * directions))
    deficit = tables.total(floats(np.concatenate(parts))).reshape(len(places), directions)
    # The best cell's curves stand for all, as a cell with no wind has none.
    curve = tables.curve[0, tables.unwaked_kwh[0].argmax()].take(tables.sector)
    efficiency, _ = tables.efficiency_at(curve, deficit)
    in_sector = tables.sector[:, None] == np.arange(tables.gross_kwh.shape[2])
    by_sector = efficiency @ (in_sector * tables.share[:, None])
    return replace(tables, gross_kwh=tables.gross_kwh * by_sector[grid.index(cells.centres())])
