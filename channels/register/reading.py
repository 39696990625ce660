"""Reads the register's tables back into designs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import fields
from itertools import islice
from typing import Any, TypeVar

from django.db.models import QuerySet
from pydantic import TypeAdapter

from channels.choices import Polarisation
from channels.design import Carrier, End, Equipment, LinkDesign, Obstacle, RadioSystem
from channels.models import Assignment
from stations.choices import Service, Side, System
from stations.models import LinkEnd, LinkVersion

BATCH_LINKS = 1000
_FIELD_NAMES: dict[type, list[str]] = {
    shape: [field.name for field in fields(shape)] for shape in (End, Equipment, Carrier)
}
# Unknown is None in a design, and an empty text in the table.
END_TEXTS = ("municipality", "municipality_code", "antenna_homologation", "radio_homologation")
OBSTACLES = TypeAdapter(tuple[Obstacle, ...])

Version = TypeVar("Version", bound=LinkVersion)


def design_of(version: LinkVersion) -> LinkDesign:
    """The design that a version licenses. Makes no query if it was loaded `with_design()`."""
    return _design(version, version.ends.all(), version.assignments.all())


def with_designs(versions: QuerySet[Version]) -> Iterator[tuple[Version, LinkDesign]]:
    """Stream any number of versions with their designs, in a few queries for each thousand."""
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


def fields_of(source: object, shape: type, **overrides: Any) -> dict[str, Any]:
    """The fields of a design dataclass, read from one of them or from its table's row."""
    return {name: getattr(source, name) for name in _FIELD_NAMES[shape]} | overrides


def _design(version: LinkVersion, ends: Iterable[Any], assignments: Iterable[Any]) -> LinkDesign:
    sides = {row.side: _end(row) for row in ends}
    systems: defaultdict[Equipment, list[Carrier]] = defaultdict(list)
    for row in assignments:
        system = System(row.system) if row.system else None
        polarisation = Polarisation(row.polarisation) if row.polarisation else None
        equipment = Equipment(**fields_of(row, Equipment, system=system))
        one_way_from = Side(row.one_way_from) if row.one_way_from else None
        carrier = fields_of(row, Carrier, polarisation=polarisation, one_way_from=one_way_from)
        systems[equipment].append(Carrier(**carrier))
    return LinkDesign(
        a=sides[Side.A],
        b=sides.get(Side.B, End()),
        systems=tuple(RadioSystem(equipment=e, carriers=tuple(c)) for e, c in systems.items()),
        service=Service(version.service) if version.service else None,
        obstacles=OBSTACLES.validate_json(version.obstacles_json) if version.obstacles_json else (),
    )


def _end(row: Any) -> End:
    texts = {name: getattr(row, name) or None for name in END_TEXTS}
    return End(**fields_of(row, End, **texts))
