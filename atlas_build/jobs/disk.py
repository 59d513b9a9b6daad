"""The build's JSON files, and which path to name when the system refuses to write."""

import errno
import json
import shutil
import tempfile
from pathlib import Path
from typing import Any


def compact_json(content: Any) -> bytes:
    return json.dumps(content, ensure_ascii=False, allow_nan=False, separators=(",", ":")).encode()


def read_record(file: Path) -> dict[str, Any]:
    """What an earlier run wrote as a JSON object; empty if the file is missing or damaged."""
    try:
        return dict(json.loads(file.read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def failed_path(error: OSError, out: Path) -> Path:
    """The file that the error is about or, for a full disk, the folder that needs room.

    A failed copy names its source first, and a failed write names no file at all. A build writes only
    beside `out` and in the system's temporary folder.
    """
    if error.errno not in (errno.ENOSPC, errno.EDQUOT):
        return Path(error.filename or out)
    temporary = Path(tempfile.gettempdir())
    if _existing(temporary).stat().st_dev == _existing(out).stat().st_dev:
        return out
    if written := error.filename2 or error.filename:
        return temporary if Path(written).is_relative_to(temporary) else out
    return min((out, temporary), key=lambda folder: shutil.disk_usage(_existing(folder)).free)


def _existing(path: Path) -> Path:
    return next(folder for folder in (path.resolve(), *path.resolve().parents) if folder.exists())
