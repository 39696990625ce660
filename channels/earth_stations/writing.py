"""The only writer of earth stations: each change takes the band's lock and leaves an event."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils import timezone

from accounts.errors import Refused
from accounts.models import Operator, User
from channels.earth_stations.checks import faults_of
from channels.earth_stations.design import EarthStationDesign
from channels.models import Claim, EarthStation, EarthStationEvent, EarthStationVersion
from channels.register import bulk
from channels.register.lock import lock_band

Kind = EarthStationEvent.Kind


@dataclass(frozen=True)
class EarthStationEntry:
    """What a station is to be from now on. A new station is given unsaved."""

    station: EarthStation
    holder: str
    design: EarthStationDesign


@transaction.atomic
def write(
    *,
    entries: Sequence[EarthStationEntry],
    kind: Kind,
    actor: User | None,
    document: str = "",
    reason: str = "",
) -> None:
    """End each station's current version, if it has one, and start the next."""
    for entry in entries:
        for message in faults_of(entry.design).values():
            raise Refused(f"{entry.station}: {message}")
    lock_band()
    cause = _cause(kind, actor, document, reason)
    known = [entry.station for entry in entries if entry.station.pk]
    history = EarthStationVersion.objects.filter(station__in=known)
    last_numbers = dict(history.values_list("station").annotate(Max("number")))
    history.current().update(valid_to=cause["at"])
    _claims_of(known).delete()
    bulk.insert([entry.station for entry in entries if not entry.station.pk])

    versions = []
    for entry in entries:
        version = EarthStationVersion(
            station_id=entry.station.pk,
            number=last_numbers.get(entry.station.pk, 0) + 1,
            valid_from=cause["at"],
            holder=entry.holder,
            **vars(entry.design),
        )
        versions.append(version)
    bulk.insert(versions)
    _stake(entries)
    bulk.insert(
        [EarthStationEvent(station_id=each.station_id, version=each, **cause) for each in versions]
    )


@transaction.atomic
def remove(
    *,
    stations: Sequence[EarthStation],
    kind: Kind,
    actor: User | None,
    document: str = "",
    reason: str = "",
) -> None:
    """Take stations out of the register. Their history stays."""
    lock_band()
    cause = _cause(kind, actor, document, reason)
    EarthStationVersion.objects.current().filter(station__in=stations).update(valid_to=cause["at"])
    _claims_of(stations).delete()
    bulk.insert([EarthStationEvent(station=station, **cause) for station in stations])


@transaction.atomic
def hand_over(
    *,
    stations: Sequence[EarthStation],
    operator: Operator | None,
    actor: User | None,
    reason: str = "",
) -> None:
    """Give stations to an operator or to none. Their holder's name and their versions stay."""
    lock_band()
    cause = _cause(Kind.GIVEN if operator else Kind.TAKEN_BACK, actor, "", reason)
    events = []
    for station in stations:
        concerned_id = operator.pk if operator else station.operator_id
        events.append(EarthStationEvent(station=station, operator_id=concerned_id, **cause))
        station.operator = operator
    bulk.insert(events)
    EarthStation.objects.filter(pk__in=[each.pk for each in stations]).update(operator=operator)
    _claims_of(stations).update(operator=operator)


def _cause(kind: Kind, actor: User | None, document: str, reason: str) -> dict[str, Any]:
    return {
        "kind": kind,
        "at": timezone.now(),
        "actor": actor,
        "document": document,
        "reason": reason,
    }


def _claims_of(stations: Sequence[EarthStation]) -> QuerySet[Claim]:
    references = [station.reference for station in stations]
    return Claim.objects.filter(kind=Claim.Kind.EARTH_STATION, reference__in=references)


def _stake(entries: Sequence[EarthStationEntry]) -> None:
    """Put the stations where studies will find them."""
    claims, terminals = [], []
    for entry in entries:
        claim = Claim(
            kind=Claim.Kind.EARTH_STATION,
            reference=entry.station.reference,
            holder=entry.holder,
            operator_id=entry.station.operator_id,
        )
        terminal = entry.design.terminal()
        terminal.claim = claim
        terminal.name = terminal.name or claim.reference  # or a case would call it end A
        claims.append(claim)
        terminals.append(terminal)
    bulk.insert(claims)
    bulk.insert(terminals)
