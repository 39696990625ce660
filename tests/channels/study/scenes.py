"""Links placed round the builders' hop, which runs 11 km due north."""

from dataclasses import replace

import numpy as np

from channels import register
from channels.design import LinkDesign
from channels.models import RegisterEvent
from radio import geodesy
from stations.models import Link
from tests.builders import DIGITAL, NORTH, SOUTH, carrier, hop


def moved(end, azimuth_deg, distance_km, **values):
    lat, lon = geodesy.destination(end.lat, end.lon, azimuth_deg, distance_km)
    return replace(end, lat=lat, lon=lon, **values)


def powered(power_dbm, equipment=DIGITAL):
    return replace(equipment, a_power_dbm=power_dbm, b_power_dbm=power_dbm)


def alongside(*carriers, east_km=1.0, equipment=DIGITAL):
    a, b = moved(SOUTH, 90, east_km), moved(NORTH, 90, east_km)
    return hop(*carriers, a=a, b=b, equipment=equipment)


def lone(end, azimuth_deg, *carriers, equipment=DIGITAL):
    """A terminal with no far end."""
    systems = hop(*carriers, equipment=equipment).systems
    return LinkDesign(a=replace(end, azimuth_deg=azimuth_deg), systems=systems)


def crowd(seed, count=25):
    rng = np.random.default_rng(seed)
    for _ in range(count):
        ground_m = [None, 600.0][rng.integers(2)]
        a = moved(SOUTH, rng.uniform(0, 360), rng.uniform(0, 30), ground_m=ground_m)
        b = moved(a, rng.uniform(0, 360), rng.uniform(3, 20))
        go_mhz, polarisation = rng.choice(range(10_715, 11_156, 20)), rng.choice(["H", "V", "HV"])
        chosen = carrier(int(go_mhz), str(polarisation), rng.choice(["a", "b"]))
        yield hop(chosen, a=a, b=b, equipment=powered(rng.uniform(10, 30)))


def fill(designs, document="register.csv", prefix="C"):
    entries = [
        register.Entry(Link(reference=f"{prefix}{n}", holder="Fictícia", source="table"), design)
        for n, design in enumerate(designs)
    ]
    register.write(entries=entries, kind=RegisterEvent.Kind.IMPORTED, actor=None, document=document)
