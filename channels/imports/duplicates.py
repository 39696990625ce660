"""Finds the licensed links that a file's new link repeats under another reference.

The holder plays no part: two files seldom spell it alike.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from channels.choices import Polarisation
from channels.design import LinkDesign, Position
from channels.imports.likeness import Likeness, are_aligned, likeness_of
from channels.models import Claim, Terminal
from stations.choices import Side

# About 110 m: enough for three decimals, whole seconds, or the shift from SAD 69.
_SAME_SITE_DEG = 1e-3
_TWO_DECIMALS_DEG = 1e-2
_SQUARE_DEG = 2 * _TWO_DECIMALS_DEG
_SAME_FREQUENCY_MHZ = 1.0
_CROSSED = {Polarisation.H, Polarisation.V}


class _Registered(NamedTuple):
    """One end of one licensed carrier. The fields after the first are `Terminal`'s."""

    reference: str
    lat: float
    lon: float
    far_lat: float | None
    far_lon: float | None
    azimuth_deg: float | None
    tx_mhz: float
    rx_mhz: float
    polarisation: str


class LicensedEnds:
    """Reads the register once, when it is made."""

    def __init__(self) -> None:
        self._by_square: defaultdict[tuple[int, int], list[_Registered]] = defaultdict(list)
        licensed = Terminal.objects.filter(claim__kind=Claim.Kind.LICENSED)
        rows = licensed.values_list("claim__reference", *_Registered._fields[1:])
        for end in map(_Registered._make, rows.iterator()):
            self._by_square[_square(end.lat), _square(end.lon)].append(end)

    def repeated_by(self, design: LinkDesign) -> list[str]:
        """The references of the links on the design's path that share a carrier with it."""
        if not self._by_square:
            return []
        references = set()
        for side in Side:
            for end in self._ends_at(design.end(side).position):
                shared = _count_shared(design, end)
                if shared and likeness_of(_is_aligned(design, side, end), shared) == Likeness.SAME:
                    references.add(end.reference)
        return sorted(references)

    def _ends_at(self, position: Position | None) -> Iterator[_Registered]:
        if position is None:
            return
        lat, lon = position
        rows = {_square(lat - _TWO_DECIMALS_DEG), _square(lat + _TWO_DECIMALS_DEG)}
        columns = {_square(lon - _TWO_DECIMALS_DEG), _square(lon + _TWO_DECIMALS_DEG)}
        for square in product(rows, columns):
            for end in self._by_square.get(square, ()):
                if _is_same_site(position, (end.lat, end.lon)):
                    yield end


def _square(degrees: float) -> int:
    return math.floor(degrees / _SQUARE_DEG)


def _is_same_site(one: Position, other: Position) -> bool:
    offset_deg = max(abs(one[0] - other[0]), abs(one[1] - other[1]))
    if offset_deg <= _SAME_SITE_DEG:
        return True
    return offset_deg <= _TWO_DECIMALS_DEG and (_rounds_to(one, other) or _rounds_to(other, one))


def _rounds_to(exact: Position, rounded: Position) -> bool:
    """Whether the second is the first, rounded or cut to two decimals."""
    for exact_deg, rounded_deg in zip(exact, rounded, strict=True):
        if rounded_deg not in (round(exact_deg, 2), math.trunc(exact_deg * 100) / 100):
            return False
    return True


def _is_aligned(design: LinkDesign, side: Side, end: _Registered) -> bool:
    """By the far ends where both are known, or else by the azimuths. An unknown one agrees."""
    far = design.end(side.other).position
    if far and end.far_lat is not None and end.far_lon is not None:
        return _is_same_site(far, (end.far_lat, end.far_lon))
    azimuth_deg = design.azimuth_deg(side)
    if azimuth_deg is None or end.azimuth_deg is None:
        return True
    return are_aligned(azimuth_deg, end.azimuth_deg)


def _count_shared(design: LinkDesign, end: _Registered) -> int:
    """Whichever end sends, as files mix that up. The other polarisation is another carrier."""
    count = 0
    for _equipment, carrier in design.carriers():
        if {carrier.polarisation, end.polarisation} == _CROSSED:
            continue
        pairs = product((carrier.a_tx_mhz, carrier.b_tx_mhz), (end.tx_mhz, end.rx_mhz))
        if any(abs(mhz - known_mhz) <= _SAME_FREQUENCY_MHZ for mhz, known_mhz in pairs):
            count += 1
    return count
