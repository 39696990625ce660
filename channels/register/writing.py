"""The only writer of the register: each change takes the band's lock and leaves an event."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Max, QuerySet
from django.db.models.expressions import RawSQL
from django.utils import timezone

from accounts.models import Operator, User
from channels.design import End, LinkDesign
from channels.models import Assignment, Claim, RegisterEvent
from channels.register import bulk
from channels.register.claims import stake
from channels.register.lock import lock_band
from channels.register.reading import END_TEXTS, OBSTACLES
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
    former = Link.objects.in_bulk([link.pk for link in known])
    LinkVersion.objects.current().filter(link__in=known).update(valid_to=now)
    Claim.objects.filter(kind=Claim.Kind.LICENSED, link__in=known).delete()
    bulk.update(known, ["holder", "fistel", "operator", "source"])
    bulk.insert([entry.link for entry in entries if not entry.link.pk])

    versions = [
        bulk.new(
            LinkVersion,
            link_id=entry.link.pk,
            number=last_numbers.get(entry.link.pk, 0) + 1,
            valid_from=now,
            licence_ends_on=entry.licence_ends_on,
            service=entry.design.service or "",
            obstacles_json=_obstacles_json(entry.design),
        )
        for entry in entries
    ]
    bulk.insert(versions)
    written = list(zip(versions, entries, strict=True))
    _write_ends(written)
    bulk.append(Assignment, _assignment_rows(written))
    stake([(_licensed_claim(entry.link), entry.design) for entry in entries])
    cause = _cause(kind, actor, document, reason) | {"at": now}
    events = []
    for version, entry in written:
        link = entry.link
        replaced = _replaced(former[link.pk], link) if link.pk in former else {}
        events.append({"link_id": link.pk, "version_id": version.pk, **cause, **replaced})
    bulk.append(RegisterEvent, events)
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
    remove_all(link_ids=[link.pk], kind=kind, actor=actor, document=document, reason=reason)


@transaction.atomic
def remove_all(
    *,
    link_ids: Sequence[int],
    kind: RegisterEvent.Kind,
    actor: User | None,
    document: str = "",
    reason: str = "",
) -> None:
    """Take links out of the register. Their history stays."""
    lock_band()
    now = timezone.now()
    LinkVersion.objects.current().filter(link__in=link_ids).update(valid_to=now)
    Claim.objects.filter(kind=Claim.Kind.LICENSED, link__in=link_ids).delete()
    cause = _cause(kind, actor, document, reason)
    bulk.append(RegisterEvent, ({"link_id": pk, "at": now, **cause} for pk in link_ids))


@transaction.atomic
def hand_over(
    *,
    links: QuerySet[Link],
    operator: Operator | None,
    kind: RegisterEvent.Kind | None = None,
    actor: User | None = None,
    reason: str = "",
) -> None:
    """Give links, with their claims and stations, to an operator or to none.

    Their holder's name and their versions stay as they are.
    """
    lock_band()
    if kind is None:
        kind = RegisterEvent.Kind.GIVEN if operator else RegisterEvent.Kind.TAKEN_BACK
    former_operators = dict(links.order_by("pk").values_list("pk", "operator"))
    cause = _cause(kind, actor, "", reason)
    cause |= {"at": timezone.now(), "to_operator_id": operator and operator.pk}
    events = []
    for link_id, former_id in former_operators.items():
        events.append({"link_id": link_id, "from_operator_id": former_id, **cause})
    bulk.append(RegisterEvent, events)

    chosen = list(former_operators)
    Link.objects.filter(pk__in=chosen).update(operator=operator)
    Claim.objects.filter(kind=Claim.Kind.LICENSED, link__in=chosen).update(operator=operator)
    # A station may also carry links that stay behind, so the ends move and the station does not.
    versions = LinkVersion.objects.current().filter(link__in=chosen)
    ends = list(LinkEnd.objects.filter(version__in=versions).select_related("version__link"))
    left = {end.station_id for end in ends}
    _find_stations([(end.version.link, end) for end in ends])
    bulk.update(ends, ["station"])
    Station.objects.filter(pk__in=left, ends=None).delete()


def _cause(
    kind: RegisterEvent.Kind, actor: User | None, document: str, reason: str
) -> dict[str, Any]:
    return {"kind": kind, "actor_id": actor and actor.pk, "document": document, "reason": reason}


def _replaced(former: Link, link: Link) -> dict[str, Any]:
    """What an event keeps of the link's row, which has no versions of its own."""
    columns: dict[str, Any] = {
        "former_holder": former.holder,
        "former_fistel": former.fistel,
        "former_source": former.source,
    }
    if former.operator_id != link.operator_id:
        columns |= {"from_operator_id": former.operator_id, "to_operator_id": link.operator_id}
    return columns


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


