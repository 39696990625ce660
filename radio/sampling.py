"""Compiled loops that follow geodesics across memory-mapped tiles.

A *track* is a geodesic's latitude and longitude as two cubics in the fraction of its length,
through four exact points. A *tile number* counts the world's degree squares from the south-west.
A *tile table* has a row for each: the address of its cells and their number a side, or zeros.
A point is *covered* if it has a tile, and none of the four cells round it is `VOID`.
"""

import math
from collections.abc import Mapping
from typing import Any

import numba
import numpy as np
from numpy.typing import ArrayLike

from radio import geodesy
from radio.arrays import Flags, Floats, Integers
from radio.compiled import compiled, intrinsic
from radio.elevation.voids import VOID, Grid

TILE_COUNT = 180 * 360
STEP_KM = 0.09

# Chebyshev's nodes, which spread the error evenly along the path.
_EXACT_AT = np.array([0, 0.25, 0.75, 1])
_TO_COEFFICIENTS = np.linalg.inv(np.vander(_EXACT_AT, increasing=True)).T
# A tenth of a millimetre north-east, so that rounding cannot move a point off a tile's edge.
_NUDGE_DEG = 1e-9

_Corners = tuple[int, int, int, int]  # heights: north-west, north-east, south-west, south-east


def tracks_from(
    lat: float, lon: float, azimuths_deg: ArrayLike, distances_km: ArrayLike, ends: Floats
) -> Floats:
    """Coefficients by path, coordinate and power. `ends` has each path's far (lat, lon)."""
    offsets = np.zeros((len(ends), 2, 4))
    offsets[:, 0, 1:3], offsets[:, 1, 1:3] = geodesy.destination(
        lat,
        lon,
        np.reshape(azimuths_deg, (-1, 1)),
        np.reshape(distances_km, (-1, 1)) * _EXACT_AT[1:3],
    )
    offsets[:, :, 3] = ends
    offsets[:, :, 1:] -= [[lat], [lon]]
    offsets[:, 1] -= 360 * np.round(offsets[:, 1] / 360)  # the short way round
    tracks = np.einsum("pcn,nk->pck", offsets, _TO_COEFFICIENTS, order="C")
    tracks[:, :, 0] = lat + _NUDGE_DEG, lon + _NUDGE_DEG
    return tracks


def point_counts(distances_km: ArrayLike) -> Integers:
    return np.maximum(np.ceil(np.divide(distances_km, STEP_KM)), 1).astype(np.int64) + 1


def tile_table(grids: Mapping[int, Grid]) -> Integers:
    """The table holds bare addresses: keep `grids` alive for as long as it is in use."""
    table = np.zeros((TILE_COUNT, 2), dtype=np.int64)
    for number, grid in grids.items():
        table[number] = grid.ctypes.data, len(grid)
    return table


def tile_corner(number: int) -> tuple[int, int]:
    return number // 360 - 90, number % 360 - 180


@compiled
def tiles_under_points(lats: Floats, lons: Floats) -> Flags:
    found = np.zeros(TILE_COUNT, dtype=np.bool_)
    for i in range(len(lats)):
        found[_tile_number(lats[i] + _NUDGE_DEG, lons[i] + _NUDGE_DEG)] = True
    return found


@compiled
def tiles_under_tracks(tracks: Floats, counts: Integers) -> Flags:
    found = np.zeros(TILE_COUNT, dtype=np.bool_)
    for path in range(len(counts)):
        start = 0
        while start < counts[path]:
            lat, lon, start = _stretch(tracks[path], counts[path], start)
            found[_tile_number(lat, lon)] = True
    return found


@compiled
def crosses_any(tiles: Flags, track: Floats, count: int) -> bool:
    start = 0
    while start < count:
        lat, lon, start = _stretch(track, count, start)
        if tiles[_tile_number(lat, lon)]:
            return True
    return False


@compiled
def tiles_lacking_under_tracks(table: Integers, tracks: Floats, counts: Integers) -> Flags:
    """The tiles in which some point of a track is not covered."""
    lacking = np.zeros(TILE_COUNT, dtype=np.bool_)
    for path in range(len(counts)):
        count = counts[path]
        if count == 0:
            continue
        heights_m, covered = np.empty(count), np.empty(count, dtype=np.bool_)
        sample_track(table, tracks[path], heights_m, covered)
        start = 0
        while start < count:
            lat, lon, stop = _stretch(tracks[path], count, start)
            if not covered[start:stop].all():
                lacking[_tile_number(lat, lon)] = True
            start = stop
    return lacking


