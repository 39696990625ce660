"""What every kind of cell shares, and the kinds that have no unit."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django.utils.translation import gettext as _

from stations import spelling
from stations.spelling import Misspelt, fold, quoted
from stations.spelling.numbers import readings
from stations.tables.sheets import Cell

_UNKNOWN = re.compile(
    r"#?n\.?/?[adi]\.?|-?nan|nat|<na>|\\n|null|nulo|none|unknown|desconhecid[oa]"
    r"|n[aã]o informad[oa]|\?|[-–—]+",
    re.IGNORECASE,
)
# What programs write in an empty cell. The case matters, since "Nan" and "NA" may be names.
PLACEHOLDERS = frozenset(
    ["nan", "NaN", "NAN", "NaT", "<NA>", "null", "NULL", "None", "\\N", "#N/A", "#N/D"]
)

# A spreadsheet counts days from this one. Five digits reach from 1927 to 2173.
_SERIAL_DAY_ZERO = date(1899, 12, 30)
_SERIAL_DAY = re.compile(r"([1-9]\d{4})(?:[.,]\d+)?", re.ASCII)


def text_of(cell: Cell) -> str:
    """A workbook holds the reference 17 as the number 17.0."""
    if isinstance(cell, str):
        return cell.strip()
    return spelling.format_number(cell, decimal_mark=".")


def says_unknown(text: str) -> bool:
    return _UNKNOWN.fullmatch(text) is not None


class CellType:
    unit = ""

    def read(self, cell: Cell, decimal_mark: str = "") -> Any:
        """The value of a cell that is not empty: None if it says that it is unknown."""
        text = text_of(cell)
        return None if says_unknown(text) else self.parse(text)

    def parse(self, text: str) -> Any:
        raise NotImplementedError

    def decimal_mark_of(self, text: str) -> str:
        return ""


@dataclass(frozen=True)
class Text(CellType):
    longest: int

    def read(self, cell: Cell, decimal_mark: str = "") -> str:
        text = unicodedata.normalize("NFC", text_of(cell)).replace("\xa0", " ")
        if len(text) > self.longest:
            raise Misspelt(
                _("%(text)s is longer than %(most)d characters."),
                text=quoted(text),
                most=self.longest,
            )
        if "\0" in text:
            raise Misspelt(_("%(text)s holds a null character."), text=quoted(text))
        return text


@dataclass(frozen=True)
class Coordinate(CellType):
    axis: spelling.Axis

    def parse(self, text: str) -> float:
        return spelling.parse_coordinate(text, self.axis)

    def decimal_mark_of(self, text: str) -> str:
        if "." in text and not readings(text):
            return ""  # programs write seconds with a point, whatever the user's language
        marks = [mark for mark in ".," if mark in text]
        return marks[0] if len(marks) == 1 else ""


class Day(CellType):
    def parse(self, text: str) -> date:
        if serial := _SERIAL_DAY.fullmatch(text):
            return _SERIAL_DAY_ZERO + timedelta(days=int(serial[1]))
        return spelling.parse_date(text)


@dataclass(frozen=True)
class Digits(CellType):
    """A code of fixed length. Spreadsheets drop its leading zeros, and people punctuate it."""

    length: int

    def parse(self, text: str) -> str:
        digits = re.sub(r"[-./ ]", "", text.removeprefix("'").removesuffix(".0"))
        # Punctuation fixes where each digit stands, so only a bare number can be padded.
        padded = digits if "-" in text else digits.zfill(self.length)
        if not (digits.isascii() and digits.isdigit() and len(padded) == self.length):
            raise Misspelt(
                _("%(text)s is not a number of %(length)d digits."),
                text=quoted(text),
                length=self.length,
            )
        return padded


class Choice(CellType):
    """One of a few values, each with its spellings: the first is the one to suggest."""

    def __init__(self, spellings: Mapping[Any, str]) -> None:
        self.suggested = ", ".join(words.split(", ")[0] for words in spellings.values())
        self.values = {
            fold(word): value for value, words in spellings.items() for word in words.split(", ")
        }

    def parse(self, text: str) -> Any:
        if fold(text) not in self.values:
            raise Misspelt(
                _("%(text)s is none of these: %(choices)s."),
                text=quoted(text),
                choices=self.suggested,
            )
        return self.values[fold(text)]


YES_OR_NO = Choice(
    {True: "sim, yes, s, y, true, verdadeiro, 1, x", False: "não, no, n, false, falso, 0"}
)
