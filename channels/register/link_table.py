"""The link table's columns, and the catalogue's models as its cells name them."""

from collections import defaultdict
from dataclasses import replace

from channels.choices import Polarisation

# Version 1.0 had these names here.
from channels.register.link_values import (  # noqa: F401
    CARRIER_KEYS,
    Values,
    equipment_of,
    join,
    licence_of,
    mirrored,
    split,
)
from stations import ranges
from stations.choices import Service, Side
from stations.models import Antenna, Radio
from stations.models.catalogue import CatalogueItem
from stations.spelling import fold
from stations.tables import columns, limits
from stations.tables.cells import YES_OR_NO, Choice, Day, Digits, Frequency, Number, Text
from stations.tables.layout import Column, Layout

_FREQUENCY = Frequency(ranges.FREQUENCY_MHZ, "MHz")

HEIGHT = Column(
    "height_m",
    "Altura da antena",
    "Antenna height",
    Number(ranges.HEIGHT_M, "m"),
    "altura, alt antena, height, TR antenna height",
)
POWER = Column(
    "power_dbm",
    "Potência",
    "Power",
    Number(ranges.POWER_DBM, "dBm"),
    "potência tx, tx power, potência de transmissão, potência do transmissor, "
    "pot, pot tx, transmit power, transmitter power",
)
LOSS = Column(
    "loss_db",
    "Perda na linha",
    "Line loss",
    Number(ranges.LOSS_DB, "dB"),
    "perda, perdas, loss, losses, feeder loss, perdas na linha, perda no guia, TR TX line loss",
)
TX = Column(
    "tx_mhz",
    "Frequência de transmissão",
    "Transmit frequency",
    _FREQUENCY,
    "tx, frequência, frequency, freq, frequência tx, tx frequency, freq tx, tx freq, "
    "freq de transmissão, transmissão, transmite, transmits, frecuencia, #1 design frequency",
    required=True,
)
ANTENNA = Column(
    "antenna", "Antena", "Antenna", Text(201), "modelo da antena, antenna model, TR antenna model"
)
RADIO = Column(
    "radio",
    "Rádio",
    "Radio",
    Text(201),
    "modelo do rádio, radio model, equipamento",
    same_at_both_ends=True,
)
POLARISATION = Column(
    "polarisation",
    "Polarização",
    "Polarisation",
    Choice(
        {
            Polarisation.H: "H, horizontal",
            Polarisation.V: "V, vertical",
            Polarisation.HV: "HV, VH, H/V, V/H, X, dual, dupla, ambas, both, H e V, H and V",
        }
    ),
    "polarization, pol, polarización",
    same_at_both_ends=True,
)
SERVICE = Column(
    "service",
    "Serviço declarado",
    "Declared service",
    Choice(
        {
            Service.PUBLIC_CORRESPONDENCE: "correspondência pública, public-correspondence",
            Service.PRIVATE: "rede privada, private, private network, privado",
            Service.BROADCAST: "auxiliar de radiodifusão, broadcast, broadcast auxiliary",
            Service.OTHER: "outro, other",
        }
    ),
)
TELEVISION = Column("television", "Televisão", "Television", YES_OR_NO, "tv")
DEVIATION = Column("deviation_khz", "Desvio", "Deviation", Number(ranges.DEVIATION_KHZ, "kHz"))
FISTEL = Column("fistel", "Fistel", "Fistel", Digits(11), "número Fistel, Fistel number, n Fistel")
# Exports give it. An import works it out from the carriers, whatever the cell says.
TOTAL_CAPACITY = Column("total_capacity_mbps", "Capacidade somada", "Summed capacity", Text(100))


