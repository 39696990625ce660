"""Fictional earth stations for tests."""

import io

from channels.earth_stations import writing
from channels.earth_stations.design import EarthStationDesign
from channels.earth_stations.writing import EarthStationEntry
from channels.imports.jobs import import_at_once, read_as
from channels.models import EarthStation, EarthStationEvent
from radio import geodesy
from tests.builders import SOUTH

HOLDER = "Satélites Fictícios"
# A row of a table: 50 km north of the default hop's end A, which faces it.
STATION = {"reference": "ET1", "holder": HOLDER, "lat": -22.45, "lon": -47.0}


def earth_station(azimuth_deg=0, distance_km=50, **values):
    """By default it tracks down to 10°, 50 km ahead of the default hop's end A."""
    lat, lon = geodesy.destination(SOUTH.lat, SOUTH.lon, azimuth_deg, distance_km)
    known = {"height_m": 5, "gain_dbi": 50, "noise_k": 100, "min_elevation_deg": 10}
    return EarthStationDesign(name="Teleporto Fictício", lat=lat, lon=lon, **known | values)


def protected(design, reference="ET1", operator=None):
    station = EarthStation(reference=reference, operator=operator)
    entry = EarthStationEntry(station, HOLDER, design)
    writing.write(entries=[entry], kind=EarthStationEvent.Kind.ENTERED, actor=None)
    return station


def import_stations(content, name="estacoes.csv"):
    return import_at_once(file=read_as("earth-stations", io.BytesIO(content)), name=name)


def current_station(reference="ET1"):
    return EarthStationDesign.of(EarthStation.objects.get(reference=reference).latest_version())
