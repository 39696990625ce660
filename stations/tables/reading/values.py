"""Reads each column of a table by its kind."""

from collections.abc import Iterable
from functools import cache
from typing import IO, Any

from django.utils.translation import gettext as _

from stations.spelling import Misspelt, OutOfRange, check_not_swapped, quoted, utm
from stations.tables import limits
from stations.tables.cells import (
    PLACEHOLDERS,
    CellType,
    Frequency,
    Text,
    text_of,
)
from stations.tables.formulas import unguarded
from stations.tables.header import Table, open_table
from stations.tables.layout import Column, Layout
from stations.tables.problems import Complaint, Unreadable
from stations.tables.reading import left_out
from stations.tables.reading.decimal_marks import decimal_mark_of_column
from stations.tables.reading.pieces import join_pieces
from stations.tables.reading.positions import remark_on_signs
from stations.tables.reading.rows import RawRow, Row, data_rows
from stations.tables.remarks import Remark, RemarkTopic
from stations.tables.sheets import Cell
from stations.tables.workbooks.grid import ERROR


class Reading:
    """Callers add their own checks with `complain`, and call `check` before using a row.

    They also show its `remarks` to the user: those say what was converted or passed over.
    """

    def __init__(self, table: Table) -> None:
        self.table = table
        self.remarks: list[Remark] = []
        self._raw, misfits = data_rows(table)
        self.problems = [*table.problems, *misfits]
        self._used_places = {*table.places.values(), *table.placement.other_ends.values()}
        self._prepare_rows()
        self.rows = [Row(raw.number) for raw in self._raw]
        for lat, lon in table.layout.positions:
            self._read_utm(lat, lon)
        # By column, in one pass: going down the rows for each of fifty columns is slow.
        self._columns = list(zip(*(raw.cells for raw in self._raw), strict=True))
        for key in table.places:
            self._read_column(table.layout.by_key[key])
        self._raw.clear()
        self._columns.clear()
        self._check_required()
        self._check_positions()
        for place, heading in enumerate(table.headings):
            if heading and place not in self._used_places:
                self.remarks.append(Remark(RemarkTopic.IGNORED_COLUMN, quoted(heading)))

    def complain(self, row: Row, key: str, message: str) -> None:
        row.faulty += (key,)
        self.problems.append(Complaint(message, row.number, self.table.heading(key)))

    def check(self) -> None:
        problems = sorted(self.problems, key=lambda problem: problem.row or 0)
        if (unlisted := len(problems) - limits.PROBLEMS_LISTED) > 0:
            problems[-unlisted:] = [
                Complaint(_("Further problems: %(count)d.") % {"count": unlisted})
            ]
        if problems:
            raise Unreadable(*problems)

    def _prepare_rows(self) -> None:
        pieces, joined = join_pieces(self.table, self._raw)
        self._used_places |= pieces
        rows, totals = left_out.without_totals(self.table, self._raw)
        rows, strays = left_out.without_strays(self.table, rows, pieces)
        self._raw, other_bands = left_out.without_other_bands(self.table, rows)
        self.remarks += [*joined, *totals, *strays, *other_bands]

    def _cells_at(self, place: int) -> tuple[Cell, ...]:
        return self._columns[place] if self._raw else ()

    def _read_utm(self, lat: str, lon: str) -> None:
        """Reads the positions that are in metres, and empties their cells."""
        places = self.table.places
        zone = self.table.placement.zones.get(lat)
        if lat not in places or lon not in places:
            return
        for row, raw in zip(self.rows, self._raw, strict=True):
            northing, easting = raw.cells[places[lat]], raw.cells[places[lon]]
            if zone is None or not utm.is_in_metres(text_of(northing), text_of(easting)):
                continue
            raw.cells[places[lat]] = raw.cells[places[lon]] = ""
            try:
                position = utm.parse_utm(raw.text(zone), _spelt(easting), _spelt(northing))
            except Misspelt as error:
                headings = f"{self.table.heading(lat)}, {self.table.heading(lon)}"
                self.problems.append(Complaint(error.messages[0], row.number, headings))
                row.faulty += (lat, lon)
            else:
                row.values[lat], row.values[lon] = position
            if zone not in self._used_places:
                self._used_places.add(zone)
                subject = f"{self.table.heading(lat)}, {self.table.heading(lon)}"
                self.remarks.append(
                    Remark(RemarkTopic.CONVERTED, subject, detail="UTM (SIRGAS 2000) → °")
                )

    def _read_column(self, column: Column) -> None:
        key, kind = column.key, self.table.kind(column.key)
        is_workbook = bool(self.table.sheet.name)

        @cache
        def decimal_mark() -> str:
            return decimal_mark_of_column(self.table, self._raw, key)

        @cache
        def read(cell: Cell) -> Any:
            if isinstance(cell, str) and not is_workbook:
                cell = unguarded(cell.strip())
            try:
                return kind.read(cell)
            except Misspelt:
                return kind.read(cell, decimal_mark())

        places = [self.table.places[key]]
        if key in self.table.placement.other_ends:
            places.append(self.table.placement.other_ends[key])
        for place in places:
            cells = self._cells_at(place)
            filled = _filled(cells, kind)
            if not filled:
                continue
            for row, raw, cell in zip(self.rows, self._raw, cells, strict=True):
                if cell not in filled:
                    continue
                if is_workbook and isinstance(cell, str) and ERROR.fullmatch(cell):
                    self._remark_on_dropped(row, key, quoted(cell))
                    continue
                try:
                    value = read(cell)
                except Misspelt as error:
                    self._refuse(row, raw, column, error)
                    continue
                if row.values.get(key) is None:
                    row.values[key] = value
                elif value not in (None, row.values[key]):  # the two ends disagree
                    del row.values[key]
                    both = " ≠ ".join(quoted(raw.text(each)) for each in places)
                    self._remark_on_dropped(row, key, both)
        self._remark_on_units(key, kind)

    def _refuse(self, row: Row, raw: RawRow, column: Column, error: Misspelt) -> None:
        key = column.key
        if column.unknown_out_of_range and isinstance(error, OutOfRange):
            row.values[key] = None
            self._remark_on_dropped(row, key, quoted(raw.text(self.table.places[key])))
        elif column.is_coordinate and self._lacks_zone(raw, key):
            message = _("This looks like UTM. Add a column “Zone”, with a value such as 23K.")
            self.complain(row, key, message)
        else:
            self.complain(row, key, error.messages[0])

    def _lacks_zone(self, raw: RawRow, key: str) -> bool:
        places = [self.table.places.get(key[:-3] + axis) for axis in ("lat", "lon")]
        return all(place is not None and utm.is_grid_figure(raw.text(place)) for place in places)

    def _remark_on_dropped(self, row: Row, key: str, shown: str) -> None:
        detail = f"{self.table.heading(key)} {shown}"
        self.remarks.append(Remark(RemarkTopic.VALUE_DROPPED, row.subject, row.number, detail))

    def _remark_on_units(self, key: str, kind: CellType) -> None:
        units = {self.table.placement.units.get(key)}
        if isinstance(kind, Frequency):
            units = {
                kind.evident_unit(cell) or kind.written_in
                for cell in set(self._cells_at(self.table.places[key]))
            }
        for symbol in sorted(unit.symbol for unit in units if unit):
            heading = quoted(self.table.heading(key))
            self.remarks.append(
                Remark(RemarkTopic.CONVERTED, heading, detail=f"{symbol} → {kind.unit}")
            )

    def _check_required(self) -> None:
        for column in self.table.layout.columns:
            if not (column.required and {column.key, column.unless} & self.table.places.keys()):
                continue
            if column.may_have_gaps:
                continue
            message = _("A value is needed here.")
            if column.unless:
                other = self.table.heading(column.unless)
                message = _("A value is needed here, or in %(other)s.") % {"other": other}
            for row in self.rows:
                if row.has(column.key):
                    continue
                if not (column.unless in row.values or column.unless in row.faulty):
                    self.complain(row, column.key, message)

    def _check_positions(self) -> None:
        pairs = self.table.layout.positions
        if self.table.problems:  # a missing column has been complained of once already
            pairs = [pair for pair in pairs if set(pair) <= self.table.places.keys()]
        for row in self.rows:
            positions = []
            for lat, lon in pairs:
                lat_deg, lon_deg = row.values.get(lat), row.values.get(lon)
                if lat_deg is not None and lon_deg is not None:
                    positions.append((lat_deg, lon_deg))
                    try:
                        check_not_swapped(lat_deg, lon_deg)
                    except Misspelt as error:
                        self.complain(row, lat, error.messages[0])
                elif row.has(lat) != row.has(lon):
                    message = _("Give both the latitude and the longitude.")
                    self.complain(row, lon if row.has(lat) else lat, message)
            self.remarks += remark_on_signs(row.subject, row.number, positions)


def _filled(cells: Iterable[Cell], kind: CellType) -> set[Cell]:
    """The distinct cells of a column that hold something."""
    nothing = PLACEHOLDERS | {""} if isinstance(kind, Text) else {""}
    return {cell for cell in set(cells) if not (isinstance(cell, str) and cell.strip() in nothing)}


def _spelt(cell: Cell) -> str:
    """A workbook's number as text that can be read in one way only."""
    return cell if isinstance(cell, str) else f"{cell:.4f}"


def read_table(file: IO[bytes], layout: Layout) -> Reading:
    """For a table that is of no use without rows."""
    with open_table(file, layout) as table:
        reading = Reading(table)
    if reading.rows or reading.problems:
        return reading
    if any(remark.topic == RemarkTopic.OUT_OF_BAND for remark in reading.remarks):
        raise Unreadable.because(_("Nothing to import: no row is in the 10.7–11.7 GHz band."))
    raise Unreadable.because(_("The table has a header but no rows."))
