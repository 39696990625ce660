from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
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
    list_display = ["subject", "recipient", "created_at", "state", "attempts", "error"]
    export_columns = list_display
    list_filter = ["state"]
    search_fields = ["recipient", "subject"]
    search_help_text = _("Recipient or subject.")
    actions = ["resend"]

    def get_fields(self, request: HttpRequest, obj: OutgoingMail | None = None) -> list[Any]:
        # With no mail server, the authority is the only way for such a link to reach its owner.
        readable = obj and (
            not obj.confidential
            or (obj.state == obj.State.KEPT and signed_in(request).is_authority)
        )
        return [*self.list_display, "sent_at", "body" if readable else "withheld"]

    @admin.display(description=_("text"))
    def body(self, mail: OutgoingMail) -> str:
        return linebreaksbr(urlize(mail.text))

    @admin.display(description=_("text"))
    def withheld(self, mail: OutgoingMail) -> str:
        return str(_("Not shown: it holds a link that opens the recipient's account."))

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
