"""Keeps in the session the text of a form that could not be saved, to show it again.

The session survives a new sign-in, so an expired one loses nothing.
"""

import json
from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponseBase
from django.middleware.csrf import CsrfViewMiddleware
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt

View = Callable[..., HttpResponseBase]

_KEY = "kept_text"
_MOST_PAGES = 5
_MOST_CHARACTERS = 200_000  # anyone can post, so what is stored for them is bounded


def keep(request: HttpRequest) -> None:
    """Store the posted text under the page's path. Only the last few pages are remembered."""
    texts = request.POST.dict()
    texts.pop("csrfmiddlewaretoken", None)
    if len(json.dumps(texts)) > _MOST_CHARACTERS:
        return
    texts_by_path = request.session.get(_KEY, {}) | {request.path: texts}
    latest = list(texts_by_path.items())[-_MOST_PAGES:]
    request.session[_KEY] = dict(latest)


def kept(request: HttpRequest) -> dict[str, str] | None:
    """The text stored for this page, if any."""
    return request.session.get(_KEY, {}).get(request.path)


def forget(request: HttpRequest) -> None:
    """Drop the text stored for this page."""
    if request.session.get(_KEY, {}).pop(request.path, None) is not None:
        request.session.modified = True


def restored(request: HttpRequest) -> dict[str, str]:
    """Take the text stored for this page, as a form's initial values, and tell the user so."""
    texts = kept(request) or {}
    forget(request)
    if request.method == "GET" and any(texts.values()):
        messages.warning(request, _("Nothing was sent. What you typed is back in the form."))
    return texts


def keeps_text(view: View) -> View:
    """Decorate a view to need a sign-in and a CSRF token, but keep what a refused post held."""

    @csrf_exempt
    @never_cache
    @wraps(view)
    def guarded(request: HttpRequest, **kwargs: Any) -> HttpResponseBase:
        csrf_refusal = CsrfViewMiddleware(view).process_view(request, view, (), kwargs)
        signed_in = request.user.is_authenticated
        if signed_in and not csrf_refusal:
            return view(request, **kwargs)
        if csrf_refusal and not signed_in:
            # It may come from another site, so nothing is stored for it.
            return csrf_refusal
        if request.method == "POST":
            keep(request)
        if csrf_refusal:  # signing in again in another tab has changed the token
            return render(request, "projects/expired.html", status=403)
        return redirect_to_login(request.get_full_path())

    return guarded
