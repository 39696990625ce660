"""Channels for a whole route, on which every shared site transmits in one half of the band."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from channels.choices import Polarisation
from channels.design import LinkDesign
from channels.study.context import Context, OtherLink
from channels.study.proposals import Proposer
from channels.study.results import Merit, Proposal, Reason
from channels.study.snapshot import Snapshot
from channels.study.surroundings import Surroundings, positions_of
from channels.study.trial import Trial
from radio import geodesy
from stations.choices import Side


@dataclass(frozen=True)
class RouteHop:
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


def propose_route(
    hops: Sequence[RouteHop], context: Context, *, snapshot: Snapshot | None = None
) -> list[Proposal | None]:
    """A proposal for each hop, free beside all the others; `None` where nothing is."""
    if any(len(positions_of(hop.design)) < 2 for hop in hops):
        raise ValueError("Channels are found for a hop with both its ends.")
    if not hops:
        return []
    snapshot = snapshot or Snapshot(hop.design for hop in hops)

    def study() -> list[Proposal | None]:
        chosen: dict[int, Proposal | None] = {}
        for directions in _chains(hops, context.rule_set.shared_site_m / 1000):
            attempt = _along(hops, directions, chosen, context, snapshot)
            if _faults(attempt) > _faults(chosen):
                turned = {index: side.other for index, side in directions.items()}
                attempt = min(attempt, _along(hops, turned, chosen, context, snapshot), key=_faults)
            chosen = attempt
        return [chosen[index] for index in range(len(hops))]

    return snapshot.consistently(study)


def _chains(hops: Sequence[RouteHop], shared_site_km: float) -> Iterator[dict[int, Side]]:
    """Each group of hops joined by shared sites, with one of its two ways to direct them.

    A ring with an odd number of hops has no such way, and keeps one breach.
    """
    lats, lons = np.array(positions_of(*(hop.design for hop in hops))).T
    shared = geodesy.inverse(lats[:, None], lons[:, None], lats, lons)[2] < shared_site_km
    sides, directed = list(Side), set[int]()
    for first in range(len(hops)):
        if first in directed:
            continue
        go_from, waiting = {first: Side.A}, [first]
        for hop in waiting:
            for end, side in enumerate(sides):
                for neighbour in np.flatnonzero(shared[2 * hop + end]).tolist():
                    other, its_side = neighbour // 2, sides[neighbour % 2]
                    if other not in go_from:
                        go_from[other] = its_side if go_from[hop] == side else its_side.other
                        waiting.append(other)
        directed |= go_from.keys()
        yield go_from


def _along(
    hops: Sequence[RouteHop],
    directions: dict[int, Side],
    settled: dict[int, Proposal | None],
    context: Context,
    snapshot: Snapshot,
) -> dict[int, Proposal | None]:
    """Each hop in turn takes its best proposal, and counts in the studies of the rest."""
    chosen = dict(settled)
    for index, go_from in directions.items():
        hop = hops[index]
        others = tuple(
            OtherLink(other.reference, other.accepting(chosen.get(number)))
            for number, other in enumerate(hops)
            if number != index
        )
        beside = replace(context, other_links=context.other_links + others)
        trial = Trial(
            hop.design,
            hop.system,
            Surroundings(beside, snapshot, positions_of(hop.design)),
            dual_polarised=hop.polarisation == Polarisation.HV,
            add_present=True,
        )
        proposer = Proposer(trial, hop.carriers, hop.polarisation) if trial.options else None
        chosen[index] = proposer.best_from(go_from) if proposer else None
    return chosen


def _faults(chosen: dict[int, Proposal | None]) -> tuple[int, int, int]:
    reasons = [reason for each in chosen.values() if each for reason in each.reasons]
    return (
        list(chosen.values()).count(None),
        reasons.count(Reason(Merit.HIGH_LOW_BROKEN)),
        reasons.count(Reason(Merit.NOT_PREFERRED)),
    )
