"""The study model and the calculators.

No file, network or terminal access: the caller hands in text and arrays.
The names below are the public API; the modules behind them may change.
"""

from calc.calculators import run
from calc.context import Context
from calc.errors import InputError
from calc.study import Study, dump_study, load_study

__all__ = ["Context", "InputError", "Study", "dump_study", "load_study", "run"]
