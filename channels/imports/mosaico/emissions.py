"""Streams an export, and keeps the licensed rows in the band.

Nobody can correct a national export before importing it. So a value that cannot be read is listed
and taken as unknown, and only a row with no station, holder or position is left out.
"""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from typing import Any

from django.utils.translation import gettext as _

from channels.choices import Polarisation
from channels.imports.report import Item, Outcome, Report
from channels.register import link_table
from radio import band
from stations import ranges
from stations.choices import System
from stations.spelling import Misspelt, check_not_swapped, fold, quoted
from stations.spelling.numbers import readings
from stations.tables import columns, limits
from stations.tables.cells import CellType, Count, Day, Number, Text, text_of
from stations.tables.header import Table
from stations.tables.layout import Column, Layout
from stations.tables.problems import Unreadable
from stations.tables.sheets import Cell

LICENSED = "LIC-LIC-01"
BAND_MHZ = ranges.Range(band.LOW_MHZ, band.HIGH_MHZ)
WATTS = ranges.Range(
    *(10 ** (dbm / 10) / 1000 for dbm in (ranges.POWER_DBM.least, ranges.POWER_DBM.most))
)

# ITU Radio Regulations, Appendix 1: 13M7G7W is 13.7 MHz wide, and its 7 means digital.
_DESIGNATION = re.compile(
    r"(?=[\dKMG]{4})(\d{1,3})([KMG])(\d{0,2})(?!\d)(?:[A-Z]([\dX])[A-Z])?", re.ASCII
)
_MHZ_IN = {"K": 1e-3, "M": 1, "G": 1e3}
_SYSTEMS = dict.fromkeys("127", System.DIGITAL) | dict.fromkeys("38", System.ANALOG)


class Designations(CellType):
    """The widest bandwidth in the cell, and the system if all its emissions are of one."""

    def parse(self, text: str) -> tuple[float, System | None]:
        found = _DESIGNATION.findall(text.upper())
        widths = [round(float(f"{w}.{f}") * _MHZ_IN[unit], 6) for w, unit, f, _signal in found]
        if not widths or max(widths) not in ranges.BANDWIDTH_MHZ:
            raise Misspelt(text)
        systems = {_SYSTEMS.get(signal) for *_width, signal in found}
        return max(widths), systems.pop() if len(systems) == 1 else None


class StateCode(CellType):
    def parse(self, text: str) -> str:
        if not re.fullmatch("[a-z]{2}", letters := fold(text)):
            raise Misspelt(text)
        return letters.upper()


class Address(CellType):
    def parse(self, text: str) -> str:
        words = unicodedata.normalize("NFC", text).replace("\0", " ").split()
        return " ".join(words)[:200].rstrip()


_FREQUENCY = Number(ranges.FREQUENCY_MHZ)
# An emission's fields, each with its heading and kind.
_ESSENTIAL: dict[str, tuple[str, CellType]] = {
    "holder": ("NomeEntidade", Address()),
    "station": ("NumEstacao", Count(ranges.Range(0, 1e15))),
    "state": ("SiglaUf", StateCode()),
    "lat": ("Latitude", columns.LAT.kind),
    "lon": ("Longitude", columns.LON.kind),
}
# An export has these columns, though a row may leave them empty.
_EXPECTED: dict[str, tuple[str, CellType]] = {
    "tx_mhz": ("FreqTxMHz", _FREQUENCY),
    "rx_mhz": ("FreqRxMHz", _FREQUENCY),
    "azimuth_deg": ("Azimute", Number(ranges.AZIMUTH_DEG)),
}
_OPTIONAL: dict[str, tuple[str, CellType]] = {
    "fistel": ("NumFistel", link_table.FISTEL.kind),
    "name": ("EnderecoEstacao", Address()),
    "designations": ("DesignacaoEmissao", Designations()),
    "polarisation": ("Polarizacao", link_table.POLARISATION.kind),
    # In these three, 0 is a placeholder.
    "height_m": ("AlturaAntena", Number(replace(ranges.HEIGHT_M, least=0.1), "m")),
    "gain_dbi": ("GanhoAntena", Number(replace(ranges.GAIN_DBI, least=1))),
    "watts": ("PotenciaTransmissorWatts", Number(WATTS)),
    "licence_ends_on": ("DataValidade", Day()),
}
_STATUS = "Status.state"

MOSAICO = Layout(
    [
        Column(_STATUS, _STATUS, "Status", Text(20), required=True),
        *(
            Column(name, name, name, kind, required=True)
            for name, kind in (_ESSENTIAL | _EXPECTED).values()
        ),
        *(Column(name, name, name, kind) for name, kind in _OPTIONAL.values()),
    ],
    most_rows=limits.MOSAICO_ROWS,
)


@dataclass(frozen=True, slots=True, kw_only=True)
class Emission:
    row: int
    holder: str
    fistel: str | None
    state: str
    station: int
    name: str | None
    lat: float
    lon: float
    azimuth_deg: float | None
    height_m: float | None
    gain_dbi: float | None
    tx_mhz: float
    rx_mhz: float
    polarisation: Polarisation | None
    bandwidth_mhz: float | None
    system: System | None
    power_dbm: float | None
    licence_ends_on: date | None

    @property
    def site(self) -> str:
        """A station's number is unique only within its state."""
        return f"{self.state}-{self.station}"

    @property
    def antenna(self) -> tuple[object, ...]:
        place = (self.state, self.station, self.lat, self.lon)
        return (*place, self.fistel or self.holder, self.azimuth_deg, self.height_m, self.gain_dbi)


