"""The antenna and radio catalogues as tables: a row for each model, or for each mode of a radio."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from django.db.models import Func, IntegerField, QuerySet, Sum
from django.db.models.functions import Greatest

from stations import ranges
from stations.models import Antenna, Radio
from stations.modes import MOST_MODULATION_LETTERS
from stations.tables import columns, limits
from stations.tables.cells import YES_OR_NO, Count, Day, Digits, Number, Text
from stations.tables.layout import Column, Layout

Catalogue = type[Antenna] | type[Radio]

_POWER = Number(ranges.POWER_DBM, "dBm")


def _columns(*particulars: Column) -> list[Column]:
    return [
        Column(
            "manufacturer",
            "Fabricante",
            "Manufacturer",
            Text(100),
            "marca, maker, make, vendor",
            required=True,
        ),
        Column("model", "Modelo", "Model", Text(100), required=True),
        *particulars,
        Column(
            "homologation",
            "Homologação",
            "Homologation",
            Digits(12),
            "número de homologação, homologation number",
        ),
        Column(
            "homologated_until",
            "Homologação válida até",
            "Homologation valid until",
            Day(),
            "validade, validade da homologação, homologado até, homologada até, valid until",
        ),
    ]


_ANTENNA_COLUMNS = _columns(
    replace(columns.GAIN, required=True),
    Column("diameter_m", "Diâmetro", "Diameter", Number(ranges.DIAMETER_M, "m")),
    Column(
        "beamwidth_deg",
        "Abertura horizontal",
        "Horizontal beamwidth",
        Number(ranges.BEAMWIDTH_DEG, "°"),
        "abertura, beamwidth, largura de feixe, ângulo de meia potência",
    ),
    Column("directional", "Direcional", "Directional", YES_OR_NO, "diretiva"),
    columns.ANTENNA_CLASS,
    columns.FRONT_TO_BACK,
)
_RADIO_COLUMNS = _columns(
    replace(columns.SYSTEM, required=True, unless="modulation"),
    replace(columns.BANDWIDTH, required=True),
    Column(
        "modulation",
        "Modulação",
        "Modulation",
        Text(MOST_MODULATION_LETTERS),
        "modo, mode, modulación",
    ),
    Column(
        "min_power_dbm",
        "Potência mínima",
        "Least power",
        _POWER,
        "min power, minimum power, potência mín",
        required=True,
    ),
    Column(
        "max_power_dbm",
        "Potência máxima",
        "Greatest power",
        _POWER,
        "max power, maximum power, potência máx, TX power, potência TX, potência de transmissão",
        required=True,
    ),
    Column(
        "threshold_dbm",
        "Limiar de recepção",
        "Receiver threshold",
        Number(ranges.THRESHOLD_DBM, "dBm"),
        "limiar, threshold, sensibilidade, limiar do receptor, sensitivity, RX threshold",
        required=True,
    ),
    replace(columns.DUPLEX, kind=Count(ranges.DUPLEX_MHZ, "MHz")),
    replace(columns.CAPACITY, also=f"{columns.CAPACITY.also}, throughput, vazão, taxa"),
    columns.VOICE_CHANNELS,
)

LAYOUTS: dict[Catalogue, Layout] = {
    Antenna: Layout(_ANTENNA_COLUMNS, most_rows=limits.CATALOGUE_ROWS),
    # A mode's row may leave out what the radio's other rows say.
    Radio: Layout(
        [replace(column, may_have_gaps=True) for column in _RADIO_COLUMNS],
        most_rows=limits.RADIO_ROWS,
    ),
}


def row_count(items: QuerySet[Any]) -> int:
    """How many rows the table of these models has."""
    if items.model is Antenna:
        return items.count()
    modes = Func("modes_json", function="jsonb_array_length", output_field=IntegerField())
    return items.aggregate(rows=Sum(Greatest(modes, 1), default=0))["rows"]


def without_patterns(items: QuerySet[Any]) -> QuerySet[Any]:
    """The models without what is largest to read, and has no column."""
    return items.defer("pattern") if items.model is Antenna else items


def rows_of(items: Iterable[Antenna | Radio]) -> Iterator[list[object]]:
    """The models' rows under their layout's headings. A mode's row repeats its radio's values."""
    for item in items:
        stored = vars(item)
        for mode in stored.get("modes_json") or [{}]:
            values = stored | mode
            yield [values.get(key) for key in LAYOUTS[type(item)].by_key]
