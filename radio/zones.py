"""P.452's radio-climatic zones along a track, and what follows from them."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from radio import land, sampling
from radio.arrays import Flags, Floats
from radio.compiled import compiled
from radio.p452.conditions import Conditions, Surface, Zone, surface_of
from radio.p676 import specific_attenuation_db_km

COASTAL_HEIGHT_M = 100
_BITS_PER_ROW = 8 * math.ceil(land.COLUMNS / 8)
_OFF_THE_GRID = -1
_SEA_FRACTIONS = np.linspace(0, 1, 11)


class Shore(NamedTuple):
    """What the compiled loops need to know of the sea."""

    land_bits: NDArray[np.uint8]
    near_sea_bits: NDArray[np.uint8]
    tiles_near_sea: Flags  # by tile number: whether any of its cells is
    gas_db_km: Floats  # for paths that are 0, 10, … 100 % over the sea, whose air is more humid


@cache
def shore(frequency_ghz: float) -> Shore:
    gas_db_km = []
    for sea_fraction in _SEA_FRACTIONS.tolist():
        gas_db_km.append(
            specific_attenuation_db_km(frequency_ghz, 1013, 15, 7.5 + 2.5 * sea_fraction)
        )
    near_sea = land.packed_near_sea()
    return Shore(land.packed_cells(), near_sea, _tiles_with_any(near_sea), np.array(gas_db_km))


def _tiles_with_any(packed_cells: NDArray[np.uint8]) -> Flags:
    found = np.zeros((180, 360), dtype=bool)
    columns = slice(land.WEST_DEG + 180, land.EAST_DEG + 180)
    for degree, strip in enumerate(np.split(packed_cells, land.NORTH_DEG - land.SOUTH_DEG)):
        in_any_row = np.unpackbits(np.bitwise_or.reduce(strip), count=land.COLUMNS)
        by_tile = in_any_row.reshape(-1, land.CELLS_PER_DEGREE).any(axis=1)
        found[land.NORTH_DEG - 1 - degree + 90, columns] = by_tile
    return found.ravel()


@compiled
def zones_along(track: Floats, heights_m: Floats, coast: Shore) -> NDArray[np.int64]:
    """The zone of each of a profile's even points. Outside the grid, all are inland."""
    count = len(heights_m)
    zones = np.full(count, Zone.INLAND.value)
    cells = _cells_along(track, count)
    land_bits, near_sea_bits = coast.land_bits.ravel(), coast.near_sea_bits.ravel()
    for i in range(count):
        cell = cells[i]
        if cell == _OFF_THE_GRID or not _bit(near_sea_bits, cell):
            continue
        if not _bit(land_bits, cell):
            zones[i] = Zone.SEA.value
        elif heights_m[i] <= COASTAL_HEIGHT_M:
            zones[i] = Zone.COASTAL_LAND.value
    return zones


@compiled
def _cells_along(track: Floats, count: int) -> NDArray[np.int32]:
    """The place of each point's bit in a grid. On its own, this loop uses vector instructions."""
    rows = sampling.in_cells(track[0], land.NORTH_DEG, -land.CELLS_PER_DEGREE)
    columns = sampling.in_cells(track[1], land.WEST_DEG, land.CELLS_PER_DEGREE)
    cells, step = np.empty(count, dtype=np.int32), 1 / (count - 1)
    for i in range(count):
        t = np.int32(i) * step
        row, column = np.floor(sampling.cubic(rows, t)), np.floor(sampling.cubic(columns, t))
        in_grid = (row >= 0) & (row < land.ROWS) & (column >= 0) & (column < land.COLUMNS)
        cells[i] = np.int32(row * _BITS_PER_ROW + column if in_grid else _OFF_THE_GRID)
    return cells


@compiled
def over_the_sea(
    track: Floats, distances_km: Floats, heights_m: Floats, inland: Conditions, coast: Shore
) -> tuple[Surface, Conditions]:
    """How land and sea lie along a path, and the conditions with its coasts and its humidity."""
    length_km = distances_km[-1]
    if not sampling.crosses_any(coast.tiles_near_sea, track, len(heights_m)):
        return Surface(length_km, length_km, 0.0), inland
    zones = zones_along(track, heights_m, coast)
    surface = surface_of(distances_km, zones)
    if surface.sea_fraction == 0:
        return surface, inland
    first_at_sea, last_at_sea = 0, len(zones) - 1
    while zones[first_at_sea] != Zone.SEA.value:
        first_at_sea += 1
    while zones[last_at_sea] != Zone.SEA.value:
        last_at_sea -= 1
    return surface, Conditions(
        inland.frequency_ghz,
        inland.time_percent,
        inland.delta_n,
        inland.n0,
        inland.vertical,
        inland.summed_gain_dbi,
        distances_km[first_at_sea],
        length_km - distances_km[last_at_sea],
        np.interp(surface.sea_fraction, _SEA_FRACTIONS, coast.gas_db_km),
        inland.scatter_gas_db_km,
    )


@compiled
def _bit(packed: NDArray[np.uint8], place: np.int32) -> bool:
    return (packed[np.uint32(place >> 3)] >> (7 - (place & 7))) & 1 == 1
