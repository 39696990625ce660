"""Joins a coordinate that is spread over columns: degrees, minutes, seconds and hemisphere."""

import re
from collections.abc import Callable
from decimal import Decimal

from stations.spelling import quoted
from stations.spelling.coordinates import is_hemisphere
from stations.spelling.text import plain
from stations.tables.cells import says_unknown
from stations.tables.header import Table
from stations.tables.layout.vocabulary import Part
from stations.tables.reading.rows import RawRow
from stations.tables.remarks import Remark, RemarkTopic

_WHOLE_DEGREES = re.compile(r"[NSELWO]? ?[+-]?\d{1,3}(?:[.,]0+)? ?°? ?[NSELWO]?", re.IGNORECASE)
_MINUTES_OR_SECONDS = re.compile(r"""-?\d*[.,]?\d+ ?['"]{0,2} ?[NSELWO]?""", re.IGNORECASE)
_EXPONENT = re.compile(r"-?\d([.,]\d+)?[eE][+-]\d\d?", re.ASCII)
_ZERO_FRACTION = re.compile(r"[.,]0+$")


def join_pieces(table: Table, rows: list[RawRow]) -> tuple[set[int], list[Remark]]:
    """Puts each whole coordinate in its first cell. Returns the other places that it took."""
    taken, remarks = set(), []
    for position in table.layout.positions:
        keys = [key for key in position if key in table.places]
        unnamed = _unnamed_pieces(table, rows, keys)
        for key in keys:
            named = _named_pieces(table, rows, key)
            pieces = named + unnamed[key]
            hemisphere = _hemisphere_in_heading(table, key)
            if pieces or hemisphere:
                for row in _join_column(rows, [table.places[key], *pieces], hemisphere):
                    detail = f"{table.heading(key)} {quoted(row.text(table.places[key]))}"
                    remarks.append(Remark(RemarkTopic.PIECE_MISSING, row=row.number, detail=detail))
            taken.update(pieces)
            if unnamed[key]:
                letters = ", ".join(table.sheet.letters_of(place) for place in unnamed[key])
                remarks.append(
                    Remark(RemarkTopic.JOINED, letters, detail=f"→ {table.heading(key)}")
                )
    return taken, remarks


def _hemisphere_in_heading(table: Table, key: str) -> str:
    if key not in table.placement.south_or_west:
        return ""
    return "S" if key.endswith("lat") else "W"


def _named_pieces(table: Table, rows: list[RawRow], key: str) -> list[int]:
    named = table.placement.pieces.get(key, {})
    places = [named[part] for part in (Part.MINUTES, Part.SECONDS) if part in named]
    # "Direction" may as well be the antenna's.
    if Part.HEMISPHERE in named and _mostly(rows, named[Part.HEMISPHERE], is_hemisphere):
        places.append(named[Part.HEMISPHERE])
    return places


def _unnamed_pieces(table: Table, rows: list[RawRow], keys: list[str]) -> dict[str, list[int]]:
    """The columns after each coordinate that its heading covers, to judge by what they hold."""
    found = {key: _pieces_after(table, rows, key) for key in keys}
    if len(keys) == 2 and all(found.values()):
        return found
    # After one coordinate only, a single figure is more likely something else, such as a height.
    for key, places in found.items():
        is_unheaded = not any(table.headings[place] for place in places)
        is_telling = len(places) > 1 or (places and _mostly(rows, places[0], is_hemisphere))
        if not (is_unheaded and is_telling):
            found[key] = []
    return found


def _pieces_after(table: Table, rows: list[RawRow], key: str) -> list[int]:
    start = table.places[key]
    named = table.placement.pieces.get(key, {})
    figures = sum(part in named for part in (Part.MINUTES, Part.SECONDS))
    places: list[int] = []
    for place in range(start + 1, len(table.headings)):
        if place in named.values():
            continue
        if table.headings[place] and place not in table.placement.ignored:
            break
        if _mostly(rows, place, is_hemisphere):
            if Part.HEMISPHERE in named:
                break
        elif _mostly(rows, place, _MINUTES_OR_SECONDS.fullmatch):
            if _mostly(rows, start, is_hemisphere):
                most_figures = 3
            else:
                most_figures = 2 if _mostly(rows, start, _WHOLE_DEGREES.fullmatch) else 0
            if figures >= most_figures:
                break
            figures += 1
        else:
            break
        places.append(place)
    return places


def _mostly(rows: list[RawRow], place: int, fits: Callable[[str], object]) -> bool:
    """Whether at least half of a column's values fit. The others are then refused one by one."""
    texts = [plain(row.text(place)) for row in rows]
    values = [text for text in texts if text and not says_unknown(text)]
    return bool(values) and 2 * sum(bool(fits(text)) for text in values) >= len(values)


def _join_column(rows: list[RawRow], places: list[int], hemisphere: str) -> list[RawRow]:
    """Returns the rows that stop at whole degrees or minutes, though there is a column for more."""
    letter_places = [place for place in places if _mostly(rows, place, is_hemisphere)]
    figure_places = [place for place in places if place not in letter_places]
    short_rows = []
    for row in rows:
        figures = [_figure(row, place) for place in figure_places]
        letters = [_stated(row, place) for place in letter_places]
        if any(figures):
            last = [figure for figure in figures if figure][-1]
            if not figures[-1] and last.lstrip("-").isdigit():
                short_rows.append(row)
            row.cells[places[0]] = _joined(figures, " ".join(letters).strip(), hemisphere)
        elif places[0] in letter_places:
            row.cells[places[0]] = ""
    return short_rows


def _figure(row: RawRow, place: int) -> str:
    """A piece in its plainest spelling: `6.0` and `6E+00` are 6."""
    text = _stated(row, place)
    if _EXPONENT.fullmatch(text):
        text = format(Decimal(text.replace(",", ".")), "f")
    return _ZERO_FRACTION.sub("", text)


def _stated(row: RawRow, place: int) -> str:
    text = plain(row.text(place))
    return "" if says_unknown(text) else text


def _joined(figures: list[str], letter: str, hemisphere: str) -> str:
    while not figures[-1]:
        figures.pop()
    # A gap must not let the seconds pass for minutes, so it is left in sight and refused.
    figures = [figure or "?" for figure in figures]
    # Under 1°, the sign can only stand on the minutes. Some programs put it on every piece.
    is_negative = any(figure.startswith("-") for figure in figures)
    text = " ".join(figure.removeprefix("-") for figure in figures)
    if not (letter or re.search("[A-Za-z]", text)):
        letter = hemisphere
    return f"{'-' if is_negative else ''}{text} {letter}".strip()