def _assignment_rows(written: Sequence[tuple[LinkVersion, Entry]]) -> Iterator[dict[str, Any]]:
    for version, entry in written:
        for equipment, carrier in entry.design.carriers():
            yield {
                **vars(equipment),
                **vars(carrier),
                "version_id": version.pk,
                "system": equipment.system or "",
                "polarisation": carrier.polarisation or "",
                "one_way_from": carrier.one_way_from or "",
            }


def _write_ends(written: Sequence[tuple[LinkVersion, Entry]]) -> None:
    ends = []
    for version, entry in written:
        for side, end in ((Side.A, entry.design.a), (Side.B, entry.design.b)):
            if end.position:
                ends.append((entry.link, _end_row(version, side, end)))
    # Since a draft named its station, that may have been deleted or handed over.
    named = Station.objects.filter(pk__in={end.station_id for _link, end in ends if end.station_id})
    owned = set(named.values_list("pk", "operator"))
    _move_stations([end for link, end in ends if (end.station_id, link.operator_id) in owned])
    _find_stations(
        [(link, end) for link, end in ends if (end.station_id, link.operator_id) not in owned]
    )
    bulk.insert([end for _link, end in ends])


def _end_row(version: LinkVersion, side: Side, end: End) -> LinkEnd:
    row = bulk.new(LinkEnd, version_id=version.pk, side=side, **vars(end))
    for name in END_TEXTS:
        if getattr(end, name) is None:
            setattr(row, name, "")
    return row


def _move_stations(ends: Sequence[LinkEnd]) -> None:
    """A station follows the ends that name it: this is how a relocation takes effect."""
    stations = {
        end.station_id: Station(pk=end.station_id, **{c: getattr(end, c) for c in _SITE_COLUMNS})
        for end in ends
    }
    Station.objects.bulk_update(stations.values(), _SITE_COLUMNS)


def _find_stations(ends: Sequence[tuple[Link, LinkEnd]]) -> None:
    """Ends of one holder, with one name and position, share a station."""
    latitudes = list({end.lat for _link, end in ends})
    nearby = Station.objects.filter(lat__in=RawSQL("SELECT unnest(%s::float8[])", [latitudes]))
    station_ids = {}
    for pk, operator_id, holder, *site in nearby.values_list(
        "pk", "operator", "holder", "name", "lat", "lon"
    ):
        station_ids[operator_id or holder, *site] = pk

    keys = [(link.operator_id or link.holder, end.name, end.lat, end.lon) for link, end in ends]
    new_stations = {}
    for key, (link, end) in zip(keys, ends, strict=True):
        if key not in station_ids and key not in new_stations:
            new_stations[key] = bulk.new(
                Station,
                holder=link.holder,
                operator_id=link.operator_id,
                name=end.name,
                lat=end.lat,
                lon=end.lon,
                ground_m=end.ground_m,
            )
    bulk.insert(list(new_stations.values()))
    for key, station in new_stations.items():
        station_ids[key] = station.pk
    for key, (_link, end) in zip(keys, ends, strict=True):
        end.station_id = station_ids[key]
