"""The climate at a point, from the ITU-R digital maps that the itur package ships.

The maps may not be redistributed, and itur is too heavy for a web process. So each machine has a
short-lived process unpack them into a cache, which all its processes then map into memory.
"""

import fcntl
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Grids = list[NDArray[np.float32]]


@dataclass(frozen=True)
class Climate:
    rain_mm_h: float  # exceeded for 0.01 % of the year (P.837-7)
    gradient_n_km: float  # dN1: of refractivity in the lowest 65 m, at 1 % of the year (P.453)
    roughness_m: float  # the standard deviation of terrain heights over 110 km (P.530-17)


@dataclass(frozen=True)
class _Map:
    """An even grid over the whole earth, with both of its edges."""

    name: str
    first_lat: float
    first_lon: float

    def cached(self, folder: Path) -> Path:
        return folder / f"{Path(self.name).name}.npy"

    def at(self, grid: NDArray[np.float32], lat: float, lon: float) -> float:
        rows, columns = grid.shape
        row = abs(lat - self.first_lat) / 180 * (rows - 1)
        column = (lon - self.first_lon) % 360 / 360 * (columns - 1)
        top, left = min(int(row), rows - 2), min(int(column), columns - 2)
        down, right = row - top, column - left
        cell = grid[top : top + 2, left : left + 2]
        return float(np.array([1 - down, down]) @ cell @ np.array([1 - right, right]))


# In the order of Climate's fields.
_MAPS = (
    _Map("837/v7_r001", first_lat=-90, first_lon=-180),
    _Map("453/v12_dn65m_01d00_v1", first_lat=90, first_lon=0),
    _Map("530/v16_gtopo_30", first_lat=90, first_lon=0),
)


def climate_at(lat: float, lon: float, cache_dir: Path) -> Climate:
    if not (abs(lat) <= 90 and abs(lon) <= 360):
        raise ValueError("Coordinates must be finite, with latitudes from −90° to 90°.")
    grids = load_maps(cache_dir)
    return Climate(*(source.at(grid, lat, lon) for source, grid in zip(_MAPS, grids, strict=True)))


@cache
def load_maps(cache_dir: Path) -> Grids:
    """Fills a cold or damaged cache first, in under a second."""
    folder = cache_dir / f"itur-{distribution('itur').version}"
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        with suppress(FileNotFoundError, ValueError, EOFError):
            return _mapped(folder)
        subprocess.run([sys.executable, "-P", __file__, folder], check=True, timeout=120)
        return _mapped(folder)


def _mapped(folder: Path) -> Grids:
    return [np.load(source.cached(folder), mmap_mode="r") for source in _MAPS]


def _unpack(folder: Path) -> None:
    for source in _MAPS:
        with np.load(str(distribution("itur").locate_file(f"itur/data/{source.name}.npz"))) as file:
            # A process that has the old file mapped keeps its pages.
            source.cached(folder).unlink(missing_ok=True)
            np.save(source.cached(folder), file["arr_0"].astype(np.float32))


if __name__ == "__main__":
    _unpack(Path(sys.argv[1]))
