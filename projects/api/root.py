"""Version 1 of the API: what it is made of, who may call it and how it refuses."""

from collections.abc import Sequence
from typing import Any

from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from ninja import NinjaAPI
from ninja.errors import ValidationError
from ninja.openapi.docs import DocsBase
from ninja.security import HttpBearer

from accounts import tokens
from accounts.models import User
from channels.study.rate_limit import TooManyStudies
from projects.api import earth_stations, projects, register, rule_sets, studies


class PersonalToken(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        user = tokens.authenticate(token)
        if user:
            request.user = user
        return user


class ReferencePage(DocsBase):
    def render_page(self, request: HttpRequest, api: NinjaAPI, **kwargs: Any) -> HttpResponse:
        return render(request, "projects/api/reference.html")


api = NinjaAPI(title="Visada", version="1", urls_namespace="api", docs=ReferencePage())
api.add_router("", rule_sets.router)
api.add_router("", register.router)
api.add_router("", earth_stations.router)
api.add_router("", studies.router, auth=PersonalToken())
api.add_router("", projects.router, auth=PersonalToken())


@api.exception_handler(ValidationError)
def invalid(request: HttpRequest, error: ValidationError) -> HttpResponse:
    """Answer 422, with each fault and its place in the request."""
    for fault in error.errors:
        fault["loc"] = _without_wrappers(fault["loc"])
    return api.create_response(request, {"detail": error.errors}, status=422)


@api.exception_handler(RequestDataTooBig)
def too_large(request: HttpRequest, error: RequestDataTooBig) -> HttpResponse:
    return api.create_response(request, {"detail": _("The request is too large.")}, status=413)


@api.exception_handler(TooManyStudies)
def too_many_studies(request: HttpRequest, error: TooManyStudies) -> HttpResponse:
    response = api.create_response(request, {"detail": str(error)}, status=429)
    response["Retry-After"] = error.wait_s
    return response


def _without_wrappers(place: Sequence[str | int]) -> Sequence[str | int]:
    """A fault's place as the caller knows it: `body.a.lat` for `body.body.one.a.lat`.

    Ninja adds the name of the view's argument, and pydantic whether it is one request or a list.
    """
    if tuple(place[:2]) == ("body", "body"):
        return ["body", *place[3:]]
    return place
