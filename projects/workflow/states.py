"""The workflow: which action takes a project from which states to which, and who may take it."""

from collections.abc import Callable
from typing import NamedTuple

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts import access
from accounts.models import Operator, User


class State(models.TextChoices):
    DRAFT = "draft", pgettext_lazy("project", "Draft")
    SUBMITTED = "submitted", pgettext_lazy("project", "Submitted")
    IN_REVIEW = "in-review", pgettext_lazy("project", "In review")
    CHANGES_REQUESTED = "changes-requested", pgettext_lazy("project", "Changes requested")
    APPROVED = "approved", pgettext_lazy("project", "Approved")
    REJECTED = "rejected", pgettext_lazy("project", "Rejected")
    WITHDRAWN = "withdrawn", pgettext_lazy("project", "Withdrawn")
    LAPSED = "lapsed", pgettext_lazy("project", "Lapsed")
    ANNULLED = "annulled", pgettext_lazy("project", "Annulled")


EDITABLE = (State.DRAFT, State.CHANGES_REQUESTED)
UNDECIDED = (State.SUBMITTED, State.IN_REVIEW)
IN_QUEUE = (*UNDECIDED, State.CHANGES_REQUESTED)
OPEN = (State.DRAFT, *IN_QUEUE)


class Action(models.TextChoices):
    """What can happen to a project. The labels are the timeline's words."""

    SUBMIT = "submit", _("Project submitted")
    TAKE = "take", _("Review started")
    TAKE_OVER = "take-over", _("Taken over from a colleague")
    PUT_BACK = "put-back", _("Put back in the queue")
    REQUEST_CHANGES = "request-changes", _("Changes requested")
    APPROVE = "approve", _("Project approved")
    REJECT = "reject", _("Project rejected")
    WITHDRAW = "withdraw", _("Project withdrawn")
    LAPSE = "lapse", _("Lapsed without an answer")
    ANNUL = "annul", _("Approval annulled")
    RELEASE = "release", _("Channels released, as their licence is gone")


def impartial_reviewer(actor: User, operator: Operator | None) -> None:
    """Raise `PermissionDenied` unless the actor is a reviewer from outside the operator."""
    access.require_reviewer(actor)
    access.require_impartial(actor, operator)


def impartial_authority(actor: User, operator: Operator | None) -> None:
    """Raise `PermissionDenied` unless the actor is the authority, from outside the operator."""
    access.require_authority(actor)
    access.require_impartial(actor, operator)


class Transition(NamedTuple):
    sources: tuple[State, ...]
    target: State
    guard: Callable[[User, Operator], None] | None  # None if a deadline takes it, not a person

    @property
    def is_by_staff(self) -> bool:
        return self.guard in (impartial_reviewer, impartial_authority)


# The actions that are not here are only logged: they leave the state as it is.
TRANSITIONS = {
    Action.SUBMIT: Transition(EDITABLE, State.SUBMITTED, access.require_signatory),
    Action.TAKE: Transition(UNDECIDED, State.IN_REVIEW, impartial_reviewer),
    Action.PUT_BACK: Transition((State.IN_REVIEW,), State.SUBMITTED, impartial_reviewer),
    Action.REQUEST_CHANGES: Transition(UNDECIDED, State.CHANGES_REQUESTED, impartial_reviewer),
    Action.APPROVE: Transition(UNDECIDED, State.APPROVED, impartial_reviewer),
    Action.REJECT: Transition(IN_QUEUE, State.REJECTED, impartial_reviewer),
    Action.WITHDRAW: Transition(IN_QUEUE, State.WITHDRAWN, access.require_signatory),
    Action.LAPSE: Transition((State.CHANGES_REQUESTED,), State.LAPSED, None),
    Action.ANNUL: Transition((State.APPROVED,), State.ANNULLED, impartial_authority),
}
