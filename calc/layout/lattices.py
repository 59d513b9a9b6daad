"""Regular first layouts. A lattice turned the right way keeps whole rows out of each other's wakes."""

import numpy as np

from calc.arrays import Floats
from calc.layout.places import Places
from calc.layout.problem import Layout, Problem
from calc.layout.survey import Survey

# The genes of a lattice, each from 0 to 1.
_TURN, _ASPECT, _SHEAR, _DENSITY, _SHIFT_ALONG, _SHIFT_ACROSS, _RIM_SHARE, _RIM_SHIFT = range(8)
_GENES = 8
_MOST_ASPECT = 4.0
_MOST_NODES_A_SIDE = 60


class Lattices:
    """Lattices of `count` turbines of one choice; where `rimmed`, some stand evenly round the boundary."""

    def __init__(self, problem: Problem, survey: Survey, count: int, choice: int, rimmed: bool) -> None:
        self.problem, self.survey, self.count, self.rimmed = problem, survey, count, rimmed
        self.choice = np.full(count, choice, dtype=np.intp)
        self.centre = complex(survey.spots.mean())
        self.radius_m = 1.15 * np.abs(survey.spots - self.centre).max() + problem.diameter_m

    def best(self, random: np.random.Generator, trials: int) -> Layout:
        """The best of some random lattices, then of small changes to it."""
        genes, fitness = random.random(_GENES), -np.inf
        for trial in range(2 * trials):
            if self.problem.out_of_time():
                break
            step = random.random(_GENES)
            if trial >= trials:
                step = random.normal(0, 0.3 * 0.02 ** random.random(), _GENES) * (step < 0.4)
            changed = (genes + step) % 1
            if (changed_fitness := self._fitness(changed)) > fitness:
                genes, fitness = changed, changed_fitness
        return self.problem.score(self._places(genes), self.choice)

    def _fitness(self, genes: Floats) -> float:
        """Net energy, less a charge for crowding, which polishing will have to undo."""
        places = self._places(genes)
        crowding = self.problem.crowding(places, self.choice).sum()
        energy_kwh = self.problem.harvest.net_kwh(places, self.choice).sum()
        return float(energy_kwh / self.problem.turbine_kwh - 0.01 * crowding)

    def _places(self, genes: Floats) -> Places:
        on_rim = min(round((1.5 + 2.5 * genes[_RIM_SHARE]) * np.sqrt(self.count)), self.count) * self.rimmed
        rim = self.problem.ground.boundary.rim((np.arange(on_rim) + genes[_RIM_SHIFT]) / max(on_rim, 1))
        inner = self.count - on_rim
        fill = 0.5 + 0.5 * genes[_DENSITY] if self.rimmed else 0.9 + 0.7 * genes[_DENSITY]
        nodes = self._nodes(genes, fill * self.survey.open_area_m2 / max(inner, 1))
        cell = self.survey.map.index(nodes)
        outside_m = np.where(self.survey.off_m[cell] > 0, np.abs(self.survey.nearest[cell] - nodes), 0.0)
        depth_m, _ = self.problem.ground.boundary.depth(nodes)
        chosen = np.argsort(np.where(outside_m > 0, outside_m, -depth_m))[:inner]
        places = np.where(outside_m[chosen] > 0, self.survey.nearest[cell[chosen]], nodes[chosen])
        return np.concatenate([rim, places])

    def _nodes(self, genes: Floats, area_each_m2: float) -> Places:
        """The nodes within reach of the site, at least as many as there are turbines."""
        aspect = _MOST_ASPECT ** genes[_ASPECT]
        along = np.sqrt(area_each_m2 / aspect) * np.exp(1j * np.pi * genes[_TURN])
        across = along * (genes[_SHEAR] - 0.5 + 1j * aspect)
        radius_m = max(self.radius_m, np.sqrt(self.count * area_each_m2))
        rows = min(int(radius_m / (abs(along) * aspect)) + 1, _MOST_NODES_A_SIDE)
        columns = min(int(radius_m / abs(along) + rows / 2) + 1, _MOST_NODES_A_SIDE)
        first = (np.arange(-columns, columns + 1) + genes[_SHIFT_ALONG] - 0.5) * along
        second = (np.arange(-rows, rows + 1) + genes[_SHIFT_ACROSS] - 0.5) * across
        nodes = np.ravel(first[:, None] + second)
        reach_m = np.abs(nodes)
        near = reach_m <= max(self.radius_m, np.partition(reach_m, self.count)[self.count])
        return np.asarray(self.centre + nodes[near], dtype=complex)
