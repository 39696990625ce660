"""Designs from a need, at several places in the crowded region of the study's benchmark."""

import statistics
import time

from benchmarks.study import LAT, LINKS, LON, build
from benchmarks.synthetic import in_a_child
from channels.engineering.designs.requests import DesignRequest, answer
from radio import paths

TARGET_SECONDS = 2
PLACES = 8


def main() -> None:
    paths.warm_up()
    in_a_child(build)
    measure()


def measure() -> None:
    for place in range(PLACES):
        answer(need(place, 100))  # reads the tiles from disk
    print(f"Among {LINKS:,} links, at {PLACES} places (target: at most {TARGET_SECONDS} s)")
    for capacity_mbps in (200, 1000, 3000):
        seconds, designed = [], 0
        for place in range(PLACES):
            started = time.perf_counter()
            designed += bool(answer(need(place, capacity_mbps)).designs)
            seconds.append(time.perf_counter() - started)
        spread = f"median {statistics.median(seconds):.2f} s, longest {max(seconds):.2f} s"
        print(f"  {capacity_mbps} Mbit/s: {spread}; {designed} have a design")


def need(place: int, capacity_mbps: float) -> DesignRequest:
    """A hop of 6 to 14 km between towers that are tall enough to clear it."""
    lat, lon = LAT - 0.4 + 0.1 * place, LON + 0.2 * (place % 3 - 1)
    tower = {"loss_db": 0.5, "max_height_m": 200}
    a = tower | {"lat": lat, "lon": lon}
    b = tower | {"lat": lat + 0.05, "lon": lon + 0.015 * (place + 1)}
    return DesignRequest.model_validate({"capacity_mbps": capacity_mbps, "a": a, "b": b})
