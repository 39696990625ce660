"""The desk's pages on which the authority sets itself up."""

from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import require_authority, signed_in
from accounts.authority import colleagues, mail_check, privacy
from accounts.authority.forms import ColleagueForm, IdentityForm, PrivacyForm
from accounts.authority.identity import set_identity
from accounts.forms import refusal_shown_on
from accounts.models import Identity, StaffInvitation, User

# A worker that is running has tried a message well within this.
WORKER_PATIENCE = timedelta(seconds=30)


def identity_page(request: HttpRequest) -> HttpResponse:
    require_authority(request.user)
    current = Identity.objects.current()
    form = IdentityForm(request.POST or None, request.FILES or None, current=current)
    if form.is_valid():
        set_identity(**form.details(), by=signed_in(request))
        messages.success(
            request, _("Saved. It is on the site, and on mail and decisions from now.")
        )
        return redirect("admin:setup")
    return setup_page(request, "identity", _("The authority's identity"), form=form)


def privacy_page(request: HttpRequest) -> HttpResponse:
    require_authority(request.user)
    form = PrivacyForm(request.POST or None)
    if form.is_valid():
        privacy.set_notice(texts=form.cleaned_data, by=signed_in(request))
        messages.success(request, _("The privacy notice is saved."))
        return redirect("admin:setup")
    return setup_page(request, "privacy", _("Privacy notice"), form=form)


def mail_page(request: HttpRequest) -> HttpResponse:
    require_authority(request.user)
    if "send" in request.POST:
        mail_check.send_test_message(by=signed_in(request))
        return redirect(request.path)
    mail = mail_check.latest_test_message()
    context = {
        "mail": mail,
        "is_late": mail and timezone.now() - mail.created_at > WORKER_PATIENCE,
        "server": f"{settings.EMAIL_HOST}:{settings.EMAIL_PORT}",
        "sender": settings.DEFAULT_FROM_EMAIL,
        "link_base": settings.VISADA_SITE_URL,
    }
    return setup_page(request, "mail", _("Sending mail"), **context)


def colleagues_page(request: HttpRequest) -> HttpResponse:
    require_authority(request.user)
    user = signed_in(request)
    if "cancel" in request.POST:
        colleagues.cancel(email=request.POST["cancel"].replace("\0", ""), by=user)
        messages.success(request, _("The invitation is cancelled."))
        return redirect(request.path)
    form = ColleagueForm(request.POST or None)
    if form.is_valid():
        with refusal_shown_on(form):
            colleagues.invite(**form.cleaned_data, by=user)
            outcome = _("An invitation is on its way to %s.")
            if not settings.VISADA_SENDS_MAIL:
                outcome = _("The invitation to %s is in the outbox, for you to pass on.")
            messages.success(request, outcome % form.cleaned_data["email"])
            return redirect(request.path)
    context = {
        "form": form,
        "staff": User.objects.reviewers().order_by("name"),
        "invitations": StaffInvitation.objects.open(),
    }
    return setup_page(request, "colleagues", _("Colleagues"), **context)


def setup_page(request: HttpRequest, name: str, title: str, /, **context: Any) -> HttpResponse:
    frame = admin.site.each_context(request) | {"title": title}
    return render(request, f"admin/setup/{name}.html", frame | context)


PAGES: dict[str, Callable[[HttpRequest], HttpResponse]] = {
    "identity": identity_page,
    "privacy": privacy_page,
    "mail": mail_page,
    "colleagues": colleagues_page,
}
