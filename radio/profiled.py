"""P.452 along many tracks at once, on several cores."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from radio import sampling
from radio.arrays import Floats, Integers
from radio.compiled import compiled
from radio.p452.conditions import Conditions, Surface
from radio.p452.overall import evaluate
from radio.zones import Shore, over_the_sea

_PATHS_PER_SHARE = 48
_LEAST_PATHS_SHARED = 2 * _PATHS_PER_SHARE
_MOST_THREADS = 4


def share_out(work: Callable[[Integers], None], paths: Integers) -> None:
    """The threads last only as long as the work, so a process may fork between two batches."""
    helper_count = min(os.cpu_count() or 1, _MOST_THREADS) - 1
    if helper_count == 0 or len(paths) < _LEAST_PATHS_SHARED:
        work(paths)
        return
    shares = iter(np.array_split(paths, len(paths) // _PATHS_PER_SHARE))

    def take_shares() -> None:
        for share in shares:
            work(share)

    with ThreadPoolExecutor(helper_count) as pool:
        helpers = [pool.submit(take_shares) for _ in range(helper_count)]
        take_shares()
    for helper in helpers:
        helper.result()  # raises what it raised


@compiled
def fill_losses(
    paths: Integers,
    table: Integers,
    tracks: Floats,
    counts: Integers,
    lengths_km: Floats,
    origin_m: float,
    targets_m: Floats,
    conditions: Conditions,
    loss_db: Floats,
    covered_counts: Integers,
    uncovered_m: Floats | None = None,
    coast: Shore | None = None,
) -> None:
    """Write each path's loss and its number of covered points.

    `uncovered_m` gives, for each path, the altitude of its other points: 0 m if left out.
    Without a `coast`, every path is inland.
    """
    for path in paths:
        count, length_km, track = counts[path], lengths_km[path], tracks[path]
        distances_km, heights_m = np.empty(count), np.empty(count)
        covered = np.empty(count, dtype=np.bool_)
        sampling.sample_track(table, track, heights_m, covered)
        step_km, covered_count = length_km / (count - 1), 0
        for i in range(count):
            distances_km[i] = np.int32(i) * step_km
            covered_count += covered[i]
        covered_counts[path] = covered_count
        if uncovered_m is not None and covered_count < count:
            for i in range(count):
                if not covered[i]:
                    heights_m[i] = uncovered_m[path]
        surface, on_path = Surface(length_km, length_km, 0.0), conditions
        if coast is not None:
            surface, on_path = over_the_sea(track, distances_km, heights_m, conditions, coast)
        loss_db[path] = evaluate(
            distances_km,
            heights_m,
            heights_m,
            origin_m - heights_m[0],
            targets_m[path] - heights_m[-1],
            sampling.cubic(track[0], 0.5),
            surface,
            on_path,
        ).loss_db
