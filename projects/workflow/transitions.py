"""Moving a project through the table in `projects.workflow.states`."""

from django.core.exceptions import PermissionDenied
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.errors import Refused
from accounts.models import User
from projects.models import Project
from projects.workflow import impartiality
from projects.workflow.states import TRANSITIONS, Action, State
from projects.workflow.waivers import NO_WAIVER, Waiver


def allowed(project: Project, actor: User) -> set[Action]:
    """The actions that the table opens to this person now, for a page to offer."""
    return {action for action in TRANSITIONS if is_allowed(project, action, actor)}


def is_allowed(project: Project, action: Action, actor: User) -> bool:
    transition = TRANSITIONS[action]
    if not transition.guard or project.state not in transition.sources:
        return False
    try:
        transition.guard(actor, project.operator)
    except PermissionDenied:
        return False
    return True


def begin(project: Project, action: Action, actor: User | None) -> None:
    """Lock the project, and check that this actor may take this action in its state.

    A caller that needs the band's lock takes that first.
    """
    project.lock()
    check(project, action, actor)


def check(project: Project, action: Action, actor: User | None) -> None:
    """Refuse unless this actor may take this action in the project's state, as it was read."""
    transition = TRANSITIONS[action]
    if transition.guard:
        if actor is None:
            raise PermissionDenied
        transition.guard(actor, project.operator)
    if project.state not in transition.sources:
        raise Refused(
            _("This can no longer be done: the project's state is now “%(state)s”.")
            % {"state": project.get_state_display()}
        )
    if actor and transition.is_by_staff:
        impartiality.require_unaffected_by(actor, project)


def finish(
    project: Project,
    action: Action,
    actor: User | None,
    reason: str = "",
    waiver: Waiver = NO_WAIVER,
) -> None:
    """Save and log the new state. A project that closes gives back all that it held."""
    project.state = TRANSITIONS[action].target
    project.updated_at = timezone.now()
    if project.state != State.CHANGES_REQUESTED:
        project.answer_by = None
    project.save()
    log(project, action, actor, reason, waiver)
    if not project.is_open:
        project.claims().delete()
        project.holds.all().delete()


def log(
    project: Project,
    action: Action,
    actor: User | None,
    reason: str = "",
    waiver: Waiver = NO_WAIVER,
) -> None:
    """Add an event to the project's timeline."""
    project.events.create(
        action=action,
        actor=actor,
        revision_number=project.revisions.count(),
        reason=reason,
        waiver=waiver.text,
        waived=waiver.keys,
    )
