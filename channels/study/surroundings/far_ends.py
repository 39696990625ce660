"""Terminals that an import could not pair may still be one link, and so never interfere."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from channels.design import Position
from channels.models import Claim
from channels.study.surroundings.rows import Rows
from radio import geodesy
from radio.arrays import Flags
from stations.spelling import fold

LONGEST_LINK_KM = 200
SAME_PLACE_KM = 0.5


def possible_far_ends(terminals: Rows, among: Rows) -> defaultdict[int, set[int]]:
    """By the claim of each lone terminal, the claims that may be its far end.

    That is a lone terminal of the same holder with the frequencies swapped, where each of the two
    is aimed at the other, within the doubt in a declared azimuth.
    """
    facing: set[tuple[int, int]] = set()
    lone_rows = np.flatnonzero(
        ~terminals.has_far_end & ~terminals.is_earth_station & (terminals.claim > 0)
    )
    lone = among[~among.has_far_end & (among.claim > 0)] if len(lone_rows) else among
    for row in lone_rows:
        swapped = (lone.tx_mhz == terminals.rx_mhz[row]) & (lone.rx_mhz == terminals.tx_mhz[row])
        swapped &= (lone.transmits & terminals.receives[row]) | (
            lone.receives & terminals.transmits[row]
        )
        others = lone[swapped]
        for claim in others.claim[_face_each_other(terminals[[row]], others)].tolist():
            facing.add((int(terminals.claim[row]), claim))

    claims = Claim.objects.select_related("link").in_bulk(set().union(*facing))
    far_ends = defaultdict(set)
    for near, far in facing:
        if near in claims and far in claims and _one_holder(claims[near], claims[far]):
            far_ends[near].add(far)
    return far_ends


def stands_at(terminals: Rows, positions: Iterable[Position]) -> Flags:
    """Which terminals are at one of the positions, as nearly as a register states them."""
    there = np.zeros(len(terminals), dtype=bool)
    for lat, lon in positions:
        _out_deg, _back_deg, distance_km = geodesy.inverse(lat, lon, terminals.lat, terminals.lon)
        there |= distance_km <= SAME_PLACE_KM
    return there


def _face_each_other(one: Rows, others: Rows) -> Flags:
    out_deg, back_deg, distance_km = geodesy.inverse(one.lat[0], one.lon[0], others.lat, others.lon)
    aims_at_them = geodesy.angle_between(out_deg, one.azimuth_deg) <= one.doubt_deg
    they_aim_back = geodesy.angle_between(back_deg, others.azimuth_deg) <= others.doubt_deg
    return aims_at_them & they_aim_back & (distance_km > 0) & (distance_km <= LONGEST_LINK_KM)


def _one_holder(one: Claim, other: Claim) -> bool:
    if one.link and other.link and one.link.fistel and one.link.fistel == other.link.fistel:
        return True
    return fold(one.holder) == fold(other.holder)
