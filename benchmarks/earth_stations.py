"""What 1,000 earth stations within reach add to the study of the `study` benchmark."""

import numpy as np

from benchmarks.study import LAT, LON, build, median_seconds, study
from benchmarks.synthetic import in_a_child, settle_database
from channels.earth_stations import writing
from channels.earth_stations.design import EarthStationDesign
from channels.models import EarthStation, EarthStationEvent
from radio import geodesy, paths

STATIONS = 1000
TARGET_SECONDS = 0.3


def main() -> None:
    paths.warm_up()
    in_a_child(build)
    without = median_seconds(study)
    add_stations()
    added = median_seconds(study) - without
    print(f"A study takes {without:.3f} s, and {STATIONS:,} earth stations add {added:.3f} s")
    print(f"(target: at most {TARGET_SECONDS} s)")


def add_stations() -> None:
    """Spread evenly within 185 km, so that both ends reach them all. Every other one tracks."""
    rng = np.random.default_rng(5)
    entries = []
    for number in range(STATIONS):
        distance_km = 185 * float(np.sqrt(rng.random()))
        lat, lon = geodesy.destination(LAT, LON, float(rng.uniform(0, 360)), distance_km)
        satellite_lon_deg = float(rng.uniform(-90, -10)) if number % 2 else None
        design = EarthStationDesign(lat=lat, lon=lon, satellite_lon_deg=satellite_lon_deg)
        station = EarthStation(reference=f"ET{number}")
        entries.append(writing.EarthStationEntry(station, "Satélites Fictícios", design))
    writing.write(entries=entries, kind=EarthStationEvent.Kind.IMPORTED, actor=None)
    settle_database()
