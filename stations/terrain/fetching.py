"""The line of tiles to fetch. A tile is a row first; a worker or a command then works the line."""

import logging
import time
from collections.abc import Collection
from datetime import timedelta

from celery import shared_task
from django.conf import settings
from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.models import F, Min
from django.utils import timezone

from accounts.access import require_authority
from accounts.background import enqueue
from accounts.models import User
from radio import hgt, land
from stations.models import FetchedTile
from stations.terrain.conversion import as_tile
from stations.terrain.download import Cause, Download, FetchError
from stations.terrain.source import TerrainSource, current_source, require_source

logger = logging.getLogger(__name__)

State = FetchedTile.State

FIRST_RETRY = timedelta(seconds=1)
MAX_ATTEMPTS = 5
TURN = timedelta(seconds=20)  # Then the worker sees to its other tasks.

_FETCH_LOCK_KEY = 1201_3601
_IDLE_BEFORE_SWEEP = timedelta(seconds=10)
# After these, what has arrived of the file is kept for the next attempt.
_INTERRUPTIONS = {Cause.NO_ANSWER, Cause.BUSY, Cause.CUT_SHORT, Cause.TOO_SLOW}
# A damaged file may be a body of no stated length that was cut short.
_PASSING_CAUSES = _INTERRUPTIONS | {Cause.DAMAGED, Cause.NOT_STORED}


@transaction.atomic
def put_in_line(names: Collection[str], *, for_study: bool = False) -> None:
    """Add these squares, and give those that failed a new start. One that is held stays."""
    now = timezone.now()
    new = [FetchedTile(name=name, for_study=for_study, asked_at=now) for name in sorted(names)]
    FetchedTile.objects.bulk_create(new, ignore_conflicts=True)
    FetchedTile.objects.unsuccessful().filter(name__in=names).update(
        state=State.WAITING,
        for_study=for_study,
        asked_at=now,
        attempts=0,
        attempted_at=None,
        next_attempt_at=now,
        cause="",
        http_status=None,
    )


def fetch_in_background(*, names: Collection[str], by: User) -> None:
    require_authority(by)
    require_source()
    put_in_line(names)
    enqueue(fetch_tiles)


def stop_fetching(*, by: User) -> None:
    require_authority(by)
    FetchedTile.objects.waiting().delete()


def forget_lost(names: Collection[str]) -> None:
    """Let these squares be fetched again, if the storage no longer has their files whole."""
    for tile in FetchedTile.objects.filter(name__in=names, state=State.HELD):
        try:
            with tile.file.open("rb") as file:
                hgt.read(f"{tile.name}.hgt.zip", file)
        except (FileNotFoundError, hgt.TileError):
            tile.delete()
            default_storage.delete(str(tile.file))


@shared_task(name="stations.tasks.fetch_tiles")
def fetch_tiles() -> None:
    """Work the line for one turn, and wait for a retry that falls within it."""
    turn_ends_at = timezone.now() + TURN
    while fetch_next():
        if timezone.now() > turn_ends_at:
            enqueue(fetch_tiles)
            return
        next_at = FetchedTile.objects.waiting().aggregate(at=Min("next_attempt_at"))["at"]
        if next_at and next_at < turn_ends_at:
            time.sleep(max((next_at - timezone.now()).total_seconds(), 0))


@shared_task(name="stations.tasks.sweep_tiles")
def sweep_tiles() -> None:
    """Start the line again if it has stopped: for retries, and for whatever the broker lost."""
    just_now = timezone.now() - _IDLE_BEFORE_SWEEP
    is_moving = FetchedTile.objects.filter(attempted_at__gt=just_now).exists()
    if FetchedTile.objects.due().exists() and not is_moving:
        enqueue(fetch_tiles)


