"""Whether a point is in Brazil, by the outlines that the map draws."""

import json
import math
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import product

import numpy as np
from django.conf import settings

from radio.arrays import Floats

_KM_PER_DEGREE = 111.2
_LONS, _LATS = (0, 2), (1, 3)  # an edge's columns
# The outline is simplified, and lacks the smaller islands.
_BORDER_MARGIN_KM = 3
_SEA_MARGIN_KM = 100
_MARGINS_DEG = 1.2  # more than either, at any latitude of Brazil


def in_brazil(lat: float, lon: float) -> bool:
    south = math.floor(lat)
    brazil, elsewhere = _edges_across(south)
    if _inside(brazil, lat, lon):
        return True
    border = _border_near(south, math.floor(lon))
    if not len(border):
        return False
    margin_km = _BORDER_MARGIN_KM if _inside(elsewhere, lat, lon) else _SEA_MARGIN_KM
    return _distance_km(border, lat, lon) <= margin_km


def corners_of_squares() -> set[tuple[int, int]]:
    """The south-west corner of each degree square that the outline of Brazil reaches."""
    brazil, _ = _edges()
    corners = set()
    # Each edge is short, so points along it, nudged each way, find every square on the border.
    margin_deg = _BORDER_MARGIN_KM / _KM_PER_DEGREE
    starts, ends = brazil[:, :2], brazil[:, 2:]
    border = np.linspace(starts, ends, 20).reshape(-1, 2)
    for nudge_deg in product((-margin_deg, margin_deg), repeat=2):
        for west, south in np.unique(np.floor(border + nudge_deg).astype(int), axis=0).tolist():
            corners.add((south, west))
    souths, wests = zip(*corners, strict=True)
    for south, west in product(range(min(souths), max(souths)), range(min(wests), max(wests))):
        if _inside(brazil, south + 0.5, west + 0.5):
            corners.add((south, west))
    return corners


def land() -> Iterator[tuple[str, list[Floats]]]:
    """Each piece of each country: its outline, then its holes, in longitude and latitude."""
    outlines = json.loads((settings.BASE_DIR / "static/geo/land.json").read_bytes())
    for country in outlines["features"]:
        for rings in country["geometry"]["coordinates"]:
            yield country["properties"]["name"], [np.array(ring) for ring in rings]


@cache
def _edges() -> tuple[Floats, Floats]:
    """Brazil's, then every other country's, as rows of two longitudes and latitudes."""
    brazil: list[Floats] = []
    elsewhere: list[Floats] = []
    for country, rings in land():
        edges = brazil if country == "Brazil" else elsewhere
        edges += [np.hstack([ring[:-1], ring[1:]]) for ring in rings]
    return np.vstack(brazil), np.vstack(elsewhere)


@cache
def _edges_across(south: int) -> tuple[Floats, Floats]:
    """Those of `_edges` that reach into one degree of latitude."""
    brazil, elsewhere = _edges()
    return _between(brazil, _LATS, south, south + 1), _between(elsewhere, _LATS, south, south + 1)


@lru_cache(maxsize=4096)
def _border_near(south: int, west: int) -> Floats:
    """The edges of Brazil that may be within a margin of some point of a degree square."""
    brazil, _ = _edges()
    band = _between(brazil, _LATS, south - _MARGINS_DEG, south + 1 + _MARGINS_DEG)
    return _between(band, _LONS, west - _MARGINS_DEG, west + 1 + _MARGINS_DEG)


def _between(edges: Floats, axis: tuple[int, int], least: float, most: float) -> Floats:
    start, end = edges[:, axis[0]], edges[:, axis[1]]
    return edges[(np.maximum(start, end) >= least) & (np.minimum(start, end) <= most)]


def _inside(edges: Floats, lat: float, lon: float) -> bool:
    """From inside, a line due east crosses an odd number of edges."""
    lon1, lat1, lon2, lat2 = edges[(edges[:, 1] > lat) != (edges[:, 3] > lat)].T
    crossings_lon = lon1 + (lat - lat1) / (lat2 - lat1) * (lon2 - lon1)
    return bool(np.count_nonzero(crossings_lon > lon) % 2)


def _distance_km(edges: Floats, lat: float, lon: float) -> float:
    scale = _KM_PER_DEGREE * np.array([np.cos(np.radians(lat)), 1])
    starts, steps = (edges[:, :2] - (lon, lat)) * scale, (edges[:, 2:] - edges[:, :2]) * scale
    along = -(starts * steps).sum(axis=1) / np.maximum((steps**2).sum(axis=1), 1e-12)
    return float(np.hypot(*(starts + along.clip(0, 1)[:, None] * steps).T).min())
