from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.models import Operator, User
from projects import licences
from projects.desk.acts.base import Act, reason_field, remark_field, text_field
from projects.models import ProjectRequest, Renewal
from projects.workflow import requests
from stations.fields import DateField
from stations.models import Link


class RequestProject(Act[Any]):
    prefix = "request"
    title = _("Request a project")
    consequence = _("The operator gets a draft to complete, and reminders of the deadline.")
    done = _("The project is requested. The operator is being told.")

    reason = text_field(_("What the project must address"), _("The operator will read it."))
    deadline = DateField(label=_("Deadline"))


class RequestOfOperator(RequestProject):
    style = "primary"
    field_order = ["operator"]

    operator = forms.ModelChoiceField(
        Operator.objects.exclude(verified_at=None).order_by("name"),
        label=_("Operator"),
        empty_label="",
        help_text=_("For a project about one licensed link, start from that link's page."),
    )

    def perform(self, actor: User) -> None:
        requests.request_project(actor=actor, **self.cleaned_data)


class RequestForLink(RequestProject):
    def is_offered(self, user: User) -> bool:
        return bool(self.subject.operator) and self.subject.versions.current().exists()

    def clean(self) -> None:
        if self.subject.operator is None:
            raise forms.ValidationError(_("This link's holder has no account."))

    def perform(self, actor: User) -> None:
        link = self.subject
        requests.request_project(
            operator=link.operator, link=link, actor=actor, **self.cleaned_data
        )


class CancelRequest(Act[ProjectRequest]):
    prefix = "cancel"
    title = _("Cancel the request")
    consequence = _("The operator is told, and may keep its draft or delete it.")
    done = _("The request is cancelled.")
    style = "danger"

    def is_offered(self, user: User) -> bool:
        return not (self.subject.answered_at or self.subject.cancelled_at)

    def perform(self, actor: User) -> None:
        requests.cancel(request=self.subject, actor=actor)


class RenewalDecision(Act[Link]):
    def __init__(self, subject: Link, data: Any = None) -> None:
        super().__init__(subject, data)
        renewals = Renewal.objects.filter(link=subject)
        self.initial["renewal"] = renewals.pending().values_list("pk", flat=True).first()
        self.fields["renewal"] = forms.ModelChoiceField(
            renewals, label=_("Renewal"), widget=forms.HiddenInput
        )

    def is_offered(self, user: User) -> bool:
        return self.initial["renewal"] is not None


class Renew(RenewalDecision):
    prefix = "renew"
    title = _("Renew the licence")
    done = _("The licence is renewed. The operator is being told.")
    style = "primary"

    reason = remark_field()

    def perform(self, actor: User) -> None:
        licences.renew(actor=actor, **self.cleaned_data)


class RefuseRenewal(RenewalDecision):
    prefix = "refuse-renewal"
    title = _("Refuse the renewal")
    done = _("The renewal is refused. The operator is being told.")
    style = "danger"

    reason = reason_field()

    def perform(self, actor: User) -> None:
        licences.refuse_renewal(actor=actor, **self.cleaned_data)


class Revoke(Act[Link]):
    prefix = "revoke"
    title = _("Revoke the licence")
    consequence = _("The link leaves the register and loses its protection at once.")
    done = _("The licence is revoked.")
    style = "danger"

    reason = reason_field()

    def is_offered(self, user: User) -> bool:
        return user.is_authority and self.subject.versions.current().exists()

    def perform(self, actor: User) -> None:
        licences.revoke(link=self.subject, actor=actor, **self.cleaned_data)
