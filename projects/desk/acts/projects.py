from collections.abc import Sequence
from typing import Any, ClassVar

from django import forms
from django.contrib.postgres.forms import SimpleArrayField
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from projects import correspondence
from projects.desk.acts.base import Act, StudiedAct, text_field
from projects.models import Project
from projects.workflow import annulment, decisions, transitions
from projects.workflow.states import Action, State


def closing_reason_field() -> forms.Field:
    return text_field(
        _("Reason"),
        _("The operator will read it, as will a neighbour who objected or is over the limit."),
    )


class TransitionAct(Act[Project]):
    action: ClassVar[Action]

    def is_offered(self, user: User) -> bool:
        return transitions.is_allowed(self.subject, self.action, user)


class Take(TransitionAct):
    prefix = action = Action.TAKE
    title = _("Take it")
    done = _("The project is yours to review.")
    style = "primary"
    place = "head"

    def is_offered(self, user: User) -> bool:
        is_free = self.subject.state == State.SUBMITTED and self.subject.reviewer in (None, user)
        return is_free and super().is_offered(user)

    def perform(self, actor: User) -> None:
        decisions.take(project=self.subject, actor=actor, only_if_free=True)


class TakeOver(TransitionAct):
    prefix = Action.TAKE_OVER
    action = Action.TAKE
    title = _("Take it over")
    done = _("The project is yours to review. Your colleague is being told.")

    reason = text_field(_("Reason"), _("Your colleague will read it. The operator will not."))

    def is_offered(self, user: User) -> bool:
        return self.subject.reviewer not in (None, user) and super().is_offered(user)

    def perform(self, actor: User) -> None:
        decisions.take(project=self.subject, actor=actor, **self.cleaned_data)


class PutBack(TransitionAct):
    prefix = action = Action.PUT_BACK
    title = _("Put it back in the queue")
    done = _("The project is back in the queue.")
    place = "head"

    def perform(self, actor: User) -> None:
        decisions.put_back(project=self.subject, actor=actor)


class DecisionAct(TransitionAct):
    """An act on the revision that the page showed. It is refused if a newer one has come."""

    def __init__(self, subject: Project, data: Any = None) -> None:
        super().__init__(subject, data)
        self.initial["revision"] = subject.revision_id
        self.fields["revision"] = forms.ModelChoiceField(
            subject.revisions.all(), label=_("Revision"), widget=forms.HiddenInput
        )


class Approve(DecisionAct, StudiedAct[Project]):
    prefix = action = Action.APPROVE
    title = _("Approve")
    consequence = _("The study runs again, and the links enter the register.")
    done = _("Approved. The links are in the register, and the operator is being told.")
    style = "primary"

    early_reason = text_field(
        _("Why decide before the neighbours answer"),
        _("Their time to answer has not run out."),
        required=False,
    )
    reason = closing_reason_field()
    objections_shown = SimpleArrayField(
        forms.IntegerField(max_value=2**63 - 1), widget=forms.HiddenInput, required=False
    )

    def show_neighbours(self, *, awaited: int, objections: Sequence[int]) -> None:
        """Record which objections the page shows, and ask for an early reason only if needed."""
        self.initial["objections_shown"] = ",".join(map(str, objections))
        if objections:
            advice = _("A neighbour objects. Say why you approve all the same: it will read this.")
            self["reason"].help_text = advice
        if not awaited:
            self.leave_out("early_reason")

    def perform(self, actor: User) -> None:
        decisions.approve(actor=actor, **self.cleaned_data)


class RequestChanges(DecisionAct):
    prefix = action = Action.REQUEST_CHANGES
    title = _("Ask for changes")
    consequence = _("The project goes back to the operator, and lapses if it is not answered.")
    done = _("Changes requested. The operator is being told.")

    reason = text_field(_("What must change"), _("The operator will read it."))
    frees_channels = forms.BooleanField(
        label=_("Free its channels meanwhile"),
        help_text=_(
            "For a project that asks for more than it justifies. It loses its place in the queue."
        ),
        required=False,
    )

    def perform(self, actor: User) -> None:
        decisions.request_changes(actor=actor, **self.cleaned_data)


class Reject(DecisionAct):
    prefix = action = Action.REJECT
    title = _("Reject")
    consequence = _("This closes the project and frees its channels.")
    done = _("Rejected. The operator is being told.")
    style = "danger"

    reason = closing_reason_field()

    def perform(self, actor: User) -> None:
        decisions.reject(actor=actor, **self.cleaned_data)


class Annul(TransitionAct, StudiedAct[Project]):
    prefix = action = Action.ANNUL
    title = _("Annul the approval")
    consequence = _(
        "For an approval given by mistake. New links leave the register, "
        "and changed ones go back to what they were."
    )
    done = _("The approval is annulled. The operator is being told.")
    style = "danger"

    reason = closing_reason_field()

    def perform(self, actor: User) -> None:
        annulment.annul(project=self.subject, actor=actor, **self.cleaned_data)


class Write(Act[Project]):
    prefix = "message"
    title = _("Send a message")
    done = _("Your message is sent.")
    place = "conversation"
    internal = False

    text = text_field(_("Message to the operator"))

    def perform(self, actor: User) -> None:
        text = self.cleaned_data["text"]
        correspondence.write(project=self.subject, actor=actor, text=text, internal=self.internal)


class Note(Write):
    prefix = "note"
    title = _("Add an internal note")
    done = _("Your note is kept.")
    internal = True

    text = text_field(_("Internal note"), _("Only staff see it."))
