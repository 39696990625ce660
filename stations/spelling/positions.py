"""A whole position in one text: a pair of coordinates, UTM, or a link to a map."""

import re
from contextlib import suppress
from urllib.parse import unquote_plus

from django.utils.translation import gettext_lazy as _

from stations.spelling.coordinates import (
    LATITUDE,
    LONGITUDE,
    check_not_swapped,
    parse_coordinate,
)
from stations.spelling.numbers import format_number
from stations.spelling.text import Misspelt, plain, quoted
from stations.spelling.utm import is_grid_figure, parse_utm

Position = tuple[float, float]  # latitude, longitude

_DEGREES = r"([+-]?\d{1,3}(?:\.\d+)?)"
_LINK = re.compile(r"(?:https?://|geo:|www\.|maps\.)", re.IGNORECASE)
# A link's pin comes before the centre of its view.
_IN_A_LINK = [
    re.compile(rf"!3d{_DEGREES}!4d{_DEGREES}"),
    re.compile(rf"mlat={_DEGREES}&mlon={_DEGREES}"),
    re.compile(
        rf"(?:[?&](?:q|query|ll|destination|coordinate)=(?:loc:)?|/(?:place|search)/|^geo:)"
        rf" ?{_DEGREES}, *{_DEGREES}"
    ),
    re.compile(rf"(?:@|center=|cp=){_DEGREES}[,~]{_DEGREES}"),
    re.compile(rf"map=[\d.]+/{_DEGREES}/{_DEGREES}"),
]
_LABEL = re.compile(r"\b(?:lat(?:itude)?|lon(?:g|gitude)?|lng)\b\.? ?[:=]?", re.IGNORECASE)
_SEPARATORS = (r" ?[;/|] ?", r" ?, ", r" ", r",")  # the surest first
_ZONE = r"(?:(?:utm|fuso|zona|zone) )*\d\d? ?(?:sul|south|norte|north|[a-z])?"
_METRES = r"(?:[EN][:=]? ?)?(\d[\d.,]{4,}\d)(?: ?m)?(?: ?[ENS]\b(?![:=]))?"
_UTM = re.compile(
    rf"(?:(?P<before>{_ZONE})[,;]? )?{_METRES} ?[,;]? {_METRES}(?:[,;]? (?P<after>{_ZONE}))?",
    re.IGNORECASE,
)
_ONE_NUMBER = re.compile(r"[+-]?\d+,\d+")
_MOST_WORDS = 12


def named_position(name: str, lat: float, lon: float) -> str:
    """`Name (latitude; longitude)`, in the reader's notation."""
    return f"{name} ({format_number(lat)}; {format_number(lon)})"


def looks_like_position(text: str) -> bool:
    """Whether the text is a link, or has more digits than a name would."""
    bare = _LABEL.sub("", text)
    digits, letters = sum(map(str.isdigit, bare)), sum(map(str.isalpha, bare))
    return bool(_LINK.match(text.strip())) or (digits >= 2 and digits >= letters)


def parse_position(text: str) -> Position:
    """Latitude and longitude, in decimal degrees."""
    spelt = plain(text).strip("()[] ")
    if _LINK.match(spelt):
        return _from_link(unquote_plus(spelt))
    position = _from_utm(spelt) or _from_pair(plain(_LABEL.sub(" ", spelt)))
    if position is None:
        message = _("%(text)s is not a position. Write it like −23.55, −46.63.")
        raise Misspelt(message, text=quoted(text))
    check_not_swapped(*position)
    return position


def _from_link(link: str) -> Position:
    for pattern in _IN_A_LINK:
        match = pattern.search(link)
        if match:
            return parse_coordinate(match[1], LATITUDE), parse_coordinate(match[2], LONGITUDE)
    raise Misspelt(
        _("This link holds no coordinates. Open it, and copy the full address or the coordinates.")
    )


def _from_utm(spelt: str) -> Position | None:
    match = _UTM.fullmatch(spelt)
    if not match:
        return None
    easting, northing = match[2], match[3]
    zone = match["before"] or match["after"]
    if zone:
        return parse_utm(zone, easting, northing)
    if is_grid_figure(easting) and is_grid_figure(northing):
        raise Misspelt(_("UTM needs its zone, as in 23K 333624 7394648."))
    return None


def _from_pair(spelt: str) -> Position | None:
    """Cut the text in two. A text that can be cut in two ways is refused, never guessed at."""
    if len(spelt.split()) > _MOST_WORDS or _ONE_NUMBER.fullmatch(spelt):
        return None
    for separator in _SEPARATORS:
        readings = set()
        for gap in re.finditer(separator, spelt):
            readings |= _readings(spelt[: gap.start()], spelt[gap.end() :])
        if readings:
            return readings.pop() if len(readings) == 1 else None
    return None


def _readings(first: str, second: str) -> set[Position]:
    """The two as a position, if they are one. Only its letters can put the longitude first."""
    with suppress(Misspelt):
        return {(parse_coordinate(first, LATITUDE), parse_coordinate(second, LONGITUDE))}
    if re.search("[NS]", second.upper()):
        with suppress(Misspelt):
            return {(parse_coordinate(second, LATITUDE), parse_coordinate(first, LONGITUDE))}
    return set()
