from django.db import DataError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from accounts.errors import Refused
from channels.study.rate_limit import TooManyStudies


class ErrorPagesMiddleware(MiddlewareMixin):
    """Explains the errors that are no fault of the server's, where the view has not."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, TooManyStudies):
            response = render(request, "429.html", {"refusal": error}, status=429)
            response["Retry-After"] = error.wait_s
            return response
        if isinstance(error, Refused):
            return render(request, "409.html", {"refusal": error}, status=409)
        # PostgreSQL cannot compare text that holds a NUL, and the admin's search passes it on.
        if isinstance(error, DataError) and "%00" in request.get_full_path():
            return render(request, "400.html", status=400)
        return None
