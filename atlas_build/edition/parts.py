"""Rasters cut into small files, for a host that ignores Range. site/app/offline/parts.ts reads them.

`a.HASH.tif` stays whole, for downloads and the server.
`a.HASH.tif.parts/START-SIZE.bin` repeats a part of it.
"""

from collections.abc import Iterator
from pathlib import Path

_SUFFIX = ".parts"

# Small parts make a click cheap, and large ones keep a site within a host's number of files.
_SMALL_BYTES, _LARGE_BYTES = 32 * 1024, 64 * 1024
_MAX_SMALL_PARTS = 10_000


def write_parts(data: Path) -> int:
    """Cut each file that the page reads by ranges, and return the size of a part."""
    files = [file for file in data.rglob("*") if file.suffix in (".tif", ".pmtiles") and file.is_file()]
    is_large = sum(file.stat().st_size for file in files) > _MAX_SMALL_PARTS * _SMALL_BYTES
    part_bytes = _LARGE_BYTES if is_large else _SMALL_BYTES
    for file in files:
        file.with_name(file.name + _SUFFIX).mkdir()
        for index, part in enumerate(_parts(file, part_bytes)):
            Path(part_name(str(file), index * part_bytes, part_bytes)).write_bytes(part)
    return part_bytes


def part_name(name: str, start: int, part_bytes: int) -> str:
    return f"{name}{_SUFFIX}/{start}-{part_bytes}.bin"


def whole_name(name: str) -> str:
    """The path of the file that this is a part of; any other path as it is."""
    folder = name.rpartition("/")[0]
    return folder.removesuffix(_SUFFIX) if folder.endswith(_SUFFIX) else name


def _parts(file: Path, part_bytes: int) -> Iterator[bytes]:
    with file.open("rb") as stream:
        while part := stream.read(part_bytes):
            yield part
