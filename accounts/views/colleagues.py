from allauth.account.utils import perform_login
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from accounts.access import signed_in
from accounts.authority import colleagues
from accounts.authority.forms import JoiningForm
from accounts.forms import refusal_shown_on

TEMPLATE = "accounts/join_staff.html"


@never_cache
def join(request: HttpRequest, secret: str) -> HttpResponse:
    """Where a staff invitation's link leads. A guest who has an account signs in to it first."""
    invitation = colleagues.find(secret)
    if invitation is None:
        return render(request, TEMPLATE, status=404)
    account = colleagues.account_of(invitation)
    if account:
        if request.method == "POST" and request.user == account:
            colleagues.accept(invitation=invitation, by=signed_in(request))
            messages.success(request, _("You are now on the staff."))
            return redirect("admin:index")
        return render(request, TEMPLATE, {"invitation": invitation, "account": account})

    form = JoiningForm(request.POST or None, email=invitation.email)
    if form.is_valid():
        with refusal_shown_on(form):
            language = request.LANGUAGE_CODE
            user = colleagues.join(invitation=invitation, **form.cleaned_data, language=language)
            messages.success(request, _("You are now on the staff."))
            return perform_login(request, user)
    return render(request, TEMPLATE, {"invitation": invitation, "form": form})
