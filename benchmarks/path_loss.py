"""`basic_loss` beside pycraf's `losses_complete` on real SRTM profiles, and the batch's rate."""

import os
import statistics
import tempfile
import time
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import numpy as np

from radio import hgt, p452, paths
from radio.terrain import Profile, Terrain

PROFILES = 300
BATCH = 18_000
HEIGHT_M = 40
LATITUDE_DEG = -22.5
TARGET_RATIO = 30


def main() -> None:
    reference_dir = os.environ.get("VISADA_REFERENCE_DIR", Path(__file__).parents[2] / "shared")
    tiles = Path(reference_dir, "data", "terrain")
    paths.warm_up()
    with tempfile.TemporaryDirectory() as cache_dir:
        terrain = Terrain.from_folders(tiles, cache_dir=Path(cache_dir))
        if not terrain.sources:
            raise SystemExit(f"No SRTM tile in {tiles}: set VISADA_REFERENCE_DIR.")
        south, west = hgt.corner(max(terrain.sources))
        rng = np.random.default_rng(452)
        ends = rng.uniform((south, west), (south + 1, west + 1), size=(PROFILES, 2, 2))
        compare([terrain.profile(*a, *b) for a, b in ends])

        lats, lons = rng.uniform((south, west), (south + 1, west + 1), size=(BATCH, 2)).T
        targets = paths.Sites(lats, lons, np.full(BATCH, np.nan), np.full(BATCH, HEIGHT_M))
        origin = paths.Site(south + 0.01, west + 0.01, None, HEIGHT_M)
        seconds = best_seconds([partial(paths.path_losses, terrain, origin, targets)])
        print(f"path_losses, {BATCH:,} paths with their profiles sampled: {seconds:.3f} s")


def compare(profiles: list[Profile]) -> None:
    ours, theirs = [our_call(p) for p in profiles], [pycraf_call(p) for p in profiles]
    our_us, their_us = (best_seconds(calls) / len(calls) * 1e6 for calls in (ours, theirs))
    points = statistics.mean(len(profile.heights_m) for profile in profiles)
    gaps_db = [abs(our() - their()) for our, their in zip(ours, theirs, strict=True)]
    print(f"{len(profiles)} real profiles of {points:.0f} points on average")
    print(f"basic_loss: {our_us:.1f} µs a path; pycraf's losses_complete: {their_us:.0f} µs")
    print(f"ratio: {their_us / our_us:.0f}× (target: at least {TARGET_RATIO}×)")
    print(f"difference from pycraf's P.452-16: median {statistics.median(gaps_db):.2f} dB")


def our_call(profile: Profile) -> Callable[[], float]:
    return partial(
        p452.basic_loss,
        profile.distances_km,
        profile.heights_m,
        frequency_ghz=11.2,
        time_percent=20,
        tx_height_m=HEIGHT_M,
        rx_height_m=HEIGHT_M,
        latitude_deg=LATITUDE_DEG,
        delta_n=50,
        n0=360,
    )


def pycraf_call(profile: Profile) -> Callable[[], float]:
    """Its quantities are built here, so that only the call is timed."""
    from astropy import units as u

    with warnings.catch_warnings(action="ignore"):
        from pycraf import conversions, pathprof

    # One path is work for one thread, and waiting for idle ones would count against it.
    pathprof.set_num_threads(1)
    call = partial(
        pathprof.losses_complete,
        11.2 * u.GHz,
        288.15 * u.K,
        1013 * u.hPa,
        *(-44, LATITUDE_DEG, -43, LATITUDE_DEG) * u.deg,
        *(HEIGHT_M, HEIGHT_M, 90) * u.m,
        20 * u.percent,
        polarization=1,
        delta_N=50 * conversions.dimless / u.km,
        N0=360 * conversions.dimless,
        hprof_dists=profile.distances_km * u.km,
        hprof_heights=profile.heights_m * u.m,
        hprof_bearing=90 * u.deg,
        hprof_backbearing=-90 * u.deg,
    )
    return lambda: call()["L_b"].value.item()


def best_seconds(calls: Sequence[Callable[[], object]]) -> float:
    rounds = []
    for _ in range(5):
        start = time.perf_counter()
        for call in calls:
            call()
        rounds.append(time.perf_counter() - start)
    return min(rounds)


if __name__ == "__main__":
    main()
