"""A full analog study with terrain, database included, among 50,000 and 500,000 links."""

import random
import statistics
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import psutil
from django.db import connection

from benchmarks.synthetic import (
    GOIANIA,
    fill_register,
    in_a_child,
    nationwide,
    scattered,
    settle_database,
)
from channels.design import End, Equipment, LinkDesign, RadioSystem
from channels.models import RuleSet
from channels.study import Context, find_channels, judge
from channels.study.requests import StudyRequest, answer
from radio import paths
from stations.choices import System
from stations.terrain import write_generated_relief

LINKS, NEAR, MANY_LINKS = 50_000, 9_000, 500_000
RUNS = 9
TARGET_SECONDS, TARGET_RATIO, TARGET_MB = 0.5, 1.5, 300

LAT, LON = GOIANIA
A: dict[str, Any] = {"lat": LAT, "lon": LON, "height_m": 45, "gain_dbi": 40.4, "loss_db": 1.5}
B = A | {"lat": LAT + 0.12, "lon": LON + 0.08}
REQUEST = {"system": "analog", "voice_channels": 960, "bandwidth_mhz": 20}
REQUEST |= {"a": A | {"power_dbm": 20}, "b": B | {"power_dbm": 20}}


def main() -> None:
    paths.warm_up()
    in_a_child(build)  # so that this process holds only what a web process would
    before = median_seconds(study)
    result = answer(StudyRequest.model_validate(REQUEST))
    counted = ", ".join(f"{n} {model}" for model, n in result.coverage.paths.items())
    print(f"{len(result.candidates)} candidates; paths that count: {counted}")
    print(f"{LINKS:,} links: {before:.3f} s (target: at most {TARGET_SECONDS} s)")
    for carriers in (3, 6, 12):
        print(f"  sets of {carriers} carriers: {median_seconds(study, carriers):.3f} s")
    verdicts()

    add_links_out_of_range(MANY_LINKS - LINKS)
    after = median_seconds(study)
    ratio = f"{after / before:.2f}× (target: at most {TARGET_RATIO}×)"
    print(f"{MANY_LINKS:,} links: {after:.3f} s, {ratio}")
    memory = psutil.Process().memory_info()
    own_mb = (memory.rss - memory.shared) / 1e6
    print(f"Memory of its own, without mapped files: {own_mb:.0f} MB (target: at most {TARGET_MB})")


def build() -> None:
    write_generated_relief([(LAT, LON, 750)], radius_km=500)
    designs = [*scattered(NEAR), *nationwide(LINKS - NEAR)]
    random.Random(0).shuffle(designs)  # so that neighbours are not neighbours on disk
    fill_register(designs)


def study(carriers: int = 1) -> str:
    return answer(StudyRequest.model_validate(REQUEST | {"carriers": carriers})).model_dump_json()


def verdicts() -> None:
    equipment = Equipment(system=System.ANALOG, bandwidth_mhz=20, a_power_dbm=20, b_power_dbm=20)
    system = RadioSystem(equipment=equipment)
    design = LinkDesign(a=End(**A), b=End(**B), systems=(system,))
    context = Context(rule_set=RuleSet.objects.default())
    for carriers in (1, 12):
        found = find_channels(design, context, carriers=carriers)
        chosen = (found.proposals or found.nearest_misses)[0].chosen
        filed = replace(design, systems=(replace(system, carriers=chosen),))
        neighbours = len(judge(filed, context).neighbours)
        seconds = median_seconds(judge, filed, context)
        print(f"  verdict on {carriers}, with {neighbours} receivers' totals: {seconds:.3f} s")


def add_links_out_of_range(count: int) -> None:
    """Copies of the far links' claims, which are all that a study reads."""
    with connection.cursor() as cursor:
        cursor.execute(
            """
            CREATE TEMPORARY TABLE copies AS
            SELECT claim_id AS original, 1000000 * n + claim_id AS id
            FROM channels_terminal, generate_series(1, 20) n
            WHERE side = 'a' AND (abs(lat - %s) > 4.5 OR abs(lon - %s) > 4.5)
            ORDER BY n LIMIT %s
            """,
            [LAT, LON, count],
        )
        cursor.execute(
            """
            INSERT INTO stations_link (id, reference, holder, fistel, source)
            SELECT id, 'C' || id, 'Titular Fictícia', '', 'table' FROM copies;
            INSERT INTO channels_claim (id, kind, reference, holder, link_id)
            SELECT id, 'licensed', 'C' || id, 'Titular Fictícia', id FROM copies;
            INSERT INTO channels_terminal (claim_id, side, name, lat, lon, far_lat, far_lon,
                azimuth_deg, ground_m, height_m, gain_dbi, loss_db, power_dbm, tx_mhz, rx_mhz,
                bandwidth_mhz, polarisation, transmits, receives, is_earth_station)
            SELECT copies.id, side, name, lat + random() / 100, lon, far_lat, far_lon,
                azimuth_deg, ground_m, height_m, gain_dbi, loss_db, power_dbm, tx_mhz, rx_mhz,
                bandwidth_mhz, polarisation, transmits, receives, is_earth_station
            FROM copies JOIN channels_terminal ON claim_id = original
            """
        )
    settle_database()


def median_seconds(work: Callable[..., object], *arguments: object) -> float:
    """After one run that reads the tiles from disk."""
    seconds = []
    for _ in range(RUNS + 1):
        started = time.perf_counter()
        work(*arguments)
        seconds.append(time.perf_counter() - started)
    return statistics.median(seconds[1:])
