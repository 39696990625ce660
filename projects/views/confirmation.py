"""A page that says what a button will do, and does it when its form is sent."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.access import signed_in
from accounts.forms import refusal_shown_on


def posted(request: HttpRequest) -> Any:
    """The data to bind a form to: that of a post, even an empty one, and otherwise `None`."""
    return request.POST if request.method == "POST" else None


def carried_out(
    request: HttpRequest, form: forms.BaseForm, service: Callable[..., object], done: str
) -> bool:
    """Call the service with the form's values, and return whether it worked.

    A refusal goes on the form, which keeps what was typed.
    """
    if form.is_valid():
        with refusal_shown_on(form):
            service(actor=signed_in(request), **form.cleaned_data)
            messages.success(request, done)
            return True
    return False


def confirm(
    request: HttpRequest,
    form: forms.BaseForm,
    service: Callable[..., object],
    *,
    done: str,
    back: str,
    then: str = "",
    **words: object,
) -> HttpResponse:
    """Show the confirmation page or, once the service has worked, go to `then` or `back`.

    `words` are the page's `subject`, `title`, `effect` and `button`, and whether it is `final`.
    """
    if carried_out(request, form, service, done):
        return redirect(then or back)
    return render(request, "projects/confirm.html", {"form": form, "back": back, **words})
