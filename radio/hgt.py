"""Files of terrain: the names and bytes of SRTM tiles, and each machine's cache of grids."""

import fcntl
import hashlib
import io
import re
import time
import zipfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import lru_cache, partial
from pathlib import Path, PurePosixPath
from typing import IO, Protocol, Self

import numpy as np

from radio.elevation.voids import VOID, fill_voids, is_void
from radio.elevation.voids import Grid as Grid

SIDE_BY_SIZE = {2 * side * side: side for side in (1201, 3601)}  # 3″ and 1″
# A 1″ tile, and room for the headers of an archive that stores it uncompressed.
MAX_FILE_BYTES = 27_000_000
GENERATED_SUFFIX = ".generated.hgt"

# Part of every cached file's name. Change it whenever the same files would give another grid.
_CACHE_FORMAT = 2
_RETRY_AFTER_S = 600
_FILE_NAME = re.compile(
    r"(?:NASADEM_HGT_)?([NS]\d\d[EW]\d\d\d)((\.\w+)?\.hgt(\.zip)?|\.zip)", re.IGNORECASE | re.ASCII
)


class Fault(Enum):
    NAME = auto()
    TOO_LARGE = auto()
    UNREADABLE = auto()
    ARCHIVE = auto()
    CONTENTS = auto()
    SIZE = auto()
    HEIGHTS = auto()
    # Of GeoTIFF sheets:
    GEOTIFF = auto()
    PICTURE = auto()
    PLACE = auto()
    NOT_HEIGHTS = auto()
    TOO_HEAVY = auto()


class TileError(ValueError):
    def __init__(self, file_name: str, fault: Fault) -> None:
        kind = "GeoTIFF sheet" if is_sheet(file_name) else "SRTM tile"
        super().__init__(f"{file_name} is not a usable {kind} ({fault.name.lower()})")
        self.file_name = file_name
        self.fault = fault


@dataclass(frozen=True)
class Source:
    """A tile's or a sheet's file, wherever it is kept. `version` changes whenever its bytes do."""

    file_name: str
    version: str
    open: Callable[[], IO[bytes]] = field(compare=False)
    path: str = field(default="", compare=False)  # if it is on this machine's disk

    @classmethod
    def on_disk(cls, file_name: str, path: str, version: str = "") -> Self:
        return cls(file_name, version or path, partial(_open, path), path)

    @property
    def generated(self) -> bool:
        return GENERATED_SUFFIX in self.file_name


class SourceError(TileError):
    """Says which file is at fault, where a square is made of several."""

    def __init__(self, source: Source, fault: Fault) -> None:
        super().__init__(source.file_name, fault)
        self.source = source


class Composite(Protocol):
    """A square made of several files. `version` changes whenever any of them does."""

    @property
    def name(self) -> str: ...
    @property
    def version(self) -> str: ...
    @property
    def sources(self) -> list[Source]: ...
    def assemble(self, cache_dir: Path) -> Grid: ...


def is_sheet(file_name: str) -> bool:
    return file_name.lower().endswith((".tif", ".tiff"))


def tile_name(south: int, west: int) -> str:
    return f"{'NS'[south < 0]}{abs(south):02}{'EW'[west < 0]}{abs(west):03}"


def corner(name: str) -> tuple[int, int]:
    """The latitude and longitude of a tile's south-west corner."""
    south, west = int(name[1:3]), int(name[4:7])
    return -south if name[0] == "S" else south, -west if name[3] == "W" else west


@lru_cache(maxsize=32_768)
def name_of_file(file_name: str) -> str | None:
    """`S23W044`, from `s23w044.hgt`, `S23W044.SRTMGL1.hgt.zip`, `NASADEM_HGT_s23w044.zip`…"""
    if match := _FILE_NAME.fullmatch(file_name):
        name = match[1].upper()
        south, west = corner(name)
        if -90 <= south < 90 and -180 <= west < 180 and tile_name(south, west) == name:
            return name
    return None


def read(file_name: str, file: IO[bytes]) -> Grid:
    """A tile's cells, voids included. Anything else raises `TileError`."""
    if name_of_file(file_name) is None:
        raise TileError(file_name, Fault.NAME)
    data = file.read(MAX_FILE_BYTES + 1)
    if len(data) > MAX_FILE_BYTES:
        raise TileError(file_name, Fault.TOO_LARGE)
    if file_name.lower().endswith(".zip"):
        data = _unpack(file_name, data)
    if (side := SIDE_BY_SIZE.get(len(data))) is None:
        raise TileError(file_name, Fault.SIZE)

    grid = np.frombuffer(data, dtype=">i2").astype(np.int16).reshape(side, side)
    unusable = is_void(grid)
    # A real tile has a few spikes. Many mean another format, or the other byte order.
    if unusable.all() or np.count_nonzero(unusable & (grid != VOID)) > grid.size / 100:
        raise TileError(file_name, Fault.HEIGHTS)
    return grid


