"""Looks through a file for the sheet and the row that best match a layout."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from typing import IO

from django.utils.translation import gettext as _

from stations.spelling import quoted
from stations.tables import limits
from stations.tables.header.table import Table
from stations.tables.header.tiers import texts_of, with_groups, with_units
from stations.tables.layout import Layout
from stations.tables.problems import Unreadable
from stations.tables.sheets import Cell, Line, Sheet, open_sheets


@contextmanager
def open_table(file: IO[bytes], *layouts: Layout) -> Iterator[Table]:
    def score(cells: Sequence[Cell]) -> int:
        return max(layout.score(cells) for layout in layouts)

    with open_sheets(file, score, max(layout.most_rows for layout in layouts)) as sheets:
        tables = [table for sheet in sheets if (table := _table_in(sheet, layouts))]
        if not tables:
            required = [column for column in layouts[0].columns if column.required]
            raise Unreadable.because(
                _(
                    "No header row was found. The file must be a CSV, TSV, XLSX or ODS table with "
                    "at least these columns: %(columns)s."
                ),
                columns=", ".join(f"{each.key} ({each.heading})" for each in required),
            )
        usable = [table for table in tables if table.has_rows and not table.problems]
        if len(usable) > 1:
            raise Unreadable.because(
                _("Several sheets hold such a table: %(sheets)s. Hide or delete all but one."),
                sheets=", ".join(quoted(table.sheet.name) for table in usable),
            )
        yield usable[0] if usable else max(tables, key=lambda table: len(table.places))


def _table_in(sheet: Sheet, layouts: Sequence[Layout]) -> Table | None:
    start = list(islice(sheet.rows, limits.ROWS_ABOVE_HEADER))
    best_score, index, layout = 0, 0, layouts[0]
    for candidate_index, (_number, cells) in enumerate(start):
        for candidate in layouts:
            if (score := candidate.score(cells)) > best_score:
                best_score, index, layout = score, candidate_index, candidate
    if best_score < 2:
        return None
    first, last, headings = _whole_header(layout, start, index)
    below = start[last + 1 :]
    return Table(
        layout,
        sheet,
        header_row=start[first][0],
        header_lines=[cells for _number, cells in start[first : last + 1]],
        headings=headings,
        body=chain(below, sheet.rows),
        has_rows=any(any(cells) for _number, cells in below),
    )


def _whole_header(layout: Layout, lines: list[Line], index: int) -> tuple[int, int, list[str]]:
    """The first and last lines of the header around its best one, and the headings they give."""

    def texts(at: int) -> list[str]:
        return texts_of(lines[at][1]) if 0 <= at < len(lines) else []

    first, last, headings = index, index, texts(index)
    for upper in (index - 1, index):
        grouped = with_groups(layout, texts(upper), texts(upper + 1))
        if layout.score(grouped) > layout.score(headings):
            first, last, headings = upper, upper + 1, grouped
    if qualified := with_units(layout, headings, texts(last + 1)):
        return first, last + 1, qualified
    return first, last, headings
