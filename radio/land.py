"""Land and sea, by Natural Earth's 1:10m outline. `scripts/make_land_grid.py` makes the data.

Round Brazil there is a grid of 0.01°, a bit for each cell. For the whole world there is a table of
the degree squares that hold any land.
"""

from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

from radio.arrays import Flags

FILE = Path(__file__).with_name("land.npz")

NORTH_DEG, SOUTH_DEG, WEST_DEG, EAST_DEG = 7, -35, -75, -28
CELLS_PER_DEGREE = 100
COASTAL_KM = 50
ROWS = (NORTH_DEG - SOUTH_DEG) * CELLS_PER_DEGREE
COLUMNS = (EAST_DEG - WEST_DEG) * CELLS_PER_DEGREE


def square_has_land(south: int, west: int) -> bool:
    """Whether any land, however small, lies in the degree square with this south-west corner."""
    return bool(_squares()[89 - south, west + 180])


def is_in_grid(lat: float, lon: float) -> bool:
    return SOUTH_DEG < lat <= NORTH_DEG and WEST_DEG <= lon < EAST_DEG


def is_sea(lats: ArrayLike, lons: ArrayLike) -> Flags:
    """Whether each point is at sea. Outside the grid, none is."""
    rows, columns = np.broadcast_arrays(
        np.floor(np.subtract(NORTH_DEG, lats) * CELLS_PER_DEGREE).astype(int),
        np.floor(np.subtract(lons, WEST_DEG) * CELLS_PER_DEGREE).astype(int),
    )
    in_grid = (rows >= 0) & (rows < ROWS) & (columns >= 0) & (columns < COLUMNS)
    rows, columns = rows.clip(0, ROWS - 1), columns.clip(0, COLUMNS - 1)
    land_bits = (packed_cells()[rows, columns // 8] >> (7 - columns % 8)) & 1
    return in_grid & (land_bits == 0)


@cache
def packed_cells() -> NDArray[np.uint8]:
    """The grid in rows from the north-west, as `np.packbits` has it: 1 where a centre is land."""
    with np.load(FILE) as data:
        return data["cells"]


@cache
def packed_near_sea() -> NDArray[np.uint8]:
    """The same grid, with 1 for each cell that is at sea or within `COASTAL_KM` of it."""
    with np.load(FILE) as data:
        return data["near_sea"]


@cache
def _squares() -> Flags:
    with np.load(FILE) as data:
        return data["squares"]
