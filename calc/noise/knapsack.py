"""One option for each item, at the least cost, with every load at most 1.

This is the multiple-choice multidimensional knapsack problem. It is solved by breadth-first branch and bound
with Lagrangian bounds, on the constraints that turn out to matter. Where too many branches stay open the
most promising are kept, as in a beam search, and the answer is feasible but not proven to be the best.
"""

from typing import NamedTuple

import numpy as np

from calc.arrays import Floats, Ints

# Our own choices. The work of one search is bounded by a count of values, so its answer is repeatable.
_WORK = 12_000_000
_MIN_WIDTH, _MAX_WIDTH = 20, 50_000
_ROUNDS = 3
_MULTIPLIER_SETS = 24
_SUBGRADIENT_STEPS = 150
_TOLERANCE = 1e-12


class Selection(NamedTuple):
    options: Ints
    is_optimal: bool


def cheapest_selection(cost: Floats, load: Floats, safe: Ints) -> Selection:
    """`cost` is [item, option], infinite where there is no such option. `load` is [item, option, constraint].

    `safe` is a selection that keeps every constraint.
    """
    items = np.arange(len(cost))
    best, working = _greedy(cost, load, safe)
    if not working:
        return Selection(best, True)
    for _ in range(_ROUNDS):
        found, is_complete = _branch_and_bound(cost, load[..., working], cost[items, best].sum())
        broken = []
        for options in found:
            total = load[items, options].sum(axis=0)
            if total.max() <= 1:
                best = options
                break
            broken.append(int(total.argmax()))
        if not broken:
            return Selection(best, is_complete)
        working = list(dict.fromkeys([*working, *broken]))
    return Selection(_relaxed(cost, load, best), False)


def _greedy(cost: Floats, load: Floats, safe: Ints) -> tuple[Ints, list[int]]:
    """A good selection, and the constraints that shaped it.

    From the cheapest options, it takes the step that relieves the worst constraint most for its cost.
    """
    items = np.arange(len(cost))
    options = cost.argmin(axis=1)
    total = load[items, options].sum(axis=0)
    working: dict[int, None] = {}
    for _ in range(cost.size):
        if total.max(initial=0) <= 1:
            break
        worst = int(total.argmax())
        working[worst] = None
        relief = np.minimum(load[items, options, worst][:, None] - load[..., worst], total[worst] - 1)
        merit = relief / np.maximum(cost - cost[items, options][:, None], _TOLERANCE)
        item, option = np.unravel_index(merit.argmax(), merit.shape)
        total += load[item, option] - load[item, options[item]]
        options[item] = option
    is_feasible = load[items, options].sum(axis=0).max(initial=0) <= 1
    return _relaxed(cost, load, options if is_feasible else safe), list(working)


def _relaxed(cost: Floats, load: Floats, options: Ints) -> Ints:
    """The selection with each item, the costliest first, in its cheapest option that still fits."""
    items, options = np.arange(len(cost)), options.copy()
    total = load[items, options].sum(axis=0)
    for item in np.argsort(-cost[items, options], kind="stable"):
        totals = total - load[item, options[item]] + load[item]
        fits = totals.max(axis=1, initial=0) <= 1 - _TOLERANCE
        fits[options[item]] = True
        options[item] = np.where(fits, cost[item], np.inf).argmin()
        total = totals[options[item]]
    return options


def _multipliers(cost: Floats, load: Floats, upper_bound: float) -> Floats:
    """[set, constraint]: the best prices of the constraints by subgradient ascent, and others round them.

    Any prices give a lower bound. The others give a better one where a branch has used more or less room.
    """
    items = np.arange(len(cost))
    prices = best = np.zeros(load.shape[2])
    highest, step_size = -np.inf, 1.0
    for _ in range(_SUBGRADIENT_STEPS):
        priced = cost + load @ prices
        options = priced.argmin(axis=1)
        bound = priced[items, options].sum() - prices.sum()
        if bound > highest:
            highest, best = bound, prices
        else:
            step_size *= 0.93
        slope = load[items, options].sum(axis=0) - 1
        slope[(prices == 0) & (slope < 0)] = 0
        prices = np.maximum(
            prices + step_size * (upper_bound - bound) / max(slope @ slope, _TOLERANCE) * slope, 0
        )
    scatter = np.random.default_rng(0).lognormal(0, 0.4, (_MULTIPLIER_SETS - 6, len(best)))
    return np.vstack([np.outer([0, 0.5, 0.8, 1, 1.25, 2], best), scatter * best])


def _branch_and_bound(cost: Floats, load: Floats, upper_bound: float) -> tuple[Ints, bool]:
    """Selections [n, item] under `upper_bound`, cheapest first, and whether no branch was passed over."""
    prices = _multipliers(cost, load, upper_bound)
    order = np.argsort(-np.ptp(load @ (prices[3] + _TOLERANCE), axis=1), kind="stable")
    cost, load = cost[order], load[order]
    priced = cost[..., None] + load @ prices.T
    least_load = np.where(np.isfinite(cost)[..., None], load, np.inf).min(axis=1)
    # Each branch counts the items to come at their least, so an option adds what it has above that.
    bounds = priced.min(axis=1).sum(axis=0, keepdims=True) - prices.sum(axis=1)
    totals = least_load.sum(axis=0, keepdims=True)
    extra_price, extra_load = priced - priced.min(axis=1, keepdims=True), load - least_load[:, None]
    width = int(np.clip(_WORK // (cost.size * (len(prices) + load.shape[2])), _MIN_WIDTH, _MAX_WIDTH))
    steps, is_complete = [], True
    for item in range(len(cost)):
        bound = (bounds[:, None] + extra_price[item]).max(axis=2)
        parent, option = np.nonzero(bound < upper_bound * (1 - 1e-9))
        fits = (totals[parent] + extra_load[item, option]).max(axis=1) <= 1
        parent, option = parent[fits], option[fits]
        if len(parent) > width:
            kept = np.argsort(bound[parent, option], kind="stable")[:width]
            parent, option, is_complete = parent[kept], option[kept], False
        bounds, totals = bounds[parent] + extra_price[item, option], totals[parent] + extra_load[item, option]
        steps.append((parent, option))
    # The first prices are zero, so the first bound of a whole selection is its cost.
    branch = np.argsort(bounds[:, 0], kind="stable")[:200]
    found = np.empty((len(branch), len(cost)), dtype=np.intp)
    for item, (parent, option) in zip(order[::-1], steps[::-1], strict=True):
        found[:, item], branch = option[branch], parent[branch]
    return found, is_complete
