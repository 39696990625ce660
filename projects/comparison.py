"""Old values beside new ones, field by field."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from django.utils.translation import gettext as _

from channels.catalogue import Catalogue
from channels.design import LinkDesign, RadioSystem
from projects.datasheet import Entry, Value, end_entries, system_entries
from stations.choices import Side


@dataclass(frozen=True)
class Difference:
    label: str
    old: str  # empty where there was no value
    new: str


def compare_links(
    old: LinkDesign | None, new: LinkDesign | None, catalogue: Catalogue | None = None
) -> list[Difference]:
    """The fields that differ, in words. Makes no query if given both designs' catalogue."""
    old, new = old or LinkDesign(), new or LinkDesign()
    if old == new:
        return []
    catalogue = catalogue or merged([Catalogue.used_by(old), Catalogue.used_by(new)])
    differences = list(compare_entries([_service(old)], [_service(new)]))
    for side in Side:
        before, after = (end_entries(design.end(side), catalogue) for design in (old, new))
        differences += compare_entries(before, after, _("End %(side)s") % {"side": side.label})
    pairs = _paired(old.systems, new.systems)
    for number, pair in enumerate(pairs, start=1):
        before, after = (system_entries(system, catalogue) for system in pair)
        heading = _("System %(number)s") % {"number": number} if len(pairs) > 1 else ""
        differences += compare_entries(before, after, heading)
    return differences


def compare_entries(old: list[Entry], new: list[Entry], heading: str = "") -> Iterator[Difference]:
    for (label, before), (_label, after) in zip(old, new, strict=True):
        if before.raw != after.raw:
            yield Difference(f"{heading} · {label}" if heading else label, before.text, after.text)


def merged(catalogues: Sequence[Catalogue]) -> Catalogue:
    return Catalogue(
        tuple(antenna for catalogue in catalogues for antenna in catalogue.antennas),
        tuple(radio for catalogue in catalogues for radio in catalogue.radios),
    )


def _service(design: LinkDesign) -> Entry:
    service = design.service
    return Entry(_("Service"), Value(service, str(service.label)) if service else Value())


def _paired(
    old: tuple[RadioSystem, ...], new: tuple[RadioSystem, ...]
) -> list[tuple[RadioSystem, RadioSystem]]:
    """A system that stays is paired with itself, even if the one before it is gone."""
    kept = [(system, system) for system in new if system in old]
    gone = [system for system in old if system not in new]
    come = [system for system in new if system not in old]
    pairs = [*kept, *zip_longest(gone, come, fillvalue=RadioSystem())]
    return sorted(pairs, key=lambda pair: new.index(pair[1]) if pair[1] in new else len(new))
