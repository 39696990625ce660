"""The antenna and radio catalogues as tables, in and out."""

from collections import Counter
from dataclasses import replace
from typing import IO

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import connection, transaction
from django.utils.translation import gettext as _

from accounts.models import User
from stations import ranges
from stations.models import Antenna, Radio
from stations.spelling import fold
from stations.tables import columns, limits
from stations.tables.cells import YES_OR_NO, Count, Day, Digits, Number, Text
from stations.tables.layout import Column, Layout
from stations.tables.problems import Complaint
from stations.tables.reading import Reading, Row, read_table
from stations.tables.remarks import Remark

Catalogue = type[Antenna] | type[Radio]

_POWER = Number(ranges.POWER_DBM, "dBm")


def _layout(*particulars: Column) -> Layout:
    return Layout(
        [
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
                "validade, validade da homologação, valid until",
            ),
        ],
        most_rows=limits.CATALOGUE_ROWS,
    )


LAYOUTS: dict[Catalogue, Layout] = {
    Antenna: _layout(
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
    ),
    Radio: _layout(
        replace(columns.SYSTEM, required=True),
        replace(columns.BANDWIDTH, required=True),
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
            "max power, maximum power, potência máx",
            required=True,
        ),
        Column(
            "threshold_dbm",
            "Limiar de recepção",
            "Receiver threshold",
            Number(ranges.THRESHOLD_DBM, "dBm"),
            "limiar, threshold, sensibilidade, limiar do receptor",
            required=True,
        ),
        replace(columns.DUPLEX, kind=Count(ranges.DUPLEX_MHZ, "MHz")),
        columns.CAPACITY,
        columns.VOICE_CHANNELS,
    ),
}


@transaction.atomic
def import_catalogue(
    *, catalogue: Catalogue, file: IO[bytes], by: User
) -> tuple[Counter[str], list[Remark]]:
    """Adds and updates accepted models, all or none. Returns how many were `added`, `updated` and
    `unchanged`, and what to tell the user about the file."""
    meta = catalogue._meta
    if not by.has_perms([f"stations.{verb}_{meta.model_name}" for verb in ("add", "change")]):
        raise PermissionDenied
    reading = read_table(file, LAYOUTS[catalogue])
    with connection.cursor() as cursor:  # two uploads at once would add a model twice
        cursor.execute(
            f"LOCK {connection.ops.quote_name(meta.db_table)} IN SHARE ROW EXCLUSIVE MODE"
        )
    known = {_name(item.manufacturer, item.model): item for item in catalogue.objects.accepted()}
    first_rows: dict[tuple[str, str], Row] = {}
    counts: Counter[str] = Counter()
    for row in reading.rows:
        if row.faulty or reading.table.problems:
            continue
        name = _name(row.values["manufacturer"], row.values["model"])
        first = first_rows.setdefault(name, row)
        if first is row:
            counts[_save(known.get(name) or catalogue(), row, reading)] += 1
        elif first.values != row.values:
            message = _("Row %(row)d gives other values for this model.")
            reading.complain(row, "model", message % {"row": first.number})
    reading.check()
    return counts, reading.remarks


def _name(manufacturer: str, model: str) -> tuple[str, str]:
    # A model's punctuation may matter: 1.2 and 1-2, or a final +.
    return fold(manufacturer), " ".join(model.casefold().split())


def _save(item: Antenna | Radio, row: Row, reading: Reading) -> str:
    stated = {
        key: item._meta.get_field(key).get_default() if value is None else value  # type: ignore[union-attr]
        for key, value in row.values.items()
        if not (item.pk and key in ("manufacturer", "model"))
    }
    if item.pk and all(getattr(item, key) == value for key, value in stated.items()):
        return "unchanged"
    outcome = "updated" if item.pk else "added"
    vars(item).update(stated)
    try:
        item.full_clean()
    except ValidationError as error:
        reading.problems += [Complaint(message, row.number) for message in error.messages]
    else:
        item.save()
    return outcome
