"""The technical project. It reads only a revision and its rule set, and both are frozen."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime

from django.utils import timezone
from django.utils.translation import gettext as _

from channels.catalogue import Catalogue
from channels.models import RuleSet
from channels.pictures import maps
from channels.study.context import Kind, OtherLink
from channels.study.results import Party
from channels.templatetags.assessment import amount, capacity
from projects.documents import engineering, interference, mosaico
from projects.documents.blocks import (
    Block,
    Document,
    Facts,
    Heading,
    Paragraph,
    Picture,
    PrintedTable,
    Signatures,
)
from projects.documents.route_map import route_map
from projects.dossier import AssessedLink
from projects.models import Revision
from projects.summaries.comparison import compare_links
from projects.summaries.datasheet import channels_text, declaration_entries, ends_text
from projects.summaries.mosaico import sheets_as_assessed
from stations.fields import DateField


def technical_project(revision: Revision) -> Document:
    dossier = revision.dossier
    blocks = [*parties(revision), *_overview(dossier.links, revision.rule_set)]
    for link in dossier.links:
        blocks += _chapter(link, revision.rule_set)
    blocks += _field_emitters(dossier.field_emitters)
    blocks += _declaration(revision)
    return Document(
        title=_("Technical project"),
        subject=dossier.title,
        reference=reference(revision),
        dated=revision.submitted_at,
        blocks=blocks,
    )


def reference(revision: Revision) -> str:
    number = _("revision %(number)s") % {"number": revision.number}
    return f"{revision.dossier.protocol} · {number}"


def day(when: date) -> str:
    """A date, or the local date of an instant, in the reader's notation."""
    if isinstance(when, datetime):
        when = timezone.localdate(when)
    return DateField().format(when)


def parties(revision: Revision) -> Iterator[Block]:
    """The opening of both documents: who filed the project, when, and why."""
    dossier = revision.dossier
    triggers = (f"{trigger.clause}) {trigger.label}" for trigger in dossier.triggers)
    yield Facts(
        [
            (_("Operator"), dossier.operator),
            ("CNPJ", dossier.cnpj),
            (_("Signatory"), dossier.signatory),
            *((label, value.text) for label, value in declaration_entries(dossier.declaration)),
            (_("Submitted on"), day(revision.submitted_at)),
            (_("Rule set"), _rule_set(revision)),
            (_("Why a project is due"), "\n".join(triggers)),
        ]
    )


def _rule_set(revision: Revision) -> str:
    dossier = revision.dossier
    name = str(RuleSet(name=dossier.rule_set_name, revoked=dossier.rule_set_revoked))
    if revision.rule_set.is_a_regulation:
        return name
    return name + "\n" + _("This is not a regulation.")


def _overview(links: Sequence[AssessedLink], rule_set: RuleSet) -> Iterator[Block]:
    """The route's map, and a table with a row for each link."""
    neighbours = _neighbours_counted(links)
    yield Heading(_("Overview"))
    yield Picture(route_map(_map_features(links, neighbours)), _("Map of the route"))
    if neighbours:
        key = _("Other links that the study counts are dashed, where they fall within the map.")
        yield Paragraph(key, "note")
    rows = [_overview_row(link, rule_set) for link in links]
    head = [_("Link"), "km", "Mbit/s", _("Carriers"), _("Study"), _("Warnings")]
    yield PrintedTable("wrrllr", head, rows)


def _neighbours_counted(links: Sequence[AssessedLink]) -> list[Party]:
    """The ends outside the project that appear in a case of its studies, each once."""
    neighbours = []
    for link in links:
        verdict = link.assessment.verdict
        if verdict:
            for case in verdict.cases:
                if case.other.party.kind != Kind.PROJECT:
                    neighbours.append(case.other.party)
    return list(dict.fromkeys(neighbours))


def _map_features(links: Sequence[AssessedLink], neighbours: list[Party]) -> list[maps.Feature]:
    features = []
    for link in links:
        features += maps.hop(link.design)
    paths = {}  # by claim, so that a link is drawn once even if both its ends are reached
    for party in neighbours:
        if party.far_position:
            paths[party.key] = maps.line(party.position, party.far_position, "licensed")
    features += paths.values()
    for party in neighbours:
        features.append(maps.site(party.position, "licensed"))
    return features


def _overview_row(link: AssessedLink, rule_set: RuleSet) -> list[str]:
    verdict = link.assessment.verdict
    return [
        f"{link.name} · {ends_text(link.design)}",
        amount(link.design.distance_km, 2),
        amount(link.design.total_capacity_mbps),
        channels_text(link.design, rule_set, between="\n"),
        str(verdict.status.label) if verdict else "—",
        str(len(link.assessment.warnings)),
    ]


def _chapter(link: AssessedLink, rule_set: RuleSet) -> Iterator[Block]:
    design, assessment = link.design, link.assessment
    yield Heading(f"{_('Link')} {link.name} · {ends_text(design)}", new_page=True)
    yield Facts(
        [
            (_("Length"), f"{amount(design.distance_km, 2)} km" if design.distance_km else ""),
            (_("Total capacity"), capacity(design)),
            *engineering.total_outage(assessment.budget),
            (_("Service"), str(design.service.label) if design.service else ""),
            (_("Takes up the reservation"), link.reservation),
        ]
    )
    changes = []
    if link.licensed:
        changes = compare_links(link.licensed, design, assessment.catalogue)
    if changes:
        rows = [[change.label, change.old or "—", change.new or "—"] for change in changes]
        yield Heading(_("Against the licence"), 2)
        yield PrintedTable("lww", [_("What changes"), _("Licensed"), _("Proposed")], rows)
    yield from engineering.stations(design, assessment.catalogue)
    yield from engineering.equipment(design, assessment.catalogue)
    yield from engineering.channels(design, rule_set)
    yield from engineering.path(assessment.clearance)
    yield from engineering.link_budget(assessment.budget, assessment.clearance)
    yield from engineering.modes(assessment.budget)
    yield from interference.study(assessment.verdict)
    yield from interference.findings(assessment.findings, link.reasons)
    yield from mosaico.station_sheets(sheets_as_assessed(design, assessment))


def _field_emitters(emitters: Sequence[OtherLink]) -> Iterator[Block]:
    for emitter in emitters:
        yield Heading(f"{_('Found in the field')} · {emitter.reference}")
        yield from engineering.stations(emitter.design, Catalogue())
        yield from engineering.equipment(emitter.design, Catalogue())


def _declaration(revision: Revision) -> Iterator[Block]:
    dossier, designer = revision.dossier, revision.dossier.declaration
    if dossier.attachments:
        yield Heading(_("Attachments"))
        yield Paragraph("\n".join(dossier.attachments))
    yield Heading(_("Declaration"))
    statement = _(
        "The designer declares that this project takes the assignments near it into account, and "
        "takes responsibility for avoiding harmful interference. It was submitted on %(day)s, "
        "under protocol number %(protocol)s."
    )
    yield Signatures(
        statement % {"day": day(revision.submitted_at), "protocol": dossier.protocol},
        [
            (designer.name, f"{_('Designer')} · CREA {designer.crea} · ART {designer.art}"),
            (dossier.signatory, f"{_('Signatory')} · {dossier.operator}"),
        ],
    )
