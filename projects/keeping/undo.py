"""Undoes a mistaken import as a whole, unless something has been built on it."""

from collections.abc import Callable

from celery import shared_task
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import F
from django.utils import translation
from django.utils.translation import gettext as _

from accounts.access import operators_of, require_authority, require_impartial
from accounts.background import alone, enqueue
from accounts.errors import Refused
from accounts.jobs import progress_recorder
from accounts.models import User
from channels.earth_stations.undoing import EarthStationUndoing
from channels.imports.undoing import Undoing
from channels.imports.uploads import MOST_ATTEMPTS
from channels.models.imports import PROBLEMS, RegisterImport
from channels.register.lock import lock_band
from projects.keeping import built_on, earth_stations
from projects.keeping.selection import by_operator, require_impartial_to_all, tell_operators
from projects.workflow import pending_changes
from projects.workflow.reasons import required
from stations.tables.problems import Complaint

State = RegisterImport.State

MOST_LINKS_AT_ONCE = 1000  # A larger import is undone by a worker.
_LOCK_SPACE = 10_710


def obstacles(job: RegisterImport) -> list[str]:
    """In words, whatever keeps the import from being undone."""
    if job.state == State.UNDONE:
        return [_("This import has already been undone.")]
    if not job.stands:
        return [_("No change in the register is recorded for this import.")]
    if job.is_of_earth_stations:
        of_stations = EarthStationUndoing(job)
        return [*of_stations.obstacles(), *built_on.earth_station_waivers(of_stations)]
    undoing = Undoing(job)
    found = [*undoing.obstacles(), *built_on.open_business(undoing), *built_on.waivers(undoing)]
    return found or built_on.channels_taken_since(undoing)  # the only one that takes studies


def counts(job: RegisterImport) -> tuple[int, int]:
    """How many links or earth stations would leave the register, and how many be restored."""
    if job.is_of_earth_stations:
        of_stations = EarthStationUndoing(job)
        return len(of_stations.removed), of_stations.restored.count()
    undoing = Undoing(job)
    return len(undoing.removed_ids), undoing.restored.count()


@transaction.atomic
def undo_import(*, job: RegisterImport, actor: User, reason: str) -> None:
    """Remove what the import added, and restore what it updated or merged.

    A large one is left to a worker, which checks everything again.
    """
    require_authority(actor)
    lock_band()
    job.refresh_from_db()
    if job.state == State.UNDOING:
        return
    if job.is_of_earth_stations:
        _refuse_if_in_the_way(job)
        earth_stations.undo_import(EarthStationUndoing(job), actor, required(reason))
        return
    undoing = _checked(job, actor)
    reason = required(reason)
    if len(undoing.link_ids) <= MOST_LINKS_AT_ONCE:
        _carry_out(undoing, actor, reason, show_percent=lambda percent: None)
        return
    job.state, job.undone_by, job.undone_because = State.UNDOING, actor, reason
    job.percent_read, job.attempts, job.problems_json = 0, 0, []
    job.save()
    enqueue(finish_undoing, job.pk)


@shared_task
def finish_undoing(pk: int) -> None:
    """May be delivered any number of times, and again after a worker has died half-way."""
    with alone(_LOCK_SPACE, pk) as is_alone:
        waiting = RegisterImport.objects.filter(pk=pk, state=State.UNDOING)
        job = waiting.first()
        if not (is_alone and job and job.undone_by):
            return
        waiting.update(attempts=F("attempts") + 1)
        with translation.override(job.undone_by.language):
            try:
                _undo_in_worker(job, job.undone_by)
            except (Refused, PermissionDenied) as refusal:
                problems = PROBLEMS.dump_python((Complaint(str(refusal)),), mode="json")
                waiting.update(
                    state=State.DONE, undone_by=None, undone_because="", problems_json=problems
                )


@shared_task
def sweep_undoings() -> None:
    """Restart what a dead worker or broker dropped."""
    for pk in RegisterImport.objects.filter(state=State.UNDOING).values_list("pk", flat=True):
        enqueue(finish_undoing, pk)


@transaction.atomic
def _undo_in_worker(job: RegisterImport, actor: User) -> None:
    if job.attempts >= MOST_ATTEMPTS:
        raise Refused(_("The work was interrupted too many times. The server's log says why."))
    require_authority(actor)
    lock_band(patiently=True)
    with progress_recorder(job) as show_percent:
        _carry_out(_checked(job, actor), actor, job.undone_because, show_percent)


def _checked(job: RegisterImport, actor: User) -> Undoing:
    """Refuses unless the actor is impartial, and nothing stands in the way."""
    undoing = Undoing(job)
    require_impartial_to_all(actor, undoing.links)
    former_operators = set(undoing.events.values_list("from_operator", flat=True))
    for operator in operators_of(actor).filter(pk__in=former_operators):
        require_impartial(actor, operator)
    _refuse_if_in_the_way(job)
    return undoing


def _refuse_if_in_the_way(job: RegisterImport) -> None:
    in_the_way = obstacles(job)
    if in_the_way:
        raise Refused(" ".join(in_the_way))


def _carry_out(
    undoing: Undoing, actor: User, reason: str, show_percent: Callable[[int], None]
) -> None:
    concerned = by_operator(undoing.links)
    undoing.carry_out(actor, reason, show_percent)
    # A link may have gone back to the operator of its former Fistel number.
    for operator, references in by_operator(undoing.links).items():
        concerned[operator] = sorted({*concerned.get(operator, []), *references})
    pending_changes.release(link_ids=undoing.link_ids)
    tell_operators(concerned, "import_undone", reason=reason)
