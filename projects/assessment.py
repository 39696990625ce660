"""A project's links, each assessed among the right neighbours."""

from collections.abc import Iterator
from dataclasses import fields
from functools import cached_property
from typing import Self

from django.utils import timezone
from django.utils.translation import gettext as _

from channels.design import LinkDesign
from channels.models import Claim, Reservation, RuleSet
from channels.rules.assessment import assess
from channels.study import Snapshot
from channels.study.context import Context, OtherLink
from projects import covered_spectrum, relocation
from projects.dossier import AssessedLink
from projects.models import Project, Revision
from projects.triggers import Trigger, in_order, triggers_of
from projects.working_copy import ProjectDesign, ProjectLink
from stations.models import Link


class ProjectStudy:
    """It reads the register once: make one for each request, and after taking the lock."""

    def __init__(
        self, project: Project, design: ProjectDesign | None = None, rule_set: RuleSet | None = None
    ) -> None:
        self.project = project
        self.design = design or project.design
        self.rule_set = rule_set or project.rule_set
        self.snapshot = Snapshot()

    @classmethod
    def of_revision(cls, revision: Revision) -> Self:
        """What was filed, against the register as it is now: what an approval runs."""
        return cls(revision.project, revision.dossier.design, revision.rule_set)

    @cached_property
    def licences(self) -> dict[int, LinkDesign]:
        return relocation.licences_of(link.link_id for link in self.design.links)

    @cached_property
    def changed(self) -> dict[int, Link]:
        return Link.objects.in_bulk([link.link_id for link in self.design.links if link.link_id])

    @cached_property
    def reservations(self) -> dict[int, Reservation]:
        """Those that it takes up, if they are still in force."""
        own = Reservation.objects.in_force().filter(operator=self.project.operator_id)
        return own.in_bulk([k.reservation_id for k in self.design.links if k.reservation_id])

    @cached_property
    def queue_place(self) -> int | None:
        """The place that it holds while it keeps its sites and channels; None is the back."""
        filed = self.project.revision
        if filed is None or not self.project.is_in_queue:
            return None
        earlier = [link.design for link in filed.dossier.links]
        kept = all(
            any(covered_spectrum.stays_within(link.design, each) for each in earlier)
            for link in self.design.links
        )
        return self.project.queue_place if kept else None

    def licensed(self, link: ProjectLink) -> LinkDesign | None:
        return self.licences.get(link.link_id or 0)

    def name(self, link: ProjectLink) -> str:
        """The same before and after submission, since reasons and waivers refer to it."""
        return self.changed[link.link_id].reference if link.link_id else f"#{link.key}"

    def triggers(self) -> tuple[Trigger, ...]:
        found = [t for k in self.design.links for t in triggers_of(k.design, self.licensed(k))]
        requested = self.project.requests.standing().exists()
        return in_order([*found, Trigger.REQUEST] if requested else found)

    def context(self, link: ProjectLink) -> Context:
        places = [self.queue_place]
        reservation = self.reservations.get(link.reservation_id or 0)
        if reservation and covered_spectrum.stays_within(link.design, reservation.design):
            places.append(reservation.queue_place)
        return Context(
            rule_set=self.rule_set,
            leave_out=self._own_claims,
            before_place=min(filter(None, places), default=None),
            other_links=tuple(
                OtherLink(self.name(other), other.design, self.licensed(other))
                for other in self.design.links
                if other.key != link.key
            ),
            field_emitters=self.design.field_emitters,
        )

    def assess(self, link: ProjectLink) -> AssessedLink:
        licensed = self.licensed(link)
        return AssessedLink(
            **{field.name: getattr(link, field.name) for field in fields(ProjectLink)},
            name=self.name(link),
            licensed=licensed,
            reservation=str(self.reservations.get(link.reservation_id or 0, "")),
            triggers=triggers_of(link.design, licensed),
            assessment=assess(
                link.design,
                context=self.context(link),
                day=timezone.localdate(),
                licensed=licensed,
                snapshot=self.snapshot,
            ),
        )

    def assess_all(self) -> tuple[AssessedLink, ...]:
        return tuple(map(self.assess, self.design.links))

    def obstacles(self) -> list[str]:
        """Whatever stops submission and approval, other than findings."""
        return list(self._obstacles())

    def _obstacles(self) -> Iterator[str]:
        links = self.design.links
        if not self.project.operator.is_verified:
            yield _("A reviewer must verify the operator before its first submission.")
        if not links:
            yield _("The project has no link.")
        elif not self.triggers() and all(link.design == self.licensed(link) for link in links):
            yield _("Nothing differs from the licence yet.")
        for link in links:
            names = {"link": self.name(link)}
            if link.link_id and link.link_id not in self.licences:
                yield _("Link %(link)s is no longer licensed.") % names
            elif link.link_id and self.changed[link.link_id].operator != self.project.operator:
                yield _("%(reference)s belongs to another holder.") % {"reference": self.name(link)}
            elif isinstance(link, AssessedLink) and link.licensed != self.licensed(link):
                yield _("The licence of link %(link)s has changed since this revision.") % names
        for left in relocation.left_behind(self.design, self.licences):
            yield _(
                "Link %(link)s stands on a station that moves, and must move with it. It joins "
                "this project at the next save, once no other project is changing it."
            ) % {"link": left}

    @cached_property
    def _own_claims(self) -> frozenset[tuple[str, str]]:
        keys = [(Claim.Kind.LICENSED.value, each.reference) for each in self.changed.values()]
        keys += [(Claim.Kind.RESERVED.value, each.reference) for each in self.reservations.values()]
        if place := self.project.queue_place:
            keys += Claim.objects.filter(queue_place=place).values_list("kind", "reference")
        return frozenset(keys)
