"""What a reviewer does with a submitted project."""

from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.errors import Refused
from accounts.models import User
from channels.study.context import ClaimKey
from projects import reservations
from projects.assessment import ProjectStudy
from projects.dossier import GRANTS, OBJECTIONS, conflicts_of
from projects.mail import desk_url, reviewers_for, tell
from projects.models import Project, Review, Revision
from projects.workflow import blocks, notices, proposed_models, transitions
from projects.workflow.basis import Basis
from projects.workflow.examination import Examination, examine
from projects.workflow.licensing import license_links
from projects.workflow.reasons import required
from projects.workflow.states import Action, State
from projects.workflow.study_first import study_then_write
from projects.workflow.submission import refuse_errors
from projects.workflow.waivers import Waiver, waive


@transaction.atomic
def take(*, project: Project, actor: User, reason: str = "", only_if_free: bool = False) -> None:
    """Mark the project as this reviewer's. A colleague who had it is told, with the `reason`."""
    transitions.begin(project, Action.TAKE, actor)
    if project.state == State.IN_REVIEW and project.reviewer == actor:
        return
    if only_if_free and project.reviewer not in (None, actor):
        raise Refused(_("%(name)s has just taken this project.") % {"name": project.reviewer})
    _assign(project, actor, reason.strip())
    transitions.finish(project, Action.TAKE, actor)


@transaction.atomic
def put_back(*, project: Project, actor: User) -> None:
    """Return the project to the queue, for any reviewer to take."""
    transitions.begin(project, Action.PUT_BACK, actor)
    _assign(project, actor)
    project.reviewer = None
    transitions.finish(project, Action.PUT_BACK, actor)


@transaction.atomic
def request_changes(
    *, revision: Revision, actor: User, reason: str, frees_channels: bool = False
) -> Review:
    """Send the project back to its operator.

    It keeps its claims and its place meanwhile, unless the reviewer `frees_channels`.
    """
    project = _begin(revision, Action.REQUEST_CHANGES, actor)
    reason = required(reason)
    project.answer_by = timezone.localdate() + timedelta(days=revision.rule_set.lapse_days)
    project.version += 1  # A page from before the request must not submit again.
    if frees_channels:
        project.claims().delete()
    details = {"answer_by": project.answer_by, "frees_channels": frees_channels}
    return _decide(revision, Action.REQUEST_CHANGES, actor, reason, **details)


@transaction.atomic
def reject(*, revision: Revision, actor: User, reason: str) -> Review:
    """Close the project, also while it is back with its operator, and free its channels."""
    _begin(revision, Action.REJECT, actor)
    return _decide(revision, Action.REJECT, actor, required(reason))


def approve(
    *,
    revision: Revision,
    actor: User,
    reason: str,
    waiver: str = "",
    shown: Iterable[ClaimKey] = (),
    objections_shown: Iterable[int] = (),
    early_reason: str = "",
    seen: Basis | None = None,
) -> Review:
    """License the revision, on a study of the register as it is.

    `shown`, `objections_shown` and `seen` are the conflicts, the notices and the basis that the
    reviewer's page had.
    """
    project = revision.project

    def study() -> Examination:
        project.read_afresh()
        _check(revision, Action.APPROVE, actor)
        required(reason)
        return examine(revision)

    def write(examination: Examination) -> Review:
        _check(revision, Action.APPROVE, actor)
        obstacles = examination.obstacles()
        if obstacles:
            raise Refused(" ".join(obstacles))
        refuse_errors(examination.links)
        waived = waive(conflicts_of(examination.links), waiver, shown)
        why_early = _check_neighbours(project, early_reason, objections_shown)
        examination.basis().refuse_unless(seen)
        return _write_approval(revision, examination, actor, required(reason), waived, why_early)

    return study_then_write(
        study=study,
        lock=project.lock,
        version=lambda: ProjectStudy.of_revision(revision).version,
        write=write,
    )


def _write_approval(
    revision: Revision,
    examination: Examination,
    actor: User,
    reason: str,
    waiver: Waiver,
    early_reason: str,
) -> Review:
    project, study = revision.project, examination.study
    proposed_models.accept(examination.proposed)
    grants = license_links(study, examination.links, actor)
    for reservation in study.reservations.values():
        reservations.mark_taken_up(reservation, actor, project.protocol)
    review = _decide(
        revision,
        Action.APPROVE,
        actor,
        reason,
        early_reason=early_reason,
        waiver=waiver.text,
        waived=[list(key) for key in waiver.keys],
        grants_json=GRANTS.dump_python(grants, mode="json"),
    )
    told_the_grounds = []
    for notice in project.notices.current():
        if notices.grounds_for(notice):
            told_the_grounds.append(notice.operator_id)
    blocks.tell_of_waiver(
        conflicts_of(examination.links),
        waiver,
        grantee=project.operator,
        reference=project.protocol,
        told_otherwise=told_the_grounds,
    )
    return review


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
    revision.project.lock()
    _check(revision, action, actor)
    return revision.project


def _check(revision: Revision, action: Action, actor: User) -> None:
    project = revision.project
    if project.revision_id == revision.pk:
        project.revision = revision  # so that its dossier is parsed once
    transitions.check(project, action, actor)
    if project.revision_id != revision.pk:
        raise Refused(_("The operator has submitted a newer revision. Read that one first."))


def _decide(revision: Revision, action: Action, actor: User, reason: str, **details: Any) -> Review:
    """Record the decision, and tell the operator; the neighbours too, if the project closes."""
    project = revision.project
    _assign(project, actor)
    transitions.finish(project, action, actor, reason)
    review = Review.objects.create(
        revision=revision,
        decision=Review.Decision(project.state),
        reviewer=actor,
        reviewer_name=str(actor),
        reason=reason,
        objections_json=OBJECTIONS.dump_python(notices.standing_objections(project), mode="json"),
        **details,
    )
    template = project.state.replace("-", "_")  # Each decision's mail is named after its state.
    url = project.get_absolute_url()
    tell(project.operator.members(), template, url, project=project, review=review)
    if not project.is_open:
        notices.tell_outcome(project)
    return review


def _assign(project: Project, actor: User, reason: str = "") -> None:
    """Make the actor its reviewer. If it was a colleague's, log that and tell the colleague."""
    colleague, project.reviewer = project.reviewer, actor
    if colleague and colleague != actor:
        transitions.log(project, Action.TAKE_OVER, actor, reason)
        still_staff = reviewers_for(project.operator).filter(pk=colleague.pk)
        told = {"project": project, "actor": actor, "reason": reason}
        tell(still_staff, "taken_over", desk_url(project), **told)
