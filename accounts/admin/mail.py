from typing import Any

from django.conf import settings
from django.contrib import admin, messages
from django.db.models import F, QuerySet, Value
from django.http import HttpRequest
from django.template.defaultfilters import linebreaksbr, urlize
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from accounts.access import signed_in
from accounts.admin.read_only import ReadOnlyAdmin
from accounts.errors import Refused
from accounts.mail import outbox
from accounts.models import OutgoingMail


@admin.register(OutgoingMail)
class OutgoingMailAdmin(ReadOnlyAdmin):
    """The outbox shows whether mail arrives. What a message says is for its recipient."""

    list_display = ["shown_subject", "recipient", "created_at", "state", "attempts", "error"]
    export_columns = list_display
    list_filter = ["state"]
    search_fields = ["recipient", "readable_subject"]
    search_help_text = _("Recipient or subject.")
    actions = ["resend"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[OutgoingMail]:
        """A reviewer learns only whom a message failed to reach, and why."""
        mails = super().get_queryset(request)
        if signed_in(request).is_authority:
            return mails.annotate(readable_subject=F("subject"))
        return mails.filter(state=OutgoingMail.State.FAILED).annotate(readable_subject=Value(""))

    def get_fields(self, request: HttpRequest, obj: OutgoingMail | None = None) -> list[Any]:
        # With no mail server, the authority is the only way for a message to reach its recipient.
        is_passed_on_by_hand = (
            obj is not None
            and obj.state == OutgoingMail.State.KEPT
            and not settings.VISADA_SENDS_MAIL
            and signed_in(request).is_authority
        )
        return [*self.list_display, "sent_at", "body" if is_passed_on_by_hand else "withheld"]

    @admin.display(description=_("subject"), ordering="readable_subject")
    def shown_subject(self, mail: Any) -> str:
        return mail.readable_subject or _("Message %(number)s") % {"number": mail.pk}

    @admin.display(description=_("text"))
    def body(self, mail: OutgoingMail) -> str:
        return linebreaksbr(urlize(mail.text))

    @admin.display(description=_("text"))
    def withheld(self, mail: OutgoingMail) -> str:
        return str(_("Not shown: only its recipient reads it."))

    @admin.action(description=_("Send again"), permissions=["view"])
    def resend(self, request: HttpRequest, mails: QuerySet[OutgoingMail]) -> None:
        try:
            count = outbox.resend(mails=mails, by=signed_in(request))
        except Refused as refusal:
            messages.error(request, str(refusal))
        else:
            message = ngettext(
                "%(count)d message will be sent again.",
                "%(count)d messages will be sent again.",
                count,
            )
            messages.success(request, message % {"count": count})
