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
_STRIP_DEG = 0.1  # half of it is more than the border's margin

# Where there are only a few, a plain list is quicker than an array.
Edges = list[list[float]]


def in_brazil(lat: float, lon: float) -> bool:
    south, west = math.floor(lat), math.floor(lon)
    if _is_wholly_inside(south, west):
        return True
    border = _border_near(south, west, _MARGINS_DEG)
    if not len(border):
        return False
    brazil, elsewhere = _edges_around(lat)
    if _inside(brazil, lat, lon):
        return True
    if _inside(elsewhere, lat, lon):
        return _is_at_border(brazil, lat, lon)
    return _distance_km(border, lat, lon) <= _SEA_MARGIN_KM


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
        if _has_centre_inside(south, west):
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


def _edges_around(lat: float) -> tuple[Edges, Edges]:
    """The few of `_edges` that reach a latitude, or come within the border's margin of it."""
    return _edges_of_strip(round(lat / _STRIP_DEG))


@cache
def _edges_of_strip(strip: int) -> tuple[Edges, Edges]:
    south, north = (strip - 1) * _STRIP_DEG, (strip + 1) * _STRIP_DEG
    brazil, elsewhere = (_between(edges, _LATS, south, north).tolist() for edges in _edges())
    return brazil, elsewhere


@lru_cache(maxsize=4096)
def _border_near(south: int, west: int, margin_deg: float) -> Floats:
    """The edges of Brazil that may be within a margin of some point of a degree square."""
    brazil, _ = _edges()
    band = _between(brazil, _LATS, south - margin_deg, south + 1 + margin_deg)
    return _between(band, _LONS, west - margin_deg, west + 1 + margin_deg)


@lru_cache(maxsize=4096)
def _is_wholly_inside(south: int, west: int) -> bool:
    """Whether a degree square is in Brazil, and no border crosses it."""
    return _has_centre_inside(south, west) and not len(_border_near(south, west, 0))


def _has_centre_inside(south: int, west: int) -> bool:
    brazil, _ = _edges_around(south + 0.5)
    return _inside(brazil, south + 0.5, west + 0.5)


def _between(edges: Floats, axis: tuple[int, int], least: float, most: float) -> Floats:
    start, end = edges[:, axis[0]], edges[:, axis[1]]
    return edges[(np.maximum(start, end) >= least) & (np.minimum(start, end) <= most)]


def _inside(edges: Edges, lat: float, lon: float) -> bool:
    """From inside, a line due east crosses an odd number of edges."""
    crossings = 0
    for lon1, lat1, lon2, lat2 in edges:
        if (lat1 > lat) != (lat2 > lat):
            crossings += lon1 + (lat - lat1) / (lat2 - lat1) * (lon2 - lon1) > lon
    return crossings % 2 == 1


def _is_at_border(edges: Edges, lat: float, lon: float) -> bool:
    west, east = lon - _STRIP_DEG, lon + _STRIP_DEG
    near = []
    for lon1, lat1, lon2, lat2 in edges:
        if (lon1 > west or lon2 > west) and (lon1 < east or lon2 < east):
            near.append((lon1, lat1, lon2, lat2))
    return bool(near) and _distance_km(np.array(near), lat, lon) <= _BORDER_MARGIN_KM


def _distance_km(edges: Floats, lat: float, lon: float) -> float:
    """To the nearest edge, on a flat map centred on the point."""
    lon1, lat1, lon2, lat2 = edges.T
    shrink = math.cos(math.radians(lat))
    x, y = (lon1 - lon) * shrink, lat1 - lat
    dx, dy = (lon2 - lon1) * shrink, lat2 - lat1
    along = (-(x * dx + y * dy) / (dx * dx + dy * dy + 1e-16)).clip(0, 1)
    return _KM_PER_DEGREE * math.sqrt(((x + along * dx) ** 2 + (y + along * dy) ** 2).min())
