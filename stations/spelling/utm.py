"""UTM positions on SIRGAS 2000."""

import re
from functools import cache

from django.utils.translation import gettext_lazy as _
from pyproj import Proj

from stations.ranges import Range
from stations.spelling.coordinates import DECIMALS
from stations.spelling.numbers import decimal_mark_of, parse_number, readings
from stations.spelling.text import Misspelt, fold, plain, quoted

EASTING_M = Range(100_000, 900_000)
NORTHING_M = Range(0, 10_000_000)
# In Brazil, northings are under 600 km north of the equator and over 6,000 km south of it.
_MOST_NORTHERN_M = 1_000_000

_ZONE = re.compile(
    r"(?:utm |fuso |zona |zone )*(\d\d?)(?: 0)? ?(sul|south|norte|north|[c-hj-np-x])?", re.ASCII
)
_METRES = re.compile(r"(?<=\d) ?m? ?[ENS]?$", re.IGNORECASE)


def is_grid_figure(text: str) -> bool:
    """Whether the text can be an easting or a northing of six digits or more."""
    return any(100_000 <= metres <= NORTHING_M.most for metres in readings(_bare(text)).values())


def is_in_metres(northing: str, easting: str) -> bool:
    """Tells UTM from degrees. 47.055 may be 47055, but never an easting."""
    return is_grid_figure(easting) or is_grid_figure(northing)


def parse_utm(zone: str, easting: str, northing: str) -> tuple[float, float]:
    """Latitude and longitude. The zone is like `23`, `23S` or `23K`."""
    match = _ZONE.fullmatch(fold(zone))
    if not match or not 1 <= int(match[1]) <= 60:
        raise Misspelt(_("%(text)s is not a UTM zone, such as 23K or 23S."), text=quoted(zone))
    easting, northing = _bare(easting), _bare(northing)
    if _could_be(northing, EASTING_M) and _could_be(easting, Range(1_000_000, NORTHING_M.most)):
        raise Misspelt(_("UTM's easting and northing look swapped."))
    east_m = parse_number(easting, EASTING_M)
    north_m = parse_number(northing, NORTHING_M, decimal_mark=decimal_mark_of(easting, EASTING_M))
    projection = _projection(int(match[1]), _is_south(match[2], north_m))
    lon, lat = projection(east_m, north_m, inverse=True)
    if not -80 <= lat <= 84:
        raise Misspelt(
            _("The northing does not fit the hemisphere of zone %(text)s."), text=quoted(zone)
        )
    return round(lat, DECIMALS), round(lon, DECIMALS)


def _bare(text: str) -> str:
    return _METRES.sub("", plain(text), count=1)


def _could_be(text: str, allowed: Range) -> bool:
    return any(metres in allowed for metres in readings(text).values())


def _is_south(letters: str | None, north_m: float) -> bool:
    """Bands C to M are southern. S is also a northern band, but in Brazil it means the south."""
    if letters is None:
        return north_m > _MOST_NORTHERN_M
    return letters.startswith("s") or letters < "n"


@cache
def _projection(zone: int, is_south: bool) -> Proj:
    return Proj(proj="utm", zone=zone, south=is_south, ellps="GRS80")
