"""What a reviewer does with a submitted project."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.errors import Refused
from accounts.models import User
from channels import register
from channels.models import RegisterEvent
from channels.register.lock import lock_band
from channels.study.context import ClaimKey
from channels.terms import last_day_of_term
from projects import reservations
from projects.assessment import ProjectStudy
from projects.dossier import GRANTS, AssessedLink, Grant, conflicts_of
from projects.mail import tell
from projects.models import Project, Review, Revision
from projects.relocation import without_strays
from projects.workflow import notices, numbering, proposed_models, transitions
from projects.workflow.reasons import required
from projects.workflow.states import Action, State
from projects.workflow.submission import refuse_errors
from projects.workflow.waivers import waive
from projects.working_copy import ProjectLink
from stations.models import Link, LinkVersion


@transaction.atomic
def take(*, project: Project, actor: User) -> None:
    """Mark the project as this reviewer's. Taking it over from a colleague is logged."""
    transitions.begin(project, Action.TAKE, actor)
    has_it_already = project.state == State.IN_REVIEW and project.reviewer == actor
    if not has_it_already:
        project.reviewer = actor
        transitions.finish(project, Action.TAKE, actor)


@transaction.atomic
def put_back(*, project: Project, actor: User) -> None:
    """Return the project to the queue, for any reviewer to take."""
    transitions.begin(project, Action.PUT_BACK, actor)
    project.reviewer = None
    transitions.finish(project, Action.PUT_BACK, actor)


@transaction.atomic
def request_changes(*, revision: Revision, actor: User, reason: str) -> Review:
    """Send the project back to its operator. It keeps its claims and its place meanwhile."""
    project = _begin(revision, Action.REQUEST_CHANGES, actor)
    reason = required(reason)
    project.answer_by = timezone.localdate() + timedelta(days=revision.rule_set.lapse_days)
    project.version += 1  # A page from before the request must not submit again.
    return _decide(revision, Action.REQUEST_CHANGES, actor, reason, answer_by=project.answer_by)


@transaction.atomic
def reject(*, revision: Revision, actor: User, reason: str) -> Review:
    """Close the project, and free its channels."""
    _begin(revision, Action.REJECT, actor)
    return _decide(revision, Action.REJECT, actor, required(reason))


@transaction.atomic
def approve(
    *,
    revision: Revision,
    actor: User,
    reason: str,
    waiver: str = "",
    shown: Iterable[ClaimKey] = (),
    objections_shown: Iterable[int] = (),
    early_reason: str = "",
) -> Review:
    """Study the revision again under the band's lock, and license it.

    `shown` and `objections_shown` are the conflicts and the notices that the reviewer's page had.
    """
    lock_band()
    project = _begin(revision, Action.APPROVE, actor)
    reason = required(reason)
    study = ProjectStudy.of_revision(revision)
    proposed = proposed_models.used_by(revision.dossier.links)
    obstacles = [*study.obstacles(), *proposed_models.obstacles(proposed)]
    if obstacles:
        raise Refused(" ".join(obstacles))
    links = study.assess_all()
    refuse_errors(links)
    waived = waive(conflicts_of(links), waiver, shown)
    early_reason = _check_neighbours(project, early_reason, objections_shown)

    proposed_models.accept(proposed)
    grants = _license(study, links, actor)
    for reservation in study.reservations.values():
        reservations.mark_taken_up(reservation, actor, project.protocol)
    return _decide(
        revision,
        Action.APPROVE,
        actor,
        reason,
        early_reason=early_reason,
        waiver=waived.text,
        waived=[list(key) for key in waived.keys],
        grants_json=GRANTS.dump_python(grants, mode="json"),
    )


def _check_neighbours(project: Project, early_reason: str, objections_shown: Iterable[int]) -> str:
    """Refuse to pass over a neighbour unawares, and return the early reason to record, if any."""
    is_early = project.notices.awaited().exists()
    if is_early and not early_reason.strip():
        raise Refused(_("Neighbours still have time to answer. Say why you decide without them."))
    if project.notices.objections().exclude(pk__in=objections_shown).exists():
        raise Refused(_("A neighbour has just objected. Read the objection first."))
    return early_reason.strip() if is_early else ""


def _begin(revision: Revision, action: Action, actor: User) -> Project:
    """Lock the revision's project, and refuse unless this is still its last revision."""
    project = revision.project
    transitions.begin(project, action, actor)
    if project.revision_id != revision.pk:
        raise Refused(_("The operator has submitted a newer revision. Read that one first."))
    return project


def _decide(revision: Revision, action: Action, actor: User, reason: str, **details: Any) -> Review:
    """Record the decision, and tell the operator; the neighbours too, if the project closes."""
    project = revision.project
    project.reviewer = actor
    transitions.finish(project, action, actor, reason)
    review = Review.objects.create(
        revision=revision,
        decision=Review.Decision(project.state),
        reviewer=actor,
        reviewer_name=str(actor),
        reason=reason,
        **details,
    )
    template = project.state.replace("-", "_")  # Each decision's mail is named after its state.
    url = project.get_absolute_url()
    tell(project.operator.members(), template, url, project=project, review=review)
    if not project.is_open:
        notices.tell_outcome(project)
    return review


def _license(
    study: ProjectStudy, links: tuple[AssessedLink, ...], actor: User
) -> tuple[Grant, ...]:
    """Write the links to the register.

    A new link gets a whole term. A change keeps the end of its licence, if that is known.
    """
    project = study.project
    end_of_term = last_day_of_term(timezone.localdate(), study.rule_set.licence_years)
    current = LinkVersion.objects.current().filter(link__in=study.changed)
    last_days: dict[int | None, date | None] = dict(current.values_list("link", "licence_ends_on"))

    design = without_strays(project, replace(study.design, links=links), study.licences)
    entries = []
    for link in design.links:
        last_day = last_days.get(link.link_id) or end_of_term
        entries.append(register.Entry(_register_link(study, link), link.design, last_day))
    register.write(
        entries=entries, kind=RegisterEvent.Kind.APPROVED, actor=actor, document=project.protocol
    )

    grants = []
    for assessed, entry in zip(links, entries, strict=True):
        grant = Grant(
            key=assessed.key,
            reference=entry.link.reference,
            link_id=entry.link.pk,
            licence_ends_on=entry.licence_ends_on or end_of_term,
            assessment=assessed.assessment,
        )
        grants.append(grant)
    return tuple(grants)


def _register_link(study: ProjectStudy, link: ProjectLink) -> Link:
    """The register's row for a project's link: the one that it changes, or a new unsaved one."""
    project = study.project
    if link.link_id:
        row = study.changed[link.link_id]
    else:
        reference = numbering.new_link_reference(project.protocol, link.key)
        row = Link(reference=reference, holder=project.operator.name, operator=project.operator)
    row.source = Link.Source.PROJECT
    return row
