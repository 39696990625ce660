"""Assesses a project's links against the register, and against each other."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields
from functools import cached_property
from typing import Self

from django.db.models import QuerySet
from django.utils import timezone

from channels.design import LinkDesign
from channels.models import Claim, Reservation, RuleSet
from channels.rules.assessment import Assessment, assess
from channels.rules.findings import with_former_reasons
from channels.study import Snapshot
from channels.study.context import ClaimKey, Context, OtherLink
from projects import covered_spectrum, priority, relocation
from projects.assessment.obstacles import obstacles_to
from projects.assessment.stored import Store
from projects.assessment.version import study_version
from projects.dossier import AssessedLink
from projects.models import Project, Revision
from projects.triggers import Trigger, in_order, triggers_of
from projects.working_copy import ProjectDesign, ProjectLink
from stations.models import Link

_ASSESSMENTS = Store(Assessment)


class ProjectStudy:
    """The assessment of one design of a project: by default, its working copy.

    It keeps what it reads of the register, so make a new one for each request. It still holds
    if a new one has the same `version`.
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
        project = revision.project
        if project.revision_id == revision.pk:
            project.revision = revision  # so that its dossier is parsed once
        revision.rule_set = RuleSet.objects.get(pk=revision.rule_set_id)  # It may have been closed.
        return cls(project, revision.dossier.design, revision.rule_set)

    @cached_property
    def version(self) -> str:
        """That of all that its studies read. The reasons and the declaration are not part of it."""
        project, links = self.project, self.design.links
        context = [
            [project.pk, project.revision_id, project.queue_place, project.is_in_queue],
            [(link.key, link.link_id, link.reservation_id) for link in links],
            self.design.field_emitters,
            sorted(self.licences),
            sorted(self.changed.items()),
            sorted(self.reservations.items()),
            sorted(self._own_claims),
        ]
        return study_version(self._designs_of(links), self.rule_set, context)

    @cached_property
    def snapshot(self) -> Snapshot:
        """One read of the register for every link of the project."""
        return self.snapshot_for(self.design.links)

    def snapshot_for(self, links: Iterable[ProjectLink]) -> Snapshot:
        """A snapshot that covers these links, both as designed and as licensed."""
        return Snapshot(designs=self._designs_of(links))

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
        """Study one link, or reuse its stored study. One on a given `snapshot` is not stored."""
        if snapshot or link != self.design.link(link.key):
            return self._assessed(link, self._study(link, snapshot or self.snapshot_for([link])))
        [assessed] = self._assess([link], show_percent=None)
        return assessed

    def assess_all(
        self, show_percent: Callable[[int], None] | None = None
    ) -> tuple[AssessedLink, ...]:
        return self._assess(self.design.links, show_percent)

    def unstudied_count(self) -> int:
        """How many of the links have no stored study to reuse."""
        versions = self._versions_by_subject(self.design.links)
        return len(versions) - len(_ASSESSMENTS.subjects_among(versions))

    def obstacles(self) -> list[str]:
        """Whatever stops submission and approval, other than findings, in words."""
        return obstacles_to(self)

    def reservation(self, link: ProjectLink) -> Reservation | None:
        """The reservation that the link takes up, if it is still in force."""
        if link.reservation_id is None:
            return None
        return self.reservations.get(link.reservation_id)

    def _assess(
        self, links: Sequence[ProjectLink], show_percent: Callable[[int], None] | None
    ) -> tuple[AssessedLink, ...]:
        versions = self._versions_by_subject(links)
        assessments = _ASSESSMENTS.read(versions)
        unstudied = [link for link in links if self._subject(link) not in assessments]
        snapshot = self.snapshot_for(unstudied)  # `self.snapshot` may be older than the version.
        for link in unstudied:
            subject, assessment = self._subject(link), self._study(link, snapshot)
            assessments[subject] = _ASSESSMENTS.keep(subject, versions[subject], assessment)
            if show_percent:
                show_percent(100 * len(assessments) // len(links))
        return tuple(self._assessed(link, assessments[self._subject(link)]) for link in links)

    def _designs_of(self, links: Iterable[ProjectLink]) -> list[LinkDesign]:
        designs = []
        for link in links:
            designs.append(link.design)
            licensed = self.licensed(link)
            if licensed:
                designs.append(licensed)
        return designs

    def _subject(self, link: ProjectLink) -> str:
        return f"project {self.project.pk}, link {link.key}"

    def _versions_by_subject(self, links: Sequence[ProjectLink]) -> dict[str, str]:
        # A link's place may have been worked out before the version was taken, so it is added.
        return {
            self._subject(link): f"{self.version} {self._earliest_place(link)}" for link in links
        }

    def _study(self, link: ProjectLink, snapshot: Snapshot) -> Assessment:
        return assess(
            link.design,
            context=self.context(link),
            day=timezone.localdate(),
            licensed=self.licensed(link),
            snapshot=snapshot,
        )

    def _assessed(self, link: ProjectLink, assessment: Assessment) -> AssessedLink:
        licensed = self.licensed(link)
        link_values = {field.name: getattr(link, field.name) for field in fields(ProjectLink)}
        link_values["reasons"] = with_former_reasons(assessment.findings, link.reasons)
        return AssessedLink(
            **link_values,
            name=self.name(link),
            licensed=licensed,
            reservation=str(self.reservation(link) or ""),
            triggers=triggers_of(link.design, licensed),
            assessment=assessment,
        )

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
