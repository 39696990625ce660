from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from stations.tables.limits import MB, REGISTER_UPLOAD_BYTES

# Above every form's own limit, so that a file a little too large is refused beside its field.
SPARE_BYTES = 100 * MB


class RequestSizeMiddleware(MiddlewareMixin):
    """Django would write an upload of any size to disk, from anyone, before a form saw it."""

    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        try:
            excess = int(request.headers.get("Content-Length", 0)) - SPARE_BYTES
        except ValueError:
            return None
        if excess > 0 and excess > (REGISTER_UPLOAD_BYTES if request.user.is_staff else 0):
            return render(request, "413.html", status=413)
        return None
