"""Rules on the link's purpose, its stations and the path between them."""

from collections.abc import Iterator

from django.utils.text import Truncator

from channels.engineering.hop_path import LONGEST_HOP_KM, SHORTEST_HOP_KM
from channels.rules.findings import Finding, Problem
from channels.rules.subject import Subject
from stations.choices import Service, Side
from stations.terrain.territory import in_brazil

# SRTM is good to about 16 m, and rounds off the hilltops where towers stand.
GROUND_TOLERANCE_M = 30
_MOST_TILES_NAMED = 8


def service_is_public_correspondence(link: Subject) -> Iterator[Finding]:
    if not link.rule_set.clauses.is_for_public_correspondence:
        return
    service = link.design.service
    unchanged = link.licensed and link.licensed.service == service
    if service in (None, Service.PUBLIC_CORRESPONDENCE):
        return
    if not unchanged or any(link.change.new_carriers()):
        yield Finding.of(Problem.OTHER_SERVICE, cause=service)


def hop_has_a_workable_length(link: Subject) -> Iterator[Finding]:
    distance_km, least_km = link.design.distance_km, link.rule_set.min_path_km
    if distance_km is None or not link.change.new_hop:
        return
    if distance_km < SHORTEST_HOP_KM:
        yield Finding.of(Problem.ONE_SPOT, distance_m=1000 * distance_km)
    elif distance_km > LONGEST_HOP_KM:
        yield Finding.of(Problem.BEYOND_REACH, distance_km=distance_km, limit_km=LONGEST_HOP_KM)
    elif least_km and round(distance_km, 2) < least_km:
        yield Finding.of(Problem.SHORT_PATH, distance_km=distance_km, limit_km=least_km)


def stations_are_in_brazil(link: Subject) -> Iterator[Finding]:
    for side in Side:
        position = link.design.end(side).position
        if position and link.change.new_position(side) and not in_brazil(*position):
            lat, lon = position
            yield Finding.of(Problem.OUTSIDE_BRAZIL, side=side, lat_deg=lat, lon_deg=lon)


def ground_agrees_with_the_terrain(link: Subject) -> Iterator[Finding]:
    for side in Side:
        end = link.design.end(side)
        if end.position is None or end.ground_m is None or not link.change.new_ground(side):
            continue
        terrain_m = link.terrain.elevation_m(*end.position)
        if terrain_m is not None and abs(end.ground_m - terrain_m) > GROUND_TOLERANCE_M:
            yield Finding.of(
                Problem.GROUND_OFF_TERRAIN,
                side=side,
                ground_m=end.ground_m,
                terrain_m=round(terrain_m),
            )


def path_is_clear(link: Subject) -> Iterator[Finding]:
    if not (link.change.new_ray or link.change.new_obstacles):
        return
    clearance = link.clearance
    if clearance is None:
        return
    if tiles := clearance.sketch.missing_tiles:
        named = Truncator(", ".join(tiles)).words(_MOST_TILES_NAMED)
        yield Finding.of(Problem.CLEARANCE_UNCHECKED, tiles=named)
    elif clearance.clear is False and clearance.least:
        worst = min(clearance.points, key=lambda point: point.spare_m)
        yield Finding.of(
            Problem.OBSTRUCTED,
            distance_km=worst.distance_km,
            lacking_m=max(-worst.spare_m, 0.1),
            a_height_m=clearance.least.a_m,
            b_height_m=clearance.least.b_m,
        )


RULES = (
    service_is_public_correspondence,
    hop_has_a_workable_length,
    stations_are_in_brazil,
    ground_agrees_with_the_terrain,
    path_is_clear,
)
