"""Shortens Python's start in the browser. The interpreter runs this before any other code."""

import dataclasses
import functools
import gc
import marshal
import zipimport
from typing import Any

# Imports make objects that live on, and searching them for garbage finds none.
gc.set_threshold(50_000)

# An import from an archive unpacks its module twice, the first time only to learn its file's name.
vars(zipimport)["_get_module_code"] = functools.lru_cache(maxsize=1)(vars(zipimport)["_get_module_code"])

DATACLASS_CODE: dict[str, bytes] = {}
"""The bytecode of the methods that `dataclass` writes, by their source. The bundler adds those of calc."""


def _exec_compiled(source: str, *scopes: Any) -> None:
    if source not in DATACLASS_CODE:
        DATACLASS_CODE[source] = marshal.dumps(compile(source, "<string>", "exec", dont_inherit=True))
    exec(marshal.loads(DATACLASS_CODE[source]), *scopes)


# Compiling them took most of the time of importing a calculator.
vars(dataclasses)["exec"] = _exec_compiled
