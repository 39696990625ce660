"""Acts on one link from its page, or on those that are ticked in the list."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from accounts.models import Operator, User
from projects import licences
from projects.desk.acts.base import Act, reason_field
from projects.keeping import hand_overs
from stations.models import Link, LinkVersion


def operator_field(label: Any) -> forms.Field:
    verified = Operator.objects.exclude(verified_at=None).order_by("name")
    return forms.ModelChoiceField(verified, label=label, empty_label="")


class LinksAct(Act[Any]):
    """Its subject is a link or a selection. A link may take its holder's others with it."""

    is_authoritys = True

    whole_holder = forms.BooleanField(required=False)
    reason = reason_field()

    field_order = ["operator", "fistel", "whole_holder", "reason"]

    def __init__(self, subject: Link | QuerySet[Link], data: Any = None) -> None:
        super().__init__(subject, data)
        count = _of_same_holder(subject).count() if isinstance(subject, Link) else 0
        if count > 1:
            label = _("All %(count)d links of this holder")
            self.fields["whole_holder"].label = label % {"count": count}
        else:
            del self.fields["whole_holder"]

    @classmethod
    def is_open_to(cls, user: User) -> bool:
        return user.is_authority or not cls.is_authoritys

    def is_offered(self, user: User) -> bool:
        return self.is_open_to(user) and self.subject.versions.current().exists()

    def arguments(self, actor: User) -> dict[str, Any]:
        """What the service is called with."""
        values = dict(self.cleaned_data)
        links = self.subject
        if values.pop("whole_holder", False):
            links = _of_same_holder(self.subject)
        elif isinstance(links, Link):
            links = Link.objects.filter(pk=links.pk)
        return {"links": links, "actor": actor, **values}


class Give(LinksAct):
    prefix = "give"
    title = _("Give to an operator")
    consequence = _(
        "For imported links whose holder has an account here. The operator can then change them, "
        "and is notified of projects that affect them. No later import takes them back."
    )
    done = _("Given to the operator, which is being told.")
    style = "primary"
    is_authoritys = False

    operator = operator_field(_("Operator"))

    def is_offered(self, user: User) -> bool:
        return self.subject.operator_id is None and super().is_offered(user)

    def perform(self, actor: User) -> None:
        hand_overs.give(**self.arguments(actor))


class TakeBack(LinksAct):
    prefix = "take-back"
    title = _("Take back from the operator")
    consequence = _("For imported links that are in the wrong account. They stay licensed.")
    done = _("Taken back from the operator, which is being told.")
    style = "danger"

    def is_offered(self, user: User) -> bool:
        is_imported = self.subject.source != Link.Source.PROJECT
        return is_imported and self.subject.operator_id is not None and super().is_offered(user)

    def perform(self, actor: User) -> None:
        hand_overs.take_back(**self.arguments(actor))


class Transfer(LinksAct):
    prefix = "transfer"
    title = _("Transfer to another holder")
    consequence = _(
        "The public register will name the new holder. Channels and terms stay as they are. "
        "The former holder's pending changes and renewals end."
    )
    done = _("The transfer is made. The operators are being told.")
    style = "primary"

    operator = operator_field(_("New holder"))
    fistel = forms.CharField(
        label=_("Its Fistel number (optional)"),
        help_text=_("The former holder's number is removed."),
        required=False,
        max_length=30,
    )

    def clean_fistel(self) -> str:
        typed = self.cleaned_data["fistel"]
        return typed.replace(".", "").replace("-", "").replace("/", "")

    def perform(self, actor: User) -> None:
        hand_overs.transfer(**self.arguments(actor))


class RevokeSeveral(LinksAct):
    prefix = "revoke"
    title = _("Revoke the licences")
    consequence = _("The links leave the register and lose their protection at once.")
    done = _("The licences are revoked.")
    style = "danger"

    def perform(self, actor: User) -> None:
        licences.revoke_several(**self.arguments(actor))


def _of_same_holder(link: Link) -> QuerySet[Link]:
    """The licensed links of its operator or, if it has none, those with its holder's very name."""
    licensed = Link.objects.filter(versions__in=LinkVersion.objects.current())
    if link.operator_id:
        return licensed.filter(operator=link.operator_id)
    return licensed.filter(operator=None, holder=link.holder)
