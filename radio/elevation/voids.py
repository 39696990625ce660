"""Cells without data, and how far real data may stand in for them."""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from radio.arrays import Flags

Grid: TypeAlias = NDArray[np.int16]  # metres, in rows from north to south

LOWEST_M, HIGHEST_M = -500, 9000
VOID = -32768  # as in SRTM; in a filled grid, a cell that is not covered
OFF_SHEET = -32767  # beyond the edge of a GeoTIFF sheet, where nothing is filled
FILL_REACH_KM = 1.0
KM_PER_DEGREE = 111.0

_ROWS_AT_A_TIME = 200  # a whole 1″ tile's distances would take 400 MB


def is_void(grid: Grid) -> Flags:
    return (grid < LOWEST_M) | (grid > HIGHEST_M)


def fill_voids(grid: Grid, latitude_deg: float = 0) -> Grid:
    """Give each void within 1 km of real data the nearest height, and mark the rest as `VOID`."""
    voids = is_void(grid)
    if not voids.any():
        return grid
    row_km = KM_PER_DEGREE / (len(grid) - 1)
    cell_km = (row_km, row_km * math.cos(math.radians(latitude_deg)))
    margin = math.ceil(FILL_REACH_KM / row_km)
    filled = grid.copy()
    for top in range(0, len(grid), _ROWS_AT_A_TIME):
        bottom = top + _ROWS_AT_A_TIME
        first = max(top - margin, 0)
        with_margin = slice(first, bottom + margin)
        strip = _filled_strip(grid[with_margin], voids[with_margin], cell_km)
        filled[top:bottom] = strip[top - first : bottom - first]
    return filled


def _filled_strip(strip: Grid, voids: Flags, cell_km: tuple[float, float]) -> Grid:
    if not voids.any():
        return strip
    if voids.all():
        return np.full_like(strip, VOID)
    from scipy.ndimage import distance_transform_edt  # slow to import, and seldom needed

    distances_in_cells, (rows, columns) = distance_transform_edt(voids, return_indices=True)
    filled = strip[rows, columns]
    if distances_in_cells.max() * max(cell_km) > FILL_REACH_KM:
        filled[distance_transform_edt(voids, sampling=cell_km) > FILL_REACH_KM] = VOID
    return filled
