"""The demo's mail, for anyone to read. A real installation has no such page."""

from csp.constants import NONE, SELF, UNSAFE_INLINE
from csp.decorators import csp
from django.conf import settings
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.clickjacking import xframe_options_sameorigin

from accounts.models import OutgoingMail

# Mail readers understand only inline styles. Beside those, a message has only the logo.
MESSAGE_POLICY = {
    "default-src": [NONE],
    "img-src": [SELF],
    "style-src": [UNSAFE_INLINE],
    "frame-ancestors": [SELF],
}


def inbox(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    mails = _demo_mail().defer("text", "html")
    recipients = mails.order_by("recipient").values_list("recipient", flat=True).distinct()
    if (to := request.GET.get("to")) in recipients:
        mails = mails.filter(recipient=to)
    page = Paginator(mails, 8).get_page(request.GET.get("page"))
    shown = get_object_or_404(_demo_mail(), pk=pk) if pk else next(iter(page), None)
    context = {"page": page, "shown": shown, "recipients": recipients, "to": to}
    return render(request, "accounts/inbox.html", context)


@csp(MESSAGE_POLICY)  # type: ignore[arg-type]
@xframe_options_sameorigin
def message(request: HttpRequest, pk: int) -> HttpResponse:
    return HttpResponse(get_object_or_404(_demo_mail(), pk=pk).html)


def _demo_mail() -> QuerySet[OutgoingMail]:
    if not settings.VISADA_DEMO:
        raise Http404
    return OutgoingMail.objects.all()