def read_source(source: Source) -> Grid:
    """As `read`, from wherever the tile is kept."""
    try:
        with source.open() as file:
            return read(source.file_name, file)
    except TileError as error:
        raise SourceError(source, error.fault) from error
    except OSError as error:
        raise SourceError(source, Fault.UNREADABLE) from error


@lru_cache(maxsize=256)  # each map holds a file descriptor
def mapped(source: Source | Composite, cache_dir: Path) -> Grid:
    """The filled grid, memory-mapped, so that all the processes of a machine share one copy."""
    name = name_of_file(source.file_name) if isinstance(source, Source) else source.name
    path = cache_dir / f"{name}-{digest(source.version)}.npy"
    cache_dir.mkdir(parents=True, exist_ok=True)
    with (cache_dir / f"{name}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        with suppress(FileNotFoundError, ValueError, EOFError):  # not yet written, or cut short
            return np.load(path, mmap_mode="r")
        grid = _filled(source, cache_dir)
        # A process that has an outdated copy mapped keeps its pages until it lets go.
        for outdated in cache_dir.glob(f"{name}-*"):
            outdated.unlink()
        np.save(path, grid)
        if grid.min() == VOID:
            path.with_suffix(".gaps").touch()
        return np.load(path, mmap_mode="r")


def has_known_gaps(source: Composite, cache_dir: Path) -> bool:
    """Whether this machine has put the square together, and found cells that are not covered."""
    return (cache_dir / f"{source.name}-{digest(source.version)}.gaps").exists()


def known_fault(source: Source, cache_dir: Path) -> Fault | None:
    """What is wrong with its name, or was found wrong when this machine last tried to read it."""
    if name_of_file(source.file_name) is None and not is_sheet(source.file_name):
        return Fault.NAME
    with suppress(FileNotFoundError, KeyError):  # none, or just being written
        return Fault[_fault_path(source, cache_dir).read_text()]
    return None


def standing_fault(source: Source, cache_dir: Path) -> Fault | None:
    """A known fault, unless it may have been the machine's and is old enough to try again."""
    fault = known_fault(source, cache_dir)
    if fault in (Fault.UNREADABLE, Fault.TOO_HEAVY):
        with suppress(FileNotFoundError):
            age_s = time.time() - _fault_path(source, cache_dir).stat().st_mtime
            if age_s < _RETRY_AFTER_S:
                return fault
        return None
    return fault


def note_fault(source: Source, fault: Fault, cache_dir: Path) -> None:
    if standing_fault(source, cache_dir) is not fault:
        path = _fault_path(source, cache_dir)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(fault.name)


def forget_fault(source: Source, cache_dir: Path) -> None:
    _fault_path(source, cache_dir).unlink(missing_ok=True)


def digest(version: str) -> str:
    """A version as part of a file's name in the cache."""
    return hashlib.sha256(ascii((_CACHE_FORMAT, version)).encode()).hexdigest()[:16]


def _open(path: str) -> IO[bytes]:
    return Path(path).open("rb")


def _fault_path(source: Source, cache_dir: Path) -> Path:
    return cache_dir / "faults" / digest(source.version)


def _filled(source: Source | Composite, cache_dir: Path) -> Grid:
    try:
        if isinstance(source, Source):
            tile, files = read_source(source), [source]
            south, _ = corner(name_of_file(source.file_name) or "")
            grid = fill_voids(tile, south + 0.5)
        else:
            grid, files = source.assemble(cache_dir), source.sources
    except SourceError as error:
        note_fault(error.source, error.fault, cache_dir)
        raise
    for file in files:
        forget_fault(file, cache_dir)
    return grid


def _unpack(file_name: str, data: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [
                member
                for member in archive.infolist()
                if name_of_file(PurePosixPath(member.filename).name) == name_of_file(file_name)
            ]
            if len(members) != 1:
                raise TileError(file_name, Fault.CONTENTS)
            if members[0].file_size not in SIDE_BY_SIZE:
                raise TileError(file_name, Fault.SIZE)
            # Only these methods unpack no further than they are asked to.
            if members[0].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise TileError(file_name, Fault.ARCHIVE)
            with archive.open(members[0]) as member:
                return member.read(MAX_FILE_BYTES)
    except TileError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OverflowError) as e:
        raise TileError(file_name, Fault.ARCHIVE) from e
