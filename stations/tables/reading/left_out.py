"""Rows and columns that are passed over, each with a remark: strays, totals and other bands."""

import math
import re
from functools import cache
from itertools import filterfalse

from stations.spelling import Misspelt, fold, quoted
from stations.spelling.coordinates import is_around_brazil
from stations.spelling.numbers import readings
from stations.tables.cells import Frequency, Text, says_unknown, text_of
from stations.tables.header import Table
from stations.tables.reading.rows import RawRow, is_blank
from stations.tables.remarks import Remark, RemarkTopic
from stations.tables.sheets import Cell

_TOTAL = re.compile(
    r"(?:grand |sub ?)?(?:total|totais|totals|totales)|soma|somatorio|sum|media|average|contagem"
)
_WHOLE_LABEL = re.compile(rf"(?:{_TOTAL.pattern})(?: geral| general)?")
_STARTS_AS_LABEL = re.compile(rf"(?:\d+ )?(?:{_TOTAL.pattern})\b|.* (?:sub)?total$")


def without_strays(
    table: Table, rows: list[RawRow], taken: set[int]
) -> tuple[list[RawRow], list[Remark]]:
    """Mentions each filled column that has no heading, and drops rows that hold nothing else."""
    unheaded = [p for p, heading in enumerate(table.headings) if not heading and p not in taken]
    remarks = []
    for place in unheaded:
        first = next((row for row in rows if not is_blank(row.cells[place])), None)
        if first:
            letters = table.sheet.letters_of(place)
            remarks.append(
                Remark(RemarkTopic.NO_HEADING, letters, first.number, quoted(first.text(place)))
            )
    if not remarks:
        return rows, []
    others = sorted(set(range(len(table.headings))).difference(unheaded))
    kept = [row for row in rows if not all(is_blank(row.cells[place]) for place in others)]
    return kept, remarks


def without_totals(table: Table, rows: list[RawRow]) -> tuple[list[RawRow], list[Remark]]:
    kept: list[RawRow] = []
    remarks = []
    for row in rows:
        label = next(filterfalse(is_blank, row.cells), "")
        is_labelled = isinstance(label, str) and _STARTS_AS_LABEL.match(fold(label[:100]))
        if is_labelled and _is_totals(table, row, str(label), kept):
            remarks.append(Remark(RemarkTopic.TOTALS, quoted(label), row.number))
        elif row is rows[-1] and len(kept) > 1 and _is_bare_sum(table, row, kept):
            remarks.append(Remark(RemarkTopic.TOTALS, row=row.number))
        else:
            kept.append(row)
    return kept, remarks


def _is_totals(table: Table, row: RawRow, label: str, above: list[RawRow]) -> bool:
    """A station may well be named "Total", so the rest of the row must bear the label out."""
    if any(name != label.strip() for name in _names(table, row)):
        return False
    position = _position(table, row)
    if not any(position) or _sums_up(table, row, above):
        return True
    return bool(_WHOLE_LABEL.fullmatch(fold(label))) and not _is_a_site(table, row)


def _is_bare_sum(table: Table, row: RawRow, above: list[RawRow]) -> bool:
    return not (_names(table, row) or _is_a_site(table, row)) and _sums_up(table, row, above)


def _names(table: Table, row: RawRow) -> list[str]:
    """The words in the row's columns of text, without counts such as "12 links"."""
    names = []
    for key, place in table.places.items():
        text = row.text(place)
        if isinstance(table.kind(key), Text) and text[:1].isalpha() and not says_unknown(text):
            names.append(text)
    return names


def _position(table: Table, row: RawRow) -> list[str]:
    """The texts of the row's first latitude and longitude."""
    for keys in table.layout.positions:
        if set(keys) <= table.places.keys():
            return [row.text(table.places[key]) for key in keys]
    return []


def _is_a_site(table: Table, row: RawRow) -> bool:
    if not _position(table, row):
        return False
    lat_key, lon_key = table.layout.positions[0]
    if lat_key in table.placement.zones and row.text(table.placement.zones[lat_key]):
        return True
    lat_text, lon_text = _position(table, row)
    try:
        lat, lon = table.kind(lat_key).parse(lat_text), table.kind(lon_key).parse(lon_text)
    except Misspelt:
        return False
    return is_around_brazil(lat, lon)


def _sums_up(table: Table, row: RawRow, above: list[RawRow]) -> bool:
    """Whether both coordinates are the sum, or the mean, of those above."""
    if not (above and _position(table, row)):
        return False
    if len(above) == 1:  # whatever their spelling
        return _position(table, row) == _position(table, above[0])
    for axis, text in enumerate(_position(table, row)):
        total = sum(_figure(_position(table, each)[axis]) for each in above)
        results = (total, total / len(above))
        if not any(math.isclose(_figure(text), result, abs_tol=0.006) for result in results):
            return False
    return True


def _figure(text: str) -> float:
    return min(readings(text).values(), key=abs, default=math.nan)


def without_other_bands(table: Table, rows: list[RawRow]) -> tuple[list[RawRow], list[Remark]]:
    """Leaves out the rows whose every frequency is of another band, whatever else they hold."""
    kinds = {}
    for key, place in table.places.items():
        kind = table.kind(key)
        if isinstance(kind, Frequency):
            kinds[place] = kind

    @cache
    def is_of_another_band(place: int, cell: Cell) -> bool:
        return kinds[place].is_of_another_band(cell)

    is_stated = cache(_is_stated)
    kept, remarks = [], []
    for row in rows:
        stated = {place: row.cells[place] for place in kinds if is_stated(row.cells[place])}
        if stated and all(is_of_another_band(place, cell) for place, cell in stated.items()):
            reference = row.text(table.places["reference"]) if "reference" in table.places else ""
            frequencies = " / ".join(text_of(cell) for cell in stated.values())
            remarks.append(
                Remark(
                    RemarkTopic.OUT_OF_BAND,
                    reference and quoted(reference),
                    row.number,
                    frequencies,
                )
            )
        else:
            kept.append(row)
    return kept, remarks


def _is_stated(cell: Cell) -> bool:
    return not is_blank(cell) and not (isinstance(cell, str) and says_unknown(cell.strip()))
