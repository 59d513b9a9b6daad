"""Noise limits for a layout search, which asks again and again what one turbine adds.

Sound energies add, so each turbine uses a share of what every check point allows. A layout keeps to
its limits where the shares sum to 1 or less, and moving a turbine swaps one row of shares.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from calc.arrays import Floats, Singles, floats
from calc.context import Context
from calc.farm.models import find_model
from calc.geometry import plane
from calc.geometry.frame import Frame
from calc.noise.assessment import paths_to
from calc.noise.emission import Known, SoundPower, hub_speed_ratio, sound_power
from calc.noise.limits import speeds_to_check
from calc.noise.methods import Propagation
from calc.noise.places import Place, places_of
from calc.noise.propagation import ElevatedPoints, source_table, tabulated_energy
from calc.noise.sources import emitters_of, stated_powers
from calc.noise.terrain import MAX_DISTANCE_M, pair_corrections_db
from calc.physics.iso9613 import to_energy
from calc.study import Study
from calc.study.site import CircularBoundary
from calc.surroundings.dwellings import dwellings_near
from calc.surroundings.ground import Ground, ground_around
from calc.surroundings.neighbours import neighbours_of
from calc.turbine import TurbineModel, model_id

# Our own margins. The first covers the tables' error; the second also the gaps between a zone's check points.
_RECEIVER_MARGIN_DB = 0.02
_ZONE_MARGIN_DB = 0.15
_PAIRS_AT_ONCE = 16_000
# Our own choices, which bound the work of a search. The final check takes every dwelling.
_MAX_DWELLINGS = 80
_DWELLING_RADIUS_M = 3_000.0
_PROBES_A_SIDE = 7
_TERRAIN_PAIRS = 60_000
_MIN_NODES_A_SIDE, _MAX_NODES_A_SIDE = 4, 48
_SPEED_STEP_M_S = 0.25


@dataclass(frozen=True)
class _CheckPoints:
    """Check points of one height and method. A zone's also have its outline.

    `allowed_energy` [point, speed] is what the stricter limit leaves after the neighbours.
    """

    receivers: ElevatedPoints
    allowed_energy: Floats
    propagation: Propagation
    outline: Floats | None = None


@dataclass(frozen=True)
class _HubTables:
    """A model at a hub height. For each set of check points, `weights` turns its energy into shares.

    With terrain they are [row, column, point] over the site, and else [1, 1, point].
    """

    model: TurbineModel
    sources: list[Singles]
    weights: list[Floats]


@dataclass(frozen=True)
class NoiseConstraint:
    """`site_m` has the corners of the site's box, [south-west or north-east, x or y]."""

    checks: tuple[_CheckPoints, ...]
    speeds_m_s: Floats
    stated: tuple[tuple[TurbineModel, Known], ...]
    site_m: Floats
    ground: Ground | None
    _tables: dict[tuple[int, float], _HubTables] = field(default_factory=dict)

    def shares(
        self, x_m: Floats, y_m: Floats, ground_m: Floats, hub_height_m: float, model: TurbineModel
    ) -> Floats:
        """The share [place, check point] of the allowed energy that one turbine at each place would use.

        Where `ground_m` is NaN the ground counts as level. Each turbine counts at its own worst speed.
        """
        hub_m = float(hub_height_m)
        if (key := (id(model), hub_m)) not in self._tables:
            self._tables[key] = self._hub_tables(model, hub_m)
        tables = self._tables[key]
        hubs = ElevatedPoints(x_m, y_m, ground_m, np.full(len(x_m), hub_m))
        shares = []
        for checks, source, weights in zip(self.checks, tables.sources, tables.weights, strict=True):
            if (side := len(weights)) > 1:
                cell = (hubs.places_m - self.site_m[0]) / np.ptp(self.site_m, axis=0) * side
                column, row = cell.clip(0, side - 1).astype(np.intp).T
                shares.append(_energies(checks, hubs, source, hub_m) * weights[row, column])
            else:
                shares.append(_energies(checks, hubs, source, hub_m) * weights[0, 0])
        return np.hstack(shares)

    def _hub_tables(self, model: TurbineModel, hub_m: float) -> _HubTables:
        sound = sound_power(model, next((power for known, power in self.stated if known == model), None))
        share = _highest_shares(sound, self.speeds_m_s, hub_m)
        sources, weights = [], []
        for checks in self.checks:
            propagation, receiver_m = checks.propagation, float(checks.receivers.height_m[0])
            sources.append(source_table(sound.octaves_dba, hub_m, receiver_m, propagation.conditions))
            added_db = propagation.margin_db + self._terrain_db(checks, hub_m, model.rotor_diameter_m)
            weights.append((share / checks.allowed_energy).max(axis=1) * to_energy(added_db))
        return _HubTables(model, sources, weights)

    def _terrain_db(self, checks: _CheckPoints, hub_m: float, diameter_m: float) -> Floats:
        """[row, column, point]: for each square of the site, the highest correction at its corners."""
        if self.ground is None or not checks.propagation.terrain:
            return np.zeros((1, 1, 1))
        points = sum(len(one.receivers) for one in self.checks)
        side = int(np.clip(np.sqrt(_TERRAIN_PAIRS / points), _MIN_NODES_A_SIDE, _MAX_NODES_A_SIDE))
        x_m, y_m = plane.lattice(self.site_m, side).T
        hubs = ElevatedPoints(x_m, y_m, x_m * np.nan, np.full(len(x_m), hub_m))
        found, _ = pair_corrections_db(self.ground, hubs, hubs.height_m + diameter_m / 2, checks.receivers, 2)
        nodes = found.reshape(side, side, -1)
        return floats(np.max([nodes[1:, 1:], nodes[1:, :-1], nodes[:-1, 1:], nodes[:-1, :-1]], axis=0))


