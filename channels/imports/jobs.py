"""Writes a file as a job: a row that keeps its report, and knows which events are its own."""

from typing import Any

from django.db import transaction
from django.db.models import Max, Min, QuerySet
from django.utils import timezone

from channels.imports.files import RegisterFile, import_file
from channels.imports.progress import ShowProgress, show_nothing
from channels.models import RegisterEvent
from channels.models.imports import REPORT, RegisterImport
from channels.register.lock import lock_band


@transaction.atomic
def import_at_once(
    *,
    file: RegisterFile,
    name: str,
    skip_duplicates: bool = False,
    show_progress: ShowProgress = show_nothing,
) -> RegisterImport:
    """Import without a preview, as a command does. The job is saved if the register changed."""
    job = RegisterImport(
        name=name[-255:], state=RegisterImport.State.DONE, skips_duplicates=skip_duplicates
    )
    for column, value in write_file(job, file, show_progress).items():
        setattr(job, column, value)
    if job.stands:
        job.save()
    return job


def write_file(
    job: RegisterImport, file: RegisterFile, show_progress: ShowProgress
) -> dict[str, Any]:
    """Write the job's file, and return the job's new columns, to save in the same transaction."""
    lock_band(patiently=True)
    last_before = RegisterEvent.objects.aggregate(last=Max("pk", default=0))["last"]
    report = import_file(
        file=file,
        name=job.name,
        actor=job.by,
        show_progress=show_progress,
        skip_duplicates=job.skips_duplicates,
    )
    columns = {"report_json": REPORT.dump_python(report, mode="json")}
    if report.changes_register:
        written = RegisterEvent.objects.filter(pk__gt=last_before)
        columns |= written.aggregate(first_event_id=Min("pk"), last_event_id=Max("pk"))
        columns["written_at"] = timezone.now()
    return columns


def events_of(job: RegisterImport) -> QuerySet[RegisterEvent]:
    """What the import wrote: one event for each link that it added, updated or merged."""
    if job.first_event_id is None:
        return RegisterEvent.objects.none()
    return RegisterEvent.objects.filter(pk__range=(job.first_event_id, job.last_event_id))
