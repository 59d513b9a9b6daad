"""Energy of a turbine and of a farm."""

from calc.declaration import Action, Calculator
from calc.farm import FARM_READS

ENERGY_READS = FARM_READS
_MODELS = frozenset({"models"})

ACTIONS = (
    Calculator(
        "energy",
        "calc.energy.calculator:calculate",
        ENERGY_READS,
        summary="Gross and net energy of a farm, and its IBEE.",
    ),
    Action("energy.drag", "calc.energy.drag:dragged_energy", ENERGY_READS),
    Action("energy.geometry", "calc.energy.actions:geometry", ENERGY_READS),
    Action("energy.compare", "calc.energy.actions:compare", ENERGY_READS),
    Action("energy.flow", "calc.energy.actions:flow", ENERGY_READS),
    Action("energy.rows", "calc.energy.actions:rows", ENERGY_READS),
    Action("energy.line", "calc.energy.actions:line", _MODELS),
    Action("energy.example", "calc.energy.actions:example", ENERGY_READS),
    Action("energy.import", "calc.energy.importing:import_turbines", _MODELS),
)
