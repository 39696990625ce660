import lzma
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from typing import IO
from zipfile import BadZipFile, ZipFile, ZipInfo

from django.utils.translation import gettext as _

from stations.tables.limits import MB
from stations.tables.problems import Unreadable

_DAMAGE = (BadZipFile, EOFError, zlib.error, lzma.LZMAError)
# What else zipfile raises on opening: for passwords, odd methods, impossible names and offsets.
_REFUSALS = (*_DAMAGE, RuntimeError, ValueError, OverflowError, OSError)
_ENCRYPTED = 0x1


def starts_with(file: IO[bytes], signature: bytes) -> bool:
    file.seek(0)
    start = file.read(len(signature))
    file.seek(0)
    return start == signature


def is_archive(file: IO[bytes]) -> bool:
    return starts_with(file, b"PK\x03\x04") or starts_with(file, b"PK\x05\x06")


def open_archive(file: IO[bytes]) -> ZipFile:
    try:
        return ZipFile(file)
    except _REFUSALS as error:
        raise _damaged() from error


def members(archive: ZipFile, *suffixes: str) -> list[ZipInfo]:
    """The files of these types, without the shadows that macOS adds."""
    return [
        member
        for member in archive.infolist()
        if member.filename.lower().endswith(suffixes)
        and not PurePosixPath(member.filename).name.startswith("._")
    ]


def check_unpacked_size(packed: Iterable[ZipInfo], most_bytes: int) -> None:
    """Declared sizes can be trusted: zipfile reads no further than them."""
    if sum(member.file_size for member in packed) > most_bytes:
        raise Unreadable.because(
            _("Unpacked, the file is over the limit of %(most)d MB."), most=most_bytes // MB
        )


@contextmanager
def unpacking(archive: ZipFile, member: ZipInfo, most_bytes: int) -> Iterator[IO[bytes]]:
    """A member as a stream. Damage found while it is being read becomes a refusal too."""
    check_unpacked_size([member], most_bytes)
    if member.flag_bits & _ENCRYPTED:
        raise Unreadable.because(_("The file is protected by a password. Save it without one."))
    try:
        stream = archive.open(member)
    except _REFUSALS as error:
        raise _damaged() from error
    try:
        with stream:
            yield stream
    except (*_DAMAGE, OSError) as error:
        raise _damaged() from error


def _damaged() -> Unreadable:
    return Unreadable.because(_("The file is damaged or cut short. Save or download it again."))
