"""A design's path, as the link budget needs it."""

from channels.choices import Polarisation
from channels.design import End, LinkDesign
from radio import geodesy, rain
from radio.budget import HopPath
from radio.paths import Site
from radio.terrain import Terrain
from stations.terrain.climate import climate_at

# Outside these lengths the ends are a mistake, and there is no hop to work out.
SHORTEST_HOP_KM = 0.1
LONGEST_HOP_KM = 400.0
TILTS_DEG = {Polarisation.H: rain.HORIZONTAL_DEG, Polarisation.V: rain.VERTICAL_DEG}


def is_a_hop(design: LinkDesign) -> bool:
    return SHORTEST_HOP_KM <= (design.distance_km or 0) <= LONGEST_HOP_KM


def hop_path(design: LinkDesign, terrain: Terrain) -> HopPath:
    """The path of a hop. With an altitude unknown it is level, at sea level: multipath's worst."""
    a, b = design.positions
    azimuth_deg, _back_deg, length_km = geodesy.inverse(*a, *b)
    lat, lon = geodesy.destination(*a, azimuth_deg, length_km / 2)
    low_m, high_m = antenna_altitudes_m(design, terrain) or (0.0, 0.0)
    return HopPath(
        length_km=length_km,
        latitude_deg=lat,
        inclination_mrad=(high_m - low_m) / length_km,
        lower_altitude_m=low_m,
        climate=climate_at(lat, lon),
    )


def antenna_altitudes_m(design: LinkDesign, terrain: Terrain) -> tuple[float, float] | None:
    """The lower antenna's altitude and the higher's, if both are known."""
    a_m, b_m = _altitude_m(design.a, terrain), _altitude_m(design.b, terrain)
    if a_m is None or b_m is None:
        return None
    return min(a_m, b_m), max(a_m, b_m)


def _altitude_m(end: End, terrain: Terrain) -> float | None:
    if end.height_m is None or end.position is None:
        return None
    return Site(*end.position, end.ground_m, end.height_m).altitude_m(terrain)
