"""`/healthz`: 200 while requests can be served, with the state of the disk, worker and mail."""

import shutil
import tempfile
from datetime import timedelta
from pathlib import Path

from django.conf import settings
from django.core.files.storage import FileSystemStorage, storages
from django.db import Error as DatabaseError
from django.db.models import Count, Min
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone
from django.utils.deprecation import MiddlewareMixin
from django.views.decorators.cache import never_cache

from accounts.jobs.heartbeat import a_worker_is_alive
from accounts.models import OutgoingMail
from stations.tables.limits import MB

MAIL_DELAY_ALLOWED = timedelta(minutes=15)
DISK_FULL_BYTES = 1 * MB
DISK_LOW_BYTES = 200 * MB


class HealthMiddleware(MiddlewareMixin):
    """Answers before the Host header is checked, since a load balancer sends one of its own."""

    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        if request.path_info == "/healthz" and request.method in ("GET", "HEAD", "OPTIONS"):
            return healthz(request)
        return None


@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    disk = disk_state()
    try:
        worker_is_up = a_worker_is_alive()
        waiting = OutgoingMail.objects.waiting().aggregate(
            count=Count("pk"), since=Min("created_at")
        )
        failed = OutgoingMail.objects.filter(state=OutgoingMail.State.FAILED).count()
    except DatabaseError:
        return JsonResponse({"status": "down", "database": "down", "disk": disk}, status=503)
    now = timezone.now()
    delay = now - (waiting["since"] or now)
    if disk in ("full", "unwritable"):
        status = "down"
    elif disk == "ok" and worker_is_up and delay < MAIL_DELAY_ALLOWED:
        status = "ok"
    else:
        status = "degraded"
    report = {
        "status": status,
        "database": "ok",
        "disk": disk,
        "worker": "ok" if worker_is_up else "silent",
        "mail": {
            "backlog": waiting["count"],
            "oldest_s": round(delay.total_seconds()),
            "failed": failed,
        },
    }
    return JsonResponse(report, status=503 if status == "down" else 200)


def disk_state() -> str:
    """The worst of the folders that requests write to: ok, low, full or unwritable."""
    try:
        folders = _folders_written()
        free_bytes = min(shutil.disk_usage(folder).free for folder in folders)
        if free_bytes < DISK_FULL_BYTES:
            return "full"
        # Free space says nothing of quotas, inodes or a disk that has turned read-only.
        for folder in folders:
            with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
                probe.write(b"probe")
    except OSError:
        return "unwritable"
    return "low" if free_bytes < DISK_LOW_BYTES else "ok"


def _folders_written() -> list[Path]:
    folders = [Path(tempfile.gettempdir())]
    if settings.VISADA_EMBEDDED_DATABASE:
        folders.append(settings.VISADA_HOME)
    uploads = storages["default"]
    if isinstance(uploads, FileSystemStorage):
        folder = Path(uploads.location)
        while not folder.exists():  # It is made at the first upload.
            folder = folder.parent
        folders.append(folder)
    return folders
