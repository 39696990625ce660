from allauth.mfa.utils import is_mfa_enabled
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.views import i18n

from accounts.access import require_reviewer, signed_in
from accounts.forms import ProfileForm
from accounts.models import User
from accounts.sign_in.language import remember_language


@login_required
def profile(request: HttpRequest) -> HttpResponse:
    # A copy, so that a refused name does not show in the menu.
    user = User.objects.get(pk=signed_in(request).pk)
    form = ProfileForm(request.POST or None, instance=user)
    if form.is_valid():
        user.save(update_fields=["name", "language"])
        with translation.override(user.language):
            messages.success(request, _("Your details are saved."))
        response = redirect("accounts:profile")
        remember_language(response, user.language)
        return response
    context = {"form": form, "has_second_factor": is_mfa_enabled(user)}
    return render(request, "accounts/profile.html", context)


def set_language(request: HttpRequest) -> HttpResponse:
    language = request.POST.get("language")
    if isinstance(request.user, User) and language in dict(settings.LANGUAGES):
        User.objects.filter(pk=request.user.pk).update(language=language)
    return i18n.set_language(request)


def admin_login(request: HttpRequest) -> HttpResponse:
    """Stands in for the admin's own form, which knows neither rate limits nor TOTP."""
    if not request.user.is_authenticated:
        return redirect_to_login(request.GET.get("next") or reverse("admin:index"))
    require_reviewer(request.user)
    return redirect("admin:index")
