"""The decision, with the code that its public page verifies."""

from collections.abc import Iterator

import qrcode
from django.urls import reverse
from django.utils.translation import gettext as _
from qrcode.image.svg import SvgPathImage

from accounts.mail import absolute_url
from projects.documents import interference
from projects.documents.blocks import (
    Block,
    Document,
    Facts,
    Heading,
    Paragraph,
    PrintedTable,
    Seal,
    Tone,
)
from projects.documents.project import day, parties, reference
from projects.documents.verification import grouped
from projects.models import Review
from projects.summaries.datasheet import ends_text
from stations.choices import Side
from stations.spelling import figure


def decision(review: Review) -> Document:
    revision = review.revision
    tones: dict[str, Tone] = {Review.Decision.APPROVED: "good", Review.Decision.REJECTED: "bad"}
    return Document(
        title=_("Decision"),
        subject=revision.dossier.title,
        reference=reference(revision),
        dated=review.decided_at,
        blocks=[
            Paragraph(review.get_decision_display(), tones.get(review.decision, "warn")),
            Facts(
                [
                    (_("Decided on"), day(review.decided_at)),
                    (_("Reviewer"), review.reviewer_name),
                    (_("Answer by"), day(review.answer_by) if review.answer_by else ""),
                ]
            ),
            *parties(revision),
            _seal(review.code),
            *_reasons(review),
            *_grants(review),
        ],
    )


def _seal(code: str) -> Seal:
    qr = qrcode.make(
        absolute_url(reverse("projects:verify_code", args=[code])), image_factory=SvgPathImage
    )
    return Seal(
        qr_svg=qr.to_string(encoding="unicode"),
        invitation=_(
            "To check that this decision is genuine and still stands, "
            "scan the square or enter the code at this address."
        ),
        url=absolute_url(reverse("projects:verify")),
        code=grouped(code),
    )


def _reasons(review: Review) -> Iterator[Block]:
    waived = ", ".join(name for _kind, name in review.waived)
    covered = _("It covers the conflicts with %(links)s.") % {"links": waived}
    for heading, text in (
        (_("Reason"), review.reason),
        (_("Waiver"), review.waiver and f"{review.waiver}\n\n{covered}"),
        (_("Why decide before the neighbours answer"), review.early_reason),
    ):
        if text:
            yield Heading(heading, 2)
            yield Paragraph(text, "quote")


def _grants(review: Review) -> Iterator[Block]:
    designs = {link.key: link.design for link in review.revision.dossier.links}
    if review.grants:
        yield Heading(_("Licensed links"))
    head = [_("Station"), _("Position"), _("Antenna"), _("Transmits")]
    for grant in review.grants:
        design = designs[grant.key]
        rows = [
            [
                design.end(side).name or side.label,
                "\n".join(f"{figure(degrees, 6)}°" for degrees in position),
                _figures((design.end(side).height_m, "m"), (design.end(side).gain_dbi, "dBi")),
                "\n".join(
                    _figures((carrier.tx_mhz(side), f"MHz {carrier.polarisation or ''}".strip()))
                    + " · "
                    + _figures(
                        (equipment.bandwidth_of(carrier), "MHz"), (equipment.power_dbm(side), "dBm")
                    )
                    for equipment, carrier in design.carriers()
                ),
            ]
            for side in Side
            if (position := design.end(side).position)
        ]
        verdict = grant.assessment.verdict
        yield Heading(f"{grant.reference} · {ends_text(design)}", 2)
        yield PrintedTable("wlll", head, rows)
        yield Paragraph(_("Licensed until %(day)s.") % {"day": day(grant.licence_ends_on)})
        if verdict:
            yield Facts([(_("Study at the decision"), interference.outcome(verdict))], columns=1)


def _figures(*quantities: tuple[float | None, str]) -> str:
    return " · ".join(f"{figure(n, 3)} {unit}" for n, unit in quantities if n is not None)
