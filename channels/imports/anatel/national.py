"""Reads the national file, where a row is one frequency that an antenna sends or receives."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import PurePosixPath
from typing import IO
from zipfile import ZipFile, ZipInfo

from django.utils.translation import gettext as _

from channels.imports.anatel.cells import is_in_band
from channels.imports.anatel.duplex import join_directions
from channels.imports.anatel.emissions import Emission, Export, without_repeats
from channels.imports.anatel.rows import ESSENTIAL, FREQUENCY, KINDS, RowReader, whole_rows
from channels.imports.anatel.sieve import Sieve
from channels.imports.report import Item, Outcome, Report
from stations.spelling import fold, quoted
from stations.tables import archives, limits
from stations.tables.cells import Text, text_of
from stations.tables.header import Table
from stations.tables.layout import Column, Layout, signature
from stations.tables.problems import Complaint, Unreadable
from stations.tables.sheets import Cell, Line

MEMBER = "Estacoes_Mosaico_STEL.csv"  # the ZIP's other files repeat parts of this one

# No other column is ever read, and `CNPJ ou CPF` must stay out: a CPF is personal data.
_HEADINGS = {
    "status": "Status da Validade da Estação",
    "holder": "Nome Entidade",
    "station": "Número da Estação",
    "state": "UF",
    "lat": "Latitude (graus)",
    "lon": "Longitude (graus)",
    "direction": "Direção de Comunicação",
    "mhz": "Frequência (MHz)",
    "azimuth_deg": "Azimute (graus)",
    "fistel": "Fistel do Serviço da Estação",
    "municipality": "Município",
    "municipality_code": "Código IBGE do Município",
    "designation": "Designação Emissão",
    "polarisation": "Polarização",
    "height_m": "Altura da Antena (m)",
    "gain_dbi": "Ganho da Antena (dB)",
    "watts": "Potência do Transmissor (W)",
    "front_to_back_db": "Frente Costa da Antena (dBi)",
    "antenna_homologation": "Código de Homologação da Antena",
    "radio_homologation": "Código de Homologação do Equipamento Transmissor",
}
_KINDS = KINDS | {"mhz": FREQUENCY}
_RECEIVER_KINDS = {field: kind for field, kind in _KINDS.items() if field != "watts"}
_REQUIRED = (*ESSENTIAL, "status", "direction", "mhz", "azimuth_deg")
# Folded, as the cells are before they are compared.
_ACTIVE, _SENDS, _RECEIVES = "ativo", "transmissao", "recepcao"

NATIONAL = Layout(
    [Column(heading, heading, heading, Text(200)) for heading in _HEADINGS.values()],
    most_rows=limits.MOSAICO_ROWS,
)


def national_member(archive: ZipFile) -> ZipInfo | None:
    """The one file of ANATEL's ZIP that is read, in whatever folder. None for another ZIP."""
    found = []
    for member in archives.members(archive, ".csv"):
        name = PurePosixPath(member.filename.replace("\\", "/")).name
        if name.lower() == MEMBER.lower():
            found.append(member)
    if len(found) > 1:
        raise Unreadable.because(_("The ZIP holds more than one %(name)s. Keep one."), name=MEMBER)
    return found[0] if found else None


def is_national_header(header: Sequence[Cell]) -> bool:
    return _places(header).keys() >= set(_REQUIRED)


def read_as_published(file: IO[bytes], header: Sequence[str], report: Report) -> Export:
    """Reads the file in ANATEL's own format, parsing only the rows that may be in the band."""
    places = _places(header)
    sieve = Sieve(file, len(header), places, report)
    export = _read(sieve.rows(), places, report)
    return replace(export, states=export.states | sieve.states())


def read_as_saved(table: Table, report: Report) -> Export:
    """Reads the file, or a part of it, as another program has saved it."""
    places = _places(table.header)
    problems = []
    for field in _REQUIRED:
        if field not in places:
            message = _("The column %(heading)s of ANATEL's national file is missing.")
            heading = quoted(_HEADINGS[field])
            problems.append(Complaint(message % {"heading": heading}, table.header_row))
    if problems:
        raise Unreadable(*problems)
    rows = whole_rows(table.rows(), table.header, max(places.values()), report)
    return _read(rows, places, report)


def _places(header: Sequence[Cell]) -> dict[str, int]:
    """Where each field stands. `Latitude (graus)` is preferred to a plain `Latitude` beside it."""
    headings = [text_of(cell) for cell in header]
    places: dict[str, int] = {}
    for simplify in (fold, signature):
        simplified = [simplify(heading) for heading in headings]
        for field, heading in _HEADINGS.items():
            if field not in places and simplify(heading) in simplified:
                places[field] = simplified.index(simplify(heading))
    return places


def _read(rows: Iterable[Line], places: dict[str, int], report: Report) -> Export:
    reader = RowReader(_KINDS, _HEADINGS, places, report)
    receiver_reader = replace(reader, kinds=_RECEIVER_KINDS)
    emissions = []
    states = set()
    for row, cells in rows:
        states.add(text_of(cells[places["state"]]).upper())
        if not is_in_band(cells[places["mhz"]], reader.cell(cells, "designation")):
            report.count(Outcome.OUT_OF_BAND)
            continue
        if fold(text_of(cells[places["status"]])) != _ACTIVE:
            report.count(Outcome.UNLICENSED)
            continue
        direction = fold(text_of(cells[places["direction"]]))
        row_reader = receiver_reader if direction == _RECEIVES else reader
        emission = _emission(row_reader, row, cells, direction)
        if emission:
            emissions.append(emission)
    return Export(join_directions(without_repeats(emissions, report)), states)


def _emission(
    reader: RowReader, row: int, cells: Sequence[Cell], direction: str
) -> Emission | None:
    values = reader.values(row, cells)
    if values is None:
        return None
    mhz = values.pop("mhz")
    if direction == _SENDS:
        return Emission(row=row, tx_mhz=mhz, rx_mhz=None, **values)
    if direction == _RECEIVES:
        return Emission(row=row, tx_mhz=None, rx_mhz=mhz, **values)
    reader.report.note(Outcome.ONE_FREQUENCY, Item(row=row))
    return Emission(row=row, tx_mhz=mhz, rx_mhz=mhz, **values)
