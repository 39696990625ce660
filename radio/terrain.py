"""The ground's altitude, at points and along paths, from whichever files are at hand."""

import hashlib
import logging
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

import radio
from radio import geodesy, hgt
from radio.arrays import Flags, Floats, Integers
from radio.elevation.holdings import Holdings
from radio.elevation.sheets import LocatedSheet
from radio.elevation.voids import VOID

logger = logging.getLogger(__name__)

_MOST_TILES_HELD = 256  # each holds a file descriptor
_OPEN_SEA = np.zeros((2, 2), dtype=np.int16)


@dataclass(frozen=True, eq=False)
class Profile:
    """Even points on the geodesic, at most 90 m apart.

    One that is not covered is at 0 m, or at the lower end's ground if that is below 0 m.
    """

    distances_km: Floats
    heights_m: Floats
    covered: Flags
    missing_tiles: tuple[str, ...]
    generated: bool

    @property
    def complete(self) -> bool:
        return not self.missing_tiles


class Terrain:
    """The files as they were listed when it was made. Each is read only when a path needs it.

    A file that turns out to be corrupt is logged, and left out.
    """

    def __init__(
        self,
        sources: Iterable[hgt.Source] = (),
        cache_dir: Path = Path(),
        *,
        sheets: Iterable[LocatedSheet] = (),
        fetched: Iterable[hgt.Source] = (),
        sea: Iterable[str] = (),
    ) -> None:
        """`sources` are SRTM tiles and GeoTIFF sheets. Of two tiles for a square the later is used.

        `sheets` are further sheets whose places are already known, `fetched` the tiles made from a
        terrain source's files, and `sea` the names of the squares that are open sea.
        """
        self._holdings = Holdings(sources, sheets, fetched, sea, cache_dir)
        self._cache_dir = cache_dir
        self._corrupt: set[hgt.Source] = set()
        self._crossed: dict[int, hgt.Grid | None] = {}  # by tile number

    @classmethod
    def from_folders(cls, *folders: Path, cache_dir: Path) -> Self:
        return cls((source for folder in folders for source in sources_in(folder)), cache_dir)

    @property
    def sources(self) -> dict[str, hgt.Source]:
        """A file for each square that has any, by the square's name."""
        return self._holdings.by_square

    @property
    def sea(self) -> frozenset[str]:
        return self._holdings.sea

    @cached_property
    def generated(self) -> bool:
        return any(source.generated for source in self.sources.values())

    @cached_property
    def version(self) -> str:
        versions = sorted([*(source.version for source in self._holdings.files), *self.sea])
        return hashlib.sha256(ascii(versions).encode()).hexdigest()[:16]

    def elevation_m(self, lat: float, lon: float) -> float | None:
        heights_m, covered = self.elevations_m([lat], [lon])
        return float(heights_m[0]) if covered[0] else None

    def elevations_m(self, lats: ArrayLike, lons: ArrayLike) -> tuple[Floats, Flags]:
        """Heights (0 where there are none), and whether each point is covered."""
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
        heights_m[~covered] = min(0, heights_m[0], heights_m[-1])
        used = (self.sources.get(name) for _, name in _named(crossed))
        return Profile(
            distances_km=np.linspace(0, length_km, counts[0]),
            heights_m=heights_m,
            covered=covered,
            missing_tiles=() if covered.all() else self.missing_along(tracks, counts),
            generated=any(source and source.generated for source in used),
        )

    def missing(self, tiles: Flags) -> tuple[str, ...]:
        """The names of those among these tiles that have no terrain at all."""
        return tuple(sorted(name for _, name in _named(tiles) if self._usable(name) is None))

    def missing_along(self, tracks: Floats, counts: Integers) -> tuple[str, ...]:
        """The names of the tiles in which any point of these tracks is not covered."""
        with self.tile_table(radio.sampling.tiles_under_tracks(tracks, counts)) as table:
            lacking = radio.sampling.tiles_lacking_under_tracks(table, tracks, counts)
        return tuple(sorted(name for _, name in _named(lacking)))

    def is_whole(self, name: str) -> bool:
        """Whether real data covers all of a square. Its files are read to find out."""
        if name in self.sources and self.sources[name].generated:
            return False
        grid = self._usable(name)
        return grid is not None and int(grid.min()) != VOID

    def seems_whole(self, names: Iterable[str]) -> set[str]:
        """The same for many squares, from what is known without reading any."""
        faulty = self._faults().keys()
        whole = set()
        for name in names:
            mosaic = self._holdings.mosaic(name, without=faulty)
            if mosaic is None:
                if name in self.sea:
                    whole.add(name)
            elif mosaic.spans_its_square() and not hgt.has_known_gaps(mosaic, self._cache_dir):
                whole.add(name)
        return whole

    @contextmanager
    def tile_table(self, tiles: Flags) -> Iterator[Integers]:
        """These tiles for the compiled loops, which may use the table only inside the block."""
        if len(self._crossed) > _MOST_TILES_HELD:
            self._crossed = {}
        grids = {}
        for number, name in _named(tiles):
            if number not in self._crossed:
                self._crossed[number] = self._usable(name)
            grid = self._crossed[number]
            if grid is not None:
                grids[number] = grid
        yield radio.sampling.tile_table(grids)

    def grid(self, name: str) -> hgt.Grid:
        """A listed square, with `VOID` in the cells that are not covered, or `hgt.TileError`."""
        mosaic = self._holdings.mosaic(name)
        if mosaic is None:
            raise KeyError(name)
        return hgt.mapped(mosaic, self._cache_dir)

    def faults(self) -> list[hgt.TileError]:
        """Misnamed files, and those found corrupt so far."""
        return [hgt.TileError(source.file_name, fault) for source, fault in self._faults().items()]

    def _faults(self) -> dict[hgt.Source, hgt.Fault]:
        self._holdings.locate_sheets()
        faults = {}
        for source in self._holdings.files:
            fault = hgt.known_fault(source, self._cache_dir)
            if fault:
                faults[source] = fault
        return faults

    def _usable(self, name: str) -> hgt.Grid | None:
        while mosaic := self._holdings.mosaic(name, without=self._corrupt):
            try:
                return hgt.mapped(mosaic, self._cache_dir)
            except hgt.SourceError as error:
                logger.error("%s: paths across it are studied without it", error)
                self._corrupt.add(error.source)
        return _OPEN_SEA if name in self.sea else None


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
        hgt.Source.on_disk(file_name, path, version)
        for _, file_name, version, path in sorted(found)
        if not file_name.startswith(".")
    ]


def _named(tiles: Flags) -> Iterator[tuple[int, str]]:
    return ((number, _name(number)) for number in np.flatnonzero(tiles).tolist())


@cache
def _name(number: int) -> str:
    return hgt.tile_name(*radio.sampling.tile_corner(number))
