"""How much a hop of a file resembles the links that were imported before."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from channels.imports.anatel.emissions import Emission
from channels.imports.anatel.facing import AIM_TOLERANCE_DEG
from channels.imports.anatel.hops import ExportedHop
from channels.imports.anatel.known import KnownEnd, KnownLinks
from channels.imports.likeness import Likeness, are_aligned, likeness_of
from radio.geodesy import angle_between
from stations.choices import Side


@dataclass(frozen=True, slots=True)
class Resemblance:
    """One end of a file's hop may be this known end."""

    hop_index: int
    is_far_end: bool
    end: KnownEnd
    likeness: Likeness
    rank: tuple[float, ...]  # the greater, the better


def resemblances(hop_index: int, hop: ExportedHop, known: KnownLinks) -> Iterator[Resemblance]:
    for is_far_end, emissions in ((False, hop.near), (True, hop.far)):
        if not emissions:
            continue
        first = emissions[0]
        for end in known.ends_at(first):
            shared = _count_shared(emissions, end)
            likeness = likeness_of(_is_aligned(first, end), shared)
            if likeness is None or (end.link.gone and likeness != Likeness.SAME):
                continue
            off_deg = angle_between(end.azimuth_deg, first.azimuth_deg or 0)
            rank = (
                likeness,
                end.link.paired == bool(hop.far),
                -round(off_deg / AIM_TOLERANCE_DEG),
                end.link.is_decided_here,
                end.side == Side.A,
                shared,
                end.height_m == first.height_m,
                -off_deg,
            )
            yield Resemblance(hop_index, is_far_end, end, likeness, rank)


def split_as_known(hop: ExportedHop, known: KnownLinks) -> list[ExportedHop]:
    """The hop, divided as its antenna's carriers already are among the known links.

    The national file may have paired only some of them, with a station across a border, where an
    export of one state shows them all as one terminal. As one hop, they would be doubled.
    """
    if len(hop.near) == 1:
        return [hop]
    ends = _ends_of_antenna(hop.near, known)
    paired_ends = [end for end in ends if end.link.paired]
    if hop.far:
        ends = paired_ends  # it absorbs the lone terminals instead
    if not paired_ends or any(_count_shared(hop.near, end) == len(hop.near) for end in ends):
        return [hop]

    places_by_owner = defaultdict(list)
    for place, emission in enumerate(hop.near):
        owners = [end for end in ends if emission.carrier_mhz in end.carriers_mhz]
        owner = (owners or paired_ends)[0]
        places_by_owner[owner].append(place)
    parts = [hop.with_carriers_at(places) for places in places_by_owner.values()]
    if hop.far or len(parts) == 1:
        return parts
    return [part.aimed_at(paired_ends[0].azimuth_deg) for part in parts]


def _ends_of_antenna(emissions: Sequence[Emission], known: KnownLinks) -> list[KnownEnd]:
    """The known ends at this antenna's height and azimuth that have any of its carriers."""
    first = emissions[0]
    ends = []
    for end in known.ends_at(first):
        is_this_antenna = _is_aligned(first, end) and end.height_m == first.height_m
        if is_this_antenna and _count_shared(emissions, end):
            ends.append(end)
    return ends


def _is_aligned(emission: Emission, end: KnownEnd) -> bool:
    return are_aligned(end.azimuth_deg, emission.azimuth_deg or 0)


def _count_shared(emissions: Sequence[Emission], end: KnownEnd) -> int:
    return sum(emission.carrier_mhz in end.carriers_mhz for emission in emissions)
