"""Finds the antennas that could be the two ends of a link."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from channels.imports.anatel.emissions import Emission, Frequencies
from radio import geodesy
from radio.geodesy import angle_between
from stations.spelling import fold

AIM_TOLERANCE_DEG = 5
# No hop in this band is so long. Without a bound, far stations line up by chance.
LONGEST_HOP_KM = 200
_LONGEST_HOP_DEG = LONGEST_HOP_KM / 110


@dataclass(frozen=True, slots=True, order=True)
class Facing:
    """Two antennas, by their indexes, that are aimed at each other."""

    one: int
    other: int
    aim_error_deg: float  # at both ends together
    distance_km: float

    def reversed(self) -> "Facing":
        return Facing(self.other, self.one, self.aim_error_deg, self.distance_km)


def facing_antennas(antennas: Sequence[Sequence[Emission]]) -> list[Facing]:
    """The antennas of one holder that are aimed at each other and have swapped frequencies."""
    users: defaultdict[Frequencies, list[int]] = defaultdict(list)
    for index, emissions in enumerate(antennas):
        if emissions[0].azimuth_deg is not None:
            for frequencies in {emission.frequencies for emission in emissions}:
                users[frequencies].append(index)

    found = {}
    for (tx_mhz, rx_mhz), indexes in users.items():
        is_seen_from_far_end = (tx_mhz or 0) > (rx_mhz or 0)
        if is_seen_from_far_end or (rx_mhz, tx_mhz) not in users:
            continue
        for facing in _aimed_at_each_other(antennas, indexes, users[rx_mhz, tx_mhz]):
            one, other = antennas[facing.one][0], antennas[facing.other][0]
            if one.site != other.site and _have_one_holder(one, other):
                ordered = min(facing, facing.reversed())
                found[ordered.one, ordered.other] = ordered
    return sorted(found.values())


def _aimed_at_each_other(
    antennas: Sequence[Sequence[Emission]], ones: list[int], others: list[int]
) -> Iterator[Facing]:
    far_ends = [antennas[index][0] for index in others]
    lats = np.array([end.lat for end in far_ends])
    lons = np.array([end.lon for end in far_ends])
    aims_deg = np.array([end.azimuth_deg for end in far_ends])
    for index in ones:
        end = antennas[index][0]
        # Near in latitude and loosely opposite, to spare most of the geodesics.
        near = np.flatnonzero(abs(lats - end.lat) < _LONGEST_HOP_DEG)
        near = near[angle_between(aims_deg[near] + 180, end.azimuth_deg) < 4 * AIM_TOLERANCE_DEG]
        out_deg, back_deg, distances_km = geodesy.inverse(end.lat, end.lon, lats[near], lons[near])
        out_error_deg = angle_between(out_deg, end.azimuth_deg)
        back_error_deg = angle_between(back_deg, aims_deg[near])
        aimed = np.maximum(out_error_deg, back_error_deg) <= AIM_TOLERANCE_DEG
        in_reach = (distances_km > 0) & (distances_km <= LONGEST_HOP_KM)
        for place in np.flatnonzero(aimed & in_reach):
            aim_error_deg = float(out_error_deg[place] + back_error_deg[place])
            yield Facing(index, others[near[place]], aim_error_deg, float(distances_km[place]))


def _have_one_holder(one: Emission, other: Emission) -> bool:
    """By Fistel number, or else by name: a large holder has a number for each state."""
    if one.fistel and other.fistel:
        if one.fistel == other.fistel:
            return True
        if one.state == other.state:
            return False
    return fold(one.holder) == fold(other.holder)
