"""The smallest changes that free a blocked channel while the link still meets its availability."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date

from channels.catalogue import Catalogue
from channels.design import Carrier, LinkDesign
from channels.engineering.budget import with_least_power
from channels.engineering.remedies import (
    Adjustment,
    Dishes,
    Remedy,
    equipment_steps,
    gain_added_db,
    larger_dishes,
    turned,
    with_dishes,
)
from channels.rules.assessment import check, check_verdict
from channels.rules.findings import Finding, Level
from channels.rules.subject import Subject
from channels.study import Context, Snapshot, find_channels, judge
from channels.study.results import ChannelStudy, Verdict
from stations.choices import Side

MOST_WAYS = 4
# In a very crowded band the search stops here, with what it has found. Processor time, so that a
# busy machine gives the same answer.
_MOST_SECONDS = 4

Carriers = tuple[Carrier, ...]


@dataclass(frozen=True, kw_only=True)
class WayOut:
    design: LinkDesign  # changed, and with the freed carriers
    steps: tuple[Adjustment, ...]
    carriers: Carriers
    margin_db: float | None  # None when no interference is left
    cautions: tuple[Finding, ...]  # warnings that the change brings


def ways_out(
    design: LinkDesign,
    *,
    context: Context,
    day: date,
    licensed: LinkDesign | None = None,
    system: int = 0,
    carriers: int | None = None,
    snapshot: Snapshot | None = None,
) -> list[WayOut]:
    """Free the link as it is designed or, given a number of `carriers`, any so many more pairs.

    The least costly comes first. There is none when nothing is blocked, or when nothing helps.
    """
    link = Subject.of(design, rule_set=context.rule_set, day=day, licensed=licensed)
    if not design.distance_km or system >= len(design.systems):
        return []
    count = carriers or (0 if design.systems[system].carriers else 1)
    return _Search(link, context, snapshot or Snapshot(), system, count).run()


@dataclass(frozen=True)
class _Refit:
    """A change of equipment. Larger dishes always come with the power lowered to suit."""

    least_power: bool = False
    dishes: Dishes = field(default_factory=dict)

    def includes(self, other: "_Refit") -> bool:
        """Smaller dishes are tried first, so only their ends need comparing."""
        return self.least_power >= other.least_power and self.dishes.keys() >= other.dishes.keys()


class _Search:
    """Tries changes from the cheapest up, and skips any that only adds to one that works."""

    def __init__(
        self, link: Subject, context: Context, snapshot: Snapshot, system: int, count: int
    ) -> None:
        self.link, self.context, self.index, self.count = link, context, system, count
        self.snapshot = snapshot
        self.system = link.design.systems[system]
        self.seeks_channels = count > 0
        self.wanted = () if count else link.change.new_carriers_of(self.system)
        self.kept = tuple(c for c in self.system.carriers if c not in self.wanted)
        self.tried: set[LinkDesign] = set()
        self.known = {(finding.code, finding.side) for finding in check(link)}

    def run(self) -> list[WayOut]:
        deadline = time.thread_time() + _MOST_SECONDS
        if self._already_free():
            return []
        ways: list[WayOut] = []
        working: list[tuple[_Refit, set[Remedy]]] = []
        for refit in self._refits():
            enough = [remedies for smaller, remedies in working if refit.includes(smaller)]
            if set() in enough:
                continue
            for carriers, steps in self._choices(refit):
                remedies = {step.remedy for step in steps}
                if any(fewer <= remedies for fewer in enough):
                    continue
                if way := self._attempt(refit, carriers, steps):
                    ways.append(way)
                    working.append((refit, remedies))
                    enough.append(remedies)
            if len(ways) >= MOST_WAYS or time.thread_time() > deadline:
                break
        return sorted(ways, key=lambda way: bool(way.cautions))[:MOST_WAYS]

    def _already_free(self) -> bool:
        if self.seeks_channels:
            return bool(self._band(self.link.design).proposals)
        verdict = self._judge(self.link.design)
        self.tried.add(self.link.design)
        self.known |= {(f.code, f.side) for f in check_verdict(self.link, verdict)}
        return verdict.free

    def _refits(self) -> Iterator[_Refit]:
        if not self.seeks_channels:
            yield _Refit()
        yield _Refit(least_power=True)
        for dishes in larger_dishes(self.link.design, self.link.day):
            yield _Refit(least_power=True, dishes=dishes)

    def _choices(self, refit: _Refit) -> Iterator[tuple[Carriers, tuple[Adjustment, ...]]]:
        if self.seeks_channels:
            yield from ((carriers, ()) for carriers in self._promising(refit))
            return
        yield self.wanted, ()
        variants: list[tuple[Carriers, tuple[Adjustment, ...]]] = [(self.wanted, ())]
        if (other := tuple(map(turned, self.wanted))) != self.wanted:
            variants.append((other, (Adjustment(Remedy.POLARISATION),)))
            yield variants[-1]
        # Carriers that stay as they are would be left going the other way.
        if self.wanted and len(self.wanted) == len(list(self.link.design.carriers())):
            swap = Adjustment(Remedy.SWAP, self.wanted[0].go_from.other)
            for carriers, steps in variants:
                yield tuple(map(Carrier.mirrored, carriers)), (*steps, swap)

    def _promising(self, refit: _Refit) -> Iterator[Carriers]:
        """The band is searched at a power that serves every channel, and most need less."""
        searched = self._refitted(refit, ()).design
        band = self._band(searched)
        for proposal in band.proposals or band.nearest_misses:
            fitted = self._refitted(refit, proposal.chosen).design
            if (proposal.margin_db or 0) + self._saved_db(searched, fitted) >= 0:
                yield proposal.chosen

    def _saved_db(self, before: LinkDesign, after: LinkDesign) -> float:
        was, now = (design.systems[self.index].equipment for design in (before, after))
        return max(0, *((was.power_dbm(side) or 0) - (now.power_dbm(side) or 0) for side in Side))

    def _band(self, design: LinkDesign) -> ChannelStudy:
        return find_channels(
            design, self.context, system=self.index, carriers=self.count, snapshot=self.snapshot
        )

    def _refitted(self, refit: _Refit, carriers: Carriers) -> Subject:
        design = self.link.design.with_carriers(self.index, self.kept + carriers)
        design = with_dishes(design, refit.dishes)
        known = self.link.catalogue
        catalogue = Catalogue((*known.antennas, *refit.dishes.values()), known.radios)
        link = replace(self.link, design=design, catalogue=catalogue)
        if not (refit.least_power and link.budget):
            return link
        # Without a radio there is no least power, but the same received level can be kept.
        added_db = gain_added_db(self.link.design, refit.dishes)
        for index, system in enumerate(design.systems):
            for side in Side:
                if added_db and (power_dbm := system.equipment.power_dbm(side)) is not None:
                    design = design.with_power(index, side, round(power_dbm - added_db, 1))
        return replace(link, design=with_least_power(design, link.budget))

    def _attempt(
        self, refit: _Refit, carriers: Carriers, steps: tuple[Adjustment, ...]
    ) -> WayOut | None:
        link = self._refitted(refit, carriers)
        if link.design in self.tried or (link.budget and link.budget.meets_target is False):
            return None
        self.tried.add(link.design)
        brought = self._brought(check(link))
        if any(finding.level == Level.ERROR for finding in brought):
            return None
        verdict = self._judge(link.design)
        if not verdict.free:
            return None
        brought += self._brought(check_verdict(link, verdict))
        return WayOut(
            design=link.design,
            steps=(*steps, *equipment_steps(self.link.design, link.design, refit.dishes)),
            carriers=carriers,
            margin_db=verdict.margin_db,
            cautions=tuple(finding for finding in brought if finding.level == Level.WARNING),
        )

    def _brought(self, findings: Iterator[Finding]) -> list[Finding]:
        return [finding for finding in findings if (finding.code, finding.side) not in self.known]

    def _judge(self, design: LinkDesign) -> Verdict:
        return judge(
            design, self.context, baseline=self.link.licensed, totals=False, snapshot=self.snapshot
        )
