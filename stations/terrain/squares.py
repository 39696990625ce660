"""Which degree squares lie round a place, or in Brazil."""

import math
from dataclasses import dataclass
from functools import cache
from itertools import product

from radio import geodesy, hgt, land
from stations.terrain import territory

# Fernando de Noronha, Atol das Rocas, São Pedro e São Paulo, Trindade and Martim Vaz.
_OCEANIC_ISLANDS = ("S04W033", "S04W034", "N00W030", "S21W030", "S21W029")
# No degree of latitude is shorter, so a distance measured with it errs towards fetching.
_KM_PER_DEGREE = math.radians(geodesy.LEAST_RADIUS_KM)


@dataclass(frozen=True)
class Area:
    south: float
    west: float
    north: float
    east: float


def around(lat: float, lon: float, reach_km: float) -> set[str]:
    return within_reach(Area(lat, lon, lat, lon), reach_km)


def within_reach(area: Area, reach_km: float) -> set[str]:
    """The squares of which some part is within this distance of some part of the area."""
    reach_deg = reach_km / _KM_PER_DEGREE
    first_south = max(math.floor(area.south - reach_deg), -90)
    last_south = min(math.floor(area.north + reach_deg), 89)
    names = set()
    for south in range(first_south, last_south + 1):
        gap_deg = max(south - area.north, area.south - (south + 1), 0)
        across_deg = math.sqrt(max(reach_deg**2 - gap_deg**2, 0))
        nearest_pole_deg = max(abs(south), abs(south + 1), abs(area.south), abs(area.north))
        spread_deg = min(across_deg / math.cos(math.radians(nearest_pole_deg)), 180)
        first_west = math.floor(area.west - spread_deg)
        for west in range(first_west, math.floor(area.east + spread_deg) + 1):
            names.add(hgt.tile_name(south, (west + 180) % 360 - 180))
    return names


@cache
def of_brazil() -> frozenset[str]:
    """The squares with Brazilian land, and the open sea beside them, which coastal paths cross."""
    corners = territory.corners_of_squares() | {hgt.corner(name) for name in _OCEANIC_ISLANDS}
    names = {hgt.tile_name(south, west) for south, west in corners}
    for (south, west), north_by, east_by in product(corners, (-1, 0, 1), (-1, 0, 1)):
        if not land.square_has_land(south + north_by, west + east_by):
            names.add(hgt.tile_name(south + north_by, west + east_by))
    return frozenset(names)
