from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from accounts.models import Operator
from projects.correspondence import MAX_ATTACHMENT_MB
from projects.models import Notice
from stations.fields import DateField


class TextField(forms.CharField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(max_length=10_000, widget=forms.Textarea({"rows": 4}), **kwargs)


class OptionalReasonForm(forms.Form):
    reason = TextField(label=_("Reason (optional)"), required=False)


class MessageForm(forms.Form):
    text = TextField(label=_("Message to the reviewer"))


class AttachmentForm(forms.Form):
    file = forms.FileField(
        label=_("Add a file"),
        help_text=format_lazy(_("The ART or a datasheet, up to {} MB."), MAX_ATTACHMENT_MB),
    )


class AnswerForm(forms.Form):
    answer = forms.TypedChoiceField(
        label=_("Your answer"),
        coerce=Notice.Answer,
        choices=[
            (Notice.Answer.CONSENT, _("We consent")),
            (Notice.Answer.OBJECTION, _("We object")),
        ],
        widget=forms.RadioSelect,
    )
    comment = TextField(
        label=_("Comment"),
        required=False,
        help_text=_("An objection must say why. The reviewer and the other operator will read it."),
    )


class ReservationForm(forms.Form):
    operator = forms.ModelChoiceField(
        Operator.objects.none(), label=_("Operator"), empty_label=None
    )
    purpose = TextField(
        label=_("Why you need the channels"),
        help_text=_("What you plan to build, and when you expect to file its project."),
    )
    until = DateField(
        label=_("Last day (optional)"),
        required=False,
        help_text=_("Leave it empty for the longest term: two years from the grant."),
    )

    def __init__(self, *args: Any, operators: QuerySet[Operator], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["operator"].queryset = operators  # type: ignore[attr-defined]


class ExtensionForm(forms.Form):
    until = DateField(label=_("New last day"))
    reason = TextField(label=_("Why you need more time"))
