"""How Python in the browser imports from the bundle's archives, and starts quickly. It runs this first."""

import dataclasses
import functools
import gc
import importlib.machinery
import importlib.util
import marshal
import sys
import zipfile
import zipimport
from pathlib import PurePath
from typing import Any

DATACLASS_CODE: dict[str, bytes] = {}
"""The bytecode of the methods that `dataclass` writes, by their source. Those of calc come with it."""

_DATACLASS_FILE = "dataclasses.marshal"


class _Extensions:
    """Extension modules load only from real files, so each is unpacked when it is first imported."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive

    def find_spec(self, name: str, *_: Any, **__: Any) -> importlib.machinery.ModuleSpec | None:
        member = name.replace(".", "/") + importlib.machinery.EXTENSION_SUFFIXES[0]
        if member not in self._archive.NameToInfo:
            return None
        return importlib.util.spec_from_file_location(name, self._archive.extract(member, "/lib/packages"))


def add_archive(path: str) -> None:
    """An archive named like numpy.random.zip is a part of a package that is already imported."""
    name = PurePath(path).stem
    if package := name.rpartition(".")[0]:
        sys.modules[package].__path__.append(f"{path}/{package}")
    else:
        sys.path.append(path)
    if name == "calc":
        DATACLASS_CODE.update(marshal.loads(zipimport.zipimporter(path).get_data(_DATACLASS_FILE)))
    elif name == "packages" or package:
        sys.meta_path.insert(0, _Extensions(zipfile.ZipFile(path)))


def _exec_compiled(source: str, *scopes: Any) -> None:
    if source not in DATACLASS_CODE:
        DATACLASS_CODE[source] = marshal.dumps(compile(source, "<string>", "exec", dont_inherit=True))
    exec(marshal.loads(DATACLASS_CODE[source]), *scopes)


# Imports make objects that live on, and searching them for garbage finds none.
gc.set_threshold(50_000)
# An import from an archive unpacks its module twice, the first time only to learn its file's name.
vars(zipimport)["_get_module_code"] = functools.lru_cache(maxsize=1)(vars(zipimport)["_get_module_code"])
# Compiling the methods of dataclasses took most of the time of importing a calculator.
vars(dataclasses)["exec"] = _exec_compiled
