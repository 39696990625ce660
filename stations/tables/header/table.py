"""A table that has been found, with its rows still to be read."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from stations.spelling import quoted
from stations.tables import limits
from stations.tables.cells import CellType, Number
from stations.tables.header.placing import Placement
from stations.tables.layout import Layout
from stations.tables.problems import Complaint, Unreadable
from stations.tables.sheets import Cell, Rows, Sheet


@dataclass
class Table:
    layout: Layout
    sheet: Sheet
    header_row: int
    header_lines: Sequence[Sequence[Cell]]  # more than one with a row of units, or of groups
    headings: Sequence[str]  # what those lines say together of each column
    body: Rows
    has_rows: bool

    def __post_init__(self) -> None:
        self.header = self.header_lines[0]
        self.placement = Placement(self.layout, self.headings)
        self.places = self.placement.places
        self.ignored = [quoted(self.headings[place]) for place in self.placement.ignored]
        self.problems: list[Complaint] = []
        for first, second in self.placement.clashes:
            message = _("The columns %(first)s and %(second)s mean the same. Keep one.")
            self._complain(
                message, first=quoted(self.headings[first]), second=quoted(self.headings[second])
            )
        for column in self.layout.columns:
            if column.required and not {column.key, column.unless} & self.places.keys():
                self.complain_of_missing(column.key)

    def complain_of_missing(self, key: str) -> None:
        message = _("The column %(key)s (%(heading)s) is missing.")
        self._complain(message, key=key, heading=quoted(self.layout.by_key[key].heading))

    def heading(self, key: str) -> str:
        """A column's name as the file has it."""
        return self.headings[self.places[key]] if key in self.places else key

    def kind(self, key: str) -> CellType:
        """How a column's cells are read, in the unit that its heading names."""
        kind = self.layout.by_key[key].kind
        if isinstance(kind, Number) and key in self.placement.units:
            return replace(kind, written_in=self.placement.units[key])
        return kind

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
