"""Invented terrain for demonstrations: hills of noise on land that rises to known places.

Every height is a function of position alone, so tiles are repeatable and meet without a seam.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import BSpline
from scipy.ndimage import gaussian_filter

from radio.arrays import Floats
from radio.hgt import Grid

_SIDE = 1201
_COARSE_PER_DEGREE = 120
_COAST_MARGIN = 60  # coarse cells beyond the tile: more than the widest blur reaches
# Undulations a degree, and the share of the relief that each gives.
_OCTAVES = ((5, 0.8), (11, 0.6), (23, 0.45), (49, 0.28), (107, 0.12), (229, 0.05))


class Place(NamedTuple):
    lat: float
    lon: float
    altitude_m: float


def generate_tile(south: int, west: int, places: Sequence[Place], land: Sequence[Floats]) -> Grid:
    """A 3″ tile. `land` holds closed rings of (longitude, latitude); the sea is at 0 m."""
    cells = np.arange(-_COAST_MARGIN, _COARSE_PER_DEGREE + _COAST_MARGIN + 1)
    lats = ((south + 1) * _COARSE_PER_DEGREE - cells) / _COARSE_PER_DEGREE
    lons = (west * _COARSE_PER_DEGREE + cells) / _COARSE_PER_DEGREE
    plateau_m, remoteness = _between_places(lats, lons, places)
    on_land = _inside(lats, lons, land).astype(float)
    shore = np.clip(2 * gaussian_filter(on_land, 1) - 1, 0, 1)
    inland = np.clip(2 * gaussian_filter(on_land, 12) - 1, 0.4, 1)
    relief_m = (220 + 0.15 * plateau_m) * (0.7 + remoteness)

    ruggedness = 1 + _noise(south, west, 2)
    # Folding the noise at zero turns its contours into valleys.
    hills = sum(share * (np.abs(_noise(south, west, n)) - 0.22) for n, share in _OCTAVES)
    heights_m = _refined(plateau_m * inland**2) + _refined(relief_m * inland) * ruggedness * hills
    # Lowlands ease towards the sea rather than sink below it.
    heights_m = (heights_m + np.sqrt(heights_m**2 + 400)) / 2
    return np.rint(heights_m * _refined(shore)).astype(np.int16)


def _between_places(lats: Floats, lons: Floats, places: Sequence[Place]) -> tuple[Floats, Floats]:
    """Their altitudes weighted by nearness, and 0 to 1 for the distance from the nearest."""
    lat, lon, altitude_m = np.array(places, dtype=float).T[:, :, None, None]
    squared_deg = (lats[:, None] - lat) ** 2 + (lons - lon) ** 2
    weights = 1 / (squared_deg + 0.01) ** 2
    plateau_m = (weights * altitude_m).sum(axis=0) / weights.sum(axis=0)
    return plateau_m, 1 - np.exp(-squared_deg.min(axis=0) / 0.2)


def _inside(lats: Floats, lons: Floats, rings: Sequence[Floats]) -> NDArray[np.bool_]:
    """A point is inside a ring when an odd number of its edges lie to the west."""
    inside = np.zeros((len(lats), len(lons)), dtype=bool)
    south_west, north_east = (lons[0], lats[-1]), (lons[-1], lats[0])
    for ring in rings:
        if (ring.max(axis=0) < south_west).any() or (ring.min(axis=0) > north_east).any():
            continue
        north_of = ring[:, 1] > lats[:, None]
        rows, edges = np.nonzero(north_of[:, :-1] != north_of[:, 1:])
        (lon1, lat1), (lon2, lat2) = ring[edges].T, ring[edges + 1].T
        crossing_lons = lon1 + (lats[rows] - lat1) / (lat2 - lat1) * (lon2 - lon1)
        crossings = np.zeros((len(lats), len(lons) + 1), dtype=np.uint8)
        np.add.at(crossings, (rows, np.searchsorted(lons, crossing_lons)), 1)
        inside |= crossings.cumsum(axis=1, dtype=np.uint8)[:, :-1] % 2 == 1
    return inside


def _noise(south: int, west: int, per_degree: int) -> NDArray[np.float32]:
    """Smooth noise of about ±0.5 over the tile, from a hash of a worldwide lattice."""
    steps = np.arange(-1, per_degree + 2)
    rows, columns = (89 - south) * per_degree + steps, (180 + west) * per_degree + steps
    mixed = (rows[:, None] * 1_000_003 + columns + (per_degree << 40)).astype(np.uint64)
    for _ in range(3):
        mixed = (mixed ^ (mixed >> np.uint64(31))) * np.uint64(0x9E3779B97F4A7C15)
    return _spline(mixed / 2.0**63 - 1)


def _refined(coarse: Floats) -> NDArray[np.float32]:
    tile = slice(_COAST_MARGIN - 1, 1 - _COAST_MARGIN)
    return _spline(coarse[tile, tile])


def _spline(lattice: Floats) -> NDArray[np.float32]:
    """A cubic B-spline over the tile, from a lattice that reaches one step beyond each edge."""
    knots = np.arange(-2, len(lattice) + 2)
    basis = BSpline.design_matrix(np.linspace(1, len(lattice) - 2, _SIDE), knots, 3)
    weights = basis.astype(np.float32)
    return weights @ (weights @ lattice.T.astype(np.float32)).T