@compiled
def sample_points(table: Integers, lats: Floats, lons: Floats) -> tuple[Floats, Flags]:
    heights_m, covered = np.zeros(len(lats)), np.zeros(len(lats), dtype=np.bool_)
    for i in range(len(lats)):
        lat, lon = lats[i] + _NUDGE_DEG, lons[i] + _NUDGE_DEG
        address, side = table[_tile_number(lat, lon)]
        if side:
            row, column = (1 - lat % 1) * (side - 1), lon % 1 * (side - 1)
            cell, south, east = _locate(side, row, column)
            heights_m[i], covered[i] = _bilinear(_corners(address, side, cell), south, east)
    return heights_m, covered


@compiled
def sample_track(table: Integers, track: Floats, heights_m: Floats, covered: Flags) -> None:
    """Fill both arrays at even steps along the track. A point that is not covered is at 0 m."""
    count, start = len(heights_m), 0
    step = 1 / (count - 1)
    cell, south, east = np.empty(count, dtype=np.int32), np.zeros(count), np.zeros(count)
    corners = np.full(4 * count, VOID, dtype=np.int16)
    # The arithmetic is in loops of its own, which use vector instructions. The loop that reads
    # the tile does nothing else, so the processor waits for many of its cells at once.
    while start < count:
        lat, lon, stop = _stretch(track, count, start)
        address, side = table[_tile_number(lat, lon)]
        if side:
            rows = in_cells(track[0], math.floor(lat) + 1, 1 - side)
            columns = in_cells(track[1], math.floor(lon), side - 1)
            stretch = range(np.uint32(start), np.uint32(stop))  # unsigned, so never checked
            for i in stretch:
                t = np.int32(i) * step
                cell[i], south[i], east[i] = _locate(side, cubic(rows, t), cubic(columns, t))
            for i in stretch:
                for corner, height_m in enumerate(_corners(address, side, cell[i])):
                    corners[4 * i + corner] = height_m
        start = stop
    for i in range(count):
        round_it = corners[4 * i], corners[4 * i + 1], corners[4 * i + 2], corners[4 * i + 3]
        heights_m[i], covered[i] = _bilinear(round_it, south[i], east[i])


@compiled
def _stretch(track: Floats, count: int, start: int) -> tuple[float, float, int]:
    """Where point `start` is, and the index up to which the track surely stays in that tile."""
    t = start / (count - 1)
    lat, lon = cubic(track[0], t), cubic(track[1], t)
    reach = min(_reach(track[0], lat), _reach(track[1], lon), 2.0)
    return lat, lon, min(start + max(math.ceil(reach * (count - 1)), 1), count)


@compiled
def _reach(c: Floats, degrees: float) -> float:
    """The least fraction of the path in which this coordinate could come to a whole degree."""
    rising = c[1] + 2 * max(c[2], 0.0) + 3 * max(c[3], 0.0)
    falling = -c[1] + 2 * max(-c[2], 0.0) + 3 * max(-c[3], 0.0)
    within = degrees - math.floor(degrees)
    return min((1 - within) / max(rising, 1e-30), within / max(falling, 1e-30))


@compiled
def _tile_number(lat: float, lon: float) -> int:
    return (min(max(math.floor(lat), -90), 89) + 90) * 360 + (math.floor(lon) + 180) % 360


@compiled
def in_cells(c: Floats, edge_deg: int, per_degree: int) -> tuple[float, float, float, float]:
    """A coordinate's cubic, in the cells of a grid and counted from its edge."""
    return (c[0] - edge_deg) * per_degree, c[1] * per_degree, c[2] * per_degree, c[3] * per_degree


@compiled
def cubic(c: Any, t: float) -> float:
    return c[0] + t * (c[1] + t * (c[2] + t * c[3]))


@compiled
def _locate(side: int, row: float, column: float) -> tuple[np.int32, float, float]:
    """The cell north-west of a position, and how far south and east of it the position is."""
    # Nothing else checks this index, and it addresses raw memory.
    top = np.floor(min(max(row, 0.0), side - 2.0))
    left = np.floor(min(max(column, 0.0), side - 2.0))
    return np.int32(top * side + left), row - top, column - left


@compiled
def _corners(address: int, side: int, cell: np.int32) -> _Corners:
    cells = _cells_at(address)
    return cells[cell], cells[cell + 1], cells[cell + side], cells[cell + side + 1]


@compiled
def _bilinear(corners: _Corners, south: float, east: float) -> tuple[float, bool]:
    """The height among four cells, and whether they are all covered."""
    north_west, north_east, south_west, south_east = corners
    is_covered = min(corners) != VOID
    upper = north_west + (float(north_east) - north_west) * east
    lower = south_west + (float(south_east) - south_west) * east
    return upper + (lower - upper) * south if is_covered else 0.0, is_covered


@intrinsic
def _cells_at(_typing: Any, address: Any) -> Any:
    """An address as a pointer to heights. numba's own list of arrays cannot be cached on disk."""
    pointer = numba.types.CPointer(numba.int16)

    def emit(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.inttoptr(arguments[0], context.get_value_type(pointer))

    return pointer(address), emit
