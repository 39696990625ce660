"""The section of a document that gives each station's sheet for Mosaico."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from projects.documents.blocks import Block, Facts, Heading, Paragraph, PrintedTable
from projects.summaries.mosaico import StationSheet


def station_sheets(sheets: Sequence[StationSheet]) -> Iterator[Block]:
    for sheet in sheets:
        end = _("End %(side)s") % {"side": sheet.side.label}
        title = " · ".join(filter(None, [_("Sheet for Mosaico"), end, sheet.name]))
        yield Heading(title, 2, new_page=sheet is sheets[0])
        yield Facts([(value.label, value.text or "—") for value in sheet.values], columns=4)
        if sheet.caution:
            yield Paragraph(sheet.caution, "note")
        rows = []
        for emission in sheet.emissions:
            rows.append([value.text or "—" for value in emission])
        if rows:
            head = [value.label for value in sheet.emissions[0]]
            yield PrintedTable("l" * (len(head) - 1) + "w", head, rows)
    if sheets:
        key = _(
            "A negative tilt points down; it needs both antennas' altitudes. X is both "
            "polarisations. The designator's class follows from the kind of system and its "
            "modulation: check it against the radio's certificate."
        )
        yield Paragraph(key, "note")
