"""A sheet as its filled cells alone, so that the empty space between them costs nothing."""

import math
import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import dataclass
from enum import StrEnum, auto
from typing import Any

from stations.tables import limits

Value = str | float

# What a formula that fails leaves in its cell.
ERROR = re.compile(r"#N/[AD]|#[A-ZÚ/0]{3,10}[!?]|Err?o?:\d{3}")

_FIGURE = re.compile(r"[-+−]?\d[\d.,]*")


class Format(StrEnum):
    EXCEL = auto()
    EXCEL_XML = auto()
    HTML = auto()
    ODS = auto()
    FLAT_ODS = auto()


class TooLarge(Exception):
    """A sheet that reaches too far. Its argument is the farthest cell, such as XFD1048576."""


@dataclass(frozen=True)
class Merge:
    """A merged range, with both its corners. Rows and columns count from 0."""

    top: int
    left: int
    bottom: int
    right: int


def column_letters(index: int) -> str:
    letters = ""
    while index >= 0:
        index, letter = divmod(index, 26)
        letters = chr(ord("A") + letter) + letters
        index -= 1
    return letters


def column_index(letters: str) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


class Grid:
    def __init__(self) -> None:
        self.rows: defaultdict[int, dict[int, Value]] = defaultdict(dict)
        self.merges: list[Merge] = []

    def put(self, row: int, column: int, value: Value, height: int = 1, width: int = 1) -> None:
        if value == "":
            return
        if isinstance(value, float) and not math.isfinite(value):
            value = str(value)
        self.rows[row][column] = value
        if height > 1 or width > 1:
            self.merges.append(Merge(row, column, row + height - 1, column + width - 1))

    def as_json(self, most_rows: int) -> dict[str, Any]:
        """The letters of the columns that hold anything, and the numbered rows in those columns."""
        columns = sorted(set().union(*self.rows.values()))
        if columns:
            height, width = max(self.rows) + 1, columns[-1] + 1
            if len(columns) > limits.COLUMNS or height * width > limits.SHEET_CELLS:
                raise TooLarge(f"{column_letters(columns[-1])}{height}")
        filled_rows = sorted(self.rows)
        for merge in self.merges:
            self._spread(merge, filled_rows, columns)
        rows = []
        for row in filled_rows[:most_rows]:
            cells = self.rows.pop(row)
            rows.append((row + 1, [cells.get(column, "") for column in columns]))
        return {"letters": [column_letters(column) for column in columns], "rows": rows}

    def _spread(self, merge: Merge, rows: list[int], columns: list[int]) -> None:
        """A merged cell speaks for each of its rows, and a number for each of its columns too.

        Text is not spread sideways, because that is how titles and headings are merged.
        """
        value = self.rows.get(merge.top, {}).get(merge.left)
        if value is None:
            return
        right = merge.right if _is_figure(value) else merge.left
        for row in _between(rows, merge.top, merge.bottom):
            for column in _between(columns, merge.left, right):
                self.rows[row][column] = value


def _is_figure(value: Value) -> bool:
    return not isinstance(value, str) or _FIGURE.fullmatch(value) is not None


def _between(ordered: list[int], first: int, last: int) -> list[int]:
    return ordered[bisect_left(ordered, first) : bisect_right(ordered, last)]
