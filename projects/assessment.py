"""Assesses a project's links against the register, and against each other."""

from collections.abc import Iterable
from dataclasses import fields
from functools import cached_property
from typing import Self

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import suspension
from channels.design import LinkDesign
from channels.models import Claim, Reservation, RuleSet
from channels.plans.rule_sets import not_open
from channels.rules.assessment import assess
from channels.rules.findings import with_former_reasons
from channels.study import Snapshot
from channels.study.context import ClaimKey, Context, OtherLink
from projects import covered_spectrum, priority, relocation
from projects.dossier import AssessedLink
from projects.models import Project, Revision
from projects.triggers import Trigger, in_order, triggers_of
from projects.working_copy import ProjectDesign, ProjectLink
from stations.models import Link


class ProjectStudy:
    """The assessment of one design of a project: by default, its working copy.

    It keeps what it reads of the register, so make a new one for each request, and again after
    taking the band's lock.
    """

    def __init__(
        self, project: Project, design: ProjectDesign | None = None, rule_set: RuleSet | None = None
    ) -> None:
        self.project = project
        self.design = design or project.design
        self.rule_set = (rule_set or project.rule_set).for_filing()

    @classmethod
    def of_revision(cls, revision: Revision) -> Self:
        """The study that an approval runs: what was filed, against the register as it is now."""
        return cls(revision.project, revision.dossier.design, revision.rule_set)

    @cached_property
    def snapshot(self) -> Snapshot:
        """One read of the register for every link of the project."""
        return self.snapshot_for(self.design.links)

    def snapshot_for(self, links: Iterable[ProjectLink]) -> Snapshot:
        """A snapshot that covers these links, both as designed and as licensed."""
        designs = []
        for link in links:
            designs.append(link.design)
            licensed = self.licensed(link)
            if licensed:
                designs.append(licensed)
        return Snapshot(designs=designs)

    @cached_property
    def licences(self) -> dict[int, LinkDesign]:
        """The licensed design of each link that the project changes, by link id."""
        return relocation.licences_of(link.link_id for link in self.design.links)

    @cached_property
    def changed(self) -> dict[int, Link]:
        """The register's links that the project changes, by id, licensed still or not."""
        return Link.objects.in_bulk([link.link_id for link in self.design.links if link.link_id])

    @cached_property
    def reservations(self) -> dict[int, Reservation]:
        """The reservations that the project takes up and that are still in force, by id."""
        ids = [link.reservation_id for link in self.design.links if link.reservation_id]
        return Reservation.objects.in_force().filter(operator=self.project.operator_id).in_bulk(ids)

    @cached_property
    def queue_place(self) -> int | None:
        """The project's place in the queue, or `None` if this design would go to the back.

        It keeps its place while a filed link that still holds its channels covers each link.
        """
        project, revision = self.project, self.project.revision
        if revision is None or not project.is_in_queue:
            return None
        holding = [link for link in revision.dossier.links if self._still_holds(link)]
        pairs = priority.with_filed_links(self.design.links, holding)
        if pairs is None:
            return None
        later_claims = Claim.objects.filter(queue_place__gt=project.queue_place)
        for link, filed in pairs:
            if not self._is_covered(link, filed.design, later_claims):
                return None
        return project.queue_place

    @property
    def loses_place(self) -> bool:
        """Whether the project has a place, and this design would go to the back."""
        return self.project.is_in_queue and self.queue_place is None

    def licensed(self, link: ProjectLink) -> LinkDesign | None:
        """The design that is licensed now, if the link changes a licence."""
        return relocation.licence_of(link, self.licences)

    def is_as_licensed(self) -> bool:
        """Whether no link differs from its licence."""
        return all(link.design == self.licensed(link) for link in self.design.links)

    def name(self, link: ProjectLink) -> str:
        """The link's reference in the register, or "#key" for a new one.

        Submission does not change it, since reasons and waivers refer to it.
        """
        if link.link_id:
            return self.changed[link.link_id].reference
        return f"#{link.key}"

    def triggers(self) -> tuple[Trigger, ...]:
        """Why the project is due, over all its links, in the norm's order."""
        triggers: list[Trigger] = []
        for link in self.design.links:
            triggers += triggers_of(link.design, self.licensed(link))
        if self.project.requests.standing().exists():
            triggers.append(Trigger.REQUEST)
        return in_order(triggers)

    def context(self, link: ProjectLink) -> Context:
        """What a study of this link counts, and what it leaves out."""
        other_links = []
        for other in self.design.links:
            if other.key != link.key:
                other_links.append(OtherLink(self.name(other), other.design, self.licensed(other)))
        return Context(
            rule_set=self.rule_set,
            leave_out=self._own_claims,
            before_place=self._earliest_place(link),
            other_links=tuple(other_links),
            field_emitters=self.design.field_emitters,
        )

    def assess(self, link: ProjectLink, snapshot: Snapshot | None = None) -> AssessedLink:
        """Study one link. To study only that one, pass the smaller `snapshot_for` it."""
        licensed = self.licensed(link)
        assessment = assess(
            link.design,
            context=self.context(link),
            day=timezone.localdate(),
            licensed=licensed,
            snapshot=snapshot or self.snapshot,
        )
        link_values = {field.name: getattr(link, field.name) for field in fields(ProjectLink)}
        link_values["reasons"] = with_former_reasons(assessment.findings, link.reasons)
        return AssessedLink(
            **link_values,
            name=self.name(link),
            licensed=licensed,
            reservation=str(self._reservation(link) or ""),
            triggers=triggers_of(link.design, licensed),
            assessment=assessment,
        )

    def assess_all(self) -> tuple[AssessedLink, ...]:
        return tuple(self.assess(link) for link in self.design.links)

    def obstacles(self) -> list[str]:
        """Whatever stops submission and approval, other than findings, in words."""
        obstacles = []
        if not self.project.operator.is_verified:
            obstacles.append(_("A reviewer must verify the operator before its first submission."))
        if self.project.is_editable:  # What was filed before a suspension is still decided.
            obstacles += suspension.obstacles(self.project.operator)
        if self._needs_an_open_rule_set() and not self.rule_set.is_open:
            obstacles.append(not_open(self.rule_set))
        if not self.design.links:
            obstacles.append(_("The project has no link."))
        elif not self.triggers() and self.is_as_licensed():
            obstacles.append(_("Nothing differs from the licence yet."))
        for link in self.design.links:
            obstacle = self._licence_obstacle(link)
            if obstacle:
                obstacles.append(obstacle)
        for left_behind in relocation.left_behind(self.design, self.licences):
            message = _(
                "Link %(link)s stands on a station that moves, and must move with it. It joins "
                "this project at the next save, once no other project is changing it."
            )
            obstacles.append(message % {"link": left_behind})
        return obstacles

    def _needs_an_open_rule_set(self) -> bool:
        """What was filed or reserved while a rule set was open goes on under it."""
        if self.project.protocol:
            return False
        for link in self.design.links:
            reservation = self._reservation(link)
            if not (reservation and reservation.rule_set_id == self.rule_set.pk):
                return True
        return False

    def _licence_obstacle(self, link: ProjectLink) -> str | None:
        """Why the project can no longer change this link's licence, if it cannot."""
        if not link.link_id:
            return None
        name = self.name(link)
        if link.link_id not in self.licences:
            return _("Link %(link)s is no longer licensed.") % {"link": name}
        if self.changed[link.link_id].operator != self.project.operator:
            return _("%(reference)s belongs to another holder.") % {"reference": name}
        if isinstance(link, AssessedLink) and link.licensed != self.licensed(link):
            return _("The licence of link %(link)s has changed since this revision.") % {
                "link": name
            }
        return None

    def _reservation(self, link: ProjectLink) -> Reservation | None:
        if link.reservation_id is None:
            return None
        return self.reservations.get(link.reservation_id)

    def _earliest_place(self, link: ProjectLink) -> int | None:
        """The link's place in the queue: the project's, or its reservation's if that is earlier."""
        places = [self.queue_place, self._reserved_places.get(link.key)]
        return min(filter(None, places), default=None)

    @cached_property
    def _reserved_places(self) -> dict[int, int]:
        """By link key, the place of the reservation that covers it. Each covers one link."""
        places = {}
        unused = dict(self.reservations)
        for link in self.design.links:
            reservation = unused.pop(link.reservation_id or 0, None)
            if not (reservation and reservation.queue_place):
                continue
            if reservation.rule_set_id != self.rule_set.pk:
                continue
            since = Claim.objects.filter(queue_place__gte=reservation.queue_place)
            since = since.exclude(pk__in=self.project.claims())
            if self.queue_place:
                since = since.filter(queue_place__lt=self.queue_place)
            if self._is_covered(link, reservation.design, since):
                places[link.key] = reservation.queue_place
        return places

    def _is_covered(self, link: ProjectLink, earlier: LinkDesign, later: QuerySet[Claim]) -> bool:
        return priority.is_covered(
            link.design,
            earlier=earlier,
            later_claims=later,
            rule_set=self.rule_set,
            snapshot=self.snapshot,
        )

    def _still_holds(self, filed: AssessedLink) -> bool:
        """Whether later studies have counted a filed link all along, by its claim or licence."""
        key = (Claim.Kind.SUBMITTED.value, self.project.claim_reference(filed.key))
        needs_a_claim = covered_spectrum.beyond(filed.design, filed.licensed).systems
        return key in self._own_claims or not needs_a_claim

    @cached_property
    def _own_claims(self) -> frozenset[ClaimKey]:
        """The claims that this design would replace, and that must therefore not block it."""
        keys = set()
        for link in self.changed.values():
            keys.add((Claim.Kind.LICENSED.value, link.reference))
        for reservation in self.reservations.values():
            keys.add((Claim.Kind.RESERVED.value, reservation.reference))
        if self.project.queue_place:
            keys.update(self.project.claims().values_list("kind", "reference"))
        return frozenset(keys)
