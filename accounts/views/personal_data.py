from allauth.account.decorators import reauthentication_required
from django.contrib import messages
from django.contrib.auth import logout
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from accounts.access import signed_in
from accounts.authority import privacy
from accounts.personal_data import closing


@require_safe
def privacy_notice(request: HttpRequest) -> HttpResponse:
    return render(
        request, "accounts/privacy.html", {"notice": privacy.notice_in(request.LANGUAGE_CODE)}
    )


@login_required
@reauthentication_required(allow_get=True)
def close_account(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    if "close" in request.POST:
        closing.close_account(user=user)
        logout(request)
        messages.success(request, _("Your account is closed."))
        return redirect("home")
    context = {
        "obstacles": closing.obstacles(user),
        "left_without_members": closing.left_without_members(user),
    }
    return render(request, "accounts/close_account.html", context)
