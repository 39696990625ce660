from typing import Any

from celery import shared_task
from celery.signals import worker_ready

from accounts.background import enqueue
from accounts.jobs.heartbeat import record_heartbeat


@shared_task
def heartbeat() -> None:
    """Arrives only if the scheduler, the broker and a worker all work."""
    record_heartbeat()


@worker_ready.connect
def first_heartbeat(**kwargs: Any) -> None:
    enqueue(heartbeat)
