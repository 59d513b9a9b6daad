"""The constraints that bind a result, and the diagnosis of an infeasible problem."""

import time
from dataclasses import replace

import numpy as np

from calc.errors import InputError, Message
from calc.geometry.complex_points import distances
from calc.layout.problem import Layout, LayoutProblem, share_violation
from calc.layout.results import ConstraintName
from calc.layout.search import GeneticSearch
from calc.layout.site_screening import screen_site

NO_FEASIBLE_REGION = Message(
    "no_layout_ground",
    en="No layout is feasible: the boundary, the forbidden zones and the distance to roads leave no ground "
    "where a turbine would produce. Enlarge the site, or shrink the zones.",
    es="Ninguna implantación es viable: el perímetro, las zonas prohibidas y la distancia a las carreteras "
    "no dejan terreno donde un aerogenerador produzca. Amplíe el emplazamiento o reduzca las zonas.",
)
SPACING_BINDS = Message(
    "no_layout_spacing",
    en="No feasible layout was found: the spacing limit binds. {count} turbines {spacing:.3g} diameters "
    "apart do not fit inside the boundary. Lower the count or the spacing, or enlarge the site.",
    es="No se halló una implantación viable: lo impide la separación. {count} aerogeneradores a "
    "{spacing:.3g} diámetros no caben dentro del perímetro. Reduzca el número o la separación, o amplíe el "
    "emplazamiento.",
)
NOISE_BINDS = Message(
    "no_layout_noise",
    en="No feasible layout was found: the noise limit binds. With {count} turbine(s), the best try is "
    "{excess:.1f} dB too loud. Lower the count, choose a quieter model, or extend the site away from the "
    "receivers.",
    es="No se halló una implantación viable: lo impide el límite de ruido. Con {count} aerogenerador(es), "
    "el mejor intento lo supera en {excess:.1f} dB. Reduzca el número, elija un modelo más silencioso o "
    "amplíe el emplazamiento lejos de los receptores.",
)
FLICKER_BINDS = Message(
    "no_layout_flicker",
    en="No feasible layout was found: the shadow flicker limit binds with {count} turbine(s). Lower the "
    "count, extend the site, or let stops keep the limit instead.",
    es="No se halló una implantación viable: lo impide el límite de parpadeo de sombras con {count} "
    "aerogenerador(es). Reduzca el número, amplíe el emplazamiento o cumpla el límite con paradas.",
)
INVESTMENT_BINDS = Message(
    "no_layout_investment",
    en="No feasible layout was found: the investment limit binds. {count} turbine(s) need about "
    "{needed:,.0f} and the limit is {most:,.0f}. Raise max_investment, or lower the count.",
    es="No se halló una implantación viable: lo impide el límite de inversión. {count} aerogenerador(es) "
    "necesitan unos {needed:,.0f} y el límite es {most:,.0f}. Suba la inversión máxima o reduzca el número.",
)
GRID_CAPACITY_BINDS = Message(
    "no_layout_grid",
    en="No layout is feasible: the grid's capacity binds. {count} turbine(s) make at least {needed:.4g} MW "
    "and the grid lines have room for {most:.4g} MW. Lower the count, or add capacity.",
    es="Ninguna implantación es viable: lo impide la capacidad de la red. {count} aerogenerador(es) suman "
    "al menos {needed:.4g} MW y en las líneas caben {most:.4g} MW. Reduzca el número o añada capacidad.",
)

# Our own choice.
_BINDING_TOLERANCE_DB = 0.1
_BINDING_TOLERANCE_M = 1.0
_BINDING_FLICKER_SHARE = 0.95
_DIAGNOSIS_S = 3.0


def binding(problem: LayoutProblem, layout: Layout, investment: float) -> list[ConstraintName]:
    """The names of the constraints that are active, or nearly, in a feasible layout."""
    positions, choice = layout.positions, layout.choice
    slack_m = distances(positions, positions) - problem.spacing_m(choice, choice)
    np.fill_diagonal(slack_m, np.inf)
    noise_share = problem.noise.shares(positions, choice).sum(axis=0).max() if problem.noise else 0.0
    flicker_share = problem.flicker.shares(positions, choice).sum(axis=0).max() if problem.flicker else 0.0
    free_count = problem.min_count < problem.max_count
    may_grow = len(layout) < problem.max_count
    cheapest = float(problem.cost_model.unit_cost.min()) if problem.cost_model else 0.0
    is_binding: dict[ConstraintName, bool | np.bool_] = {
        "count": free_count and not may_grow,
        "noise": noise_share > 10 ** (-_BINDING_TOLERANCE_DB / 10),
        "flicker": flicker_share > _BINDING_FLICKER_SHARE,
        "investment": investment * 1.005 + cheapest * may_grow > problem.max_investment,
        "grid_capacity": may_grow
        and problem.rated_kw[choice].sum() + problem.rated_kw.min() > problem.max_power_kw,
        "spacing": slack_m.min() < _BINDING_TOLERANCE_M,
        "ground": problem.feasible_region.violation_m(positions, _BINDING_TOLERANCE_M).any(),
    }
    return [name for name, binds in is_binding.items() if binds]


