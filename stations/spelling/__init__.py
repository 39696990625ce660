"""Numbers, coordinates and dates as people spell them, for form fields and files alike."""

from stations.spelling.coordinates import (
    LATITUDE,
    LONGITUDE,
    Axis,
    check_not_swapped,
    parse_coordinate,
)
from stations.spelling.dates import parse_date
from stations.spelling.numbers import (
    OutOfRange,
    check_range,
    decimal_mark_of,
    figure,
    format_number,
    parse_number,
    parse_whole_number,
)
from stations.spelling.text import Misspelt, fold, quoted

__all__ = [
    "LATITUDE",
    "LONGITUDE",
    "Axis",
    "Misspelt",
    "OutOfRange",
    "check_not_swapped",
    "check_range",
    "decimal_mark_of",
    "figure",
    "fold",
    "format_number",
    "parse_coordinate",
    "parse_date",
    "parse_number",
    "parse_whole_number",
    "quoted",
]
