"""Whether any worker is alive, by the heartbeat that the scheduler sends through one."""

from datetime import timedelta

from django.conf import settings
from django.core.cache import cache
from django.utils import timezone

HEARTBEAT_KEY = "worker-heartbeat"
HEARTBEATS_MISSED = 8


def record_heartbeat() -> None:
    cache.set(HEARTBEAT_KEY, timezone.now(), timeout=None)


def a_worker_is_alive() -> bool:
    heartbeat = cache.get(HEARTBEAT_KEY)
    silence_allowed = timedelta(seconds=HEARTBEATS_MISSED * settings.VISADA_HEARTBEAT_S)
    return heartbeat is not None and timezone.now() - heartbeat < silence_allowed
