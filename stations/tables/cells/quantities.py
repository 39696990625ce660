"""Cells that hold a number, in its column's unit or in another."""

import re
from dataclasses import dataclass

from django.utils.translation import gettext as _

from stations import spelling
from stations.ranges import Range
from stations.spelling import Misspelt
from stations.spelling.text import plain
from stations.spelling.units import GIGAHERTZ, HERTZ, KILOHERTZ, MEGAHERTZ, Unit, unit_named
from stations.tables.cells.kinds import CellType, says_unknown, text_of
from stations.tables.sheets import Cell

_NUMBER_AND_UNIT = re.compile(r"(.{0,60}\d)\s*([^\W\d][\w/]*)\.?")
_CLASS_WORDS = re.compile(r"etsi|rpe|clas+e?|^cl?\.?|[ :]", re.IGNORECASE)


@dataclass(frozen=True)
class Number(CellType):
    allowed: Range
    unit: str = ""
    written_in: Unit | None = None  # where the column's heading names another unit

    def read(self, cell: Cell, decimal_mark: str = "") -> float | None:
        if isinstance(cell, str) and says_unknown(cell.strip()):
            return None
        cell, unit = self._without_unit(cell)
        allowed = unit.range_of(self.allowed) if unit else self.allowed
        if isinstance(cell, str):
            value = spelling.parse_number(cell, allowed, unit=self.unit, decimal_mark=decimal_mark)
        else:
            value = spelling.check_range(cell, allowed)
        if unit is None:
            return value
        # Rounding must not take a value at the limit over it.
        return float(min(max(unit.to_base(value), self.allowed.least), self.allowed.most))

    def decimal_mark_of(self, text: str) -> str:
        number, unit = self._without_unit(text)
        allowed = unit.range_of(self.allowed) if unit else self.allowed
        return spelling.decimal_mark_of(str(number), allowed, self.unit)

    def _without_unit(self, cell: Cell) -> tuple[Cell, Unit | None]:
        """The number, and the unit to convert it from: the cell's own, or else the heading's."""
        unit = self.written_in
        match = _NUMBER_AND_UNIT.fullmatch(cell.strip()) if isinstance(cell, str) else None
        if match and unit_named(match[2], self.unit):
            cell, unit = match[1], unit_named(match[2], self.unit)
        if unit is None or unit.is_base:
            return cell, None
        return cell, unit


@dataclass(frozen=True)
class Frequency(Number):
    """A carrier's frequency. Its range is so narrow that the figure itself shows a wrong unit."""

    may_be_unknown: bool = True

    def read(self, cell: Cell, decimal_mark: str = "") -> float | None:
        unit = self.evident_unit(cell) or self.written_in
        mhz = Number(self.allowed, self.unit, unit).read(cell, decimal_mark)
        if mhz is None and not self.may_be_unknown:
            raise Misspelt(
                _("Give the frequency, or leave the cell empty if this end only receives.")
            )
        return mhz

    def evident_unit(self, cell: Cell) -> Unit | None:
        """The unit that puts the figure in the band, when the heading's does not."""
        if self.written_in in (KILOHERTZ, HERTZ):  # 10715 kHz is short wave
            return None
        if not self._is_out_of_range(cell, self.written_in):
            return None
        for unit in (MEGAHERTZ, GIGAHERTZ, KILOHERTZ, HERTZ):
            if not self._is_out_of_range(cell, unit):
                return unit
        return None

    def is_of_another_band(self, cell: Cell) -> bool:
        text = plain(text_of(cell))
        if text.startswith("-") or not re.search("[1-9]", text):
            return False
        return self._is_out_of_range(cell, self.written_in) and not self.evident_unit(cell)

    def _is_out_of_range(self, cell: Cell, unit: Unit | None) -> bool:
        try:
            Number(self.allowed, self.unit, unit).read(cell)
        except Misspelt as error:
            return isinstance(error, spelling.OutOfRange)
        return False


@dataclass(frozen=True)
class Count(CellType):
    allowed: Range
    unit: str = ""

    def parse(self, text: str) -> int:
        return spelling.parse_whole_number(text, self.allowed, unit=self.unit)


class ClassNumber(Count):
    """An antenna's class, bare or as `Classe 3` and `ETSI class 3`."""

    def parse(self, text: str) -> int:
        number = _CLASS_WORDS.sub("", plain(text))
        return super().parse(number if number[:1].isdigit() else text)
