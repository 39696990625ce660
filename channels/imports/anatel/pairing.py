"""Pairs antennas into hops, by a least-cost matching on their aim error.

Antennas are matched, not rows, and those that share the most carriers go first. So an antenna has
a second partner only for carriers that its first does not have.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import lap
import numpy as np

from channels.imports.anatel.emissions import Emission, Frequencies, by_antenna
from channels.imports.anatel.facing import AIM_TOLERANCE_DEG, Facing, facing_antennas
from channels.imports.anatel.hops import ExportedHop
from channels.imports.report import Item, Outcome, Report
from radio import geodesy
from radio.geodesy import angle_between

# A pairing costs its aim error, and as many degrees more for what else speaks against it.
_OTHER_POLARISATION_DEG = 3
_OTHER_BANDWIDTH_DEG = 1
_DEG_PER_KM = 0.001  # of two stations in line, the nearer is the partner
# Leaving two antennas unpaired costs a little more than the worst pairing.
_UNPAIRED_DEG = 2 * AIM_TOLERANCE_DEG + _OTHER_POLARISATION_DEG + _OTHER_BANDWIDTH_DEG + 1


@dataclass(frozen=True, slots=True)
class PossibleHop:
    """Two facing antennas, and the hop that their unpaired carriers would make."""

    facing: Facing
    hop: ExportedHop

    @property
    def frequencies(self) -> list[Frequencies]:
        return sorted((emission.frequencies for emission in self.hop.near), key=repr)

    @property
    def cost_deg(self) -> float:
        cost_deg = self.facing.aim_error_deg + _DEG_PER_KM * self.facing.distance_km
        ends = list(zip(self.hop.near, self.hop.far, strict=True))
        if any(near.polarisation != far.polarisation for near, far in ends):
            cost_deg += _OTHER_POLARISATION_DEG
        if any(near.bandwidth_mhz != far.bandwidth_mhz for near, far in ends):
            cost_deg += _OTHER_BANDWIDTH_DEG
        return cost_deg


def pair(emissions: Iterable[Emission], report: Report) -> list[ExportedHop]:
    """Every emission in a hop, with or without a far end, whatever the order of the rows."""
    # Each antenna's emissions. Those that find a partner are taken out.
    unpaired = list(by_antenna(emissions))
    hops = []
    partners: dict[int, Emission] = {}
    for rivals in _rival_groups(facing_antennas(unpaired)):
        for chosen in _match(rivals, unpaired):
            near, far = chosen.hop.near[0], chosen.hop.far[0]
            partners.setdefault(chosen.facing.one, far)
            partners.setdefault(chosen.facing.other, near)
            hops.append(chosen.hop if near.site < far.site else chosen.hop.reversed())
    report.count(Outcome.PAIRED, len(hops))

    for index, left_over in enumerate(unpaired):
        if left_over:
            hops.append(_lone_terminal(left_over, partners.get(index)))
        for emission in left_over:
            report.note(Outcome.NO_PARTNER, Item(emission.site, emission.row))
    return sorted(hops, key=lambda hop: hop.near[0].station)


def _lone_terminal(emissions: list[Emission], partner: Emission | None) -> ExportedHop:
    """An antenna points at the partner of its other carriers, if they have one."""
    hop = ExportedHop(tuple(emissions))
    if partner is None:
        return hop
    end = emissions[0]
    bearing_deg, _back_deg, _km = geodesy.inverse(end.lat, end.lon, partner.lat, partner.lon)
    return hop.aimed_at(float(bearing_deg))


def _rival_groups(facings: Sequence[Facing]) -> Iterator[list[Facing]]:
    """The facings in groups that share no antenna, so that each can be settled by itself."""
    facings_at = defaultdict(list)
    for facing in facings:
        facings_at[facing.one].append(facing)
        facings_at[facing.other].append(facing)
    for first in facings:
        group = set()
        to_visit = [first.one]
        while to_visit:
            for facing in facings_at.pop(to_visit.pop(), []):
                group.add(facing)
                to_visit += [facing.one, facing.other]
        if group:
            yield sorted(group)


def _match(rivals: list[Facing], unpaired: list[list[Emission]]) -> Iterator[PossibleHop]:
    """The hops chosen among rivals. Their emissions are taken out of `unpaired`."""
    rivals = _all_one_way_round(rivals, unpaired)
    while True:
        possible = [_possible_hop(facing, unpaired) for facing in rivals]
        possible = [each for each in possible if each.hop.near]
        if not possible:
            return
        fullest = min(possible, key=lambda each: (-len(each.hop.near), each.cost_deg))
        frequencies = fullest.frequencies
        on_those_carriers = [each for each in possible if each.frequencies == frequencies]
        for facing in _least_cost(on_those_carriers):
            chosen = _possible_hop(facing, unpaired)
            for near, far in zip(chosen.hop.near, chosen.hop.far, strict=True):
                unpaired[facing.one].remove(near)
                unpaired[facing.other].remove(far)
            if chosen.hop.near:
                yield chosen
        rivals = [each.facing for each in possible]


def _all_one_way_round(rivals: list[Facing], antennas: list[list[Emission]]) -> list[Facing]:
    """Rivals lie roughly along one line. Returns them with every `one` looking the same way."""
    forward_deg = antennas[rivals[0].one][0].azimuth_deg
    turned = []
    for facing in rivals:
        looks_forward = angle_between(antennas[facing.one][0].azimuth_deg, forward_deg) < 90
        turned.append(facing if looks_forward else facing.reversed())
    return turned


def _possible_hop(facing: Facing, unpaired: list[list[Emission]]) -> PossibleHop:
    """Matches the two antennas' carriers, those of equal polarisation first."""
    partners: dict[int, Emission] = {}
    emissions, free = unpaired[facing.one], list(unpaired[facing.other])
    for any_polarisation in (False, True):
        for place, near in enumerate(emissions):
            if place in partners:
                continue
            for far in free:
                polarisation_fits = any_polarisation or far.polarisation == near.polarisation
                if polarisation_fits and far.frequencies == near.far_frequencies:
                    partners[place] = far
                    free.remove(far)
                    break
    places = sorted(partners)
    near_ends = tuple(emissions[place] for place in places)
    far_ends = tuple(partners[place] for place in places)
    return PossibleHop(facing, ExportedHop(near_ends, far_ends))


def _least_cost(possible: list[PossibleHop]) -> list[Facing]:
    """The facings that cost least together, with no antenna in two of them."""
    if len(possible) == 1:
        return [possible[0].facing]
    ones = sorted({each.facing.one for each in possible})
    others = sorted({each.facing.other for each in possible})
    costs_deg = np.full((len(ones), len(others)), float(_UNPAIRED_DEG))
    facings = {}
    for each in possible:
        cell = (ones.index(each.facing.one), others.index(each.facing.other))
        costs_deg[cell] = each.cost_deg
        facings[cell] = each.facing
    # Not scipy's solver, which takes 50 MB to load: a sixth of what an import may use.
    _total_deg, column_of_each_row, _row_of_each_column = lap.lapjv(costs_deg, extend_cost=True)
    return [facings[cell] for cell in enumerate(column_of_each_row) if cell in facings]
