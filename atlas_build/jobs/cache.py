"""Finished jobs, kept under a hash of all that they depend on.

A job's folder gets its final name only when it is whole, so a killed build resumes where it stopped.
"""

import dataclasses
import hashlib
import json
import shutil
import time
import uuid
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

import calc
from atlas_build.jobs.digests import file_digest, is_intact
from atlas_build.jobs.disk import read_record
from atlas_build.jobs.job import Job, Product
from calc.arrays import keep_freed_memory
from calc.errors import FileError

_PRODUCT_FILE = "product.json"
_LIBRARIES = ("windatlas", "numpy", "scipy", "deflate", "rasterio", "pyproj", "pyogrio", "shapely")
_MTIME_RESOLUTION_NS = 2_000_000_000  # a file may change again within the tick of its last change


@dataclasses.dataclass(frozen=True)
class Task:
    """A job with all that a worker needs. `sizes_and_times` describes its files as they were hashed."""

    job: Job
    folder: Path
    versions: str
    sizes_and_times: dict[Path, tuple[int, int]]

    @property
    def source_bytes(self) -> int:
        return sum(size for size, _ in self.sizes_and_times.values())

    def cached(self) -> Product | None:
        """The product of an earlier run, if all its files are intact."""
        try:
            product = Product(**json.loads((self.folder / _PRODUCT_FILE).read_bytes()))
            if all(is_intact(self.folder / name) for name in product.files()):
                return product
        except (OSError, ValueError, TypeError, KeyError):
            pass
        shutil.rmtree(self.folder, ignore_errors=True)
        return None


def run_task(task: Task) -> Product:
    """Do a task in this process, which may be on another machine."""
    if not task.folder.parent.is_dir():
        raise FileError(
            task.folder.parent, "a worker cannot see this folder. Give all workers the same paths."
        )
    if task.versions != _versions():
        raise FileError(task.job.label, f"a worker has {_versions()}. Install {task.versions} there.")
    keep_freed_memory(31)
    temporary = task.folder.with_name(f"{task.folder.name}.{uuid.uuid4().hex}")
    temporary.mkdir()
    try:
        text = json.dumps(dataclasses.asdict(task.job.function(temporary, *task.job.arguments)))
        for file, before in task.sizes_and_times.items():
            if _stat_signature(file)[:2] != list(before):
                raise FileError(file, "changed while it was being read. Build again.")
        (temporary / _PRODUCT_FILE).write_text(text, encoding="utf-8")
        # A worker that was presumed lost may have finished the same task.
        if not task.folder.exists():
            temporary.rename(task.folder)
    finally:
        shutil.rmtree(temporary, ignore_errors=True)
    return Product(**json.loads(text))


class Cache:
    def __init__(self, folder: Path) -> None:
        self._jobs = folder / "jobs"
        self._jobs.mkdir(exist_ok=True)
        self._memo_file = folder / "digests.json"
        self._earlier_memo = read_record(self._memo_file)
        self._memo: dict[str, Any] = {}
        self._used: set[str] = set()

    def tasks(self, jobs: Iterable[Job]) -> list[Task]:
        files_of = [(job, _files_in(job.arguments)) for job in jobs]
        files = sorted({file for _, files in files_of for file in files})
        signatures = {file: _stat_signature(file) for file in files}
        with ThreadPoolExecutor(4) as threads:
            digests = dict(zip(files, threads.map(self._digest, files, signatures.values()), strict=True))
        self._memo_file.write_text(json.dumps(self._earlier_memo | self._memo), encoding="utf-8")
        tasks = []
        for job, own_files in files_of:
            arguments = _json_data(job.arguments, lambda file: [file.name, digests[file]])
            identity = [_code_digest(), job.function.__module__, job.function.__qualname__, arguments]
            key = hashlib.sha256(json.dumps(identity).encode()).hexdigest()[:32]
            self._used.add(key)
            seen = {file: (signatures[file][0], signatures[file][1]) for file in own_files}
            tasks.append(Task(job, self._jobs / key, _versions(), seen))
        return tasks

    def prune(self) -> None:
        """Forget all that this build did not use."""
        self._memo_file.write_text(json.dumps(self._memo), encoding="utf-8")
        for folder in self._jobs.iterdir():
            if folder.name not in self._used:
                shutil.rmtree(folder, ignore_errors=True)

    def _digest(self, file: Path, signature: list[int]) -> str:
        """A file's hash, which is not computed again while the file system shows no change."""
        name = str(file)
        match self._earlier_memo.get(name):
            case [earlier_signature, str(digest)] if earlier_signature == signature:
                self._memo[name] = [signature, digest]
                return digest
        is_stable = time.time_ns() - max(signature[1], signature[2]) > _MTIME_RESOLUTION_NS
        digest = file_digest(file)
        if is_stable:
            self._memo[name] = [signature, digest]
        return digest


def _stat_signature(file: Path) -> list[int]:
    try:
        status = file.stat()
    except OSError as error:
        raise FileError(file, f"cannot be read ({error.strerror}). Check its path.") from error
    return [status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino]


def _files_in(arguments: Any) -> list[Path]:
    files: list[Path] = []
    _json_data(arguments, files.append)
    return files


def _json_data(value: Any, for_file: Callable[[Path], Any]) -> Any:
    """A value as JSON data."""
    if isinstance(value, Path):
        return for_file(value)
    if dataclasses.is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return [[str(key), _json_data(item, for_file)] for key, item in value.items()]
    if isinstance(value, list | tuple):
        return [_json_data(item, for_file) for item in value]
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return hashlib.sha256(value).hexdigest() if isinstance(value, bytes) else value


@cache
def _versions() -> str:
    return ", ".join(f"{name} {version(name)}" for name in _LIBRARIES)


@cache
def _code_digest() -> str:
    return code_digest([Path(__file__).parents[1], Path(calc.__file__).parent])


def code_digest(packages: Iterable[Path]) -> str:
    """A hash of every module of these packages and of the libraries' versions.

    A job may reach any module through its imports, so no list of folders would stay right.
    """
    digest = hashlib.sha256(_versions().encode())
    for package in packages:
        for file in sorted(package.rglob("*.py")):
            digest.update(file.relative_to(package).as_posix().encode())
            digest.update(hashlib.sha256(file.read_bytes()).digest())
    return digest.hexdigest()