def _highest_shares(sound: SoundPower, speeds_m_s: Floats, hub_m: float) -> Floats:
    """Its share at each speed. The nearest speed stands for the loudest one, which may lie between them."""
    share = sound.relative_energy(speeds_m_s, hub_m)
    if sound.by_speed_db:
        loudest_m_s = max(sound.by_speed_db, key=lambda pair: pair[1])[0] / hub_speed_ratio(hub_m)
        share[np.abs(speeds_m_s - loudest_m_s).argmin()] = 1
    return share


def _energies(checks: _CheckPoints, hubs: ElevatedPoints, source: Singles, hub_m: float) -> Floats:
    receivers = checks.receivers
    drop_m = hub_m - float(receivers.height_m[0])
    energies = np.empty((len(hubs), len(receivers)))
    step = max(_PAIRS_AT_ONCE // len(receivers), 1)
    for first in range(0, len(hubs), step):
        batch = hubs[first : first + step]
        horizontal_m2 = (batch.x_m[:, None] - receivers.x_m) ** 2 + (batch.y_m[:, None] - receivers.y_m) ** 2
        ground_step = batch.ground_m[:, None] - receivers.ground_m
        rise_m = np.where(np.isnan(ground_step), 0, ground_step) + drop_m
        if checks.outline is not None:
            _move_under_turbines(checks.outline, batch, horizontal_m2, rise_m, drop_m)
        energies[first : first + step] = tabulated_energy(
            horizontal_m2.astype(np.float32), rise_m.astype(np.float32), source, checks.propagation.conditions
        )
    return energies


def _move_under_turbines(
    outline: Floats, hubs: ElevatedPoints, horizontal_m2: Floats, rise_m: Floats, drop_m: float
) -> None:
    """A zone is loudest directly under a turbine inside it, so its nearest check point counts as there."""
    positions = np.column_stack([hubs.x_m, hubs.y_m])
    near = np.flatnonzero(
        ((positions >= outline.min(axis=0)) & (positions <= outline.max(axis=0))).all(axis=1)
    )
    if len(near):
        within = near[plane.inside(outline, *positions[near].T)]
        nearest = horizontal_m2[within].argmin(axis=1)
        horizontal_m2[within, nearest], rise_m[within, nearest] = 0, drop_m


def noise_constraint(study: Study, context: Context, frame: Frame) -> NoiseConstraint | None:
    """The study's limits, at places in `frame`; None where no receiver, dwelling or zone has one.

    Every turbine counts in its normal mode.
    """
    noise, site_m = study.noise, _site_box_m(study, frame)
    x, y = frame.points_from_metres(plane.lattice(site_m, _PROBES_A_SIDE)).T
    dwellings, _ = dwellings_near(study, context, x, y, _DWELLING_RADIUS_M, _MAX_DWELLINGS)
    places = places_of(noise, dwellings, context, frame)
    if not (places := [place for place in places if place.limits.preset or any(place.limits.typed)]):
        return None
    neighbours = neighbours_of(study, context, x, y, frame, replaces=False, radius_m=MAX_DISTANCE_M)
    emitters = emitters_of([neighbours], noise, context) if neighbours else None
    # The models are not known yet, so all speeds at which one may turn are checked.
    speeds_m_s = speeds_to_check({place.limits for place in places}, np.arange(2, 20, _SPEED_STEP_M_S))
    ground = None
    if any(place.propagation.terrain for place in places):
        points = [place.points for place in places] + ([emitters.hubs] if emitters else [])
        all_m = np.vstack([site_m, ElevatedPoints.joined(points).places_m])
        all_m = all_m.clip(site_m[0] - MAX_DISTANCE_M, site_m[1] + MAX_DISTANCE_M)
        ground = ground_around(context.atlas, frame, all_m.min(axis=0), all_m.max(axis=0))
    neighbour_energy = [np.zeros((len(place.points), 1)) for place in places]
    if emitters:
        power, share = emitters.emission(speeds_m_s)
        for index, paths in paths_to(emitters, places, ground):
            neighbour_energy[index] = np.einsum("hpo,ho->ph", paths.transmission, power) @ share
    known = {model_id(name): name for name in (*context.catalogue, *study.models)}
    stated = [
        (find_model(study, context, known[name], ("noise", "sound_power_dba", name), []), level)
        for name, level in stated_powers(noise).items()
        if name in known
    ]
    return NoiseConstraint(
        (*_checks(places, neighbour_energy, speeds_m_s),), speeds_m_s, (*stated,), site_m, ground
    )


def _site_box_m(study: Study, frame: Frame) -> Floats:
    """The box round the boundary, else round the turbines."""
    boundary, reach_m = study.site.boundary, 1.0
    if isinstance(boundary, CircularBoundary):
        reach_m = boundary.radius_m
        boundary = (boundary.centre,)
    points = boundary or [(one.x, one.y) for row in study.turbines for one in row] or [(frame.x0, frame.y0)]
    points_m = frame.points_to_metres(points)
    return floats([points_m.min(axis=0) - reach_m, points_m.max(axis=0) + reach_m])


def _checks(
    places: list[Place], neighbour_energy: list[Floats], speeds_m_s: Floats
) -> Iterator[_CheckPoints]:
    """Receivers of one height and method together, then each zone."""
    groups: dict[tuple[object, ...], list[_CheckPoints]] = {}
    for place, neighbours in zip(places, neighbour_energy, strict=True):
        margin_db = _ZONE_MARGIN_DB if place.is_zone else _RECEIVER_MARGIN_DB
        limit = to_energy(place.limits.at(speeds_m_s).min(axis=0) - margin_db)
        # Where the neighbours leave no room, no layout is feasible.
        checks = _CheckPoints(
            place.points, np.maximum(limit - neighbours, 1e-6 * limit), place.propagation, place.outline
        )
        key = (place.path,) if place.is_zone else (place.points.height_m[0], place.propagation)
        groups.setdefault(key, []).append(checks)
    for group in groups.values():
        receivers = ElevatedPoints.joined([one.receivers for one in group])
        yield replace(
            group[0], receivers=receivers, allowed_energy=np.vstack([c.allowed_energy for c in group])
        )
