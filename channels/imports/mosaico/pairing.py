"""Pairs emissions into hops where there is no doubt, and leaves the others as lone terminals."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from channels.choices import Polarisation
from channels.imports.mosaico.emissions import Emission, greatest
from channels.imports.report import Item, Outcome, Report
from channels.register.link_table import Values
from radio import geodesy
from stations.spelling import fold

AIM_TOLERANCE_DEG = 5
# No hop in this band is so long. Without a bound, far stations line up by chance.
LONGEST_HOP_KM = 200
_LONGEST_HOP_DEG = LONGEST_HOP_KM / 110


@dataclass(frozen=True, slots=True)
class ExportedHop:
    """The carriers of one antenna, with those of the antenna that faces it if there is one."""

    near: tuple[Emission, ...]
    far: tuple[Emission, ...] = ()

    def reversed(self) -> "ExportedHop":
        return ExportedHop(self.far, self.near)

    def values(self) -> tuple[Values, list[Values]]:
        """As the link table has them, with the near end as A. The export lacks what is unknown."""
        first = self.near[0]
        link = {
            "holder": first.holder,
            "fistel": first.fistel,
            "licence_ends_on": greatest(*(each.licence_ends_on for each in self.near + self.far)),
        }
        for side, emissions in (("a", self.near), ("b", self.far)):
            for name in ("name", "lat", "lon", "height_m", "gain_dbi") if emissions else ():
                link[f"{side}_{name}"] = getattr(emissions[0], name)
        carriers = [
            _carrier(*ends) for ends in zip(*filter(None, [self.near, self.far]), strict=True)
        ]
        return _stated(link), [_stated(carrier) for carrier in carriers]


def angle_between(one_deg: Any, other_deg: Any) -> Any:
    return abs((one_deg - other_deg + 180) % 360 - 180)


def pair(emissions: Sequence[Emission], report: Report) -> list[ExportedHop]:
    """The result does not depend on the order of the rows."""
    emissions = sorted(emissions, key=_order)
    partners: defaultdict[int, list[Emission]] = defaultdict(list)
    for one, other in _facing(emissions):
        partners[one.row].append(other)
        partners[other.row].append(one)

    def only_partner(emission: Emission) -> Emission | None:
        found = partners.get(emission.row, [])
        # A dual-polarised hop has two rows at each end.
        if len(found) > 1 and len({each.site for each in found}) == 1:
            found = [each for each in found if each.polarisation == emission.polarisation]
        return found[0] if len(found) == 1 else None

    hops: defaultdict[object, list[tuple[Emission, ...]]] = defaultdict(list)
    for emission in emissions:
        partner = only_partner(emission)
        if partner is None or only_partner(partner) is not emission:
            hops[emission.antenna].append((emission,))
            rivals = ", ".join(str(each.row) for each in partners.get(emission.row, []))
            outcome = Outcome.SEVERAL_PARTNERS if rivals else Outcome.NO_PARTNER
            report.note(outcome, Item(emission.site, emission.row, rivals and f"↔ {rivals}"))
        elif emission.site < partner.site:
            hops[emission.antenna, partner.antenna].append((emission, partner))
    paired = [ExportedHop(*zip(*carriers, strict=True)) for carriers in hops.values()]
    report.count(Outcome.PAIRED, sum(bool(hop.far) for hop in paired))
    return paired


def _facing(emissions: Sequence[Emission]) -> Iterator[tuple[Emission, Emission]]:
    """Emissions of one holder with swapped frequencies, each aimed at the other's station."""
    channels: defaultdict[tuple[float, float], list[Emission]] = defaultdict(list)
    for emission in emissions:
        if emission.azimuth_deg is not None:
            channels[emission.tx_mhz, emission.rx_mhz].append(emission)
    for (tx_mhz, rx_mhz), lower in channels.items():
        if tx_mhz > rx_mhz or not (upper := channels.get((rx_mhz, tx_mhz))):
            continue
        lat, lon, aim_deg = np.array([(e.lat, e.lon, e.azimuth_deg) for e in upper]).T
        for one in lower:
            [near] = np.nonzero(
                (abs(lat - one.lat) < _LONGEST_HOP_DEG)
                # Loosely opposite, to spare most of the geodesics.
                & (angle_between(aim_deg + 180, one.azimuth_deg) < 4 * AIM_TOLERANCE_DEG)
            )
            out_deg, back_deg, distance_km = geodesy.inverse(one.lat, one.lon, lat[near], lon[near])
            aimed = (
                (angle_between(out_deg, one.azimuth_deg) <= AIM_TOLERANCE_DEG)
                & (angle_between(back_deg, aim_deg[near]) <= AIM_TOLERANCE_DEG)
                & (distance_km > 0)
                & (distance_km <= LONGEST_HOP_KM)
            )
            for other in (upper[index] for index in near[aimed]):
                counted_once = tx_mhz < rx_mhz or one.site < other.site
                if counted_once and one.site != other.site and _one_holder(one, other):
                    yield one, other


def _one_holder(one: Emission, other: Emission) -> bool:
    """A large holder has a Fistel number for each state."""
    if one.fistel and other.fistel and (one.fistel == other.fistel or one.state == other.state):
        return one.fistel == other.fistel
    return fold(one.holder) == fold(other.holder)


def _carrier(*ends: Emission) -> Values:
    """Where the two ends disagree, the value that occupies more spectrum stands."""
    polarisations = {end.polarisation for end in ends} - {None}
    return {
        "a_tx_mhz": ends[0].tx_mhz,
        "b_tx_mhz": ends[0].rx_mhz,
        "polarisation": Polarisation.HV if len(polarisations) > 1 else greatest(*polarisations),
        "bandwidth_mhz": greatest(*(end.bandwidth_mhz for end in ends)),
        "system": greatest(*(end.system for end in ends)),
        **{f"{side}_power_dbm": end.power_dbm for side, end in zip("ab", ends, strict=False)},
    }


def _order(emission: Emission) -> str:
    return repr((emission.antenna, emission.tx_mhz, emission.rx_mhz, emission.polarisation))


def _stated(values: Values) -> Values:
    return {key: value for key, value in values.items() if value is not None}
