"""Reshapes each feeder for cost. Its shortest tree is not its cheapest once thick cable costs more."""

from calc.cables.feeders import SUBSTATION, Feeder, Field


def regraft(field: Field, feeders: list[Feeder]) -> list[Feeder]:
    """Hang branches from other turbines of their feeder while that saves money and crosses nothing."""
    plan = feeders.copy()
    for index in range(len(plan)):
        while better := _better_shape(field, plan[index], plan):
            plan[index] = better
    return plan


def _better_shape(field: Field, feeder: Feeder, plan: list[Feeder]) -> Feeder | None:
    taken = sum(other.links | other.gate for other in plan)
    parent_of = dict(zip(feeder.turbines, feeder.parents, strict=True))
    for turbine, branch in zip(feeder.turbines[1:], feeder.branches[1:], strict=True):
        outside = feeder.members ^ branch
        for parent in [near for near in field.nearest[turbine] if outside >> near & 1][:5]:
            shape = _in_order(parent_of | {turbine: parent})
            if field.tree_cost(*shape) < feeder.cost * (1 - 1e-9):
                crossed = field.links.crossed_by(field.links.bit(turbine, parent))
                if not crossed & taken:
                    return field.feeder(*shape)
    return None


def _in_order(parent_of: dict[int, int]) -> tuple[list[int], list[int]]:
    children: dict[int, list[int]] = {}
    for turbine, parent in parent_of.items():
        children.setdefault(parent, []).append(turbine)
    turbines = children[SUBSTATION]
    for turbine in turbines:
        turbines.extend(children.get(turbine, ()))
    return turbines, [parent_of[turbine] for turbine in turbines]
