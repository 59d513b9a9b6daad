"""Puts a finished atlas in place of the previous one, in a single step."""

import ctypes
import filecmp
import json
import os
import shutil
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from atlas_build.edition.parts import whole_name
from atlas_build.jobs.digests import plain_name
from atlas_build.jobs.disk import read_record
from calc.errors import FileError

MANIFEST = "windatlas.json"
"""Marks a folder as a built atlas, and lists the files that the build put there."""

_MANIFEST_VERSION = 1
_CURRENT_FOLDER = -100  # AT_FDCWD
_EXCHANGE = 2  # RENAME_EXCHANGE on Linux, RENAME_SWAP on macOS
_PUBLISHED_LAST = ("service-worker.js", ".html", "data/catalog.json")
_IGNORED_NAMES = {".DS_Store", "Thumbs.db", "desktop.ini", ".gitkeep", ".git", ".nojekyll", "CNAME"}


class Destination:
    """The output folder, and beside it the hidden folder with the cache and the edition under way."""

    def __init__(self, out: Path) -> None:
        self._named = out
        self.out = out.resolve()
        self.work = self.out.parent / f".{self.out.name}.windatlas"
        self.staging = self.work / "staging"
        self._backup = self.work / "previous"

    def check(self) -> None:
        """Refuse a folder that is not ours to replace."""
        if self.out.exists() and not self.out.is_dir():
            raise FileError(self._named, "is a file. Name a folder for --out.")
        if self.out.is_dir() and not self._manifest() and set(os.listdir(self.out)) - _IGNORED_NAMES:  # noqa: PTH208
            raise FileError(
                self._named,
                "holds other files and is not a built atlas. Name a new or empty folder for --out.",
            )
        if os.path.ismount(self.out) or Path.cwd().is_relative_to(self.out):
            raise FileError(
                self._named,
                "is a mount point or the current folder, and a build replaces its folder whole. "
                "Name a folder inside it, or run the command from elsewhere.",
            )

    @contextmanager
    def prepared(self) -> Iterator[None]:
        """Hold the folders for this build alone, with an empty `staging`."""
        self.work.mkdir(parents=True, exist_ok=True)
        lock = FileLock(self.work / "lock", blocking=False)
        try:
            lock.acquire()
        except Timeout:
            raise FileError(self._named, "another build is writing this atlas. Wait for it to end.") from None
        try:
            (self.work / ".gitignore").write_text("*\n", encoding="utf-8")
            self._restore()
            self._clear()
            (self.staging / "data").mkdir(parents=True)
            yield
        finally:
            with suppress(OSError):
                self._restore()
                self._clear()
            lock.release()

    def previous_catalog(self) -> dict[str, Any]:
        return read_record(self.out / "data" / "catalog.json")

    def publish(self) -> None:
        self.check()
        own = _files_under(self.staging)
        superseded = self._superseded(own)
        earlier = self._manifest()
        foreign = (
            _files_under(self.out)
            - own
            - {*earlier.get("files", []), *earlier.get("superseded", []), MANIFEST}
        )
        for name in superseded | foreign:
            link(self.out / name, self.staging / name)
        for parent, folders, files in os.walk(self.out):
            if not folders and not files:  # never ours, and git needs its own
                (self.staging / Path(parent).relative_to(self.out)).mkdir(parents=True, exist_ok=True)
        _write_manifest(self.staging, own, superseded)
        if not self.out.exists():
            self.staging.rename(self.out)
            return
        _copy_folder_permissions(self.out, self.staging)
        if _exchange(self.staging, self.out):
            return
        try:
            self.out.rename(self._backup)
        except PermissionError:
            self._replace_files(own, superseded, foreign)
            return
        self.staging.rename(self.out)

    def _replace_files(self, own: set[str], superseded: set[str], foreign: set[str]) -> None:
        """Publish file by file, where Windows will not rename a folder in which a server has a file open."""
        outdated = _files_under(self.out) - own - superseded - foreign - {MANIFEST}
        _write_manifest(self.out, own, superseded | outdated)
        # What names other files comes after them.
        for name in sorted(own, key=lambda name: [name.endswith(last) for last in _PUBLISHED_LAST]):
            new, old = self.staging / name, self.out / name
            if not (old.is_file() and filecmp.cmp(new, old, shallow=False)):
                old.parent.mkdir(parents=True, exist_ok=True)
                new.replace(old)
        for name in outdated:
            with suppress(OSError):  # still open: the next build tries again
                (self.out / name).unlink()
                os.removedirs((self.out / name).parent)
        _write_manifest(self.out, own, superseded | (outdated & _files_under(self.out)))

    def _superseded(self, own: set[str]) -> set[str]:
        """The data files that this edition replaces. They stay for one build, for readers under way."""
        replaced = {plain_name(whole_name(name)) for name in own if name.startswith("data/")} - {None}
        earlier = set(self._manifest().get("files", [])) & _files_under(self.out)
        return {name for name in earlier - own if plain_name(whole_name(name)) in replaced}

    def _manifest(self) -> dict[str, Any]:
        manifest = read_record(self.out / MANIFEST)
        return manifest if isinstance(manifest.get("files"), list) else {}

    def _restore(self) -> None:
        """Put the previous edition back, if a build stopped between its two renames."""
        if self._backup.exists() and not self.out.exists():
            self._backup.rename(self.out)

    def _clear(self) -> None:
        for folder in (self.staging, self._backup):
            shutil.rmtree(folder, ignore_errors=True)
            if folder.exists():
                _allow_removal(folder)
                shutil.rmtree(folder, ignore_errors=True)


