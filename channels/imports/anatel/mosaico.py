"""Reads a Mosaico export, where a row has both frequencies of one end of a carrier."""

from collections.abc import Sequence

from channels.imports.anatel.cells import is_in_band
from channels.imports.anatel.emissions import Emission, Export, without_repeats
from channels.imports.anatel.rows import ESSENTIAL, FREQUENCY, KINDS, RowReader, whole_rows
from channels.imports.report import Item, Outcome, Report
from stations.tables import limits
from stations.tables.cells import Text, text_of
from stations.tables.header import Table
from stations.tables.layout import Column, Layout
from stations.tables.problems import Unreadable
from stations.tables.sheets import Cell

LICENSED = "LIC-LIC-01"

_HEADINGS = {
    "status": "Status.state",
    "holder": "NomeEntidade",
    "station": "NumEstacao",
    "state": "SiglaUf",
    "lat": "Latitude",
    "lon": "Longitude",
    "tx_mhz": "FreqTxMHz",
    "rx_mhz": "FreqRxMHz",
    "azimuth_deg": "Azimute",
    "fistel": "NumFistel",
    "name": "EnderecoEstacao",
    "municipality": "Municipio.NomeMunicipio",
    "municipality_code": "CodMunicipio",
    "designation": "DesignacaoEmissao",
    "polarisation": "Polarizacao",
    "height_m": "AlturaAntena",
    "gain_dbi": "GanhoAntena",
    "watts": "PotenciaTransmissorWatts",
    "front_to_back_db": "FrenteCostaAntena",
    "antenna_homologation": "CodEquipamentoAntena",
    "radio_homologation": "CodEquipamentoTransmissor",
    "licence_ends_on": "DataValidade",
}
_KINDS = KINDS | {"tx_mhz": FREQUENCY, "rx_mhz": FREQUENCY}
_REQUIRED = {*ESSENTIAL, "status", "tx_mhz", "rx_mhz", "azimuth_deg"}

MOSAICO = Layout(
    [
        Column(heading, heading, heading, _KINDS.get(field, Text(20)), required=field in _REQUIRED)
        for field, heading in _HEADINGS.items()
    ],
    most_rows=limits.MOSAICO_ROWS,
)


def read_mosaico(table: Table, report: Report) -> Export:
    """Streams the export, and keeps its licensed rows in the band."""
    if table.problems:
        raise Unreadable(*table.problems)
    places = {}
    for field, heading in _HEADINGS.items():
        if heading in table.places:
            places[field] = table.places[heading]
    reader = RowReader(_KINDS, _HEADINGS, places, report)

    emissions = []
    states = set()
    out_of_band = 0
    for row, cells in whole_rows(table.rows(), table.header, max(places.values()), report):
        states.add(cells[places["state"]])
        designation = reader.cell(cells, "designation")
        sent, received = cells[places["tx_mhz"]], cells[places["rx_mhz"]]
        if not (is_in_band(sent, designation) or is_in_band(received, designation)):
            out_of_band += 1
        elif text_of(cells[places["status"]]).upper() != LICENSED:
            report.count(Outcome.UNLICENSED)
        else:
            emission = _emission(reader, row, cells)
            if emission:
                emissions.append(emission)
    report.count(Outcome.OUT_OF_BAND, out_of_band)
    return Export(without_repeats(emissions, report), {text_of(cell).upper() for cell in states})


def _emission(reader: RowReader, row: int, cells: Sequence[Cell]) -> Emission | None:
    values = reader.values(row, cells)
    if values is None:
        return None
    if not (values["tx_mhz"] and values["rx_mhz"]):
        reader.report.note(Outcome.ONE_FREQUENCY, Item(row=row))
        mhz = values["tx_mhz"] or values["rx_mhz"]
        values.update(tx_mhz=mhz, rx_mhz=mhz, direction_assumed=True)
    return Emission(row=row, **values)