@transaction.atomic
def fetch_next(among: Collection[str] | None = None) -> bool:
    """Make one attempt at the most urgent tile. False if none is due, or another process is at it.

    One download runs at a time in the whole installation, so a slow source holds up one process
    at most. No row is locked meanwhile, so no page waits for it.
    """
    source = current_source()
    if not source.is_on or not _take_the_line():
        return False
    due = FetchedTile.objects.due()
    if among is not None:
        due = due.filter(name__in=among)
    tile = due.order_by("-for_study", F("attempted_at").asc(nulls_first=True), "pk").first()
    if tile is None:
        return False

    download = _download_of(tile.name, source)
    try:
        stored_path = _store(tile, download)
    except FetchError as error:
        # An answer from a source that has since been replaced says nothing of the new one.
        if current_source() == source:
            _record_failure(tile, error)
        if error.cause not in _INTERRUPTIONS:
            download.discard()
    else:
        _record_answer(tile, state=State.HELD, file=stored_path, cause="", http_status=None)
        download.discard()
    return True


def _take_the_line() -> bool:
    """The lock ends with the transaction, or with the process if that is killed."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_xact_lock(%s)", [_FETCH_LOCK_KEY])
        (is_taken,) = cursor.fetchone()
    return is_taken


def _download_of(name: str, source: TerrainSource) -> Download:
    url = source.url_of(name)
    folder = settings.VISADA_HOME / "cache" / "downloads"
    return Download(url, folder / f"{name}-{hgt.digest(url)}.part")


def _store(tile: FetchedTile, download: Download) -> str:
    """Download, check and store a tile. It is used only once its row names the path returned."""
    try:
        download.complete()
        file = as_tile(tile.name, download.path)
        tile.file.save(str(file.name), file, save=False)
    except FetchError:
        raise
    except Exception as error:  # Each storage has errors of its own.
        logger.error("The tile %s could not be stored: %r", tile.name, error)
        raise FetchError(Cause.NOT_STORED) from error
    return str(tile.file)


def _record_failure(tile: FetchedTile, error: FetchError) -> None:
    failure = {"cause": error.cause, "http_status": error.http_status}
    if error.cause == Cause.NO_ANSWER:
        _record_silence(tile)
    elif error.cause == Cause.NOT_FOUND:
        # A mistyped mirror answers 404 to everything, so the outline has the last word.
        has_land = land.square_has_land(*hgt.corner(tile.name))
        _record_answer(tile, state=State.ABSENT if has_land else State.SEA, **failure)
    elif error.cause in _PASSING_CAUSES and tile.attempts + 1 < MAX_ATTEMPTS:
        _record_answer(tile, next_attempt_at=timezone.now() + _wait_after(tile), **failure)
    else:
        _record_answer(tile, state=State.FAILED, **failure)


def _record_answer(tile: FetchedTile, **outcome: object) -> None:
    is_wanted = FetchedTile.objects.filter(pk=tile.pk).update(
        attempts=tile.attempts + 1, attempted_at=timezone.now(), **outcome
    )
    if tile.file and not is_wanted:  # The fetching was stopped meanwhile.
        default_storage.delete(str(tile.file))
    FetchedTile.objects.waiting().filter(cause=Cause.NO_ANSWER).update(attempts=0, cause="")


def _record_silence(tile: FetchedTile) -> None:
    """Count the attempt against the whole line: a dead source need not fail tile by tile."""
    now, line = timezone.now(), FetchedTile.objects.waiting()
    line.filter(pk=tile.pk).update(attempted_at=now, cause=Cause.NO_ANSWER, http_status=None)
    line.filter(cause__in=["", Cause.NO_ANSWER]).update(
        cause=Cause.NO_ANSWER, attempts=F("attempts") + 1, next_attempt_at=now + _wait_after(tile)
    )
    line.filter(attempts__gte=MAX_ATTEMPTS).update(state=State.FAILED, attempted_at=now)


def _wait_after(tile: FetchedTile) -> timedelta:
    return FIRST_RETRY * 2**tile.attempts
