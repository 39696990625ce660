"""Channels for a whole route, on which every shared site transmits in one half of the band."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from channels.choices import Polarisation
from channels.design import LinkDesign
from channels.study.context import Context, OtherLink
from channels.study.proposals.proposer import Proposer
from channels.study.proposals.trial import Trial
from channels.study.results import Merit, Proposal, Reason
from channels.study.surroundings import Surroundings
from channels.study.surroundings.snapshot import Snapshot
from radio import geodesy
from stations.choices import Side

# Both are keyed by a hop's index in the route.
_Directions = dict[int, Side]  # the end that sends the go channels
_Choices = dict[int, Proposal | None]


@dataclass(frozen=True)
class RouteHop:
    """A hop of a route, and how many carriers one of its systems needs."""

    reference: str
    design: LinkDesign
    system: int = 0
    carriers: int = 1
    polarisation: Polarisation | None = None

    def accepting(self, proposal: Proposal | None) -> LinkDesign:
        """The hop's design with the proposal's carriers added."""
        if proposal is None:
            return self.design
        present = self.design.systems[self.system].carriers
        return self.design.with_carriers(self.system, present + proposal.chosen)

    def as_other_link(self, proposal: Proposal | None) -> OtherLink:
        return OtherLink(self.reference, self.accepting(proposal))


class _Faults(NamedTuple):
    """Counts of hops, gravest fault first."""

    without_channels: int
    breaking_high_low: int
    not_preferred: int


def propose_route(
    hops: Sequence[RouteHop],
    context: Context,
    *,
    snapshot: Snapshot | None = None,
    after_each_hop: Callable[[], None] = lambda: None,
) -> list[Proposal | None]:
    """A proposal for each hop, free beside all the others; `None` where nothing is."""
    if any(len(hop.design.positions) < 2 for hop in hops):
        raise ValueError("Channels are found for a hop with both its ends.")
    if not hops:
        return []
    register = snapshot or Snapshot(hop.design for hop in hops)

    def in_turn(directions: _Directions, settled: _Choices) -> Iterator[_Choices]:
        return _choose_in_turn(hops, directions, settled, context, register, after_each_hop)

    def study() -> list[Proposal | None]:
        chosen: _Choices = {}
        for directions in _chains(hops, context.rule_set.shared_site_m / 1000):
            settled = chosen
            *_steps, chosen = in_turn(directions, settled)
            if _faults(chosen) > _faults(settled):
                opposite = {index: side.other for index, side in directions.items()}
                chosen = _better_of(chosen, in_turn(opposite, settled))
        return [chosen[index] for index in range(len(hops))]

    return register.consistently(study)


def _chains(hops: Sequence[RouteHop], shared_site_km: float) -> Iterator[_Directions]:
    """Each group of hops joined by shared sites, with one of its two ways to direct them.

    A ring with an odd number of hops has no such way, and keeps one breach.
    """
    sharing = _ends_on_one_site(hops, shared_site_km)
    directed: set[int] = set()
    for first in range(len(hops)):
        if first in directed:
            continue
        go_from = {first: Side.A}
        to_visit = [first]
        while to_visit:
            hop = to_visit.pop(0)
            for side in Side:
                site_sends_go = go_from[hop] == side
                for other, its_side in sharing[hop, side]:
                    if other not in go_from:
                        go_from[other] = its_side if site_sends_go else its_side.other
                        to_visit.append(other)
        directed |= go_from.keys()
        yield go_from


def _ends_on_one_site(
    hops: Sequence[RouteHop], shared_site_km: float
) -> dict[tuple[int, Side], list[tuple[int, Side]]]:
    """For each end, as its hop's index and its side, the ends that share its site."""
    ends, positions = [], []
    for index, hop in enumerate(hops):
        ends += [(index, Side.A), (index, Side.B)]
        positions += hop.design.positions
    lats, lons = np.array(positions).T
    _out_deg, _back_deg, distances_km = geodesy.inverse(lats[:, None], lons[:, None], lats, lons)
    sharing = {}
    for end, to_others_km in zip(ends, distances_km, strict=True):
        sharing[end] = [ends[other] for other in np.flatnonzero(to_others_km < shared_site_km)]
    return sharing


def _choose_in_turn(
    hops: Sequence[RouteHop],
    directions: _Directions,
    settled: _Choices,
    context: Context,
    snapshot: Snapshot,
    after_each_hop: Callable[[], None],
) -> Iterator[_Choices]:
    """Give each hop its best proposal, which counts in the next studies. Yields after each hop."""
    chosen = dict(settled)
    links = [hop.as_other_link(chosen.get(index)) for index, hop in enumerate(hops)]
    for index, go_from in directions.items():
        hop, the_rest = hops[index], (*links[:index], *links[index + 1 :])
        beside_the_rest = replace(context, other_links=(*context.other_links, *the_rest))
        around = Surroundings(beside_the_rest, snapshot, hop.design.positions)
        # Each direction meets only half of the neighbours, so the other is studied only if needed.
        chosen[index] = _best(hop, go_from, around) or _best(hop, go_from.other, around)
        links[index] = hop.as_other_link(chosen[index])
        after_each_hop()
        yield chosen


def _best(hop: RouteHop, go_from: Side, around: Surroundings) -> Proposal | None:
    trial = Trial(
        hop.design,
        hop.system,
        around,
        dual_polarised=hop.polarisation == Polarisation.HV,
        add_present=True,
        directions=[go_from],
    )
    return Proposer(trial, hop.carriers, hop.polarisation).best()


def _better_of(first: _Choices, steps_of_second: Iterator[_Choices]) -> _Choices:
    """The attempt with fewer faults. They only grow, so the second ends once it has as many."""
    second = first
    for second in steps_of_second:
        if _faults(second) >= _faults(first):
            return first
    return second


def _faults(chosen: _Choices) -> _Faults:
    reasons: list[Reason] = []
    for proposal in chosen.values():
        if proposal:
            reasons += proposal.reasons
    return _Faults(
        without_channels=list(chosen.values()).count(None),
        breaking_high_low=reasons.count(Reason(Merit.HIGH_LOW_BROKEN)),
        not_preferred=reasons.count(Reason(Merit.NOT_PREFERRED)),
    )
