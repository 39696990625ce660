"""OpenDocument sheets (ODS). Calamine reads them too, but does not say which cells are merged."""

from collections.abc import Iterator
from typing import IO

from lxml import etree

from stations.tables import limits
from stations.tables.workbooks.grid import ERROR, Grid, TooLarge, Value, column_letters

_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"


def read_open_document(content: IO[bytes], most_rows: int) -> dict[str, Grid]:
    grids: dict[str, Grid] = {}
    hidden_styles = set()
    grid, row = Grid(), 0
    wanted = [f"{_STYLE}table-properties", f"{_TABLE}table-row", f"{_TABLE}table"]
    for _event, element in etree.iterparse(content, tag=wanted, resolve_entities=False):
        if element.tag == f"{_TABLE}table-row":
            repeats = _count(element, "number-rows-repeated")
            _put_row(grid, element, range(row, row + repeats), most_rows)
            row += repeats
        elif element.tag == f"{_TABLE}table":
            if element.get(f"{_TABLE}style-name") not in hidden_styles:
                grids[element.get(f"{_TABLE}name") or str(len(grids) + 1)] = grid
            grid, row = Grid(), 0
        elif element.get(f"{_TABLE}display") == "false":
            hidden_styles.add(element.getparent().get(f"{_STYLE}name"))
        element.clear()
    return grids


def _put_row(grid: Grid, element: etree._Element, rows: range, most_rows: int) -> None:
    start = 0
    for cell in element.iterchildren(f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell"):
        columns = range(start, start + _count(cell, "number-columns-repeated"))
        start = columns.stop
        if cell.tag != f"{_TABLE}table-cell" or (value := _value(cell)) == "":
            continue
        if len(columns) > limits.COLUMNS:
            raise TooLarge(f"{column_letters(columns[-1])}{rows.stop}")
        height, width = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
        for row in rows[:most_rows]:
            for column in columns:
                grid.put(row, column, value, height, width)


def _count(element: etree._Element, name: str) -> int:
    return int(element.get(f"{_TABLE}{name}", 1))


def _value(cell: etree._Element) -> Value:
    # Only its own paragraphs: a comment on the cell has others.
    shown = "\n".join("".join(_pieces(each)) for each in cell.iterchildren(f"{_TEXT}p"))
    if ERROR.fullmatch(shown):  # some programs store a value of 0 beside it
        return shown
    if number := cell.get(f"{_OFFICE}value"):
        return float(number)
    for name in ("date-value", "boolean-value", "string-value"):
        if stated := cell.get(f"{_OFFICE}{name}"):
            return str(stated)
    return shown


def _pieces(element: etree._Element) -> Iterator[str]:
    if element.tag == f"{_TEXT}s":
        yield " " * min(int(element.get(f"{_TEXT}c", 1)), 1000)
    elif element.tag in (f"{_TEXT}tab", f"{_TEXT}line-break"):
        yield " "
    yield element.text or ""
    for child in element:
        yield from _pieces(child)
        yield child.tail or ""