def _end_columns(side: Side) -> list[Column]:
    position = [columns.LAT, columns.LON]
    if side == Side.B:
        position = [replace(column, unless="a_azimuth_deg") for column in position]
    tx = replace(TX, unless=f"{side.other.value}_tx_mhz")
    if side == Side.A:  # lists name the sender first, so "unknown" here is no sign of a silent end
        tx = replace(tx, kind=replace(_FREQUENCY, may_be_unknown=False))
    end = [columns.NAME, *position, columns.GROUND, HEIGHT, columns.GAIN, POWER, LOSS, tx]
    return [column.at(side) for column in end]


_PARTICULARS = [
    columns.ANTENNA_CLASS,
    columns.FRONT_TO_BACK,
    Column("municipality", "Município", "Municipality", Text(100), "cidade, city"),
    Column(
        "municipality_code",
        "Código IBGE",
        "IBGE code",
        Digits(7),
        "código do município, código IBGE do município",
    ),
    Column("antenna_homologation", "Homologação da antena", "Antenna homologation", Text(100)),
    Column("radio_homologation", "Homologação do rádio", "Radio homologation", Text(100)),
]

LINK_TABLE = Layout(
    [
        Column(
            "reference",
            "Referência",
            "Reference",
            Text(100),
            "ref, enlace, link, referência do enlace, link reference",
            required=True,
        ),
        Column(
            "holder",
            "Titular",
            "Holder",
            Text(200),
            "operadora, operador, entidade, detentor, operator, licensee",
            required=True,
        ),
        columns.SYSTEM,
        columns.BANDWIDTH,
        POLARISATION,
        *_end_columns(Side.A),
        *_end_columns(Side.B),
        Column("azimuth_deg", "Azimute", "Azimuth", Number(ranges.AZIMUTH_DEG, "°")).at(Side.A),
        FISTEL,
        Column(
            "licence_ends_on",
            "Validade da licença",
            "Licence ends on",
            Day(),
            "validade, data de validade, vencimento, licence end, license end, "
            "license ends on, expires, expiry",
        ),
        SERVICE,
        *(ANTENNA.at(side) for side in Side),
        RADIO,
        columns.CAPACITY,
        columns.VOICE_CHANNELS,
        TELEVISION,
        DEVIATION,
        columns.DUPLEX,
        Column("auxiliary", "Canal auxiliar", "Auxiliary channel", YES_OR_NO, "auxiliar"),
        Column("uses_auxiliary", "Usa canais auxiliares", "Uses auxiliary channels", YES_OR_NO),
        Column(
            "auxiliary_bandwidth_mhz",
            "Largura do canal auxiliar",
            "Auxiliary bandwidth",
            Number(ranges.BANDWIDTH_MHZ, "MHz"),
        ),
        *(column.at(Side.A) for column in _PARTICULARS),
        *(column.at(Side.B) for column in _PARTICULARS),
        Column(
            "availability_percent",
            "Meta de disponibilidade",
            "Availability target",
            Number(ranges.AVAILABILITY_PERCENT, "%"),
        ),
        TOTAL_CAPACITY,
    ],
    most_rows=limits.LINK_ROWS,
)


class CatalogueNames:
    """Antennas and radios by name: `Maker Model`, or the model alone where that is enough."""

    COLUMNS = {"a_antenna": Antenna, "b_antenna": Antenna, "radio": Radio}

    def __init__(self, operator_id: int | None = None) -> None:
        self._named: defaultdict[tuple[type, str], list[CatalogueItem]] = defaultdict(list)
        antennas = Antenna.objects.offered_to(operator_id).defer("pattern")
        for item in [*antennas, *Radio.objects.offered_to(operator_id)]:
            for name in {str(item), _loosely(str(item)), _loosely(item.model)}:
                self._named[type(item), name].append(item)

    def find(self, key: str, name: str) -> CatalogueItem | None:
        table = self.COLUMNS[key]
        found = self._named.get((table, name)) or self._named.get((table, _loosely(name)), [])
        return found[0] if len(found) == 1 else None


def _loosely(name: str) -> str:
    return fold(name).replace(" ", "")
