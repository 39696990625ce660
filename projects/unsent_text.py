"""Text that could not be saved waits in the session, which a sign-in carries over."""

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
    texts = request.POST.dict()
    texts.pop("csrfmiddlewaretoken", None)
    if len(json.dumps(texts)) <= _MOST_CHARACTERS:
        pages = request.session.get(_KEY, {}) | {request.path: texts}
        request.session[_KEY] = dict(list(pages.items())[-_MOST_PAGES:])


def kept(request: HttpRequest) -> dict[str, str] | None:
    return request.session.get(_KEY, {}).get(request.path)


def forget(request: HttpRequest) -> None:
    if request.session.get(_KEY, {}).pop(request.path, None) is not None:
        request.session.modified = True


def restored(request: HttpRequest) -> dict[str, str]:
    """Initial values for a form that is sent whole: what it last held, given back once."""
    texts = kept(request) or {}
    forget(request)
    if request.method == "GET" and any(texts.values()):
        messages.warning(request, _("Nothing was sent. What you typed is back in the form."))
    return texts


def keeps_text(view: View) -> View:
    """Requires a sign-in and a CSRF token, as usual, but keeps what a refused form held."""

    @csrf_exempt
    @never_cache
    @wraps(view)
    def guarded(request: HttpRequest, **kwargs: Any) -> HttpResponseBase:
        refusal = CsrfViewMiddleware(view).process_view(request, view, (), kwargs)
        signed_in = request.user.is_authenticated
        if signed_in and not refusal:
            return view(request, **kwargs)
        if refusal and not signed_in:  # as from another site: it gets no session
            return refusal
        if request.method == "POST":
            keep(request)
        if refusal:  # signing in again in another tab has changed the token
            return render(request, "projects/expired.html", status=403)
        return redirect_to_login(request.get_full_path())

    return guarded
