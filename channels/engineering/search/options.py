"""What the search chooses among."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from channels.choices import Polarisation
from channels.design import Carrier, Equipment
from channels.models import ChannelPair
from stations.choices import Side


class Dishes(NamedTuple):
    """A dish for each end, by its place among those that the end may have."""

    a: int
    b: int


@dataclass(frozen=True)
class SearchOption:
    """A carrier, with the equipment that would send it."""

    equipment: Equipment
    carrier: Carrier
    pair: ChannelPair | None = None  # none for a carrier that the link already has


def options_for(
    equipment: Equipment, pairs: Iterable[ChannelPair], polarisations: Iterable[Polarisation]
) -> list[SearchOption]:
    """Each pair in each polarisation and each direction, from the lowest pair up."""
    lowest_first = sorted(pairs, key=lambda pair: pair.go_mhz)
    options = []
    for pair, polarisation in product(lowest_first, polarisations):
        from_a = Carrier(
            a_tx_mhz=pair.go_mhz,
            b_tx_mhz=pair.return_mhz,
            polarisation=polarisation,
            auxiliary=pair.auxiliary,
        )
        options.append(SearchOption(equipment, from_a, pair))
        options.append(SearchOption(equipment, from_a.mirrored(), pair))
    return options


SIDES = tuple(Side)  # the first axis of the search's arrays
