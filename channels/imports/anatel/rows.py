"""Reads the rows of either kind of file.

Nobody can correct ANATEL's data before importing it. So a value that cannot be read is listed and
taken as unknown, and only a row with no station, holder or position is left out.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from channels.imports.anatel import cells as kinds
from channels.imports.report import Item, Outcome, Report
from channels.register import link_table
from channels.register.link_values import Values
from stations import ranges
from stations.spelling import Misspelt, check_not_swapped, quoted
from stations.tables import columns
from stations.tables.cells import CellType, Count, Day, Digits, Number, text_of
from stations.tables.problems import Unreadable
from stations.tables.sheets import Cell, Rows


def _watts(dbm: float) -> float:
    return 10 ** (dbm / 10) / 1000


FREQUENCY = Number(ranges.FREQUENCY_MHZ, "MHz")
# What either file may say of an emission, apart from its frequencies.
KINDS: dict[str, CellType] = {
    "holder": kinds.Words(200),
    "station": Count(ranges.Range(0, 1e15)),
    "state": kinds.StateCode(),
    "lat": columns.LAT.kind,
    "lon": columns.LON.kind,
    "azimuth_deg": Number(ranges.AZIMUTH_DEG),
    "fistel": link_table.FISTEL.kind,
    "name": kinds.Words(200),
    "municipality": kinds.Words(100),
    "municipality_code": Digits(7),
    "designation": kinds.Designations(),
    "polarisation": link_table.POLARISATION.kind,
    # In these three, 0 is a placeholder.
    "height_m": Number(replace(ranges.HEIGHT_M, least=0.1), "m"),
    "gain_dbi": Number(replace(ranges.GAIN_DBI, least=1)),
    "watts": Number(ranges.Range(_watts(ranges.POWER_DBM.least), _watts(ranges.POWER_DBM.most))),
    "front_to_back_db": Number(ranges.FRONT_TO_BACK_DB, "dB"),
    "antenna_homologation": kinds.Homologation(),
    "radio_homologation": kinds.Homologation(),
    "licence_ends_on": Day(),
}
ESSENTIAL = ("holder", "station", "state", "lat", "lon")


@dataclass(frozen=True)
class RowReader:
    """Reads the rows under one header. All three mappings are keyed by an emission's fields."""

    kinds: Mapping[str, CellType]
    headings: Mapping[str, str]
    places: Mapping[str, int]
    report: Report

    def cell(self, cells: Sequence[Cell], field: str) -> Cell:
        """The field's cell, which is empty if the file has no such column."""
        if field not in self.places:
            return ""
        return cells[self.places[field]]

    def values(self, row: int, cells: Sequence[Cell]) -> Values | None:
        """The row's values by field, or None if it is unusable. Faults go into the report."""
        values: Values = {}
        misspelt = []
        for field, kind in self.kinds.items():
            try:
                values[field] = kinds.read_cell(kind, self.cell(cells, field))
            except Misspelt:
                values[field] = None
                misspelt.append(field)

        reason = self._why_unusable(cells, values)
        if reason:
            self.report.note(Outcome.UNUSABLE, Item(row=row, detail=reason))
            return None
        for field in misspelt:
            detail = self._shown(cells, field)
            self.report.note(Outcome.VALUE_DROPPED, Item(row=row, detail=detail))
        if values["azimuth_deg"] is None:
            self.report.note(Outcome.NO_AZIMUTH, Item(row=row))

        watts = values.pop("watts", None)
        if watts:
            values["power_dbm"] = round(10 * math.log10(watts * 1000), 2)
        designation = values.pop("designation")
        if designation:
            values["bandwidth_mhz"] = designation.bandwidth_mhz
            values["system"] = designation.system
        return values

    def _why_unusable(self, cells: Sequence[Cell], values: Values) -> str:
        for field in ESSENTIAL:
            if values[field] in (None, ""):
                return self._shown(cells, field)
        try:
            check_not_swapped(values["lat"], values["lon"])
        except Misspelt:
            return "Latitude ↔ Longitude"
        return ""

    def _shown(self, cells: Sequence[Cell], field: str) -> str:
        text = kinds.without_cpf(text_of(self.cell(cells, field)))
        return f"{self.headings[field]} {quoted(text)}"


def whole_rows(
    rows: Rows, header: Sequence[Cell], last_place: int, report: Report
) -> Iterator[tuple[int, Sequence[Cell]]]:
    """The rows whose cells stand under their headings. It counts all, and refuses a cut file."""
    width = len(header)
    count = 0
    cut_row = None
    for row, cells in rows:
        if cells == header:
            continue
        count += 1
        cut_row = row if len(cells) <= last_place else None
        if is_under_headings(cells, width, last_place):
            yield row, cells
        else:
            report.note(Outcome.UNUSABLE, Item(row=row, detail=f"{len(cells)} ≠ {width}"))
    if cut_row:
        raise cut_short(cut_row)
    report.count(Outcome.ROWS, count)


def is_under_headings(cells: Sequence[Cell], width: int, last_place: int) -> bool:
    """Whether a row reaches the last column that is read, and has nothing beyond the header."""
    return len(cells) > last_place and not any(cells[width:])


def cut_short(row: int) -> Unreadable:
    return Unreadable.because(_("The file ends in the middle of this row. Download it again."), row)
