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
    catalogue = CatalogueNames()
    statements: dict[str, Statement] = {}
    for row in reading.rows:
        if not (reference := row.values.pop("reference", None)):
            continue
        _find_models(row, catalogue, report)
        if reference not in statements:
            statements[reference] = Statement(reference, row.number, {}, [])
        _add_row(statements[reference], row, reading)
    reading.check()

    report.count(Outcome.ROWS, len(reading.rows))
    for heading in table.ignored:
        report.note(Outcome.IGNORED_COLUMN, Item(heading))
    for statement in statements.values():
        link = statement.link
        if link.get("b_lat") is None:
            link |= {"b_lat": None, "b_lon": None}
        elif (link["a_lat"], link["a_lon"]) == (link["b_lat"], link["b_lon"]):
            report.note(Outcome.ONE_SPOT, Item(statement.reference, statement.row))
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
