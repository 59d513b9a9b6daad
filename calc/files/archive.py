"""ZIP archives, within a limit on what they unpack to."""

import io
import struct
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import PurePosixPath

from calc.errors import Message
from calc.files.formats import refuse_by_members
from calc.parsing.text import MAX_BYTES, TOO_LARGE

MAX_UNPACKED_BYTES = 50_000_000
MAX_MEMBERS = 2_000

BROKEN_ARCHIVE = Message(
    "not_kmz",
    en="The archive (ZIP, KMZ or workbook) is broken, cut short or has a password. Save it again.",
    es="El archivo comprimido (ZIP, KMZ o libro) está dañado, incompleto o tiene contraseña. "
    "Guárdelo de nuevo.",
)
UNPACKS_TOO_LARGE = Message(
    "file_too_large",
    en="The file unpacks to more than {most:.0f} MB or {members} parts. Keep only what is needed in it.",
    es="El archivo descomprimido supera los {most:.0f} MB o las {members} partes. Deje en él solo lo "
    "necesario.",
)

_FAULTS = (
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    RuntimeError,
    EOFError,
    ValueError,
    OSError,
    OverflowError,
)


def is_archive(data: str | bytes) -> bool:
    return isinstance(data, bytes) and data.startswith(b"PK\x03\x04")


def unpack(
    data: bytes, max_bytes: int = MAX_BYTES, max_unpacked: int = MAX_UNPACKED_BYTES
) -> dict[str, bytes]:
    """The files by path, without those that macOS adds."""
    if len(data) > max_bytes:
        raise TOO_LARGE.error(most=max_bytes / 1e6)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [member for member in archive.infolist() if _is_content(member)]
            fits = len(members) <= MAX_MEMBERS and sum(m.file_size for m in members) <= max_unpacked
            files = {member.filename: _read(archive, member) for member in members} if fits else None
    except _FAULTS:
        raise BROKEN_ARCHIVE.error() from None
    if files is None:
        raise UNPACKS_TOO_LARGE.error(most=max_unpacked / 1e6, members=MAX_MEMBERS)
    refuse_by_members(files)
    return files


def _is_content(member: zipfile.ZipInfo) -> bool:
    path = PurePosixPath(member.filename)
    is_metadata = "__MACOSX" in path.parts or path.name.startswith(("._", ".DS_Store"))
    return bool(member.filename) and not member.is_dir() and not is_metadata


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    # Only Deflate unpacks piece by piece, so that a false size cannot exhaust the memory.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile(member.filename)
    with archive.open(member) as stream:
        return stream.read(member.file_size + 1)


def pack(files: Mapping[str, bytes], compress: bool = True) -> bytes:
    """Files that belong together, such as a shapefile's, as one."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()
