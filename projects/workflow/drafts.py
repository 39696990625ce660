"""A project's working copy, from its creation to its submission."""

from dataclasses import replace
from typing import Any
from uuid import UUID

from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import require_member
from accounts.errors import Refused
from accounts.models import Operator, User
from channels.design import LinkDesign
from channels.models import Reservation, RuleSet
from channels.rules.findings import without_former_keys
from projects.correspondence import discard
from projects.models import Project
from projects.relocation import carry, licences_of
from projects.workflow import holds
from projects.workflow.states import State
from projects.working_copy import ProjectDesign, ProjectLink
from stations.models import Link

_LONGEST_NAME_IN_TITLE = 98  # so that two names and a dash fit in its 200 characters


class Stale(Refused):
    """The working copy has been saved since the page that this came from was read."""

    def __init__(self, project: Project) -> None:
        super().__init__(
            _("This project has changed since you opened the page. %(name)s saved it last.")
            % {"name": project.saved_by}
        )


def create(
    *,
    operator: Operator,
    actor: User,
    title: str = "",
    rule_set: RuleSet | None = None,
    design: ProjectDesign | None = None,
    token: UUID | None = None,
) -> Project:
    """Start a draft. The same `token` again returns the first one, so two clicks make one draft."""
    require_member(actor, operator)
    try:
        return open_draft(operator, actor, design, title=title, rule_set=rule_set, token=token)
    except (IntegrityError, Refused):
        if token:
            duplicate = Project.objects.filter(operator=operator, token=token).first()
            if duplicate:
                return duplicate
        raise


@transaction.atomic
def start_change(*, link: Link, actor: User) -> Project:
    """A draft with the licensed values filled in, or the open project that already changes it."""
    link.refresh_from_db(from_queryset=Link.objects.select_for_update(no_key=True))
    if link.operator is None:
        raise Refused(_("This link's holder has no account here."))
    require_member(actor, link.operator)
    changing = Project.objects.filter(operator=link.operator, holds__link=link)
    return changing.first() or open_change(link, link.operator, actor)


@transaction.atomic
def take_up(*, reservation: Reservation, actor: User) -> Project:
    """A draft on the reserved path and channels, or the open project that already takes them up."""
    require_member(actor, reservation.operator)
    reservation.refresh_from_db(from_queryset=Reservation.objects.select_for_update(no_key=True))
    open_project = Project.objects.filter(holds__reservation=reservation).first()
    if open_project:
        return open_project
    if not reservation.in_force:
        raise Refused(_("This reservation is not in force."))
    link = ProjectLink(key=1, design=reservation.design, reservation_id=reservation.pk)
    return open_draft(
        reservation.operator,
        actor,
        ProjectDesign(links=(link,)),
        title=title_for(link.design) or reservation.reference,
        rule_set=reservation.rule_set,
    )


@transaction.atomic
def save(
    *,
    project: Project,
    actor: User,
    version: int,
    design: ProjectDesign | None = None,
    typed: dict[str, Any] | None = None,
    title: str | None = None,
    rule_set: RuleSet | None = None,
) -> Project:
    """Replace the parts that are given, however incomplete, if `version` is still the last.

    The title and the rule set stay as they were first filed.
    """
    require_member(actor, project.operator)
    project.lock()
    if not project.is_editable:
        raise Refused(_("This project has been submitted, and can no longer be edited."))
    if version != project.version:
        raise Stale(project)
    before = _editable_values(project)
    _set_design(project, design or project.design)
    if typed is not None:
        project.typed = typed
    if not project.protocol:
        if title is not None:
            project.title = title
        project.rule_set = rule_set or project.rule_set
    if _editable_values(project) != before:
        project.version += 1
        project.saved_by, project.updated_at = actor, timezone.now()
        project.save()
    return project


@transaction.atomic
def delete(*, project: Project, actor: User) -> None:
    """Delete a draft that was never submitted, with its attachments."""
    require_member(actor, project.operator)
    project.lock()
    if project.state != State.DRAFT:
        raise Refused(_("A project that has been submitted is withdrawn, not deleted."))
    if project.requests.unanswered().exists():
        raise Refused(_("The regulator has requested this project, so it cannot be deleted."))
    for attachment in project.attachments.all():
        discard(attachment)
    project.delete()


@transaction.atomic
def open_draft(
    operator: Operator,
    author: User,
    design: ProjectDesign | None,
    *,
    title: str = "",
    rule_set: RuleSet | None = None,
    token: UUID | None = None,
) -> Project:
    """Create a draft, by default of one blank link. The caller has checked the permission."""
    project = Project.objects.create(
        operator=operator,
        title=title,
        rule_set=rule_set or RuleSet.objects.default(),
        token=token,
        created_by=author,
        saved_by=author,
    )
    _set_design(project, design or ProjectDesign.of(LinkDesign()))
    project.save()
    return project


def open_change(link: Link, operator: Operator, author: User) -> Project:
    """Create a draft of a link as it is licensed. The caller has checked the permission."""
    licensed = licences_of([link.pk]).get(link.pk)
    if licensed is None:
        raise Refused(_("Link %(link)s is no longer licensed.") % {"link": link})
    approval = Project.objects.last_approval_of(link)
    return open_draft(
        operator,
        author,
        ProjectDesign(links=(ProjectLink(key=1, design=licensed, link_id=link.pk),)),
        title=title_for(licensed) or link.reference,
        rule_set=approval.rule_set if approval and approval.rule_set.is_open else None,
    )


def title_for(design: LinkDesign) -> str:
    """A project's title from the names of a link's ends. Empty if they have none."""
    names = [end.name[:_LONGEST_NAME_IN_TITLE] for end in (design.a, design.b) if end.name]
    return " – ".join(names)


def _editable_values(project: Project) -> tuple[object, ...]:
    return project.design_json, project.typed, project.title, project.rule_set_id


def _set_design(project: Project, design: ProjectDesign) -> None:
    """Give the project a design, with the links that it carries, and hold what it changes."""
    design = carry(project, design)
    saved = project.design
    for link in design.links:
        was = saved.link(link.key)
        if was and was.design != link.design:
            design = design.with_link(replace(link, reasons=without_former_keys(link.reasons)))
    holds.take(project, design)
    project.design = design
