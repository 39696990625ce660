"""The blocks that decisions and rulings share."""

from collections.abc import Iterator

import qrcode
from django.urls import reverse
from django.utils.translation import gettext as _
from qrcode.image.svg import SvgPathImage

from accounts.mail import absolute_url
from accounts.models import Identity
from channels.design import LinkDesign
from projects.documents.blocks import Block, Heading, Paragraph, PrintedTable, Seal
from projects.documents.verification import grouped
from stations.choices import Side
from stations.spelling import figure


def seal(code: str) -> Seal:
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


def quoted(heading: str, text: str) -> list[Block]:
    """Someone's words under a heading, or nothing if there are none."""
    if not text:
        return []
    return [Heading(heading, 2), Paragraph(text, "quote")]


def waiver(text: str, waived: list[list[str]]) -> list[Block]:
    """A waiver, with the references of the conflicts that it covers."""
    if not text:
        return []
    references = ", ".join(reference for _kind, reference in waived)
    covered = _("It covers the conflicts with %(links)s.") % {"links": references}
    return quoted(_("Waiver"), f"{text}\n\n{covered}")


def appeal(issuer: Identity | None) -> list[Block]:
    if issuer is None:
        return []
    return [Heading(_("How to appeal"), 2), Paragraph(issuer.appeal)]


def stations(design: LinkDesign) -> PrintedTable:
    """Where each end of a link stands, and what it transmits."""
    rows = []
    for side in Side:
        end = design.end(side)
        if end.position:
            lat, lon = end.position
            rows.append(
                [
                    end.name or side.label,
                    f"{figure(lat, 6)}°\n{figure(lon, 6)}°",
                    _figures((end.height_m, "m"), (end.gain_dbi, "dBi")),
                    "\n".join(_transmissions(design, side)),
                ]
            )
    return PrintedTable("wlll", [_("Station"), _("Position"), _("Antenna"), _("Transmits")], rows)


def _transmissions(design: LinkDesign, side: Side) -> Iterator[str]:
    """A line for each carrier that one end sends: frequency, polarisation, width and power."""
    for equipment, carrier in design.carriers():
        if not carrier.is_sent_from(side):
            continue
        channel = f"{figure(carrier.tx_mhz(side), 3)} MHz {carrier.polarisation or ''}".strip()
        bandwidth_mhz, power_dbm = equipment.bandwidth_of(carrier), equipment.power_dbm(side)
        emission = _figures((bandwidth_mhz, "MHz"), (power_dbm, "dBm"))
        yield f"{channel} · {emission}"


def _figures(*quantities: tuple[float | None, str]) -> str:
    """The known figures with their units, on one line."""
    texts = [f"{figure(number, 3)} {unit}" for number, unit in quantities if number is not None]
    return " · ".join(texts)
