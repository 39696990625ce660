"""Brazil's municipalities, each at its seat. `scripts/make_gazetteer.py` writes the list."""

import json
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from django.conf import settings

from radio import geodesy
from radio.arrays import Floats
from stations.spelling import fold


@dataclass(frozen=True)
class Town:
    name: str
    state: str  # its two letters
    code: str  # IBGE's seven digits
    lat: float
    lon: float

    def __str__(self) -> str:
        return f"{self.name}, {self.state}"


class NearestTown(NamedTuple):
    town: Town
    distance_km: float


def towns_named(text: str) -> list[Town]:
    """The towns with just this name, or this name and state. Accents and case do not count."""
    wanted = fold(text)
    if not wanted:
        return []
    return [town for town, name, with_state in _index() if wanted in (name, with_state)]


def towns_like(text: str, most: int) -> list[Town]:
    """Those of this name, then those that start with it, then those with a word that does."""
    wanted = fold(text)
    if not wanted:
        return []
    named, starting, within = [], [], []
    for town, name, with_state in _index():
        if wanted == name:
            named.append(town)
        elif with_state.startswith(wanted):
            starting.append(town)
        elif f" {wanted}" in with_state:
            within.append(town)
    return [*named, *starting, *within][:most]


def nearest_town(lat: float, lon: float) -> NearestTown:
    """The town whose seat is nearest. Near a boundary, the place may lie in another one."""
    lats, lons = _positions().T
    east_deg = (lons - lon) * np.cos(np.radians(lat))
    town = _towns()[int(np.hypot(lats - lat, east_deg).argmin())]
    return NearestTown(town, float(geodesy.inverse(lat, lon, town.lat, town.lon)[2]))


@cache
def _towns() -> list[Town]:
    """The largest first."""
    rows = json.loads((settings.BASE_DIR / "static/geo/towns.json").read_bytes())
    return [Town(name, state, str(code), lat, lon) for name, state, code, lat, lon in rows]


@cache
def _index() -> list[tuple[Town, str, str]]:
    return [(town, fold(town.name), fold(str(town))) for town in _towns()]


@cache
def _positions() -> Floats:
    return np.array([(town.lat, town.lon) for town in _towns()])
