"""The only writer of the register: each change takes the band's lock and leaves an event."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, fields
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from accounts.models import User
from channels.choices import Polarisation
from channels.claims import BATCH_ROWS, stake
from channels.design import Carrier, End, Equipment, LinkDesign, RadioSystem
from channels.lock import lock_band
from channels.models import Assignment, Claim, RegisterEvent
from stations.choices import Service, Side, System
from stations.models import Link, LinkEnd, LinkVersion, Station


@dataclass(frozen=True)
class Entry:
    """What a link is to be from now on. A new link is given unsaved."""

    link: Link
    design: LinkDesign
    licence_ends_on: date | None = None


def design_of(version: LinkVersion) -> LinkDesign:
    """Makes no query for a version loaded `with_design()`."""
    ends = {end.side: End(**_columns(end, End)) for end in version.ends.all()}
    systems: defaultdict[Equipment, list[Carrier]] = defaultdict(list)
    for row in version.assignments.all():
        system = System(row.system) if row.system else None
        polarisation = Polarisation(row.polarisation) if row.polarisation else None
        equipment = Equipment(**_columns(row, Equipment, system=system))
        systems[equipment].append(Carrier(**_columns(row, Carrier, polarisation=polarisation)))
    return LinkDesign(
        a=ends[Side.A],
        b=ends.get(Side.B, End()),
        systems=tuple(RadioSystem(equipment=e, carriers=tuple(c)) for e, c in systems.items()),
        service=Service(version.service) if version.service else None,
    )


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
    Link.objects.bulk_update(known, ["holder", "fistel", "operator", "source"], BATCH_ROWS)
    Link.objects.bulk_create([entry.link for entry in entries if not entry.link.pk], BATCH_ROWS)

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
    LinkVersion.objects.bulk_create(versions, BATCH_ROWS)
    designs = [(version, entry.design) for version, entry in zip(versions, entries, strict=True)]
    _write_ends(designs)
    _write_assignments(designs)
    stake([(_licensed_claim(entry.link), entry.design) for entry in entries])
    cause = {"kind": kind, "at": now, "actor": actor, "document": document, "reason": reason}
    RegisterEvent.objects.bulk_create(
        [RegisterEvent(link=version.link, version=version, **cause) for version in versions],
        BATCH_ROWS,
    )
    return versions


@transaction.atomic
def remove(
    *, link: Link, kind: RegisterEvent.Kind, actor: User, document: str = "", reason: str = ""
) -> None:
    """Take a link out of the register. Its history stays."""
    lock_band()
    now = timezone.now()
    link.versions.current().update(valid_to=now)
    link.claims.filter(kind=Claim.Kind.LICENSED).delete()
    link.events.create(kind=kind, at=now, actor=actor, document=document, reason=reason)


def _columns(source: object, shape: type, **overrides: Any) -> dict[str, Any]:
    """The fields of a design dataclass, which have the same names as the table's columns."""
    return {field.name: getattr(source, field.name) for field in fields(shape)} | overrides


def _licensed_claim(link: Link) -> Claim:
    return Claim(
        kind=Claim.Kind.LICENSED,
        link=link,
        reference=link.reference,
        holder=link.holder,
        operator_id=link.operator_id,
    )


def _write_assignments(designs: Sequence[tuple[LinkVersion, LinkDesign]]) -> None:
    rows = [
        Assignment(
            version=version,
            **_columns(equipment, Equipment, system=equipment.system or ""),
            **_columns(carrier, Carrier, polarisation=carrier.polarisation or ""),
        )
        for version, design in designs
        for equipment, carrier in design.carriers()
    ]
    Assignment.objects.bulk_create(rows, BATCH_ROWS)


def _write_ends(designs: Sequence[tuple[LinkVersion, LinkDesign]]) -> None:
    ends = [
        LinkEnd(version=version, side=side, **_columns(design.end(side), End))
        for version, design in designs
        for side in Side
        if design.end(side).position
    ]
    _move_stations([end for end in ends if end.station_id])
    _find_stations([end for end in ends if not end.station_id])
    LinkEnd.objects.bulk_create(ends, BATCH_ROWS)


def _move_stations(ends: Sequence[LinkEnd]) -> None:
    """A station follows the ends that name it: this is how a relocation takes effect."""
    columns = ["name", "lat", "lon", "ground_m"]
    stations = {
        end.station_id: Station(pk=end.station_id, **{c: getattr(end, c) for c in columns})
        for end in ends
    }
    Station.objects.bulk_update(stations.values(), columns, BATCH_ROWS)


def _find_stations(ends: Sequence[LinkEnd]) -> None:
    """Ends of one holder, with one name and position, share a station."""
    stations = {
        (station.operator_id or station.holder, station.name, station.lat, station.lon): station
        for station in Station.objects.filter(lat__in={end.lat for end in ends})
    }
    for end in ends:
        link = end.version.link
        key = (link.operator_id or link.holder, end.name, end.lat, end.lon)
        if key not in stations:
            stations[key] = Station(
                holder=link.holder,
                operator_id=link.operator_id,
                name=end.name,
                lat=end.lat,
                lon=end.lon,
                ground_m=end.ground_m,
            )
        end.station = stations[key]
    Station.objects.bulk_create([s for s in stations.values() if not s.pk], BATCH_ROWS)