def link(source: Path, target: Path) -> None:
    """Give a file a second name, or copy it where the file system cannot."""
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        os.link(source, target, follow_symlinks=False)
    except FileExistsError:
        return
    except (OSError, NotImplementedError):
        shutil.copy2(source, target, follow_symlinks=False)


def _write_manifest(folder: Path, own: set[str], superseded: set[str]) -> None:
    manifest = {"format_version": _MANIFEST_VERSION, "files": sorted(own), "superseded": sorted(superseded)}
    draft = folder / f".{MANIFEST}"
    draft.write_bytes(json.dumps(manifest, indent=0).encode())
    draft.replace(folder / MANIFEST)


def _copy_folder_permissions(old: Path, new: Path) -> None:
    """Give each folder the mode, owner and access lists that it had."""
    for parent, _, _ in os.walk(old, topdown=False):
        twin = new / Path(parent).relative_to(old)
        if twin.is_dir() and not twin.is_symlink():
            status = Path(parent).stat()
            if sys.platform != "win32":
                for user in (-1, status.st_uid):  # anyone may keep a group of theirs; only root an owner
                    with suppress(OSError):
                        os.chown(twin, user, status.st_gid)
            shutil.copystat(parent, twin)


def _allow_removal(folder: Path) -> None:
    """A read-only folder cannot be emptied, nor on Windows a read-only file, such as git's, be deleted."""
    for parent, _, files in os.walk(folder):
        for path in (Path(parent), *(Path(parent, name) for name in files if sys.platform == "win32")):
            with suppress(OSError):
                path.chmod(stat.S_IRWXU)


def _files_under(folder: Path) -> set[str]:
    """Files and symbolic links, by their path from `folder`."""
    found = set()
    for parent, folders, files in os.walk(folder):
        links = [name for name in folders if Path(parent, name).is_symlink()]
        found |= {Path(parent, name).relative_to(folder).as_posix() for name in files + links}
    return found


def _exchange(first: Path, second: Path) -> bool:
    """Swap two folders atomically; False where the system or the file system cannot."""
    if sys.platform == "win32":
        return False
    library = ctypes.CDLL(None)
    one, other = os.fsencode(first), os.fsencode(second)
    if hasattr(library, "renameat2"):
        return bool(library.renameat2(_CURRENT_FOLDER, one, _CURRENT_FOLDER, other, _EXCHANGE) == 0)
    return hasattr(library, "renamex_np") and library.renamex_np(one, other, _EXCHANGE) == 0
