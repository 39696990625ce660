from collections.abc import Callable
from typing import Any

from allauth.mfa.utils import is_mfa_enabled
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from accounts.models import User

OPEN_VIEWS = (
    "allauth.",
    "accounts.views.authority",
    "accounts.views.personal_data",
    "accounts.views.profile",
)


class StaffTotpMiddleware(MiddlewareMixin):
    """Where the installation requires TOTP, staff without it can only see to their account."""

    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], *args: Any
    ) -> HttpResponse | None:
        if not settings.VISADA_REQUIRE_STAFF_TOTP or view.__module__.startswith(OPEN_VIEWS):
            return None
        user = request.user
        if not isinstance(user, User) or not user.is_reviewer or is_mfa_enabled(user):
            return None
        messages.warning(request, _("Staff must set up two-step sign-in before going on."))
        return redirect("mfa_activate_totp")
