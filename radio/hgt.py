"""SRTM tiles: their names, their bytes, and a cache of them with the voids filled."""

import fcntl
import hashlib
import io
import re
import zipfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import lru_cache
from pathlib import Path, PurePosixPath
from typing import IO, TypeAlias

import numpy as np
from numpy.typing import NDArray

Grid: TypeAlias = NDArray[np.int16]  # metres, in rows from north to south

SIDE_BY_SIZE = {2 * side * side: side for side in (1201, 3601)}  # 3″ and 1″
# A 1″ tile, and room for the headers of an archive that stores it uncompressed.
MAX_FILE_BYTES = 27_000_000
GENERATED_SUFFIX = ".generated.hgt"

_LOWEST_M, _HIGHEST_M, _VOID = -500, 9000, -32768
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


class TileError(ValueError):
    def __init__(self, file_name: str, fault: Fault) -> None:
        super().__init__(f"{file_name} is not a usable SRTM tile ({fault.name.lower()})")
        self.file_name = file_name
        self.fault = fault


@dataclass(frozen=True)
class Source:
    """A tile's file, wherever it is kept. `version` changes whenever its bytes do."""

    file_name: str
    version: str
    open: Callable[[], IO[bytes]] = field(compare=False)

    @property
    def generated(self) -> bool:
        return GENERATED_SUFFIX in self.file_name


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
    if unusable.all() or np.count_nonzero(unusable & (grid != _VOID)) > grid.size / 100:
        raise TileError(file_name, Fault.HEIGHTS)
    return grid


def is_void(grid: Grid) -> NDArray[np.bool_]:
    return (grid < _LOWEST_M) | (grid > _HIGHEST_M)


def fill_voids(grid: Grid) -> Grid:
    """Each void takes the height of the nearest valid cell."""
    voids = is_void(grid)
    if not voids.any():
        return grid
    from scipy.ndimage import distance_transform_edt  # slow to import, and seldom needed

    rows, columns = distance_transform_edt(voids, return_distances=False, return_indices=True)
    filled = grid.copy()
    filled[voids] = grid[rows[voids], columns[voids]]
    return filled


@lru_cache(maxsize=256)  # each map holds a file descriptor
def mapped(source: Source, cache_dir: Path) -> Grid:
    """The filled tile, memory-mapped, so that all the processes of a machine share one copy."""
    name, path = name_of_file(source.file_name), _cached(source, cache_dir)
    cache_dir.mkdir(parents=True, exist_ok=True)
    with (cache_dir / f"{name}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        with suppress(FileNotFoundError, ValueError, EOFError):  # not yet written, or cut short
            return np.load(path, mmap_mode="r")
        try:
            grid = fill_voids(_read_source(source))
        except TileError as error:
            path.with_suffix(f".{error.fault.name}").touch()
            raise
        # A process that has an outdated copy mapped keeps its pages until it lets go.
        for outdated in cache_dir.glob(f"{name}-*"):
            outdated.unlink()
        np.save(path, grid)
        return np.load(path, mmap_mode="r")


def known_fault(source: Source, cache_dir: Path) -> Fault | None:
    """What is wrong with its name, or was found wrong when this machine last tried to read it."""
    if name_of_file(source.file_name) is None:
        return Fault.NAME
    path = _cached(source, cache_dir)
    return next((fault for fault in Fault if path.with_suffix(f".{fault.name}").exists()), None)


def _cached(source: Source, cache_dir: Path) -> Path:
    digest = hashlib.sha256(ascii(source.version).encode()).hexdigest()[:16]
    return cache_dir / f"{name_of_file(source.file_name)}-{digest}.npy"


def _read_source(source: Source) -> Grid:
    try:
        with source.open() as file:
            return read(source.file_name, file)
    except OSError as error:
        raise TileError(source.file_name, Fault.UNREADABLE) from error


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
