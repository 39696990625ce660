"""A link table's rows as statements."""

from django.utils.translation import gettext as _

from channels.imports.report import Item, Outcome, Report
from channels.imports.statements import Statement
from channels.link_table import CARRIER_KEYS, CatalogueNames
from stations.spelling import quoted
from stations.tables.header import Table
from stations.tables.reading import Reading, Row


def read_link_table(table: Table, report: Report) -> list[Statement]:
    reading = Reading(table)
    statements = gather(reading, CatalogueNames(), report)
    reading.check()
    for statement in statements:
        link = statement.link
        if link.get("b_lat") is None:
            link |= {"b_lat": None, "b_lon": None}
        elif (link["a_lat"], link["a_lon"]) == (link["b_lat"], link["b_lon"]):
            report.note(Outcome.ONE_SPOT, Item(statement.reference, statement.row))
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


def _find_models(row: Row, catalogue: CatalogueNames, report: Report) -> None:
    for key in catalogue.COLUMNS:
        if name := row.values.pop(key, None):
            if model := catalogue.find(key, name):
                row.values[f"{key}_id"] = model.pk
            else:
                report.note(Outcome.UNKNOWN_MODEL, Item(quoted(name), row.number, key))
