"""Version 1 of the API: what it is made of, who may call it and how it refuses."""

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
        if user := tokens.authenticate(token):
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
    """Each fault by its place in the request, without the names of the schema's wrappers."""
    for fault in error.errors:
        if tuple(fault["loc"][:2]) == ("body", "body"):
            fault["loc"] = ["body", *fault["loc"][3:]]
    return api.create_response(request, {"detail": error.errors}, status=422)


@api.exception_handler(RequestDataTooBig)
def too_large(request: HttpRequest, error: RequestDataTooBig) -> HttpResponse:
    return api.create_response(request, {"detail": _("The request is too large.")}, status=413)


@api.exception_handler(TooManyStudies)
def too_many_studies(request: HttpRequest, error: TooManyStudies) -> HttpResponse:
    response = api.create_response(request, {"detail": str(error)}, status=429)
    response["Retry-After"] = error.wait_s
    return response
