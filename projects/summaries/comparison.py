"""Old values beside new ones, field by field."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from channels.catalogue import AntennaFacts, Catalogue, RadioFacts
from channels.design import LinkDesign, RadioSystem
from channels.templatetags.assessment import capacity, described
from projects.dossier import AssessedLink, Dossier
from projects.summaries.datasheet import (
    LabelledValue,
    Value,
    choice_value,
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


Section = tuple[str, list[Difference]]  # a heading, and the differences under it


def compare_links(
    old: LinkDesign | None, new: LinkDesign | None, catalogue: Catalogue | None = None
) -> list[Difference]:
    """The fields that differ, in words. Makes no query if given both designs' catalogue."""
    old, new = old or LinkDesign(), new or LinkDesign()
    if old == new:
        return []
    catalogue = catalogue or merged([Catalogue.used_by(old), Catalogue.used_by(new)])
    differences = list(compare_entries(_link_entries(old), _link_entries(new)))
    for side in Side:
        before = end_entries(old.end(side), catalogue)
        after = end_entries(new.end(side), catalogue)
        differences += compare_entries(before, after, _("End %(side)s") % {"side": side.label})
    pairs = _paired(old.systems, new.systems)
    for number, (old_system, new_system) in enumerate(pairs, start=1):
        heading = ""
        if len(pairs) > 1:
            heading = _("System %(number)s") % {"number": number}
        before = system_entries(old_system, catalogue)
        after = system_entries(new_system, catalogue)
        differences += compare_entries(before, after, heading)
    return differences


def compare_dossiers(old: Dossier, new: Dossier) -> list[Section]:
    """What differs between two revisions: in the filing, in each link and in each field emitter."""
    catalogue = merged([link.assessment.catalogue for link in (*new.links, *old.links)])
    sections = [
        _filing_section(old, new),
        *_link_sections(old, new, catalogue),
        *_emitter_sections(old, new, catalogue),
    ]
    return [(heading, differences) for heading, differences in sections if differences]


def compare_entries(
    old: list[LabelledValue], new: list[LabelledValue], heading: str = ""
) -> Iterator[Difference]:
    """The entries that differ between two datasheets of the same kind."""
    for before, after in zip(old, new, strict=True):
        if before.value.raw != after.value.raw:
            label = f"{heading} · {before.label}" if heading else before.label
            yield Difference(label, before.value.text, after.value.text)


def merged(catalogues: Sequence[Catalogue]) -> Catalogue:
    """One catalogue with the models of all of them."""
    antennas: list[AntennaFacts] = []
    radios: list[RadioFacts] = []
    for catalogue in catalogues:
        antennas += catalogue.antennas
        radios += catalogue.radios
    return Catalogue(tuple(antennas), tuple(radios))


def _filing_section(old: Dossier, new: Dossier) -> Section:
    before, after = declaration_entries(old.declaration), declaration_entries(new.declaration)
    differences = list(compare_entries(before, after))
    if old.attachments != new.attachments:
        old_names, new_names = "\n".join(old.attachments), "\n".join(new.attachments)
        differences.append(Difference(_("Attachments"), old_names, new_names))
    return _("The filing"), differences


def _link_sections(old: Dossier, new: Dossier, catalogue: Catalogue) -> Iterator[Section]:
    old_links = {link.key: link for link in old.links}
    new_links = {link.key: link for link in new.links}
    for key, link in (old_links | new_links).items():
        old_link, new_link = old_links.get(key), new_links.get(key)
        old_design = old_link.design if old_link else None
        new_design = new_link.design if new_link else None
        differences = compare_links(old_design, new_design, catalogue)
        differences += _compare_reasons(old_link, new_link)
        name = f"{link.name} · {ends_text(link.design)}"
        yield _heading(name, old_design, new_design), differences


def _emitter_sections(old: Dossier, new: Dossier, catalogue: Catalogue) -> Iterator[Section]:
    old_designs = {emitter.reference: emitter.design for emitter in old.field_emitters}
    new_designs = {emitter.reference: emitter.design for emitter in new.field_emitters}
    for reference in old_designs | new_designs:
        old_design, new_design = old_designs.get(reference), new_designs.get(reference)
        heading = _heading(f"{_('Found in the field')} · {reference}", old_design, new_design)
        yield heading, compare_links(old_design, new_design, catalogue)


def _heading(name: str, old: LinkDesign | None, new: LinkDesign | None) -> str:
    """The name, marked as added or removed if only one revision has the link."""
    if old is None:
        return _("%(link)s (added)") % {"link": name}
    if new is None:
        return _("%(link)s (removed)") % {"link": name}
    return name


def _compare_reasons(old: AssessedLink | None, new: AssessedLink | None) -> Iterator[Difference]:
    before, after = _reasons_by_warning(old), _reasons_by_warning(new)
    for warning in before | after:
        if before.get(warning) != after.get(warning):
            _code, source, place = warning
            label = " · ".join(filter(None, [_("Designer's reason"), source, place]))
            yield Difference(label, before.get(warning, ""), after.get(warning, ""))


def _reasons_by_warning(link: AssessedLink | None) -> dict[tuple[str, str, str], str]:
    """The designer's reasons by each warning's code, source and place.

    A warning's own key would not do, since it changes with the warning's figures.
    """
    reasons: dict[tuple[str, str, str], str] = {}
    if link:
        for warning in link.assessment.warnings:
            place = replace(warning, channel_names=()).place  # the first release stored no names
            reasons[warning.code, warning.source, place] = link.reasons.get(warning.key, "")
    return reasons


def _link_entries(design: LinkDesign) -> list[LabelledValue]:
    obstacles = "\n".join(map(described, design.obstacles))
    return [
        LabelledValue(_("Service"), choice_value(design.service)),
        LabelledValue(_("Total capacity"), Value(design.total_capacity_mbps, capacity(design))),
        LabelledValue(_("Trees and buildings"), Value(set(design.obstacles), obstacles)),
    ]


def _paired(
    old: tuple[RadioSystem, ...], new: tuple[RadioSystem, ...]
) -> list[tuple[RadioSystem, RadioSystem]]:
    """Pair each new system with the old one that it replaces. Removed systems come last.

    A system that stays is paired with itself, even if the one before it is gone.
    """
    unmatched = [system for system in old if system not in new]
    pairs = []
    for system in new:
        if system in old:
            pairs.append((system, system))
        elif unmatched:
            pairs.append((unmatched.pop(0), system))
        else:
            pairs.append((RadioSystem(), system))
    for removed in unmatched:
        pairs.append((removed, RadioSystem()))
    return pairs
