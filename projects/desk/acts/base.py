"""An act is a form that calls one service. The service decides; the form only asks."""

from collections.abc import Iterable
from typing import Any, ClassVar, Generic, Literal, TypeVar

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrPromise
from pydantic import TypeAdapter

from accounts.models import User
from channels.study.context import ClaimKey
from channels.study.results import Conflict
from projects.workflow.basis import Basis

Subject = TypeVar("Subject")

LONGEST_TEXT = 5000
_KEYS = TypeAdapter(list[ClaimKey])
_BASIS = TypeAdapter(Basis)


def text_field(label: StrPromise, help_text: StrPromise | str = "", **kwargs: Any) -> forms.Field:
    # The length is checked here alone: with a maxlength, a browser silently cuts pasted text.
    field = forms.CharField(label=label, help_text=help_text, max_length=LONGEST_TEXT, **kwargs)
    field.widget = forms.Textarea({"rows": 3})
    return field


def reason_field() -> forms.Field:
    return text_field(_("Reason"), _("The operator will read it."))


def remark_field() -> forms.Field:
    return text_field(_("Remark (optional)"), _("The operator will read it."), required=False)


class Act(forms.Form, Generic[Subject]):
    """One thing that staff can do to a subject. Its `prefix` names it on the page.

    Its hidden fields record what the page showed, for the service to compare with the present.
    """

    title: ClassVar[StrPromise]
    done: ClassVar[StrPromise]
    consequence: ClassVar[StrPromise | str] = ""
    style: ClassVar[str] = "outline-secondary"
    place: ClassVar[Literal["head", "side", "conversation"]] = "side"

    def __init__(self, subject: Subject, data: Any = None) -> None:
        super().__init__(data, label_suffix="")
        self.subject = subject

    def is_offered(self, user: User) -> bool:
        """Whether the page shows this act. The service checks the permission again."""
        return True

    def perform(self, actor: User) -> None:
        raise NotImplementedError

    def leave_out(self, name: str) -> None:
        """Remove a field that this page has no use for, unless something was typed in it."""
        if not self[name].data:
            del self.fields[name]


class WaivingAct(Act[Subject]):
    """An act that takes a written waiver of the conflicts that its page showed, and no others."""

    shown = forms.CharField(widget=forms.HiddenInput, required=False)
    waiver = text_field(
        _("Waiver"),
        _("Why these conflicts may stand. The operator and their holders will read it."),
        required=False,
    )
    conflicts: tuple[Conflict, ...] = ()

    def show(self, conflicts: Iterable[Conflict]) -> None:
        """List these conflicts in the form, and record that they were shown."""
        self.conflicts = tuple(conflicts)
        self.initial["shown"] = _KEYS.dump_json([each.key for each in self.conflicts]).decode()
        if not self.conflicts:
            self.leave_out("waiver")

    def clean_shown(self) -> list[ClaimKey]:
        try:
            return _KEYS.validate_json(self.cleaned_data["shown"] or "[]")
        except ValueError:
            return []


class StudiedAct(WaivingAct[Subject]):
    """A waiving act that is refused if the study on its page is no longer the true one."""

    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def rest_on(self, basis: Basis) -> None:
        self.initial["seen"] = _BASIS.dump_json(basis).decode()

    def clean_seen(self) -> Basis | None:
        if not self.cleaned_data["seen"]:
            return None
        try:
            return _BASIS.validate_json(self.cleaned_data["seen"])
        except ValueError:
            return Basis()  # It matches no study.
