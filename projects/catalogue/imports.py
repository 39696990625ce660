"""Imports a catalogue's table, all or nothing: a short one at once, and a long one by a worker."""

from collections.abc import Callable
from functools import partial
from typing import IO, Any

from celery import shared_task
from django.core.files import File
from django.db import connection, models, transaction
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.access import require_reviewer
from accounts.background import enqueue
from accounts.jobs import progress_recorder
from accounts.models import User
from channels.imports.progress import watched
from channels.models import CatalogueImport
from channels.models.catalogue_changes import ModelKind
from channels.models.catalogue_imports import TABLE_OUTCOME, TableOutcome
from channels.models.imports import PROBLEMS
from channels.register.lock import lock_band
from projects.catalogue.editing import ModelsInUseError, save_models
from stations.catalogue.table_reading import CatalogueTable
from stations.catalogue.tables import Catalogue
from stations.tables.problems import Unreadable

State = CatalogueImport.State

MOST_BYTES_IN_A_REQUEST = 30_000  # some hundreds of rows
MOST_ATTEMPTS = 5
_LOCK_SPACE = 11_700
_BYTES_READ_PERCENT = 30  # of the progress bar; making sense of the cells takes the next part
_WRITING_PERCENT = 70


class TableStage(models.TextChoices):
    READING = "reading", gettext_lazy("Reading the file")
    WRITING = "writing", gettext_lazy("Writing the catalogue")


@transaction.atomic
def import_table(
    *,
    catalogue: Catalogue,
    file: IO[bytes],
    name: str,
    by: User,
    show_percent: Callable[[int], None] | None = None,
    patiently: bool = False,
) -> TableOutcome:
    """Add and update accepted models, or raise `Unreadable` with every faulty row."""
    require_reviewer(by)
    table = CatalogueTable(catalogue, file)
    if show_percent:
        show_percent(_WRITING_PERCENT)
    # Before the catalogue is read, or two uploads at once would add a model twice.
    lock_band(patiently=patiently)
    stated = table.applied_to(catalogue.objects.accepted())
    table.reading.check()
    try:
        items = [item for _row, item in stated]
        saved = save_models(catalogue=catalogue, items=items, by=by, document=name)
    except ModelsInUseError as refusal:
        for row, item in stated:
            if item.pk in refusal.uses:
                table.reading.complain(row, "model", str(refusal))
        raise Unreadable(*table.reading.problems) from refusal
    return TableOutcome(
        added=saved.added,
        updated=saved.updated,
        unchanged=len(stated) - saved.added - saved.updated,
        remarks=tuple(table.reading.remarks),
    )


@transaction.atomic
def upload(*, catalogue: Catalogue, file: File, by: User) -> CatalogueImport:
    require_reviewer(by)
    job = CatalogueImport.objects.create(
        catalogue=str(catalogue._meta.model_name), name=str(file.name), file=file, by=by
    )
    enqueue(run_catalogue_import, job.pk)
    return job


def stage_of(job: CatalogueImport) -> TableStage:
    if job.percent_read < _WRITING_PERCENT:
        return TableStage.READING
    return TableStage.WRITING


def resume_unfinished() -> None:
    for pk in CatalogueImport.objects.filter(state=State.WRITING).values_list("pk", flat=True):
        enqueue(run_catalogue_import, pk)


@shared_task
def run_catalogue_import(pk: int) -> None:
    """May be delivered any number of times, and again after a worker has died half-way."""
    with transaction.atomic():  # counted apart, or an attempt that kills the worker would not be
        job = _take(pk)
        if job is None:
            return
        job.attempts += 1
        job.save(update_fields=["attempts"])
    with transaction.atomic(), translation.override(job.by.language):
        job = _take(pk)
        if job is None:
            return
        try:
            _close(job, State.DONE, outcome_json=TABLE_OUTCOME.dump_python(_run(job), mode="json"))
        except Unreadable as error:
            problems = PROBLEMS.dump_python(error.problems, mode="json")
            _close(job, State.FAILED, problems_json=problems)


def _take(pk: int) -> CatalogueImport | None:
    """The job, if it is unfinished and no other worker has it, until the transaction ends.

    The row itself stays unlocked, for its progress to be written.
    """
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_xact_lock(%s, %s)", [_LOCK_SPACE, pk])
        [is_alone] = cursor.fetchone()
    if not is_alone:
        return None
    return CatalogueImport.objects.filter(pk=pk, state=State.WRITING).first()


def _run(job: CatalogueImport) -> TableOutcome:
    if job.attempts > MOST_ATTEMPTS:
        raise Unreadable.because(
            _("The import was interrupted %(count)d times. The server's log says why."),
            count=MOST_ATTEMPTS,
        )
    if not job.by.is_reviewer:
        raise Unreadable.because(_("Only a reviewer can do this."))
    with progress_recorder(job) as record, job.file.open("rb") as stored:

        def record_reading(_stage: object, percent: int) -> None:
            record(percent * _BYTES_READ_PERCENT // 100)

        return import_table(
            catalogue=ModelKind(job.catalogue).catalogue,
            file=watched(stored, job.file.size, record_reading),
            name=job.name,
            by=job.by,
            show_percent=record,
            patiently=True,
        )


def _close(job: CatalogueImport, state: State, **outcome: Any) -> None:
    CatalogueImport.objects.filter(pk=job.pk).update(state=state, file="", **outcome)
    transaction.on_commit(partial(job.file.storage.delete, str(job.file)), robust=True)
