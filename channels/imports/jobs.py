"""Writes a file as a job: a row that keeps its report, and knows which events are its own."""

from typing import IO, Any

from django.db import transaction
from django.db.models import Max, Min, QuerySet
from django.utils import timezone

from channels.earth_stations.importing import EarthStationFile, import_table, read_table
from channels.imports.files import RegisterFile, import_file, read_file
from channels.imports.progress import ShowProgress, show_nothing
from channels.imports.report import Report
from channels.models import EarthStationEvent, RegisterEvent
from channels.models.imports import REPORT, RegisterImport
from channels.register.lock import lock_band

Subject = RegisterImport.Subject
ReadFile = RegisterFile | EarthStationFile


def read_as(subject: str, file: IO[bytes], show_progress: ShowProgress = show_nothing) -> ReadFile:
    if subject == Subject.EARTH_STATIONS:
        return read_table(file)
    return read_file(file, show_progress)


def compare_or_write(
    job: RegisterImport, file: ReadFile, show_progress: ShowProgress, *, dry_run: bool
) -> Report:
    if isinstance(file, EarthStationFile):
        return import_table(file=file, name=job.name, actor=job.by, dry_run=dry_run)
    return import_file(
        file=file,
        name=job.name,
        actor=job.by,
        dry_run=dry_run,
        show_progress=show_progress,
        skip_duplicates=job.skips_duplicates,
    )


@transaction.atomic
def import_at_once(
    *,
    file: ReadFile,
    name: str,
    dry_run: bool = False,
    skip_duplicates: bool = False,
    show_progress: ShowProgress = show_nothing,
) -> RegisterImport:
    """Import without a preview, as a command does. The job is saved if the register changed."""
    job = RegisterImport(
        name=name[-255:], state=RegisterImport.State.DONE, skips_duplicates=skip_duplicates
    )
    if isinstance(file, EarthStationFile):
        job.subject = Subject.EARTH_STATIONS
    if dry_run:
        compare_or_write(job, file, show_progress, dry_run=True)
        return job
    for column, value in write_file(job, file, show_progress).items():
        setattr(job, column, value)
    if job.stands:
        job.save()
    return job


def write_file(job: RegisterImport, file: ReadFile, show_progress: ShowProgress) -> dict[str, Any]:
    """Write the job's file, and return the job's new columns, to save in the same transaction."""
    lock_band(patiently=True)
    events: QuerySet[Any] = RegisterEvent.objects.all()
    if job.is_of_earth_stations:
        events = EarthStationEvent.objects.all()
    last_before = events.aggregate(last=Max("pk", default=0))["last"]
    report = compare_or_write(job, file, show_progress, dry_run=False)
    columns = {"report_json": REPORT.dump_python(report, mode="json")}
    if report.changes_register:
        written = events.filter(pk__gt=last_before)
        columns |= written.aggregate(first_event_id=Min("pk"), last_event_id=Max("pk"))
        columns["written_at"] = timezone.now()
    return columns


def events_of(job: RegisterImport) -> QuerySet[RegisterEvent]:
    """What the import wrote: one event for each link that it added, updated or merged."""
    if job.first_event_id is None or job.is_of_earth_stations:
        return RegisterEvent.objects.none()
    return RegisterEvent.objects.filter(pk__range=(job.first_event_id, job.last_event_id))
