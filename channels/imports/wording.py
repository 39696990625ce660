"""Puts a report's changes, which are kept by column key, into the reader's language."""

import re
from dataclasses import replace
from datetime import date

from django.utils.formats import date_format

from channels.earth_stations.table import EARTH_STATION_TABLE
from channels.imports.report import Outcome, Report, Section
from channels.register.link_table import LINK_TABLE
from stations.spelling import figure
from stations.tables.cells import Day, Text
from stations.tables.layout import Column, Layout

# As `a_height_m 30 → 45`, or `a_power_dbm 25.0 ≠ 20.0`.
_CHANGE = re.compile(
    r"(?P<before>^|[;:,] )(?P<key>[a-z_]+) (?P<old>[^;]*?) (?P<sign>[→≠]) (?P<new>[^;]*?)"
    r"(?=;|, [a-z_]+ |$)"
)
_NUMBER = re.compile(r"-?\d+\.\d+|-\d+")
_DAY = re.compile(r"\d{4}-\d\d-\d\d")
_DECIMALS = 9
_MOST_SHOWN = 100
# The outcomes whose details are changes, and the table whose columns they name.
_CHANGED_TABLES = {
    Outcome.UPDATED: LINK_TABLE,
    Outcome.HELD: LINK_TABLE,
    Outcome.OTHER_DIRECTION: LINK_TABLE,
    Outcome.EARTH_STATION_UPDATED: EARTH_STATION_TABLE,
}


def shown_sections(report: Report) -> list[Section]:
    """The sections as a page lists them: their first items, with the changes in words."""
    sections = []
    for section in report.sections():
        items = section.items[:_MOST_SHOWN]
        layout = _CHANGED_TABLES.get(section.outcome)
        if layout:
            items = [replace(each, detail=_in_words(each.detail, layout)) for each in items]
        sections.append(replace(section, items=items))
    return sections


def _in_words(detail: str, layout: Layout) -> str:
    """The detail, with the table's headings for its keys, and figures in the reader's notation."""

    def reworded(change: re.Match[str]) -> str:
        column = layout.by_key.get(change["key"])
        if column is None:
            return change[0]
        old, new = _value(change["old"], column), _value(change["new"], column)
        return f"{change['before']}{column.heading}: {old} {change['sign']} {new}"

    return _CHANGE.sub(reworded, detail)


def _value(text: str, column: Column) -> str:
    if isinstance(column.kind, Day) and _DAY.fullmatch(text):
        return date_format(date.fromisoformat(text), "SHORT_DATE_FORMAT")
    if not isinstance(column.kind, Text) and _NUMBER.fullmatch(text):
        return figure(float(text), _DECIMALS)
    return text
