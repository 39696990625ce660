"""Reads a workbook on standard input and prints its visible sheets as JSON.

It runs as a process of its own, with its memory capped: calamine allocates the whole rectangle
that a sheet spans, and aborts if it cannot, so two far-flung cells would end a web process.
"""

import contextlib
import io
import json
import resource
import sys
from collections.abc import Iterator
from datetime import date
from itertools import islice

from python_calamine import CalamineSheet, CalamineWorkbook, SheetVisibleEnum


def plain(value: object) -> str | float:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return value.isoformat() if isinstance(value, date) else str(value)


def rows_of(sheet: CalamineSheet) -> Iterator[tuple[int, list[str | float]]]:
    rows = sheet.to_python(skip_empty_area=False)
    # A cell merged downwards speaks for each of its rows.
    for (top, left), (bottom, _right) in sheet.merged_cell_ranges or []:
        for row in rows[top + 1 : bottom + 1]:
            if left < len(row) and any(row):
                row[left] = rows[top][left]
    return ((n, [*map(plain, row)]) for n, row in enumerate(rows, 1) if row.count("") < len(row))


def main(most_bytes: int, most_rows: int) -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with contextlib.suppress(ValueError):  # macOS has no such limit
        resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    names = [each.name for each in book.sheets_metadata if each.visible == SheetVisibleEnum.Visible]
    sheets = {name: [*islice(rows_of(book.get_sheet_by_name(name)), most_rows)] for name in names}
    sys.stdout.write(json.dumps(sheets))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