def read_emissions(table: Table, report: Report) -> tuple[list[Emission], set[str]]:
    """The distinct emissions in the band, and the states that the file has any row of."""
    if table.problems:
        raise Unreadable(*table.problems)
    status, state, tx, rx = (
        table.places[k] for k in (_STATUS, "SiglaUf", "FreqTxMHz", "FreqRxMHz")
    )
    designation = table.places.get("DesignacaoEmissao", tx)
    width, last_needed = len(table.header), max(table.places.values())
    found: dict[tuple[object, ...], Emission] = {}
    states: set[Cell] = set()
    rows = out_of_band = 0
    short_row = None
    for number, cells in table.rows():
        if cells == table.header:
            continue
        rows += 1
        short_row = number if len(cells) <= last_needed else None
        if len(cells) != width and (short_row or any(cells[width:])):
            report.note(Outcome.UNUSABLE, Item(row=number, detail=f"{len(cells)} ≠ {width}"))
            continue
        states.add(cells[state])
        if not (_in_band(cells[tx], cells[designation]) or _in_band(cells[rx], cells[designation])):
            out_of_band += 1
        elif text_of(cells[status]).upper() != LICENSED:
            report.count(Outcome.UNLICENSED)
        elif emission := _emission(number, cells, table, report):
            key = (emission.antenna, emission.tx_mhz, emission.rx_mhz, emission.polarisation)
            if key in found:
                report.count(Outcome.REPEATED)
                emission = _greater_of(found[key], emission)
            found[key] = emission
    if short_row:
        raise Unreadable.because(
            _("The file ends in the middle of this row. Download it again."), short_row
        )
    report.count(Outcome.ROWS, rows)
    report.count(Outcome.OUT_OF_BAND, out_of_band)
    return list(found.values()), {text_of(cell).upper() for cell in states}


@lru_cache(maxsize=20_000)  # millions of rows share a few thousand channels
def _in_band(cell: Cell, designation: Cell) -> bool:
    if not isinstance(cell, str):
        return cell in BAND_MHZ
    found = readings(cell)
    if found.get(_decimal_mark(cell), 0) in BAND_MHZ:
        return True
    # A bare 10.835 is short wave, as 10.000 is ten watts, unless the emission is megahertz wide.
    return any(mhz in BAND_MHZ for mhz in found.values()) and "M" in str(designation)[:4].upper()


@lru_cache(maxsize=2000)  # most values repeat, and are then held in memory only once
def _read(kind: CellType, cell: Cell) -> Any:
    return kind.read(cell, _decimal_mark(cell)) if text_of(cell) else None


def _decimal_mark(cell: Cell) -> str:
    """An export mixes both marks, even in one row, and groups no digits."""
    return "," if str(cell).rfind(",") > str(cell).rfind(".") else "."


def _emission(number: int, cells: Sequence[Cell], table: Table, report: Report) -> Emission | None:
    values: dict[str, Any] = {}
    faults: dict[str, str] = {}
    for name, (heading, kind) in (_ESSENTIAL | _EXPECTED | _OPTIONAL).items():
        cell = cells[table.places[heading]] if heading in table.places else ""
        try:
            values[name] = _read(kind, cell)
        except Misspelt:
            values[name] = None
            faults[name] = f"{heading} {quoted(cell)}"
        if name in _ESSENTIAL and values[name] in (None, ""):
            report.note(Outcome.UNUSABLE, Item(row=number, detail=f"{heading} {quoted(cell)}"))
            return None
    try:
        check_not_swapped(values["lat"], values["lon"])
    except Misspelt:
        report.note(Outcome.UNUSABLE, Item(row=number, detail="Latitude ↔ Longitude"))
        return None
    for fault in faults.values():
        report.note(Outcome.VALUE_DROPPED, Item(row=number, detail=fault))
    if values["azimuth_deg"] is None:
        report.note(Outcome.NO_AZIMUTH, Item(row=number))
    if not (values["tx_mhz"] and values["rx_mhz"]):
        report.note(Outcome.ONE_FREQUENCY, Item(row=number))
        values["tx_mhz"] = values["rx_mhz"] = values["tx_mhz"] or values["rx_mhz"]
    watts = values.pop("watts")
    values["power_dbm"] = watts and round(10 * math.log10(watts * 1000), 2)
    values["bandwidth_mhz"], values["system"] = values.pop("designations") or (None, None)
    return Emission(row=number, **values)


def greatest(*values: Any) -> Any:
    return max((value for value in values if value is not None), default=None)


def _greater_of(one: Emission, other: Emission) -> Emission:
    """Repeats may differ in modulation or date: the widest, strongest and latest stands."""
    names = ("bandwidth_mhz", "power_dbm", "licence_ends_on", "system", "name", "holder")
    return replace(one, **{n: greatest(getattr(one, n), getattr(other, n)) for n in names})
