"""The only writer of the register: each change takes the band's lock and leaves an event."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from datetime import date
from itertools import islice
from typing import Any, TypeVar

from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils import timezone

from accounts.models import Operator, User
from channels import bulk
from channels.choices import Polarisation
from channels.claims import stake
from channels.design import Carrier, End, Equipment, LinkDesign, RadioSystem
from channels.lock import lock_band
from channels.models import Assignment, Claim, RegisterEvent
from stations.choices import Service, Side, System
from stations.models import Link, LinkEnd, LinkVersion, Station

BATCH_LINKS = 1000

_SITE_COLUMNS = ["name", "lat", "lon", "ground_m"]
_NAMES: dict[type, list[str]] = {
    shape: [field.name for field in fields(shape)] for shape in (End, Equipment, Carrier)
}

Version = TypeVar("Version", bound=LinkVersion)


@dataclass(frozen=True)
class Entry:
    """What a link is to be from now on. A new link is given unsaved."""

    link: Link
    design: LinkDesign
    licence_ends_on: date | None = None


def design_of(version: LinkVersion) -> LinkDesign:
    """Makes no query for a version loaded `with_design()`."""
    return _design(version, version.ends.all(), version.assignments.all())


def with_designs(versions: QuerySet[Version]) -> Iterator[tuple[Version, LinkDesign]]:
    """Streams any number of versions with their links, in a few queries for each thousand."""
    remaining = versions.select_related("link").prefetch_related(None).iterator(BATCH_LINKS)
    while batch := list(islice(remaining, BATCH_LINKS)):
        ends, assignments = defaultdict(list), defaultdict(list)
        keys = [version.pk for version in batch]
        for end in LinkEnd.objects.filter(version__in=keys).values_list(named=True):
            ends[end.version_id].append(end)
        for row in Assignment.objects.filter(version__in=keys).values_list(named=True):
            assignments[row.version_id].append(row)
        for version in batch:
            yield version, _design(version, ends[version.pk], assignments[version.pk])


@transaction.atomic
def write(
    *,
    entries: Sequence[Entry],
    kind: RegisterEvent.Kind,
    actor: User | None,
    document: str = "",
    reason: str = "",
) -> list[LinkVersion]:
    """End each link's current version, if it has one, and start the next."""
    lock_band()
    now = timezone.now()
    known = [entry.link for entry in entries if entry.link.pk]
    last_numbers = dict(
        LinkVersion.objects.filter(link__in=known).values_list("link").annotate(Max("number"))
    )
    LinkVersion.objects.current().filter(link__in=known).update(valid_to=now)
    Claim.objects.filter(kind=Claim.Kind.LICENSED, link__in=known).delete()
    bulk.update(known, ["holder", "fistel", "operator", "source"])
    bulk.insert([entry.link for entry in entries if not entry.link.pk])

    versions = [
        LinkVersion(
            link=entry.link,
            number=last_numbers.get(entry.link.pk, 0) + 1,
            valid_from=now,
            licence_ends_on=entry.licence_ends_on,
            service=entry.design.service or "",
        )
        for entry in entries
    ]
    bulk.insert(versions)
    designs = [(version, entry.design) for version, entry in zip(versions, entries, strict=True)]
    _write_ends(designs)
    _write_assignments(designs)
    stake([(_licensed_claim(entry.link), entry.design) for entry in entries])
    cause = {"kind": kind, "actor_id": actor and actor.pk, "document": document, "reason": reason}
    bulk.insert(
        [
            bulk.new(RegisterEvent, link_id=v.link_id, version_id=v.pk, at=now, **cause)
            for v in versions
        ]
    )
    return versions


@transaction.atomic
def remove(
    *,
    link: Link,
    kind: RegisterEvent.Kind,
    actor: User | None,
    document: str = "",
    reason: str = "",
) -> None:
    """Take a link out of the register. Its history stays."""
    lock_band()
    now = timezone.now()
    link.versions.current().update(valid_to=now)
    link.claims.filter(kind=Claim.Kind.LICENSED).delete()
    link.events.create(kind=kind, at=now, actor=actor, document=document, reason=reason)


