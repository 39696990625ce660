"""The ground's altitude, at points and along paths, from whichever SRTM tiles are at hand."""

import hashlib
import logging
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache, cached_property, partial
from pathlib import Path
from typing import IO, Self

import numpy as np
from numpy.typing import ArrayLike

import radio
from radio import geodesy, hgt
from radio.arrays import Flags, Floats, Integers

logger = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class Profile:
    """Even points on the geodesic, at most 90 m apart. One that no tile covers is at 0 m."""

    distances_km: Floats
    heights_m: Floats
    covered: Flags
    missing_tiles: tuple[str, ...]
    generated: bool

    @property
    def complete(self) -> bool:
        return not self.missing_tiles


class Terrain:
    """The tiles as they were listed when it was made. Each is read only when a path needs it.

    A tile that turns out to be corrupt is logged, and counts as missing.
    """

    def __init__(self, sources: Iterable[hgt.Source] = (), cache_dir: Path = Path()) -> None:
        """Of two sources for one tile, the later is used. Misnamed ones are left out."""
        self._listed = list(sources)
        self.sources = {name: s for s in self._listed if (name := hgt.name_of_file(s.file_name))}
        self._cache_dir = cache_dir
        self._corrupt: set[str] = set()

    @classmethod
    def from_folders(cls, *folders: Path, cache_dir: Path) -> Self:
        return cls((source for folder in folders for source in sources_in(folder)), cache_dir)

    @cached_property
    def generated(self) -> bool:
        return any(source.generated for source in self.sources.values())

    @cached_property
    def version(self) -> str:
        versions = sorted(source.version for source in self.sources.values())
        return hashlib.sha256(ascii(versions).encode()).hexdigest()[:16]

    def elevation_m(self, lat: float, lon: float) -> float | None:
        heights_m, covered = self.elevations_m([lat], [lon])
        return float(heights_m[0]) if covered[0] else None

    def elevations_m(self, lats: ArrayLike, lons: ArrayLike) -> tuple[Floats, Flags]:
        """Heights (0 where there is no tile), and whether each point is covered."""
        lats, lons = np.broadcast_arrays(np.asarray(lats, float), np.asarray(lons, float))
        if not ((np.abs(lats) <= 90) & (np.abs(lons) <= 360)).all():
            raise ValueError("Coordinates must be finite, with latitudes from −90° to 90°.")
        points = lats.flatten(), lons.flatten()
        with self.tile_table(radio.sampling.tiles_under_points(*points)) as table:
            heights_m, covered = radio.sampling.sample_points(table, *points)
        return heights_m.reshape(lats.shape), covered.reshape(lats.shape)

    def profile(self, lat1: float, lon1: float, lat2: float, lon2: float) -> Profile:
        azimuth_deg, _, length_km = geodesy.inverse(lat1, lon1, lat2, lon2)
        tracks = radio.sampling.tracks_from(
            lat1, lon1, azimuth_deg, length_km, np.array([[lat2, lon2]])
        )
        counts = radio.sampling.point_counts([length_km])
        crossed = radio.sampling.tiles_under_tracks(tracks, counts)
        heights_m, covered = np.empty(counts[0]), np.empty(counts[0], dtype=bool)
        with self.tile_table(crossed) as table:
            radio.sampling.sample_track(table, tracks[0], heights_m, covered)
        used = (self.sources.get(name) for _, name in _named(crossed))
        return Profile(
            distances_km=np.linspace(0, length_km, counts[0]),
            heights_m=heights_m,
            covered=covered,
            missing_tiles=self.missing(crossed),
            generated=any(source and source.generated for source in used),
        )

    def missing(self, tiles: Flags) -> tuple[str, ...]:
        return tuple(sorted(name for _, name in _named(tiles) if self._usable(name) is None))

    @contextmanager
    def tile_table(self, tiles: Flags) -> Iterator[Integers]:
        """These tiles for the compiled loops, which may use the table only inside the block."""
        grids = {n: grid for n, name in _named(tiles) if (grid := self._usable(name)) is not None}
        yield radio.sampling.tile_table(grids)

    def grid(self, name: str) -> hgt.Grid:
        """A listed tile with its voids filled, or `hgt.TileError`."""
        return hgt.mapped(self.sources[name], self._cache_dir)

    def faults(self) -> list[hgt.TileError]:
        """Misnamed files, and those found corrupt so far."""
        found = ((s.file_name, hgt.known_fault(s, self._cache_dir)) for s in self._listed)
        return [hgt.TileError(file_name, fault) for file_name, fault in found if fault]

    def _usable(self, name: str) -> hgt.Grid | None:
        if name not in self.sources or name in self._corrupt:
            return None
        try:
            return self.grid(name)
        except hgt.TileError as error:
            logger.error("%s: paths across it are studied without it", error)
            self._corrupt.add(name)
            return None


def sources_in(folder: Path) -> list[hgt.Source]:
    """Every visible file of a folder, which may be absent. A tile's larger file comes last."""
    found = []
    for file_name in os.listdir(folder) if folder.is_dir() else ():  # noqa: PTH208 (for speed)
        path = f"{folder}/{file_name}"
        with suppress(FileNotFoundError):  # just removed, or a link to nothing
            status = os.stat(path)  # noqa: PTH116
            version = f"{path} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"
            found.append((status.st_size, file_name, version, path))
    return [
        hgt.Source(file_name, version, partial(_open, path))
        for _, file_name, version, path in sorted(found)
        if not file_name.startswith(".")
    ]


def _open(path: str) -> IO[bytes]:
    return Path(path).open("rb")


def _named(tiles: Flags) -> Iterator[tuple[int, str]]:
    return ((number, _name(number)) for number in np.flatnonzero(tiles).tolist())


@cache
def _name(number: int) -> str:
    return hgt.tile_name(*radio.sampling.tile_corner(number))
