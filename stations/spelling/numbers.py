import re
from decimal import Decimal

import numpy as np
from django.utils.formats import get_format
from django.utils.translation import gettext_lazy as _

from stations.ranges import Range
from stations.spelling.text import LONGEST_VALUE, Misspelt, plain, quoted


class OutOfRange(Misspelt):
    """A number that is well spelt, but that its quantity cannot take."""


def _grammar(decimal_mark: str, group_mark: str) -> re.Pattern[str]:
    return re.compile(
        rf"(?P<sign>[+-]?) ?(?=[{decimal_mark}]?\d)"
        rf"(?P<whole>[1-9]\d{{0,2}}(?:[{group_mark} ']\d{{3}})+|\d*)"
        rf"(?:[{decimal_mark}](?P<fraction>\d*))?(?P<exponent>[eE][+-]?\d{{1,3}})?",
        re.ASCII,
    )


_GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}


def readings(text: str, unit: str = "") -> dict[str, float]:
    """What the text means with each decimal mark: `10.835` has two meanings, `10,8` has one."""
    text = plain(text)
    if len(text) > LONGEST_VALUE:
        return {}
    if unit and text.lower().endswith(unit.lower()):
        text = text[: -len(unit)].rstrip()
    found = {}
    for mark, grammar in _GRAMMARS.items():
        if match := grammar.fullmatch(text):
            sign, whole, fraction, exponent = match.groups("")
            whole = "".join(filter(str.isdigit, whole))
            found[mark] = float(f"{sign}{whole}.{fraction}{exponent}") + 0.0  # never −0
    return found


def parse_number(text: str, allowed: Range, *, unit: str = "", decimal_mark: str = "") -> float:
    """The one reading within the range. `decimal_mark` settles it where two are."""
    found = readings(text, unit)
    if not found:
        raise Misspelt(_("%(text)s is not a number."), text=quoted(text))
    possible = {value for value in found.values() if value in allowed}
    if len(possible) == 1:
        return possible.pop()
    if not possible:
        raise _out_of_range(text, allowed)
    if decimal_mark:
        return found[decimal_mark]
    small, large = sorted(possible, key=abs)
    raise Misspelt(
        _("%(text)s can be read in two ways. Write %(large)s or %(small)s."),
        text=quoted(text),
        large=format_number(large),
        small=format_number(small, allowed),
    )


def parse_whole_number(text: str, allowed: Range, *, unit: str = "") -> int:
    """A count: `2.700` voice channels can only be 2700."""
    counts = [value for value in readings(text, unit).values() if value.is_integer()]
    if not counts:
        raise Misspelt(_("%(text)s is not a whole number."), text=quoted(text))
    possible = [count for count in counts if count in allowed]
    if not possible:
        raise _out_of_range(text, allowed)
    return int(max(possible))


def check_range(value: float, allowed: Range) -> float:
    if value not in allowed:
        raise _out_of_range(f"{value:g}", allowed)
    return float(value) + 0.0


def decimal_mark_of(text: str, allowed: Range, unit: str = "") -> str:
    """The decimal mark that this text proves its writer to use, or "" if it proves nothing."""
    marks = [mark for mark, value in readings(text, unit).items() if value in allowed]
    return marks[0] if len(marks) == 1 else ""


def format_number(value: float, allowed: Range | None = None, *, decimal_mark: str = "") -> str:
    """Every digit and no grouping, with the active language's decimal mark by default.

    Within a range that could also hold 1234, 1.234 is written 1.2340.
    """
    text = format(Decimal(repr(float(value) + 0.0)), "f").removesuffix(".0")
    if len(text) > LONGEST_VALUE:
        text = repr(float(value))
    if allowed and text[-4:-3] == "." and not decimal_mark_of(text, allowed):
        text += "0"
    return text.replace(".", decimal_mark or get_format("DECIMAL_SEPARATOR"))


def figure(value: float, decimals: int = 0) -> str:
    """A number for reading: rounded, in the reader's notation, without trailing zeros."""
    digits = np.format_float_positional(round(value, decimals) + 0.0, trim="-")
    if "." in digits:
        digits = digits.replace(".", get_format("DECIMAL_SEPARATOR"))
    return digits.replace("-", "−")


def _out_of_range(text: str, allowed: Range) -> OutOfRange:
    return OutOfRange(
        _("%(text)s is not between %(least)s and %(most)s."),
        text=quoted(text),
        least=format_number(allowed.least),
        most=format_number(allowed.most),
    )
