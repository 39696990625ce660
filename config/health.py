"""`/healthz`: 200 while requests can be served, with the state of the worker and of the mail."""

from datetime import timedelta

from django.core.cache import cache
from django.db import Error as DatabaseError
from django.db.models import Count, Min
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache

from accounts.models import OutgoingMail

HEARTBEAT_KEY = "worker-heartbeat"
SILENCE_ALLOWED = timedelta(minutes=2)
MAIL_DELAY_ALLOWED = timedelta(minutes=15)


def record_heartbeat() -> None:
    cache.set(HEARTBEAT_KEY, timezone.now(), timeout=None)


@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    try:
        heartbeat = cache.get(HEARTBEAT_KEY)
        waiting = OutgoingMail.objects.waiting().aggregate(
            count=Count("pk"), since=Min("created_at")
        )
        failed = OutgoingMail.objects.filter(state=OutgoingMail.State.FAILED).count()
    except DatabaseError:
        return JsonResponse({"status": "down", "database": "down"}, status=503)
    now = timezone.now()
    worker_is_up = heartbeat is not None and now - heartbeat < SILENCE_ALLOWED
    delay = now - (waiting["since"] or now)
    return JsonResponse(
        {
            "status": "ok" if worker_is_up and delay < MAIL_DELAY_ALLOWED else "degraded",
            "database": "ok",
            "worker": "ok" if worker_is_up else "silent",
            "mail": {
                "backlog": waiting["count"],
                "oldest_s": round(delay.total_seconds()),
                "failed": failed,
            },
        }
    )
