"""Version 1 of the API: what it is made of, who may call it and how it refuses."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from ninja import NinjaAPI
from ninja.openapi.docs import DocsBase
from ninja.security import HttpBearer

from accounts import tokens
from accounts.models import User
from channels.allowance import TooManyStudies
from projects.api import projects, register, rule_sets, studies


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
api.add_router("", studies.router, auth=PersonalToken())
api.add_router("", projects.router, auth=PersonalToken())


@api.exception_handler(TooManyStudies)
def too_many_studies(request: HttpRequest, error: TooManyStudies) -> HttpResponse:
    response = api.create_response(request, {"detail": str(error)}, status=429)
    response["Retry-After"] = error.wait_s
    return response
