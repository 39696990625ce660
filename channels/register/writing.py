"""The only writer of the register: each change takes the band's lock and leaves an event."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils import timezone

from accounts.models import Operator, User
from channels.design import Carrier, End, Equipment, LinkDesign
from channels.models import Assignment, Claim, RegisterEvent
from channels.register import bulk
from channels.register.claims import stake
from channels.register.lock import lock_band
from channels.register.reading import END_TEXTS, OBSTACLES, fields_of
from stations.choices import Side
from stations.models import Link, LinkEnd, LinkVersion, Station

_SITE_COLUMNS = ["name", "lat", "lon", "ground_m"]


@dataclass(frozen=True)
class Entry:
    """What a link is to be from now on. A new link is given unsaved."""

    link: Link
    design: LinkDesign
    licence_ends_on: date | None = None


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
            obstacles_json=_obstacles_json(entry.design),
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


def _obstacles_json(design: LinkDesign) -> str:
    return OBSTACLES.dump_json(design.obstacles).decode() if design.obstacles else ""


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
            **fields_of(equipment, Equipment, system=equipment.system or ""),
            **fields_of(
                carrier,
                Carrier,
                polarisation=carrier.polarisation or "",
                one_way_from=carrier.one_way_from or "",
            ),
        )
        for version, design in designs
        for equipment, carrier in design.carriers()
    ]
    bulk.insert(rows)


def _write_ends(designs: Sequence[tuple[LinkVersion, LinkDesign]]) -> None:
    ends = [
        (version.link, _end_row(version, side, end))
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


def _end_row(version: LinkVersion, side: Side, end: End) -> LinkEnd:
    texts = {name: getattr(end, name) or "" for name in END_TEXTS}
    return bulk.new(LinkEnd, version_id=version.pk, side=side, **fields_of(end, End, **texts))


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
