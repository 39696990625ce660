"""The only writer of the register: each change takes the band's lock and leaves an event."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils import timezone

from accounts.models import Operator, User
from channels.design import End, LinkDesign
from channels.models import Assignment, Claim, RegisterEvent
from channels.register import bulk
from channels.register.claims import stake
from channels.register.lock import lock_band
from channels.register.reading import END_TEXTS, OBSTACLES
from channels.register.sites import find_stations, place_at_stations
from stations.choices import Side
from stations.models import Link, LinkEnd, LinkVersion, Station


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
    bulk.append(RegisterEvent, _event_rows(written, cause, former))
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
    station_ids = find_stations([(end.version.link, end) for end in ends])
    for end, station_id in zip(ends, station_ids, strict=True):
        end.station_id = station_id
    bulk.update(ends, ["station"])
    Station.objects.filter(pk__in=left, ends=None).delete()


def _cause(
    kind: RegisterEvent.Kind, actor: User | None, document: str, reason: str
) -> dict[str, Any]:
    return {"kind": kind, "actor_id": actor and actor.pk, "document": document, "reason": reason}


def _event_rows(
    written: Sequence[tuple[LinkVersion, Entry]], cause: dict[str, Any], former: dict[int, Link]
) -> Iterator[dict[str, Any]]:
    for version, entry in written:
        row = {"link_id": version.link_id, "version_id": version.pk, **cause}
        if version.link_id in former:
            row |= _replaced(former[version.link_id], entry.link)
        yield row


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
    version_ids, links, sides, ends = [], [], [], []
    for version, entry in written:
        for side, end in ((Side.A, entry.design.a), (Side.B, entry.design.b)):
            if end.position:
                version_ids.append(version.pk)
                links.append(entry.link)
                sides.append(side)
                ends.append(end)
    station_ids = place_at_stations(list(zip(links, ends, strict=True)))
    bulk.append(LinkEnd, map(_end_row, version_ids, sides, ends, station_ids))


def _end_row(version_id: int, side: Side, end: End, station_id: int) -> dict[str, Any]:
    row = {**vars(end), "version_id": version_id, "side": side, "station_id": station_id}
    for name in END_TEXTS:
        row[name] = row[name] or ""
    return row
