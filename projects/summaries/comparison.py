"""Old values beside new ones, field by field."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from django.utils.translation import gettext as _

from channels.catalogue import Catalogue
from channels.design import LinkDesign, RadioSystem
from projects.dossier import AssessedLink, Dossier
from projects.summaries.datasheet import (
    LabelledValue,
    Value,
    declaration_entries,
    end_entries,
    ends_text,
    system_entries,
)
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


def compare_dossiers(old: Dossier, new: Dossier) -> list[tuple[str, list[Difference]]]:
    """Under a heading for the project, and one for each link or field emitter that differs."""
    declared, declares = (declaration_entries(dossier.declaration) for dossier in (old, new))
    general = list(compare_entries(declared, declares))
    if old.attachments != new.attachments:
        general.append(
            Difference(_("Attachments"), *("\n".join(d.attachments) for d in (old, new)))
        )
    sections = [(_("The filing"), general)]

    catalogue = merged([link.assessment.catalogue for link in (*new.links, *old.links)])
    before, after = ({link.key: link for link in dossier.links} for dossier in (old, new))
    for key, link in (before | after).items():
        was, now = before.get(key), after.get(key)
        differences = compare_links(
            was.design if was else None, now.design if now else None, catalogue
        )
        heading = f"{link.name} · {ends_text(link.design)}"
        sections.append((_noted(heading, was, now), [*differences, *_reasons(was, now)]))

    heard, hears = ({e.reference: e.design for e in d.field_emitters} for d in (old, new))
    for name in heard | hears:
        heading = _noted(f"{_('Found in the field')} · {name}", heard.get(name), hears.get(name))
        sections.append((heading, compare_links(heard.get(name), hears.get(name), catalogue)))
    return [(heading, differences) for heading, differences in sections if differences]


def compare_entries(
    old: list[LabelledValue], new: list[LabelledValue], heading: str = ""
) -> Iterator[Difference]:
    for (label, before), (_label, after) in zip(old, new, strict=True):
        if before.raw != after.raw:
            yield Difference(f"{heading} · {label}" if heading else label, before.text, after.text)


def merged(catalogues: Sequence[Catalogue]) -> Catalogue:
    return Catalogue(
        tuple(antenna for catalogue in catalogues for antenna in catalogue.antennas),
        tuple(radio for catalogue in catalogues for radio in catalogue.radios),
    )


def _noted(heading: str, was: object, now: object) -> str:
    if was and now:
        return heading
    return (_("%(link)s (added)") if now else _("%(link)s (removed)")) % {"link": heading}


def _reasons(was: AssessedLink | None, now: AssessedLink | None) -> Iterator[Difference]:
    """The designer's reasons, matched by what they answer, whose figures may have changed."""
    before, after = (
        {(f.code, f.source, f.place): link.reasons.get(f.key, "") for f in link.assessment.warnings}
        if link
        else {}
        for link in (was, now)
    )
    for about in before | after:
        if before.get(about) != after.get(about):
            label = " · ".join(filter(None, [_("Designer's reason"), *about[1:]]))
            yield Difference(label, before.get(about, ""), after.get(about, ""))


def _service(design: LinkDesign) -> LabelledValue:
    service = design.service
    return LabelledValue(_("Service"), Value(service, str(service.label)) if service else Value())


def _paired(
    old: tuple[RadioSystem, ...], new: tuple[RadioSystem, ...]
) -> list[tuple[RadioSystem, RadioSystem]]:
    """A system that stays is paired with itself, even if the one before it is gone."""
    kept = [(system, system) for system in new if system in old]
    gone = [system for system in old if system not in new]
    come = [system for system in new if system not in old]
    pairs = [*kept, *zip_longest(gone, come, fillvalue=RadioSystem())]
    return sorted(pairs, key=lambda pair: new.index(pair[1]) if pair[1] in new else len(new))
