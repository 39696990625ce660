"""Excel's own formats, through calamine.

Calamine allocates the whole rectangle that a sheet spans: a gigabyte, for one stray cell in the
last column. So an XLSX's far cells are first moved next to the others, and put back afterwards.
It also reads an error such as #REF! as an empty cell, so those are first made text.
"""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from zipfile import ZipFile, is_zipfile

from python_calamine import CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from stations.tables.workbooks.grid import Grid, Merge, Value, column_index, column_letters

_CELL = re.compile(rb"""(<(?:\w+:)?c\s(?:[^<>]*?\s)?r=["'])([A-Z]{1,3})(\d+)([^<>]*>)""")
_ERROR_TYPE = b' t="e"'
_MOST_EMPTY_CELLS = 1_000_000  # left for calamine to allocate


@dataclass(frozen=True)
class _Origins:
    """The row and the column that each of calamine's stands for."""

    rows: Sequence[int] = range(1 << 31)
    columns: Sequence[int] = range(1 << 31)


def read_excel(content: bytes) -> dict[str, Grid]:
    origins = _Origins()
    if content.startswith(b"PK") and is_zipfile(io.BytesIO(content)):
        content, origins = _prepared(content)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    grids = {}
    for sheet in book.sheets_metadata:
        if sheet.visible == SheetVisibleEnum.Visible:
            grids[sheet.name] = _grid(book.get_sheet_by_name(sheet.name), origins)
    return grids


def _grid(sheet: CalamineSheet, origins: _Origins) -> Grid:
    grid = Grid()
    top, left = sheet.start or (0, 0)
    for y, values in enumerate(sheet.to_python(), top):
        for x, value in enumerate(values, left):
            if value != "":
                grid.put(origins.rows[y], origins.columns[x], _plain(value))
    for first, last in sheet.merged_cell_ranges or []:
        grid.merges.append(Merge(*first, *last))
    return grid


def _plain(value: object) -> Value:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return value.isoformat() if isinstance(value, date) else str(value)


def _prepared(content: bytes) -> tuple[bytes, _Origins]:
    """The workbook with its errors as text, and without its empty rows and columns."""
    archive = ZipFile(io.BytesIO(content))
    sheets = [name for name in archive.namelist() if re.search(r"worksheets/[^/]+\.xml$", name)]
    letters, numbers = set(), set()
    has_errors = False
    for name in sheets:
        part = archive.read(name)
        has_errors = has_errors or _ERROR_TYPE in part
        for cell in _CELL.finditer(part):
            if not cell[4].endswith(b"/>"):
                letters.add(cell[2])
                numbers.add(cell[3])
    columns = sorted(column_index(each.decode()) for each in letters)
    rows = sorted(int(number) - 1 for number in numbers)
    if not rows:
        return content, _Origins()
    empty_cells = (rows[-1] + 1) * (columns[-1] + 1) - len(rows) * len(columns)
    if empty_cells <= _MOST_EMPTY_CELLS and not has_errors:
        return content, _Origins()
    origins = _Origins(rows, columns)
    return _rewritten(archive, sheets, origins), origins


def _rewritten(archive: ZipFile, sheets: list[str], origins: _Origins) -> bytes:
    new_letters = {}
    for place, column in enumerate(origins.columns):
        new_letters[column_letters(column).encode()] = column_letters(place).encode()
    new_numbers = {row + 1: place + 1 for place, row in enumerate(origins.rows)}

    def moved(cell: re.Match[bytes]) -> bytes:
        if cell[4].endswith(b"/>"):
            return b""
        tag = b"%s%s%d%s" % (cell[1], new_letters[cell[2]], new_numbers[int(cell[3])], cell[4])
        return tag.replace(_ERROR_TYPE, b' t="str"')

    packed = io.BytesIO()
    with ZipFile(packed, "w") as copy:
        for name in archive.namelist():
            part = archive.read(name)
            copy.writestr(name, _CELL.sub(moved, part) if name in sheets else part)
    return packed.getvalue()
