"""Stands in for the modules that Pyodide and NumPy import as they start, and that calc never uses."""

from collections.abc import Callable
from typing import NoReturn


def _initialize_event_loop() -> None:
    """Pyodide calls this as it starts."""


def __getattr__(name: str) -> Callable[..., NoReturn]:
    if name.startswith("__"):
        raise AttributeError(name)

    def refuse(*_: object, **__: object) -> NoReturn:
        raise NotImplementedError(f"{__name__}.{name} is left out of this Python; see scripts/bundle")

    return refuse
