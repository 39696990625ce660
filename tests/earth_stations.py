"""Fictional earth stations for tests."""

from channels.earth_stations.design import EarthStationDesign
from channels.models import Claim
from radio import geodesy
from tests.builders import SOUTH


def earth_station(azimuth_deg=0, distance_km=50, **values):
    """By default it tracks down to 10°, 50 km ahead of the default hop's end A."""
    lat, lon = geodesy.destination(SOUTH.lat, SOUTH.lon, azimuth_deg, distance_km)
    known = {"height_m": 5, "gain_dbi": 50, "noise_k": 100, "min_elevation_deg": 10}
    return EarthStationDesign(name="Teleporto Fictício", lat=lat, lon=lon, **known | values)


def protected(design, reference="ET1", operator=None):
    claim = Claim.objects.create(
        kind=Claim.Kind.EARTH_STATION,
        reference=reference,
        holder="Satélites Fictícios",
        operator=operator,
    )
    terminal = design.terminal()
    terminal.claim = claim
    terminal.save()
    return claim