def check_necessary_conditions(problem: LayoutProblem) -> None:
    """Refuse, before any search, a problem that simple bounds show to be infeasible.

    Spacing is bounded by the inequality of Oler (1961): a convex region of area A and perimeter P holds at
    most 2A/√3 + P/2 + 1 points a unit apart. It is applied to the site's bounding box.
    """
    count = problem.min_count
    if (power_kw := count * problem.rated_kw.min()) > problem.max_power_kw:
        path = ("site", "grid_lines")
        raise GRID_CAPACITY_BINDS.error(
            path, count=count, needed=power_kw / 1000, most=problem.max_power_kw / 1000
        )
    if problem.cost_model and (needed := count * problem.cost_model.unit_cost.min()) > problem.max_investment:
        grid = problem.cost_model.grid_connection
        raise _investment_error(problem, needed + np.interp(power_kw, grid.power_kw, grid.substation_cost))
    size = problem.feasible_region.boundary.high - problem.feasible_region.boundary.low
    size /= problem.spacing_diameters * problem.rotor_diameter_m.min()
    if count > 2 / np.sqrt(3) * size.real * size.imag + size.real + size.imag + 1:
        raise _spacing_error(problem)


def infeasibility_error(problem: LayoutProblem, best_try: Layout | None) -> InputError:
    """Search again with the constraints added one by one, and name the first that cannot be met."""
    if problem.flicker:
        problem = replace(problem, flicker=None)
        best_try = _quick_search(replace(problem, max_count=problem.min_count))
        if best_try is not None and best_try.feasible:
            return FLICKER_BINDS.error(("layout", "keep_flicker_limit"), count=problem.min_count)
    relaxed = replace(
        problem, max_count=problem.min_count, cost_model=None, npv_factors=None, max_investment=np.inf
    )
    without_noise = (
        _quick_search(replace(relaxed, noise=None)) if problem.noise or problem.cost_model else best_try
    )
    if without_noise is None:
        return NO_FEASIBLE_REGION.error(("site", "boundary"))
    if not without_noise.feasible:
        return _spacing_error(problem)
    if problem.noise:
        tries = [without_noise]
        if (with_noise := _quick_search(relaxed)) is not None and _is_nearly_placed(relaxed, with_noise):
            tries.append(with_noise)
        excess = min(
            float(share_violation(problem.noise.shares(t.positions, t.choice).sum(axis=0))) for t in tries
        )
        if excess > 0 or np.isinf(problem.max_investment):
            return NOISE_BINDS.error(
                ("noise",), count=problem.min_count, excess=max(excess * 10 / np.log(10), 0.1)
            )
    if np.isinf(problem.max_investment):
        return _spacing_error(problem)
    return _investment_error(
        problem, (best_try or problem.score(without_noise.positions, without_noise.choice)).investment
    )


def _investment_error(problem: LayoutProblem, needed: float) -> InputError:
    return INVESTMENT_BINDS.error(
        ("layout", "max_investment"), count=problem.min_count, needed=needed, most=problem.max_investment
    )


def _spacing_error(problem: LayoutProblem) -> InputError:
    spacing = round(problem.spacing_diameters, 2)
    return SPACING_BINDS.error(("layout", "min_spacing_diameters"), count=problem.min_count, spacing=spacing)


def _is_nearly_placed(problem: LayoutProblem, layout: Layout) -> bool:
    """Whether a layout is in the feasible region and keeps its spacing, or nearly."""
    return replace(problem, noise=None).score(layout.positions, layout.choice).violation < 0.1 * len(layout)


def _quick_search(problem: LayoutProblem) -> Layout | None:
    """The first feasible layout of a short search, else its best; None where no turbine may stand."""
    if np.isfinite(problem.deadline):
        problem = replace(problem, deadline=time.monotonic() + _DIAGNOSIS_S)
    screening = screen_site(problem)
    if not len(screening.candidates):
        return None
    search = GeneticSearch(problem, screening, seed=0, patience=0)
    for _ in search.run():
        if search.best.feasible:
            break
    return search.best
