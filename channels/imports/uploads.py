"""An import from the admin: uploaded, previewed by a worker, confirmed, and written by a worker."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from functools import partial
from typing import Any

from celery import shared_task
from django.core.files import File
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from accounts.access import require_authority
from accounts.background import alone, enqueue
from accounts.errors import Refused
from accounts.jobs import progress_recorder
from accounts.models import User
from channels.imports.jobs import ReadFile, Subject, compare_or_write, read_as, write_file
from channels.imports.progress import ImportStage, ShowProgress
from channels.models.imports import PROBLEMS, REPORT, RegisterImport
from stations.tables.problems import Unreadable

State = RegisterImport.State

MOST_ATTEMPTS = 5
PREVIEW_KEPT = timedelta(days=7)
_LOCK_SPACE = 10_700
_READING_PERCENT = 60  # of a job's one progress bar; comparing or writing takes the rest


@transaction.atomic
def upload(*, file: File, by: User, subject: Subject = Subject.LINKS) -> RegisterImport:
    require_authority(by)
    job = RegisterImport.objects.create(subject=subject, name=str(file.name), file=file, by=by)
    enqueue(run_import, job.pk)
    return job


@transaction.atomic
def confirm(*, job: RegisterImport, by: User, skip_duplicates: bool = False) -> None:
    """Confirming twice imports once."""
    require_authority(by)
    restart = {"state": State.WRITING, "percent_read": 0, "attempts": 0, "by": by}
    if _row(job).filter(state=State.PREVIEWED).update(**restart, skips_duplicates=skip_duplicates):
        enqueue(run_import, job.pk)
    elif not _row(job).filter(state__in=[State.WRITING, State.DONE]).exists():
        raise Refused(_("This file is not awaiting confirmation."))


@transaction.atomic
def discard(*, job: RegisterImport, by: User) -> None:
    require_authority(by)
    job.refresh_from_db(from_queryset=RegisterImport.objects.select_for_update())
    if job.state in (State.WRITING, State.DONE, State.UNDOING, State.UNDONE):
        raise Refused(_("This import has been confirmed, and can no longer be discarded."))
    _close(job, State.DISCARDED)


def stage_of(job: RegisterImport) -> ImportStage:
    """What a worker is doing with the job."""
    if job.state == State.UNDOING:
        return ImportStage.UNDOING
    if job.percent_read < _READING_PERCENT:
        return ImportStage.READING
    if job.state == State.CHECKING:
        return ImportStage.COMPARING
    return ImportStage.WRITING


@shared_task
def run_import(pk: int) -> None:
    """May be delivered any number of times, and again after a worker has died half-way."""
    with alone(_LOCK_SPACE, pk) as is_alone:
        working = RegisterImport.objects.filter(pk=pk, state__in=RegisterImport.WORKING)
        if not (is_alone and (job := working.first())):
            return
        with translation.override(job.by.language if job.by else None):
            try:
                _run(job)
            except Unreadable as error:
                problems = PROBLEMS.dump_python(error.problems, mode="json")
                _close(job, State.FAILED, problems_json=problems, report_json=None)


@shared_task
def sweep_imports() -> None:
    """Restarts what a dead worker or broker dropped, and forgets previews that nobody confirmed."""
    for pk in RegisterImport.objects.filter(state__in=RegisterImport.WORKING).values_list(
        "pk", flat=True
    ):
        with alone(_LOCK_SPACE, pk) as idle:
            pass
        if idle:
            enqueue(run_import, pk)
    stale = timezone.now() - PREVIEW_KEPT
    for job in RegisterImport.objects.filter(state=State.PREVIEWED, uploaded_at__lt=stale):
        _close(job, State.DISCARDED)


def _run(job: RegisterImport) -> None:
    if job.attempts == MOST_ATTEMPTS:
        raise Unreadable.because(
            _("The import was interrupted %(count)d times. The server's log says why."),
            count=MOST_ATTEMPTS,
        )
    _row(job).update(attempts=F("attempts") + 1, percent_read=0)
    with _progress_recorder(job) as show_progress:
        with job.file.open("rb") as stored:
            file = read_as(job.subject, stored, show_progress)
        _import(job, file, show_progress)


@transaction.atomic
def _import(job: RegisterImport, file: ReadFile, show_progress: ShowProgress) -> None:
    """The register and the note that it was written commit together, or neither does."""
    if job.state == State.WRITING:
        _close(job, State.DONE, **write_file(job, file, show_progress))
        return
    report = compare_or_write(job, file, show_progress, dry_run=True)
    report_json = REPORT.dump_python(report, mode="json")
    if report.changes_register:
        _row(job).filter(state=job.state).update(state=State.PREVIEWED, report_json=report_json)
    else:
        _close(job, State.DONE, report_json=report_json)


@contextmanager
def _progress_recorder(job: RegisterImport) -> Iterator[ShowProgress]:
    """Shows the percent of each stage as that of the job's one bar."""
    with progress_recorder(job) as record:

        def show(stage: ImportStage, percent: int) -> None:
            if stage == ImportStage.READING:
                record(percent * _READING_PERCENT // 100)
            else:
                record(_READING_PERCENT + percent * (100 - _READING_PERCENT) // 100)

        yield show


def _close(job: RegisterImport, state: State, **outcome: Any) -> None:
    closed = _row(job).filter(state=job.state).update(state=state, file="", **outcome)
    if closed and job.file:
        transaction.on_commit(partial(job.file.storage.delete, str(job.file)), robust=True)


def _row(job: RegisterImport) -> QuerySet[RegisterImport]:
    return RegisterImport.objects.filter(pk=job.pk)
