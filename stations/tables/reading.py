"""A table's rows as values, with everything that is wrong in them gathered in one pass."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import IO, Any

from django.utils.translation import gettext as _

from stations.spelling import Misspelt, check_not_swapped
from stations.tables import limits
from stations.tables.cells import Coordinate, Number, text_of
from stations.tables.formulas import unguarded
from stations.tables.header import Table, open_table
from stations.tables.layout import Column, Layout, signature
from stations.tables.problems import Complaint, Unreadable
from stations.tables.sheets import Cell, Line


@dataclass(slots=True)
class Row:
    number: int
    # An empty cell has no entry. One that says "unknown" has None.
    values: dict[str, Any] = field(default_factory=dict)
    faulty: tuple[str, ...] = ()

    def has(self, key: str) -> bool:
        return self.values.get(key) is not None or key in self.faulty


class Reading:
    """Callers add their own checks with `complain`, and call `check` before using a row."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.problems = list(table.problems)
        self._cells = self._that_fit([each for each in table.rows() if self._is_data(*each)])
        self.rows = [Row(number) for number, _cells in self._cells]
        for key in table.places:
            self._read_column(table.layout.by_key[key])
        self._check_required()
        self._check_positions()
        self._cells.clear()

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

    def _is_data(self, number: int, cells: Sequence[Cell]) -> bool:
        header = self.table.header
        filled = (cell for cell in cells if text_of(cell).strip("\x1a"))  # DOS's end of file
        first = next(filled, None)
        if first is None or list(cells) == list(header):
            return False
        if str(first).startswith("#") and next(filled, None) is None:
            return False
        return not (number == self.table.header_row + 1 and self._gives_units(cells))

    def _that_fit(self, rows: list[Line]) -> list[Line]:
        """A stray separator shifts a row, even if the cell that it pushes out is empty.

        So empty cells beyond the header pass only where every row has some.
        """
        width, fitting = len(self.table.header), []
        padded = all(len(cells) > width for _number, cells in rows)
        message = _(
            "It has more cells than the header. A value with the separator in it, such as a "
            "decimal comma, needs quotation marks."
        )
        for number, cells in rows:
            if len(cells) > width and (not padded or any(map(text_of, cells[width:]))):
                self.problems.append(Complaint(message, number))
            else:
                fitting.append((number, cells))
        return fitting

    def _gives_units(self, cells: Sequence[Cell]) -> bool:
        columns = self.table.layout.by_key
        units = {place: columns[key].kind.unit for key, place in self.table.places.items()}
        return all(
            signature(text_of(cell)) in ("", signature(units.get(place, "")))
            for place, cell in enumerate(cells)
        )

    def _column(self, key: str) -> Iterable[Cell]:
        place = self.table.places[key]
        return (cells[place] if place < len(cells) else "" for _number, cells in self._cells)

    def _read_column(self, column: Column) -> None:
        @cache
        def decimal_mark() -> str:
            return self._decimal_mark(column.key)

        @cache
        def read(cell: Cell) -> Any:
            if isinstance(cell, str) and not self.table.sheet:
                cell = unguarded(cell.strip())
            try:
                return column.kind.read(cell)
            except Misspelt:
                return column.kind.read(cell, decimal_mark())

        for row, cell in zip(self.rows, self._column(column.key), strict=True):
            if not isinstance(cell, str) or cell.strip():
                try:
                    row.values[column.key] = read(cell)
                except Misspelt as error:
                    self.complain(row, column.key, error.messages[0])

    def _decimal_mark(self, key: str) -> str:
        """What settles `1.200`: its column, or else the other numbers, or else the coordinates,
        which are often pasted from elsewhere. Witnesses that disagree settle nothing."""
        kinds = {other: self.table.layout.by_key[other].kind for other in self.table.places}
        if not isinstance(kinds[key], Number):
            return ""
        numbers = [other for other, kind in kinds.items() if isinstance(kind, Number)]
        coordinates = [other for other, kind in kinds.items() if isinstance(kind, Coordinate)]
        for witnesses in ([key], numbers, coordinates):
            marks = {
                kinds[other].decimal_mark_of(cell)
                for other in witnesses
                for cell in set(self._column(other))
                if isinstance(cell, str)
            } - {""}
            if marks:
                return marks.pop() if len(marks) == 1 else ""
        return ""

    def _check_required(self) -> None:
        for column in self.table.layout.columns:
            if not (column.required and {column.key, column.unless} & self.table.places.keys()):
                continue
            message = _("A value is needed here.")
            if column.unless:
                other = self.table.heading(column.unless)
                message = _("A value is needed here, or in %(other)s.") % {"other": other}
            for row in self.rows:
                excused = column.unless in row.values or column.unless in row.faulty
                if not (row.has(column.key) or excused):
                    self.complain(row, column.key, message)

    def _check_positions(self) -> None:
        prefixes = [key[:-3] for key in self.table.layout.by_key if key.endswith("lat")]
        for lat, lon in ((f"{prefix}lat", f"{prefix}lon") for prefix in prefixes):
            if self.table.problems and not {lat, lon} <= self.table.places.keys():
                continue
            for row in self.rows:
                if row.has(lat) != row.has(lon):
                    message = _("Give both the latitude and the longitude.")
                    self.complain(row, lon if row.has(lat) else lat, message)
                elif row.values.get(lat) is not None and row.values.get(lon) is not None:
                    try:
                        check_not_swapped(row.values[lat], row.values[lon])
                    except Misspelt as error:
                        self.complain(row, lat, error.messages[0])


def read_table(file: IO[bytes], layout: Layout) -> Reading:
    """For a table that is of no use without rows."""
    with open_table(file, layout) as table:
        reading = Reading(table)
    if not (reading.rows or reading.problems):
        raise Unreadable.because(_("The table has a header but no rows."))
    return reading
