"""A link table's rows as statements."""

from django.utils.translation import gettext as _

from channels.engineering.budget import LONGEST_HOP_KM
from channels.imports.report import Item, Outcome, Report
from channels.imports.statements import Statement
from channels.register.link_table import CARRIER_KEYS, CatalogueNames
from radio import geodesy
from stations.spelling import quoted
from stations.tables.header import Table
from stations.tables.reading import Reading, Row


def read_link_table(table: Table, report: Report) -> list[Statement]:
    reading = Reading(table)
    statements = gather(reading, CatalogueNames(), report)
    for statement in statements:
        link = statement.link
        if link.get("b_lat") is None:
            link |= {"b_lat": None, "b_lon": None}
        elif (link.get("a_lat"), link.get("a_lon")) == (link["b_lat"], link.get("b_lon")):
            message = _("Both ends are on one spot, so nothing says where the antennas point.")
            reading.complain(Row(statement.row), "b_lat", message)
    reading.check()
    _note_long_hops([each for each in statements if each.link["b_lat"] is not None], report)
    return statements


def gather(reading: Reading, catalogue: CatalogueNames, report: Report) -> list[Statement]:
    """Rows with one reference are one link. A row without any stands alone."""
    statements: dict[object, Statement] = {}
    for row in reading.rows:
        reference = row.values.pop("reference", "")
        _find_models(row, catalogue, report)
        new = Statement(reference, row.number, {}, [])
        _add_row(statements.setdefault(reference or row.number, new), row, reading)
    report.count(Outcome.ROWS, len(reading.rows))
    for heading in reading.table.ignored:
        report.note(Outcome.IGNORED_COLUMN, Item(heading))
    return list(statements.values())


def _add_row(statement: Statement, row: Row, reading: Reading) -> None:
    carrier = {}
    for key, value in row.values.items():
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
            reading.complain(row, key.removesuffix("_id"), message % figures)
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
