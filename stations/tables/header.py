"""Finds the table in a file: its sheet, its header row and which layout it follows."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain, islice
from typing import IO

from django.utils.translation import gettext as _

from stations.spelling import quoted
from stations.tables import limits
from stations.tables.cells import text_of
from stations.tables.layout import Layout
from stations.tables.problems import Complaint, Unreadable
from stations.tables.sheets import Cell, Rows, open_sheets


@dataclass
class Table:
    layout: Layout
    sheet: str  # empty for a text file
    header_row: int
    header: Sequence[Cell]
    body: Rows
    has_rows: bool

    def __post_init__(self) -> None:
        self.places: dict[str, int] = {}
        self.ignored: list[str] = []
        self.problems: list[Complaint] = []
        for place, cell in enumerate(self.header):
            column = self.layout.column_headed(cell)
            if column is None:
                self.ignored += [quoted(text_of(cell))] if text_of(cell) else []
            elif self.places.setdefault(column.key, place) != place:
                message = _("The columns %(first)s and %(second)s mean the same. Keep one.")
                self._complain(message, first=quoted(self.heading(column.key)), second=quoted(cell))
        for column in self.layout.columns:
            if column.required and not {column.key, column.unless} & self.places.keys():
                message = _("The column %(key)s (%(heading)s) is missing.")
                self._complain(message, key=column.key, heading=quoted(column.heading))

    def heading(self, key: str) -> str:
        """A column's name as the file has it."""
        return " ".join(str(self.header[self.places[key]]).split()) if key in self.places else key

    def rows(self) -> Rows:
        """Those below the header that are not empty."""
        count, most = 0, self.layout.most_rows
        for number, cells in self.body:
            if filled := any(cells) or 0.0 in cells:
                count += 1
            if count > most or number > most + limits.SHEET_ROWS:
                message = _("The table has more than %(most)d rows. Split it into several files.")
                raise Unreadable.because(message, most=most)
            if filled:
                yield number, cells

    def _complain(self, message: str, **figures: str) -> None:
        self.problems.append(Complaint(message % figures, self.header_row))


@contextmanager
def open_table(file: IO[bytes], *layouts: Layout) -> Iterator[Table]:
    def score(cells: Sequence[Cell]) -> int:
        return max(layout.score(cells) for layout in layouts)

    with open_sheets(file, score, max(layout.most_rows for layout in layouts)) as sheets:
        tables = [t for name, rows in sheets.items() if (t := _table_in(name, rows, layouts))]
        if not tables:
            raise Unreadable.because(
                _(
                    "No header row was found. The file must be a CSV, TSV, XLSX or ODS table with "
                    "at least these columns: %(columns)s."
                ),
                columns=", ".join(column.key for column in layouts[0].columns if column.required),
            )
        usable = [table for table in tables if table.has_rows and not table.problems]
        if len(usable) > 1:
            raise Unreadable.because(
                _("Several sheets hold such a table: %(sheets)s. Hide or delete all but one."),
                sheets=", ".join(quoted(table.sheet) for table in usable),
            )
        yield usable[0] if usable else max(tables, key=lambda table: len(table.places))


def _table_in(sheet: str, rows: Rows, layouts: Sequence[Layout]) -> Table | None:
    start = list(islice(rows, limits.ROWS_ABOVE_HEADER))
    scored = [
        (layout.score(cells), index, layout)
        for index, (_number, cells) in enumerate(start)
        for layout in layouts
    ]
    score, index, layout = max(scored, key=lambda each: each[0], default=(0, 0, layouts[0]))
    if score < 2:
        return None
    below = start[index + 1 :]
    has_rows = any(any(cells) for _number, cells in below)
    return Table(layout, sheet, *start[index], chain(below, rows), has_rows)
