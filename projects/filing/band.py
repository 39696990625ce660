"""The band as one radio system of one link sees it: what is free, why, and what one click does."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.http import QueryDict
from django.utils import timezone
from django.utils.safestring import SafeString

from channels.choices import Polarisation
from channels.design import Carrier, Equipment, LinkDesign
from channels.engineering.way_out import ways_out
from channels.pictures.band_strip import NARROW, WIDE, band_strip_svg, carrier_key
from channels.plans import plan
from channels.rules.assessment import Assessment, assess
from channels.rules.findings import Finding, Problem, Topic
from channels.study import Snapshot, find_channels, judge
from channels.study.context import Context
from channels.study.results import Candidate, ChannelStudy, Proposal, Verdict
from projects.filing.offers import Offers

MOST_CARRIERS = 12


@dataclass(frozen=True)
class ChannelChoice:
    """Something to show, and the offer that its button carries."""

    item: Any
    offer: str
    taken: bool = False


class Band:
    """`query` may name a `system`, a number of `carriers`, a `channel` to look into, and `both`."""

    def __init__(
        self,
        design: LinkDesign,
        context: Context,
        *,
        licensed: LinkDesign | None = None,
        query: QueryDict,
        offers: Offers,
    ) -> None:
        self.design, self.context, self.licensed = design, context, licensed
        self.query, self.offers, self.snapshot = query, offers, Snapshot()
        self.index = _number(query.get("system"), range(len(design.systems)), default=0)
        self.system = design.systems[self.index]
        # Licensed carriers stay until they are dropped by hand: proposals add to them.
        held = {carrier for _, carrier in licensed.carriers()} if licensed else set()
        self.kept = tuple(carrier for carrier in self.system.carriers if carrier in held)
        self.new = tuple(carrier for carrier in self.system.carriers if carrier not in held)
        self.counts = range(1, MOST_CARRIERS + 1)
        traffic = sum(not carrier.auxiliary for carrier in self.new)
        self.count = _number(query.get("carriers"), self.counts, min(traffic, MOST_CARRIERS) or 1)

    @property
    def may_use_both(self) -> bool:
        """The rule set leaves it to the designer whether a channel takes both polarisations."""
        allowed = plan.polarisations_for(self.context.rule_set, self.system.equipment.system)
        return len(allowed) == len(Polarisation)

    @property
    def both(self) -> bool:
        if "carriers" in self.query:
            return self.may_use_both and "both" in self.query
        return self.may_use_both and any(c.polarisation == Polarisation.HV for c in self.new)

    @cached_property
    def study(self) -> ChannelStudy:
        return find_channels(
            self._with(self.kept),
            self.context,
            system=self.index,
            carriers=self.count,
            polarisation=Polarisation.HV if self.both else None,
            snapshot=self.snapshot,
        )

    @property
    def free_count(self) -> int:
        return sum(candidate.free for candidate in self.study.candidates)

    @cached_property
    def proposals(self) -> list[ChannelChoice]:
        return [self._proposed(proposal) for proposal in self.study.proposals]

    @cached_property
    def nearest_misses(self) -> list[ChannelChoice]:
        return [self._proposed(miss) for miss in self.study.nearest_misses]

    @property
    def chosen(self) -> list[ChannelChoice]:
        """Each carrier of the system, with the offer to drop it."""
        carriers = self.system.carriers
        return [
            ChannelChoice(
                each, self._offer(c for c in carriers if c != each), taken=each in self.kept
            )
            for each in carriers
        ]

    @cached_property
    def assessment(self) -> Assessment:
        return assess(
            self.design,
            context=self.context,
            day=timezone.localdate(),
            licensed=self.licensed,
            snapshot=self.snapshot,
        )

    @property
    def findings(self) -> list[Finding]:
        return [
            finding
            for finding in self.assessment.findings
            if finding.topic == Topic.CHANNELS and finding.code != Problem.NO_CARRIER
        ]

    @cached_property
    def inspected(self) -> Candidate | None:
        key = self.query.get("channel")
        return next((c for c in self._candidates if carrier_key(c.carrier) == key), None)

    @property
    def inspected_findings(self) -> list[Finding]:
        """That it is blocked goes without saying, beside its working."""
        findings = self.inspected.findings if self.inspected else ()
        return [finding for finding in findings if finding.code != Problem.BLOCKED]

    @property
    def actions(self) -> dict[str, str]:
        """The offers that concern the inspected channel."""
        if self.inspected is None:
            return {}
        carrier, carriers = self.inspected.carrier, self.system.carriers
        if carrier in carriers:
            return {"drop": self._offer(each for each in carriers if each != carrier)}
        others = [each for each in self.new if each.auxiliary != carrier.auxiliary]
        add = self._offer([*carriers, carrier])
        if others == list(self.new):
            return {"choose": add}
        return {"swap": self._offer([*self.kept, *others, carrier]), "add": add}

    @cached_property
    def focus(self) -> LinkDesign:
        """What the working explains: the inspected channel, else the choice, else the proposal."""
        if self.inspected:
            return self._with([*self.kept, self.inspected.carrier])
        return self.design if self.system.carriers else self._with(self._best)

    @property
    def outcome(self) -> LinkDesign:
        """The design with the chosen carriers or, failing those, with the best proposal's."""
        has_none = not self.system.carriers
        return self._with(self._best) if has_none and self.study.proposals else self.design

    @cached_property
    def verdict(self) -> Verdict | None:
        if not self.focus.systems[self.index].carriers:
            return None
        if self.focus == self.design:
            return self.assessment.verdict
        return judge(self.focus, self.context, baseline=self.licensed, snapshot=self.snapshot)

    @property
    def needs_way_out(self) -> bool:
        return self._wants_blocked or bool(self.study.nearest_misses and not self.new)

    @property
    def ways_url(self) -> str:
        return self.url(ways="")

    @cached_property
    def ways_out(self) -> list[ChannelChoice]:
        has_choice = self._wants_blocked and bool(self.inspected or self.system.carriers)
        ways = ways_out(
            self.focus if has_choice else self._with(self.kept),
            system=self.index,
            carriers=0 if has_choice else self.count,
            day=timezone.localdate(),
            context=self.context,
            licensed=self.licensed,
            snapshot=self.snapshot,
        )
        return [ChannelChoice(way, self.offers.make(way.design)) for way in ways]

    @property
    def strips(self) -> dict[str, SafeString]:
        return {
            name: band_strip_svg(
                self._candidates,
                chosen=self.system.carriers,
                proposed=self._best if self.study.proposals else (),
                current=self.inspected.carrier if self.inspected else None,
                url_of=lambda carrier: self.url(channel=carrier_key(carrier)) + "#working",
                size=size,
            )
            for name, size in (("wide", WIDE), ("narrow", NARROW))
        }

    @property
    def systems(self) -> list[tuple[Equipment, str]]:
        return [
            (system.equipment, self.url(system=str(index), channel=None, carriers=None))
            for index, system in enumerate(self.design.systems)
        ]

    @property
    def kept_query(self) -> list[tuple[str, str]]:
        """What the form for the number of carriers must carry along."""
        asked = ("carriers", "both", "channel", "ways")
        return [(name, str(text)) for name, text in self.query.dict().items() if name not in asked]

    def url(self, **changes: str | None) -> str:
        query = self.query.copy()
        for name, text in ({"ways": None} | changes).items():
            query.setlist(name, [] if text is None else [text])
        return f"?{query.urlencode()}"

    @property
    def _candidates(self) -> tuple[Candidate, ...]:
        return self.study.candidates + self.study.auxiliaries

    @property
    def _best(self) -> tuple[Carrier, ...]:
        ranked = self.study.proposals or self.study.nearest_misses
        return ranked[0].chosen if ranked else ()

    @property
    def _wants_blocked(self) -> bool:
        return self.verdict is not None and not self.verdict.free

    def _proposed(self, proposal: Proposal) -> ChannelChoice:
        taken = set(proposal.chosen) == set(self.new)
        return ChannelChoice(proposal, self._offer([*self.kept, *proposal.chosen]), taken)

    def _offer(self, carriers: Iterable[Carrier]) -> str:
        return self.offers.make(self._with(carriers))

    def _with(self, carriers: Iterable[Carrier]) -> LinkDesign:
        return self.design.with_carriers(self.index, carriers)


def can_study(design: LinkDesign) -> bool:
    known = all(system.equipment.system for system in design.systems)
    return bool(design.distance_km and design.systems and known)


def _number(text: str | None, allowed: range, default: int) -> int:
    return next((number for number in allowed if str(number) == text), default)
