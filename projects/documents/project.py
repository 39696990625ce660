"""The technical project. It reads the frozen revision alone, so it always says the same."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime

from django.utils import timezone
from django.utils.translation import gettext as _

from channels.catalogue import Catalogue
from channels.models import RuleSet
from channels.pictures import maps
from channels.study.context import Kind, OtherLink
from channels.templatetags.assessment import amount
from projects.documents import engineering, interference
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
from projects.dossier import AssessedLink, Dossier
from projects.models import Revision
from projects.summaries.comparison import compare_links
from projects.summaries.datasheet import carriers_text, declaration_entries, ends_text
from stations.fields import DateField


def technical_project(revision: Revision) -> Document:
    dossier = revision.dossier
    return Document(
        title=_("Technical project"),
        subject=dossier.title,
        reference=reference(revision),
        dated=revision.submitted_at,
        blocks=[
            *parties(revision),
            *_overview(dossier.links),
            *(block for link in dossier.links for block in _chapter(link)),
            *_field_emitters(dossier.field_emitters),
            *_declaration(revision),
        ],
    )


def reference(revision: Revision) -> str:
    number = _("revision %(number)s") % {"number": revision.number}
    return f"{revision.dossier.protocol} · {number}"


def day(when: date) -> str:
    return DateField().format(timezone.localdate(when) if isinstance(when, datetime) else when)


def parties(revision: Revision) -> Iterator[Block]:
    dossier = revision.dossier
    triggers = (f"{trigger.clause}) {trigger.label}" for trigger in dossier.triggers)
    yield Facts(
        [
            (_("Operator"), dossier.operator),
            ("CNPJ", dossier.cnpj),
            (_("Signatory"), dossier.signatory),
            *((label, value.text) for label, value in declaration_entries(dossier.declaration)),
            (_("Submitted on"), day(revision.submitted_at)),
            (_("Rule set"), _rule_set(dossier)),
            (_("Why a project is due"), "\n".join(triggers)),
        ]
    )


def _rule_set(dossier: Dossier) -> str:
    return str(RuleSet(name=dossier.rule_set_name, revoked=dossier.rule_set_revoked))


def _overview(links: Sequence[AssessedLink]) -> Iterator[Block]:
    features = [feature for link in links for feature in maps.hop(link.design)]
    verdicts = (link.assessment.verdict for link in links)
    reached = dict.fromkeys(case.other.party for v in verdicts if v for case in v.cases)
    others = [party for party in reached if party.kind != Kind.PROJECT]
    paths = {p.key: (p.position, p.far_position) for p in others if p.far_position}
    features += [maps.line(*ends, "licensed") for ends in paths.values()]
    features += [maps.site(party.position, "licensed") for party in others]
    yield Heading(_("Overview"))
    yield Picture(route_map(features), _("Map of the route"))
    if others:
        key = _("Other links that the study counts are dashed, where they fall within the map.")
        yield Paragraph(key, "note")
    rows = [
        [
            f"{link.name} · {ends_text(link.design)}",
            amount(link.design.distance_km, 2),
            carriers_text(carrier for _equipment, carrier in link.design.carriers()),
            str(verdict.status.label) if (verdict := link.assessment.verdict) else "—",
            str(len(link.assessment.warnings)),
        ]
        for link in links
    ]
    yield PrintedTable("wrllr", [_("Link"), "km", _("Carriers"), _("Study"), _("Warnings")], rows)


def _chapter(link: AssessedLink) -> Iterator[Block]:
    design, assessment = link.design, link.assessment
    yield Heading(f"{_('Link')} {link.name} · {ends_text(design)}", new_page=True)
    yield Facts(
        [
            (_("Length"), f"{amount(design.distance_km, 2)} km" if design.distance_km else ""),
            (_("Service"), str(design.service.label) if design.service else ""),
            (_("Takes up the reservation"), link.reservation),
        ]
    )
    if link.licensed and (changes := compare_links(link.licensed, design, assessment.catalogue)):
        rows = [[change.label, change.old or "—", change.new or "—"] for change in changes]
        yield Heading(_("Against the licence"), 2)
        yield PrintedTable("lww", [_("What changes"), _("Licensed"), _("Proposed")], rows)
    yield from engineering.stations(design, assessment.catalogue)
    yield from engineering.equipment(design, assessment.catalogue)
    yield from engineering.path(assessment.clearance)
    yield from engineering.link_budget(assessment.budget, assessment.clearance)
    yield from interference.study(design, assessment.verdict)
    yield from interference.findings(assessment.findings, link.reasons)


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
