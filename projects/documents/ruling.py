"""A revocation or an annulment as a document. It reads only history, which never changes."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from accounts.models import Identity
from channels.design import LinkDesign
from channels.models import RegisterEvent
from channels.register import design_of
from projects.documents import parts
from projects.documents.blocks import Block, Document, Facts, Heading, Paragraph
from projects.documents.project import day
from projects.models import Event, Ruling
from projects.summaries.datasheet import ends_text


def ruling_document(ruling: Ruling) -> Document:
    event = ruling.event
    issuer = Identity.objects.at(event.at)
    waiver = []
    if isinstance(event, Event):
        outcome = _("Approval of project %(protocol)s annulled") % {"protocol": ruling.reference}
        waiver = parts.waiver(event.waiver, event.waived)
    else:
        outcome = _("Licence of link %(reference)s revoked") % {"reference": ruling.reference}
    facts = [
        (_("Holder"), ruling.holder),
        ("CNPJ", ruling.cnpj),
        (_("Decided on"), day(event.at)),
        (_("Decided by"), ruling.signer_name),
    ]
    return Document(
        title=str(ruling.title),
        subject=ruling.holder,
        reference=ruling.reference,
        dated=event.at,
        issuer=issuer,
        blocks=[
            Paragraph(outcome, "bad"),
            Facts(facts, columns=2),
            parts.seal(ruling.code),
            *parts.quoted(_("Reason"), event.reason),
            *waiver,
            *_links(ruling),
            *parts.appeal(issuer),
        ],
    )


def _links(ruling: Ruling) -> Iterator[Block]:
    """A section for each link that the ruling removed or restored."""
    for event in ruling.register_events():
        if event.version:
            design = design_of(event.version)
            effect = _("It is licensed again as it was before the approval:")
        else:
            design = _design_before(event)
            effect = _("It left the register, and must stop transmitting. It was licensed as:")
        yield Heading(f"{event.link.reference} · {ends_text(design)}", 2)
        yield Paragraph(effect)
        yield parts.stations(design)


def _design_before(event: RegisterEvent) -> LinkDesign:
    return design_of(event.link.versions.filter(event__pk__lt=event.pk).latest("number"))
