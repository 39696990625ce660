from tempfile import SpooledTemporaryFile

from django.conf import settings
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
            if _is_chunked(request):
                _measure_body(request)
            length = int(request.META.get("CONTENT_LENGTH") or 0)
        except ValueError:
            return None
        except OSError:  # The chunks broke off.
            return render(request, "400.html", status=400)
        if _is_too_large(request, length):
            return render(request, "413.html", status=413)
        return None


def _is_too_large(request: HttpRequest, length: int) -> bool:
    if length <= SPARE_BYTES:
        return False
    return not request.user.is_staff or length > SPARE_BYTES + REGISTER_UPLOAD_BYTES


def _is_chunked(request: HttpRequest) -> bool:
    """Whether the body comes without a length, from a server that knows where it ends."""
    encoding = request.META.get("HTTP_TRANSFER_ENCODING", "")
    return "chunked" in encoding.lower() and bool(request.META.get("wsgi.input_terminated"))


def _measure_body(request: HttpRequest) -> None:
    """Read a chunked body aside and give it its length, without which Django takes it as empty."""
    body = SpooledTemporaryFile(settings.FILE_UPLOAD_MAX_MEMORY_SIZE)  # noqa: SIM115
    while not _is_too_large(request, body.tell()):
        chunk = request.META["wsgi.input"].read(MB)
        if not chunk:
            break
        body.write(chunk)
    request.META["CONTENT_LENGTH"] = str(body.tell())
    body.seek(0)
    request._stream = body  # type: ignore[assignment]
