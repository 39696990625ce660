"""Settles a number such as `1.200`, which may be 1.2 or 1200, by the rest of its file."""

from stations.tables.cells import Coordinate, Number
from stations.tables.header import Table
from stations.tables.reading.rows import RawRow


def decimal_mark_of_column(table: Table, rows: list[RawRow], key: str) -> str:
    """The mark that its own cells prove, or else the other numbers, or else the coordinates,
    which are often pasted from elsewhere. Witnesses that disagree settle nothing."""
    if not isinstance(table.kind(key), Number):
        return ""
    numbers = [other for other in table.places if isinstance(table.kind(other), Number)]
    coordinates = [other for other in table.places if isinstance(table.kind(other), Coordinate)]
    for witnesses in ([key], numbers, coordinates):
        marks = set()
        for witness in witnesses:
            marks |= _marks_in(table, rows, witness)
        if marks:
            return marks.pop() if len(marks) == 1 else ""
    return ""


def _marks_in(table: Table, rows: list[RawRow], key: str) -> set[str]:
    kind, place = table.kind(key), table.places[key]
    cells = {row.cells[place] for row in rows}
    return {kind.decimal_mark_of(cell) for cell in cells if isinstance(cell, str)} - {""}
