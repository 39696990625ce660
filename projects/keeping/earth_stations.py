"""What staff do to earth stations. Whatever can weaken one's protection is the authority's."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.access import require_authority, require_impartial, require_reviewer
from accounts.errors import Refused
from accounts.models import Operator, User
from channels.earth_stations import writing
from channels.earth_stations.design import EarthStationDesign
from channels.earth_stations.undoing import EarthStationUndoing
from channels.earth_stations.writing import EarthStationEntry
from channels.models import EarthStation, EarthStationEvent
from channels.register.lock import lock_band
from projects.keeping.selection import MOST_MAILED
from projects.mail import tell
from projects.workflow import notices
from projects.workflow.reasons import required
from stations.ground import is_same_ground

Kind = EarthStationEvent.Kind


@transaction.atomic
def enter(
    *, reference: str, holder: str, design: EarthStationDesign, actor: User, reason: str
) -> EarthStation:
    """Add a station to the register. Every study protects it from this moment."""
    require_reviewer(actor)
    lock_band()
    reason = required(reason)
    if EarthStation.objects.filter(reference=reference).exists():
        message = _("The register already has, or has had, an earth station %(reference)s.")
        raise Refused(message % {"reference": reference})
    entry = EarthStationEntry(EarthStation(reference=reference), holder, design)
    writing.write(entries=[entry], kind=Kind.ENTERED, actor=actor, reason=reason)
    return entry.station


@transaction.atomic
def change(
    *,
    station: EarthStation,
    from_version: int,
    holder: str,
    design: EarthStationDesign,
    actor: User,
    reason: str,
) -> None:
    """Start a new version. That of a station which has left the register brings it back."""
    require_authority(actor)
    lock_band()
    station.refresh_from_db()
    require_impartial(actor, station.operator)
    reason = required(reason)
    latest = station.latest_version()
    if latest.number != from_version:
        raise Refused(_("This earth station has changed since you opened it. Open it again."))
    before = EarthStationDesign.of(latest)
    if latest.valid_to is None and (holder, design) == (latest.holder, before):
        raise Refused(_("No value differs."))
    if design.ground_m == before.ground_m and not is_same_ground(design.position, before.position):
        design = replace(design, ground_m=None)
    kind = Kind.ENTERED if latest.valid_to else Kind.CHANGED
    entry = EarthStationEntry(station, holder, design)
    writing.write(entries=[entry], kind=kind, actor=actor, reason=reason)
    _tell_operators([station], Kind.CHANGED, reason)


@transaction.atomic
def remove(*, station: EarthStation, actor: User, reason: str) -> None:
    require_authority(actor)
    stations = _chosen(EarthStation.objects.filter(pk=station.pk), actor)
    reason = required(reason)
    writing.remove(stations=stations, kind=Kind.REMOVED, actor=actor, reason=reason)
    _tell_operators(stations, Kind.REMOVED, reason)
    notices.lift_groundless_objections()


@transaction.atomic
def give(*, stations: QuerySet[EarthStation], operator: Operator, actor: User, reason: str) -> None:
    """Put stations in their holder's account, which is then notified like any neighbour."""
    require_reviewer(actor)
    require_impartial(actor, operator)
    chosen = _chosen(stations, actor)
    reason = required(reason)
    operator.refresh_from_db()
    if not operator.is_verified:
        raise Refused(_("This operator is not verified."))
    for station in chosen:
        if station.operator_id:
            message = _("Earth station %(station)s already has an operator.")
            raise Refused(message % {"station": station})
    writing.hand_over(stations=chosen, operator=operator, actor=actor, reason=reason)
    _tell_operators(chosen, Kind.GIVEN, reason)


@transaction.atomic
def take_back(*, stations: QuerySet[EarthStation], actor: User, reason: str) -> None:
    """Take stations out of an account that they should not be in. They stay protected."""
    require_authority(actor)
    chosen = _chosen(stations, actor)
    reason = required(reason)
    for station in chosen:
        if station.operator_id is None:
            raise Refused(_("Earth station %(station)s has no operator.") % {"station": station})
    _tell_operators(chosen, Kind.TAKEN_BACK, reason)
    writing.hand_over(stations=chosen, operator=None, actor=actor, reason=reason)
    notices.lift_groundless_objections()


def undo_import(undoing: EarthStationUndoing, actor: User, reason: str) -> None:
    """The earth stations' part of `undo.undo_import`, which has the lock and found no obstacle."""
    _require_impartial_to_all(actor, undoing.stations)
    undoing.carry_out(actor, reason)
    _tell_operators(undoing.stations, Kind.UNDONE, reason)
    notices.lift_groundless_objections()


def _chosen(stations: QuerySet[EarthStation], actor: User) -> list[EarthStation]:
    """Take the band's lock and read them. All must be in the register, and none the actor's."""
    lock_band()
    chosen = list(stations.all())
    _require_impartial_to_all(actor, chosen)
    if not chosen or stations.filter(versions__valid_to=None).count() < len(chosen):
        raise Refused(_("This earth station is no longer in the register."))
    return chosen


def _require_impartial_to_all(actor: User, stations: Iterable[EarthStation]) -> None:
    for operator in Operator.objects.filter(pk__in={each.operator_id for each in stations}):
        require_impartial(actor, operator)


def _tell_operators(stations: Iterable[EarthStation], kind: Kind, reason: str) -> None:
    """One mail to each member of each operator, which lists that operator's own stations."""
    references = defaultdict(list)
    for station in stations:
        if station.operator_id:
            references[station.operator_id].append(station.reference)
    for operator in Operator.objects.filter(pk__in=references):
        own = sorted(references[operator.pk])
        tell(
            operator.members(),
            "earth_stations",
            reverse("projects:earth_stations"),
            kind=kind.value,
            operator=operator,
            references=own[:MOST_MAILED],
            unlisted=max(len(own) - MOST_MAILED, 0),
            reason=reason,
        )
