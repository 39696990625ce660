"""High/low: everything on one site should transmit in the same half of the band."""

from collections.abc import Iterable
from typing import Literal

from channels.design import Carrier, LinkDesign
from channels.study.results import HighLowBreach, Party
from channels.study.surroundings import Surroundings
from radio import band
from stations.choices import Side

_Half = Literal["lower", "upper"]


class HighLow:
    """Who else transmits on the two sites of a design, and in which half."""

    def __init__(self, design: LinkDesign, around: Surroundings) -> None:
        self._on_site = {side: _transmitters_on_site(design, side, around) for side in Side}

    @property
    def shares_a_site(self) -> bool:
        return any(self._on_site.values())

    def breaches(self, carriers: Iterable[Carrier]) -> list[HighLowBreach]:
        """The transmitters that are in the other half from one of these carriers, on its site."""
        halves: dict[Side, set[_Half]] = {Side.A: set(), Side.B: set()}
        for carrier in carriers:
            for side in filter(carrier.is_sent_from, Side):
                halves[side].add(_half(carrier.tx_mhz(side)))
        breaches = []
        for side in Side:
            for half in sorted(halves[side]):
                for party, their_half in self._on_site[side]:
                    if their_half != half:
                        breaches.append(HighLowBreach(side=side, half=half, party=party))
        return breaches


def _transmitters_on_site(
    design: LinkDesign, side: Side, around: Surroundings
) -> list[tuple[Party, _Half]]:
    position = design.end(side).position
    if position is None:
        return []
    near = around.rows.within(*position, around.environment.criterion.shared_site_km)
    sharing = around.rows[near[around.counted[near] & around.rows.transmits[near]]]
    halves = map(_half, sharing.tx_mhz.tolist())
    return list(dict.fromkeys(zip(around.parties(sharing), halves, strict=True)))


def _half(frequency_mhz: float) -> _Half:
    return "upper" if band.in_upper_half(frequency_mhz) else "lower"
