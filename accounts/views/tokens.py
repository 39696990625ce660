from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from accounts.access import signed_in
from accounts.forms import refusal_shown_on
from accounts.tokens import issue_token, revoke_token


class TokenForm(forms.Form):
    name = forms.CharField(
        label=_("Token name"),
        max_length=80,
        help_text=_("The program or machine that will use it."),
    )


@never_cache
@login_required
def mine(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    form, secret = TokenForm(request.POST or None), None
    if form.is_valid():
        with refusal_shown_on(form):
            # Shown in this answer, since a redirect would have to store it.
            secret = issue_token(user=user, name=form.cleaned_data["name"])
            form = TokenForm()
    context = {"form": form, "secret": secret, "tokens": user.api_tokens.all()}
    return render(request, "accounts/tokens.html", context)


@login_required
@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in(request)
    token = get_object_or_404(user.api_tokens, pk=pk)
    revoke_token(token=token, by=user)
    messages.success(request, _("The token “%(name)s” no longer works.") % {"name": token.name})
    return redirect("accounts:tokens")