@transaction.atomic
def hand_over(*, links: QuerySet[Link], operator: Operator | None) -> None:
    """Give links, with their claims and stations, to an operator. The public sees no change."""
    lock_band()
    chosen = list(links.values_list("pk", flat=True))
    Link.objects.filter(pk__in=chosen).update(operator=operator)
    Claim.objects.filter(kind=Claim.Kind.LICENSED, link__in=chosen).update(operator=operator)
    # A station may also carry links that stay behind, so the ends move and the station does not.
    versions = LinkVersion.objects.current().filter(link__in=chosen)
    ends = list(LinkEnd.objects.filter(version__in=versions).select_related("version__link"))
    left = {end.station_id for end in ends}
    _find_stations([(end.version.link, end) for end in ends])
    bulk.update(ends, ["station"])
    Station.objects.filter(pk__in=left, ends=None).delete()


def _design(version: LinkVersion, ends: Iterable[Any], assignments: Iterable[Any]) -> LinkDesign:
    sides = {end.side: End(**_columns(end, End)) for end in ends}
    systems: defaultdict[Equipment, list[Carrier]] = defaultdict(list)
    for row in assignments:
        system = System(row.system) if row.system else None
        polarisation = Polarisation(row.polarisation) if row.polarisation else None
        equipment = Equipment(**_columns(row, Equipment, system=system))
        systems[equipment].append(Carrier(**_columns(row, Carrier, polarisation=polarisation)))
    return LinkDesign(
        a=sides[Side.A],
        b=sides.get(Side.B, End()),
        systems=tuple(RadioSystem(equipment=e, carriers=tuple(c)) for e, c in systems.items()),
        service=Service(version.service) if version.service else None,
    )


def _columns(source: object, shape: type, **overrides: Any) -> dict[str, Any]:
    """The fields of a design dataclass, which have the same names as the table's columns."""
    return {name: getattr(source, name) for name in _NAMES[shape]} | overrides


def _licensed_claim(link: Link) -> Claim:
    return bulk.new(
        Claim,
        kind=Claim.Kind.LICENSED,
        link_id=link.pk,
        reference=link.reference,
        holder=link.holder,
        operator_id=link.operator_id,
    )


def _write_assignments(designs: Sequence[tuple[LinkVersion, LinkDesign]]) -> None:
    rows = [
        bulk.new(
            Assignment,
            version_id=version.pk,
            **_columns(equipment, Equipment, system=equipment.system or ""),
            **_columns(carrier, Carrier, polarisation=carrier.polarisation or ""),
        )
        for version, design in designs
        for equipment, carrier in design.carriers()
    ]
    bulk.insert(rows)


def _write_ends(designs: Sequence[tuple[LinkVersion, LinkDesign]]) -> None:
    ends = [
        (version.link, bulk.new(LinkEnd, version_id=version.pk, side=side, **_columns(end, End)))
        for version, design in designs
        for side, end in ((Side.A, design.a), (Side.B, design.b))
        if end.position
    ]
    # Since a draft named its station, that may have been deleted or handed over.
    named = Station.objects.filter(pk__in={end.station_id for _link, end in ends if end.station_id})
    owned = set(named.values_list("pk", "operator"))
    _move_stations([end for link, end in ends if (end.station_id, link.operator_id) in owned])
    _find_stations(
        [(link, end) for link, end in ends if (end.station_id, link.operator_id) not in owned]
    )
    bulk.insert([end for _link, end in ends])


def _move_stations(ends: Sequence[LinkEnd]) -> None:
    """A station follows the ends that name it: this is how a relocation takes effect."""
    stations = {
        end.station_id: Station(pk=end.station_id, **{c: getattr(end, c) for c in _SITE_COLUMNS})
        for end in ends
    }
    Station.objects.bulk_update(stations.values(), _SITE_COLUMNS)


def _find_stations(ends: Sequence[tuple[Link, LinkEnd]]) -> None:
    """Ends of one holder, with one name and position, share a station."""
    stations = {
        (station.operator_id or station.holder, station.name, station.lat, station.lon): station
        for station in Station.objects.filter(lat__in={end.lat for _link, end in ends})
    }
    keys = [(link.operator_id or link.holder, end.name, end.lat, end.lon) for link, end in ends]
    for key, (link, end) in zip(keys, ends, strict=True):
        if key not in stations:
            site = {column: getattr(end, column) for column in _SITE_COLUMNS}
            stations[key] = bulk.new(
                Station, holder=link.holder, operator_id=link.operator_id, **site
            )
    bulk.insert([station for station in stations.values() if not station.pk])
    for key, (_link, end) in zip(keys, ends, strict=True):
        end.station_id = stations[key].pk
