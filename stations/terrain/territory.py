"""Whether a point is in Brazil, by the outlines that the map draws."""

import json
from collections.abc import Iterator
from functools import cache
from itertools import product

import numpy as np
from django.conf import settings

from radio.arrays import Floats

_KM_PER_DEGREE = 111.2
# The outline is simplified, and lacks the smaller islands.
_BORDER_MARGIN_KM = 3
_SEA_MARGIN_KM = 100


def in_brazil(lat: float, lon: float) -> bool:
    brazil, elsewhere = _edges()
    if _inside(brazil, lat, lon):
        return True
    margin_km = _BORDER_MARGIN_KM if _inside(elsewhere, lat, lon) else _SEA_MARGIN_KM
    return _distance_km(brazil, lat, lon) <= margin_km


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
