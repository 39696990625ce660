"""Starts jobs, runs each once, and recovers those that a worker or the broker has dropped."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from celery import shared_task
from django.conf import settings
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.files.storage import default_storage
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django_stubs_ext import StrPromise

from accounts.background import alone, enqueue
from accounts.errors import Refused
from accounts.models import Job, User

logger = logging.getLogger(__name__)

MOST_ATTEMPTS = 3
KEPT_FOR = timedelta(hours=1)
GIVEN_UP_AFTER = timedelta(days=1)
_LOCK_SPACE = 11_750


@dataclass(frozen=True)
class Work:
    """One kind of job. `do` gets the job and its arguments, and may be run again after a crash."""

    name: str
    title: StrPromise
    do: Callable[..., None]

    def start(self, request: HttpRequest, back_url: str, **arguments: Any) -> HttpResponse:
        """Hand it to a worker, unless the same is under way, and lead to its page."""
        _delete_old()  # The sweep does too, but only while there is a worker.
        job = self._of(request, arguments).filter(state=Job.State.WORKING).first()
        if job is None:
            job = Job.objects.create(
                work=self.name,
                arguments=arguments,
                by=_user_of(request),
                language=translation.get_language() or settings.LANGUAGE_CODE,
                back_url=back_url,
            )
            enqueue(run_job, job.pk)
        return redirect(job)

    def collect(self, request: HttpRequest, **arguments: Any) -> bool:
        """Whether such a job has ended for this user since the last call."""
        ended = self._of(request, arguments).exclude(state=Job.State.WORKING)
        return bool(ended.filter(is_collected=False).update(is_collected=True))

    def _of(self, request: HttpRequest, arguments: dict[str, Any]) -> QuerySet[Job]:
        own = Job.objects.filter(by=_user_of(request), language=translation.get_language())
        return own.filter(work=self.name, arguments=arguments).defer("arguments")


WORKS: dict[str, Work] = {}


def work(title: StrPromise) -> Callable[[Callable[..., None]], Work]:
    """Make a function a kind of job. Its app's `tasks` must import its module."""

    def register(do: Callable[..., None]) -> Work:
        WORKS[do.__name__] = Work(do.__name__, title, do)
        return WORKS[do.__name__]

    return register


@shared_task
def run_job(pk: int) -> None:
    """May be delivered any number of times, and again after a worker has died half-way."""
    with alone(_LOCK_SPACE, pk) as is_ours:
        job = Job.objects.filter(pk=pk, state=Job.State.WORKING).first()
        if not (is_ours and job):
            return
        job.attempts, job.advanced_at = job.attempts + 1, timezone.now()
        job.save(update_fields=["attempts", "advanced_at"])
        with translation.override(job.language):
            failure = _attempt(job)
        job.state, job.advanced_at = Job.State.DONE, timezone.now()
        if failure:
            job.state, job.messages = Job.State.FAILED, [(messages.ERROR, failure)]
        job.save(update_fields=["state", "advanced_at", "messages", "next_url", "file_headers"])


@shared_task
def sweep_jobs() -> None:
    _delete_old()
    for pk in Job.objects.filter(state=Job.State.WORKING).values_list("pk", flat=True):
        enqueue(run_job, pk)


def _attempt(job: Job) -> str:
    """Do the work, and return why it failed, if it did."""
    unexplained = _("The work could not be finished. Try again: nothing was lost.")
    if job.attempts > MOST_ATTEMPTS:
        logger.error("The job %s was interrupted %d times.", job, MOST_ATTEMPTS)
        return unexplained
    try:
        WORKS[job.work].do(job, **job.arguments)
    except (Refused, PermissionDenied) as refusal:
        return str(refusal) or unexplained
    except Exception:  # Whoever waits must be told, whatever it was.
        logger.exception("The job %s failed.", job)
        return unexplained
    return ""


def _delete_old() -> None:
    now = timezone.now()
    old = Job.objects.filter(advanced_at__lt=now - KEPT_FOR)
    old = old.exclude(state=Job.State.WORKING, advanced_at__gte=now - GIVEN_UP_AFTER)
    for job in old.defer("arguments"):
        default_storage.delete(job.file_name)
        job.delete()


def _user_of(request: HttpRequest) -> User | None:
    return request.user if isinstance(request.user, User) else None
