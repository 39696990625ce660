"""A link table's rows as statements."""

import re

from django.utils.translation import gettext as _

from channels.engineering.hop_path import LONGEST_HOP_KM
from channels.imports.directions import add_other_direction, join_directions, runs_backwards
from channels.imports.report import Item, Outcome, Report
from channels.imports.statements import Statement
from channels.register.link_table import TOTAL_CAPACITY, CatalogueNames
from channels.register.link_values import CARRIER_KEYS, frequencies_text, mirrored
from radio import geodesy
from stations.choices import Side
from stations.models import LinkVersion
from stations.spelling import fold, quoted
from stations.tables.header import Table
from stations.tables.reading import Reading, Row

_TX_KEYS = {Side.A: "a_tx_mhz", Side.B: "b_tx_mhz"}
_PLACE_KEYS = ("a_lat", "a_lon", "b_lat", "b_lon", "b_azimuth_deg")
_FREQUENCY_WORD = re.compile(r"freq|frec|\b(rx|recepcao)\b")
_MOST_COMPARED = 100


def read_link_table(table: Table, report: Report) -> list[Statement]:
    _check_frequency_columns(table)
    reading = Reading(table)
    for row in reading.rows:
        _mark_one_way(row)
    statements = gather(reading, CatalogueNames(), report)
    for statement in statements:
        link = statement.link
        if link.get("b_lat") is None:
            link |= {"b_lat": None, "b_lon": None}
        elif (link.get("a_lat"), link.get("a_lon")) == (link["b_lat"], link.get("b_lon")):
            message = _("Both ends are on one spot, so nothing says where the antennas point.")
            reading.complain(Row(statement.row), "b_lat", message)
    reading.check()
    registered = set(LinkVersion.objects.current().values_list("link__reference", flat=True))
    statements = join_directions(statements, report, registered)
    _note_one_way(statements, report)
    _note_long_hops([each for each in statements if each.link["b_lat"] is not None], report)
    return statements


def gather(reading: Reading, catalogue: CatalogueNames, report: Report) -> list[Statement]:
    """Rows with one reference are one link. A row without any stands alone."""
    statements: dict[object, Statement] = {}
    for row in reading.rows:
        reference = row.values.pop("reference", "")
        row.values.pop(TOTAL_CAPACITY.key, None)
        _find_models(row, catalogue, report)
        new = Statement(reference, row.number, {}, [])
        _add_row(statements.setdefault(reference or row.number, new), row, reading, report)
    report.note_remarks(reading.remarks)
    report.count(Outcome.ROWS, len(reading.rows) + report[Outcome.OUT_OF_BAND])
    return list(statements.values())


def _check_frequency_columns(table: Table) -> None:
    """A column that is only misnamed must not turn every link into a one-way one."""
    missing = [key for key in _TX_KEYS.values() if key not in table.places]
    if len(missing) == 1 and any(_FREQUENCY_WORD.search(fold(each)) for each in table.ignored):
        table.complain_of_missing(missing[0])


def _mark_one_way(row: Row) -> None:
    senders = [side for side, key in _TX_KEYS.items() if row.values.get(key) is not None]
    if len(senders) == 1:
        [sender] = senders
        row.values[_TX_KEYS[sender.other]] = row.values[_TX_KEYS[sender]]
        row.values["one_way_from"] = sender


def _note_one_way(statements: list[Statement], report: Report) -> None:
    for statement in statements:
        for carrier in statement.carriers:
            if "one_way_from" in carrier:
                detail = frequencies_text(carrier)
                report.note(Outcome.ONE_WAY, Item(statement.reference, statement.row, detail))


def _add_row(statement: Statement, row: Row, reading: Reading, report: Report) -> None:
    values = row.values
    is_turned = bool(statement.link) and runs_backwards(values, statement.link)
    if is_turned:
        values = {key: value for key, value in mirrored(values).items() if key not in _PLACE_KEYS}
    carrier = {}
    for key, value in values.items():
        if key in CARRIER_KEYS:
            carrier[key] = value
        elif statement.link.get(key) is None:
            statement.link[key] = value
        elif value not in (None, statement.link[key]):
            message = _(
                "An earlier row of link %(reference)s, which starts on row %(row)d, has another "
                "value here. Rows with one reference share their holder, sites and antennas."
            )
            figures = {"reference": quoted(statement.reference), "row": statement.row}
            [own_key] = mirrored({key: None}) if is_turned else [key]
            reading.complain(row, own_key.removesuffix("_id"), message % figures)
    if is_turned and not row.faulty:
        detail = "; ".join(add_other_direction(statement.carriers, carrier))
        report.note(Outcome.OTHER_DIRECTION, Item(statement.reference, row.number, detail))
    else:
        if "a_tx_mhz" in carrier and carrier in statement.carriers[-_MOST_COMPARED:]:
            report.note(Outcome.REPEAT, Item(statement.reference, row.number))
        statement.carriers.append(carrier)
    row.values.clear()  # a national register would otherwise be held twice


def _note_long_hops(hops: list[Statement], report: Report) -> None:
    ends = ([hop.link[key] for hop in hops] for key in ("a_lat", "a_lon", "b_lat", "b_lon"))
    for hop, length_km in zip(hops, geodesy.inverse(*ends)[2], strict=True):
        if length_km > LONGEST_HOP_KM:
            report.note(Outcome.TOO_LONG, Item(hop.reference, hop.row, f"{length_km:.0f} km"))


def _find_models(row: Row, catalogue: CatalogueNames, report: Report) -> None:
    for key in catalogue.COLUMNS:
        if name := row.values.pop(key, None):
            if model := catalogue.find(key, name):
                row.values[f"{key}_id"] = model.pk
            else:
                report.note(Outcome.UNKNOWN_MODEL, Item(quoted(name), row.number, key))
