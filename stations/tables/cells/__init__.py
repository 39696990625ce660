"""The kinds of value that a column can hold, and how a cell is read as each."""

from stations.tables.cells.kinds import (
    PLACEHOLDERS,
    YES_OR_NO,
    CellType,
    Choice,
    Coordinate,
    Day,
    Digits,
    Text,
    says_unknown,
    text_of,
)
from stations.tables.cells.quantities import ClassNumber, Count, Frequency, Number

__all__ = [
    "PLACEHOLDERS",
    "YES_OR_NO",
    "CellType",
    "Choice",
    "ClassNumber",
    "Coordinate",
    "Count",
    "Day",
    "Digits",
    "Frequency",
    "Number",
    "Text",
    "says_unknown",
    "text_of",
]
