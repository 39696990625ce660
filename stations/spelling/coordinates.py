import re
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from stations import ranges
from stations.spelling.text import LONGEST_VALUE, Misspelt, plain, quoted

# Finer than any survey (0.01 mm), and coarse enough to hide the rounding of seconds.
DECIMALS = 10

# Around Brazil and its islands. With the two exchanged, this is open ocean and Antarctica.
BRAZIL_LAT_DEG = ranges.Range(-34, 5.5)
BRAZIL_LON_DEG = ranges.Range(-74.5, -28.5)


@dataclass(frozen=True)
class Axis:
    allowed: ranges.Range
    positive: str
    negative: str


LATITUDE = Axis(ranges.LATITUDE_DEG, positive="N", negative="S")
LONGITUDE = Axis(ranges.LONGITUDE_DEG, positive="EL", negative="WO")  # leste, oeste

_NUMBER = r"(?:\d+(?:[.,]\d+)?|[.,]\d+)"  # some programs write .5 for 0.5
_HEMISPHERE = r"NORTE|NORTH|SUL|SOUTH|LESTE|ESTE|EAST|OESTE|WEST|[NSELWO]"
_DEGREES_MINUTES_SECONDS = re.compile(
    rf"""
    (?:(?P<before>{_HEMISPHERE})\ ?)? (?P<sign>[+-]?)\ ?
    (?P<degrees>{_NUMBER})
    (?: (?:\ ?(?:[°:D*-]|(?P<between>[NSELWO]))\ ?|\ ) (?P<minutes>{_NUMBER})
        (?: \ ?M\ ?(?P<lettered_seconds>{_NUMBER})\ ?S
          | (?:\ ?[':-]\ ?|\ ) (?P<seconds>{_NUMBER}) (?:\ ?(?:"|''))?
          | (?:\ ?['M])? )
      | (?:\ ?°)? )
    (?:\ ?(?P<after>{_HEMISPHERE}))?
    """,
    re.ASCII | re.VERBOSE,
)
# ANATEL's 22S232520 is 22°23′25.20″ S; charts have 222325S.
_PACKED = re.compile(r"(\d{1,3})([NSELWO])(\d\d)(\d\d)[.,]?(\d*)", re.ASCII)
_PACKED_BEFORE_LETTER = re.compile(r"(\d{2,3})(\d\d)(\d\d(?:[.,]\d+)?) ?([NSELWO])", re.ASCII)
_LETTER_O_FOR_DEGREES = re.compile(r"(?<=\d)O(?= ?\d.*[NSELWO]$)")
_GROUPED = re.compile(r"[+-]?\d{1,3}([.,]\d{3}){2,}")
_DECIMAL = re.compile(rf"[+-]?(?:{_NUMBER}|\d+\.)(?:E[+-]\d{{1,3}})?", re.ASCII)


def parse_coordinate(text: str, axis: Axis) -> float:
    """Decimal degrees, north and east positive."""
    spelt = plain(text).upper()
    if _DECIMAL.fullmatch(spelt):
        degrees = _float(spelt)
    elif _GROUPED.fullmatch(spelt):
        raise Misspelt(
            _("%(text)s has lost its decimal mark: a spreadsheet took it for a whole number."),
            text=quoted(text),
        )
    elif len(spelt) <= LONGEST_VALUE and (
        match := _DEGREES_MINUTES_SECONDS.fullmatch(_unpacked(spelt))
    ):
        degrees = _sign(match, axis, text) * _magnitude(match, axis, text)
    else:
        raise _not_a_coordinate(text, axis)
    if degrees not in axis.allowed:
        if degrees in LONGITUDE.allowed:
            raise _swapped(text, axis)
        raise Misspelt(
            _("%(text)s is more than %(most)s°."), text=quoted(text), most=axis.allowed.most
        )
    return degrees + 0.0


def is_hemisphere(text: str) -> bool:
    """Whether the text is a hemisphere's letter or name, and nothing else."""
    return re.fullmatch(_HEMISPHERE, text.upper()) is not None


def is_around_brazil(lat: float, lon: float) -> bool:
    return lat in BRAZIL_LAT_DEG and lon in BRAZIL_LON_DEG


def check_not_swapped(lat: float, lon: float) -> None:
    """Refuses a point in the South Atlantic that would be in Brazil the other way round."""
    if is_around_brazil(lon, lat) and not is_around_brazil(lat, lon):
        raise Misspelt(
            _(
                "Latitude and longitude look swapped: this point is in the South Atlantic or "
                "Antarctica, and would be in Brazil the other way round."
            )
        )


def _unpacked(spelt: str) -> str:
    if match := _PACKED.fullmatch(spelt):
        return match.expand(r"\1 \3 \4.\g<5>0 \2")
    if match := _PACKED_BEFORE_LETTER.fullmatch(spelt):
        return match.expand(r"\1 \2 \3 \4")
    return _LETTER_O_FOR_DEGREES.sub("°", spelt)


def _magnitude(match: re.Match[str], axis: Axis, text: str) -> float:
    parts = [match["degrees"], match["minutes"], match["seconds"] or match["lettered_seconds"]]
    *whole, last = filter(None, parts)
    if not whole:
        return _float(last)
    if not all(part.isdigit() for part in whole):
        raise _not_a_coordinate(text, axis)
    degrees, minutes, seconds = (_float(part or "0") for part in parts)
    # Exactly 60 is what rounding 59.996 leaves.
    if minutes > 60 or seconds > 60 or (minutes == 60 and seconds):
        raise Misspelt(_("%(text)s has more than 60 minutes or seconds."), text=quoted(text))
    return round(degrees + minutes / 60 + seconds / 3600, DECIMALS)


def _sign(match: re.Match[str], axis: Axis, text: str) -> int:
    letters = [word[0] for word in match.group("before", "between", "after") if word]
    if len(letters) > 1:
        raise _not_a_coordinate(text, axis)
    if not letters:
        return -1 if match["sign"] == "-" else 1
    if letters[0] not in axis.positive + axis.negative:
        raise _swapped(text, axis)
    negative = letters[0] in axis.negative
    if match["sign"] == ("+" if negative else "-"):
        raise Misspelt(_("In %(text)s the sign contradicts the letter."), text=quoted(text))
    return -1 if negative else 1


def _float(digits: str) -> float:
    return float(digits.replace(",", "."))


def _not_a_coordinate(text: str, axis: Axis) -> Misspelt:
    if axis == LATITUDE:
        message = _("%(text)s is not a coordinate. Write it like −21.5 or 21°30′00″ S.")
    else:
        message = _("%(text)s is not a coordinate. Write it like −47.5 or 47°30′00″ W.")
    return Misspelt(message, text=quoted(text))


def _swapped(text: str, axis: Axis) -> Misspelt:
    if axis == LATITUDE:
        message = _("%(text)s is a longitude. Are latitude and longitude swapped?")
    else:
        message = _("%(text)s is a latitude. Are latitude and longitude swapped?")
    return Misspelt(message, text=quoted(text))
