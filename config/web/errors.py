from django.db import DataError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from accounts.errors import Refused
from channels.register.lock import BandBusy
from channels.study.rate_limit import TooManyStudies


class ErrorPagesMiddleware(MiddlewareMixin):
    """Explains the errors that are no fault of the server's, where the view has not."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, TooManyStudies):
            response = render(request, "429.html", {"refusal": error}, status=429)
            response["Retry-After"] = error.wait_s
            return response
        if isinstance(error, Refused):
            return _refusal(request, error)
        # PostgreSQL cannot compare text that holds a NUL, and the admin's search passes it on.
        if isinstance(error, DataError) and "%00" in request.get_full_path():
            return render(request, "400.html", status=400)
        return None


def _refusal(request: HttpRequest, refusal: Refused) -> HttpResponse:
    response: HttpResponse
    if request.path_info.startswith("/api/"):
        response = JsonResponse({"detail": str(refusal)}, status=409)
    else:
        response = render(request, "409.html", {"refusal": refusal}, status=409)
    if isinstance(refusal, BandBusy):
        response["Retry-After"] = refusal.retry_after_s
    return response
