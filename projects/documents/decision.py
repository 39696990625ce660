"""The decision, with the code that its public page verifies."""

from collections.abc import Iterator

import qrcode
from django.urls import reverse
from django.utils.translation import gettext as _
from qrcode.image.svg import SvgPathImage

from accounts.mail import absolute_url
from channels.design import LinkDesign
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
    """A section for each link that the decision licensed."""
    designs = {link.key: link.design for link in review.revision.dossier.links}
    if review.grants:
        yield Heading(_("Licensed links"))
    head = [_("Station"), _("Position"), _("Antenna"), _("Transmits")]
    for grant in review.grants:
        design = designs[grant.key]
        yield Heading(f"{grant.reference} · {ends_text(design)}", 2)
        yield PrintedTable("wlll", head, list(_station_rows(design)))
        yield Paragraph(_("Licensed until %(day)s.") % {"day": day(grant.licence_ends_on)})
        verdict = grant.assessment.verdict
        if verdict:
            yield Facts([(_("Study at the decision"), interference.outcome(verdict))], columns=1)


def _station_rows(design: LinkDesign) -> Iterator[list[str]]:
    for side in Side:
        end = design.end(side)
        if end.position:
            lat, lon = end.position
            yield [
                end.name or side.label,
                f"{figure(lat, 6)}°\n{figure(lon, 6)}°",
                _figures((end.height_m, "m"), (end.gain_dbi, "dBi")),
                "\n".join(_transmissions(design, side)),
            ]


def _transmissions(design: LinkDesign, side: Side) -> Iterator[str]:
    """A line for each carrier that one end sends: frequency, polarisation, width and power."""
    for equipment, carrier in design.carriers():
        channel = f"{figure(carrier.tx_mhz(side), 3)} MHz {carrier.polarisation or ''}".strip()
        bandwidth_mhz, power_dbm = equipment.bandwidth_of(carrier), equipment.power_dbm(side)
        emission = _figures((bandwidth_mhz, "MHz"), (power_dbm, "dBm"))
        yield f"{channel} · {emission}"


def _figures(*quantities: tuple[float | None, str]) -> str:
    """The known figures with their units, on one line."""
    texts = [f"{figure(number, 3)} {unit}" for number, unit in quantities if number is not None]
    return " · ".join(texts)
