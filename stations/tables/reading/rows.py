"""The lines of a table that hold data, apart from its notes, repeated headers and strays."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import filterfalse
from typing import Any

from django.utils.translation import gettext as _

from stations.tables.cells import PLACEHOLDERS, text_of
from stations.tables.header import Table
from stations.tables.problems import Complaint
from stations.tables.sheets import Cell

_NOTHING = PLACEHOLDERS | {"", "\x1a"}  # the last is DOS's end of file


@dataclass(slots=True)
class Row:
    number: int
    # An empty cell has no entry. One that says "unknown" has None.
    values: dict[str, Any] = field(default_factory=dict)
    faulty: tuple[str, ...] = ()

    def has(self, key: str) -> bool:
        return self.values.get(key) is not None or key in self.faulty

    @property
    def subject(self) -> str:
        """What a remark calls this row, besides its number."""
        for key in ("reference", "name", "a_name", "model"):
            if self.values.get(key):
                return str(self.values[key])
        return ""


@dataclass(slots=True)
class RawRow:
    """A row before it is read, with a cell for every heading."""

    number: int
    cells: list[Cell]

    def text(self, place: int) -> str:
        return text_of(self.cells[place])


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.strip() in _NOTHING


def data_rows(table: Table) -> tuple[list[RawRow], list[Complaint]]:
    """The rows that fit the header, and a complaint about each of the others.

    A stray separator shifts a row, even if the cell that it pushes out is empty. So empty cells
    beyond the header pass only where every row has some.
    """
    lines = []
    seen: dict[Cell, Cell] = {}  # equal cells share one object, as most columns hold few values
    for number, cells in table.rows():
        if _is_data(cells, table):
            lines.append((number, list(map(seen.setdefault, cells, cells))))
    width = len(table.headings)
    padded = all(len(cells) > width for _number, cells in lines)
    message = _(
        "It has more cells than the header. A value with the separator in it, such as a "
        "decimal comma, needs quotation marks."
    )
    rows, problems = [], []
    for number, cells in lines:
        if len(cells) > width and (not padded or any(map(text_of, cells[width:]))):
            problems.append(Complaint(message, number))
        elif len(cells) == width:
            rows.append(RawRow(number, cells))
        else:
            rows.append(RawRow(number, [*cells[:width], *[""] * (width - len(cells))]))
    return rows, problems


def _is_data(cells: Sequence[Cell], table: Table) -> bool:
    filled = filterfalse(is_blank, cells)
    first = next(filled, None)
    if first is None or cells in table.header_lines:
        return False
    is_comment = str(first).startswith("#") and next(filled, None) is None
    return not is_comment
