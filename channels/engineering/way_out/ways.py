"""Tries changes from the cheapest up, and keeps those that a whole study confirms."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from channels.design import Carrier, LinkDesign
from channels.engineering.way_out.refits import Refit, Refits
from channels.engineering.way_out.remedies import Adjustment, Remedy, equipment_steps
from channels.engineering.way_out.variants import Variant
from channels.rules.assessment import Assessment, assess_draft, assess_trial
from channels.rules.findings import Finding, Level
from channels.study import Context, Snapshot, find_channels
from channels.study.surroundings import Surroundings, can_be_studied

MOST_WAYS = 4


@dataclass(frozen=True, kw_only=True)
class WayOut:
    design: LinkDesign  # changed, and with the freed carriers
    steps: tuple[Adjustment, ...]
    carriers: tuple[Carrier, ...]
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
    if not design.distance_km or system >= len(design.systems):
        return []
    count = carriers or (0 if design.systems[system].carriers else 1)
    search = _WaySearch(design, licensed, system, count, context, day, snapshot or Snapshot())
    return search.snapshot.consistently(search.run)


@dataclass(frozen=True)
class _WaySearch:
    """Tries refits from the cheapest up, and skips any that only adds to one that works."""

    design: LinkDesign
    licensed: LinkDesign | None
    system: int
    count: int  # of carriers to find; 0 to free the ones that it has
    context: Context
    day: date
    snapshot: Snapshot

    def run(self) -> list[WayOut]:
        known = self._findings_while_blocked()
        if known is None:
            return []
        baseline = self.licensed if self.licensed and can_be_studied(self.licensed) else None
        positions = self.design.positions + (baseline.positions if baseline else [])
        around = Surroundings(self.context, self.snapshot, positions)
        refits = Refits(self.design, baseline, self.system, self.count, around, self.day)

        ways: list[WayOut] = []
        working: list[tuple[Refit, set[Remedy]]] = []
        for refit in refits.cheapest_first():
            for variant in refits.variants.all:
                remedies = {step.remedy for step in variant.steps}
                if any(refit.includes(less) and fewer <= remedies for less, fewer in working):
                    continue
                way = self._attempt(refits, refit, variant, known)
                if way and way.design not in [each.design for each in ways]:
                    ways.append(way)
                    working.append((refit, remedies))
            if len(ways) >= MOST_WAYS:
                break
        return sorted(ways, key=lambda way: bool(way.cautions))[:MOST_WAYS]

    def _findings_while_blocked(self) -> tuple[Finding, ...] | None:
        """What the link is already told, or `None` if it needs no way out."""
        if self.count == 0:
            assessment = self._assess(self.design)
            return assessment.findings if assessment.blocked else None
        band = find_channels(
            self.design,
            self.context,
            system=self.system,
            carriers=self.count,
            snapshot=self.snapshot,
        )
        if band.proposals:
            return None
        rule_set = self.context.rule_set
        return assess_draft(
            self.design, rule_set=rule_set, day=self.day, licensed=self.licensed
        ).findings

    def _attempt(
        self, refits: Refits, refit: Refit, variant: Variant, known: Iterable[Finding]
    ) -> WayOut | None:
        """What the search finds for this change, if a whole study and every rule agree."""
        freed = refits.freed(refit, variant)
        if freed is None or freed.design == self.design:
            return None
        assessment = self._assess(freed.design)
        if assessment.blocked or (assessment.budget and assessment.budget.meets_target is False):
            return None
        old = {(finding.code, finding.side) for finding in known}
        brought = [each for each in assessment.findings if (each.code, each.side) not in old]
        if any(finding.level == Level.ERROR for finding in brought):
            return None
        return WayOut(
            design=freed.design,
            steps=(*variant.steps, *equipment_steps(self.design, freed.design, refit.dishes)),
            carriers=freed.carriers,
            margin_db=assessment.verdict.margin_db if assessment.verdict else None,
            cautions=tuple(finding for finding in brought if finding.level == Level.WARNING),
        )

    def _assess(self, design: LinkDesign) -> Assessment:
        return assess_trial(
            design,
            context=self.context,
            day=self.day,
            snapshot=self.snapshot,
            licensed=self.licensed,
        )
