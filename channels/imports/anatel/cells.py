"""The kinds of value in ANATEL's files, and how their cells are read."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from radio import band
from stations import ranges
from stations.choices import System
from stations.spelling import Misspelt, fold
from stations.spelling.numbers import readings
from stations.tables.cells import CellType, text_of
from stations.tables.sheets import Cell

BAND_MHZ = ranges.Range(band.LOW_MHZ, band.HIGH_MHZ)

# ITU Radio Regulations, Appendix 1: 13M7G7W is 13.7 MHz wide, and its 7 means digital.
_DESIGNATION = re.compile(
    r"(?=[\dKMG]{4})(\d{1,3})([KMG])(\d{0,2})(?!\d)(?:[A-Z]([\dX])[A-Z])?", re.ASCII
)
_MHZ_IN = {"K": 1e-3, "M": 1, "G": 1e3}
_SYSTEMS = dict.fromkeys("127", System.DIGITAL) | dict.fromkeys("38", System.ANALOG)

_CPF = re.compile(r"(?<!\d)\d{3}[. ]?\d{3}[. ]?\d{3}[-./ ]?\d{2}(?!\d)")
_DECLARED_WRONG = "usuario informou errado"
_HOMOLOGATION_DIGITS = 12


@dataclass(frozen=True, slots=True)
class Designation:
    bandwidth_mhz: float
    system: System | None


class Designations(CellType):
    """The widest bandwidth in the cell, and the system if all its emissions are of one."""

    def parse(self, text: str) -> Designation:
        widths_mhz = []
        systems = set()
        for whole, unit, fraction, signal in _DESIGNATION.findall(text.upper()):
            widths_mhz.append(round(float(f"{whole}.{fraction}") * _MHZ_IN[unit], 6))
            systems.add(_SYSTEMS.get(signal))
        if not widths_mhz or max(widths_mhz) not in ranges.BANDWIDTH_MHZ:
            raise Misspelt(text)
        if len(systems) > 1:
            return Designation(max(widths_mhz), None)
        return Designation(max(widths_mhz), systems.pop())


class StateCode(CellType):
    def parse(self, text: str) -> str:
        letters = fold(text)
        if not re.fullmatch("[a-z]{2}", letters):
            raise Misspelt(text)
        return letters.upper()


@dataclass(frozen=True)
class Words(CellType):
    """A name or an address, on one line and without any CPF."""

    longest: int

    def parse(self, text: str) -> str:
        line = " ".join(unicodedata.normalize("NFC", text).replace("\0", " ").split())
        return without_cpf(line)[: self.longest].rstrip()


class Homologation(CellType):
    """A homologation number, with the leading zeros that a spreadsheet drops."""

    def parse(self, text: str) -> str | None:
        if not text.isprintable() or len(text) > 100:
            raise Misspelt(text)
        if not text.strip("0"):
            return None
        if text.isdigit():
            return text.zfill(_HOMOLOGATION_DIGITS)
        return text


def without_cpf(text: str) -> str:
    """The text with anything like a CPF masked. A sole trader's registered name ends in one."""
    return _CPF.sub("***", text)


@lru_cache(maxsize=5000)  # most values repeat, and are then held in memory only once
def read_cell(kind: CellType, cell: Cell) -> Any:
    """The cell's value, or None if it is empty or says that it is unknown."""
    text = text_of(cell)
    if not text or fold(text) == _DECLARED_WRONG:
        return None
    return kind.read(cell, _decimal_mark(cell))


def may_be_in_band(cell: Cell) -> bool:
    """Whether a frequency is in the band with either decimal mark."""
    if not isinstance(cell, str):
        return cell in BAND_MHZ
    return any(mhz in BAND_MHZ for mhz in readings(cell, "MHz").values())


@lru_cache(maxsize=20_000)  # millions of rows share a few thousand channels
def is_in_band(frequency: Cell, designation: Cell) -> bool:
    if not may_be_in_band(frequency):
        return False
    if not isinstance(frequency, str):
        return True
    if readings(frequency, "MHz").get(_decimal_mark(frequency), 0) in BAND_MHZ:
        return True
    # A bare 10.835 is short wave, as 10.000 is ten watts, unless the emission is megahertz wide.
    return "M" in text_of(designation)[:4].upper()


def _decimal_mark(cell: Cell) -> str:
    """A file mixes both marks, even in one row, and groups no digits."""
    text = str(cell)
    return "," if text.rfind(",") > text.rfind(".") else "."
