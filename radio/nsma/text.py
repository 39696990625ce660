"""The lines of a pattern file, and the numbers in them.

The format separates values with commas, and lets a tolerance follow a value and a phase follow a
level. A spreadsheet in Portuguese writes decimal commas besides, so `2,1` has two meanings.
"""

import re
import unicodedata
from dataclasses import dataclass, replace

from radio.nsma.faults import Fault, NsmaError

MAX_FILE_BYTES = 2_000_000

_FIELD = re.compile(r"([A-Za-z][A-Za-z0-9]{5})\s*:([\s,;]*)(.*)")
_NUMBER = re.compile(r"[-+]?([0-9]{1,9}(\.[0-9]*)?|\.[0-9]+)(E[-+]?[0-9]{1,2})?", re.IGNORECASE)
_QUOTED_DECIMAL = re.compile(r'"([-+]?[0-9]+),([0-9]+)"')
_DECIMAL_COMMA = re.compile(r"([-+]?[0-9]+),([0-9]+)(?=,|$)")
_THOUSANDS = re.compile(r"[1-9][0-9]?,[0-9]{3}")
_BEFORE_TOLERANCE = re.compile(r"[,;±]|\+/?-|\s+(?=[-+.0-9])|°")
_MEASURED_KEYS = ("LOWFRQ", "HGHFRQ", "PATFRE", "LWGAIN", "MDGAIN", "HGGAIN", "AZWIDT", "ELWIDT")


@dataclass(frozen=True)
class TextLine:
    number: int
    key: str  # empty on a line of points
    value: str
    has_semicolons: bool  # or tabs, which leave a comma free to be the decimal mark


def read_lines(data: bytes) -> list[TextLine]:
    """With decimal points, and without comments or a spreadsheet's quotes and padding."""
    if len(data) > MAX_FILE_BYTES:
        raise NsmaError(Fault.TOO_LARGE)
    text = unicodedata.normalize("NFC", _decode(data)).replace("−", "-")
    lines = []
    for number, raw in enumerate(re.split(r"\r*\n|\r", text), start=1):
        if "\0\0" in raw:
            raise NsmaError(Fault.DAMAGED, number)
        line = _cleaned(raw)
        if match := _FIELD.fullmatch(line):
            lines.append(TextLine(number, match[1].upper(), match[3], ";" in match[2] + match[3]))
            if lines[-1].key == "ENDFIL":
                break
        elif line:
            lines.append(TextLine(number, "", line, ";" in line))
    throughout = _has_decimal_commas(lines)
    return [_with_decimal_points(line, throughout) for line in lines]


def number_in(text: str) -> float | None:
    text = text.strip()
    return float(text) if _NUMBER.fullmatch(text) else None


def first_number_in(text: str) -> float | None:
    """A field's value without the tolerance after it. `10,700` might be either, and is neither."""
    if _THOUSANDS.fullmatch(text):
        return None
    return number_in(_BEFORE_TOLERANCE.split(text, maxsplit=1)[0])


def _decode(data: bytes) -> str:
    start = data[:200]
    excess_zeros = start[1::2].count(0) - start[::2].count(0)
    if abs(excess_zeros) > len(start) / 4:
        return data.decode("utf-16-le" if excess_zeros > 0 else "utf-16-be", errors="replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def _cleaned(line: str) -> str:
    line = line.partition("!")[0].replace("\t", ";").replace("\xa0", " ")
    if not _QUOTED_DECIMAL.fullmatch(line.strip(" ,;")):  # alone, it is a quoted angle and level
        line = _QUOTED_DECIMAL.sub(r"\1.\2", line)
    return "".join(filter(str.isprintable, line.replace('"', ""))).strip(" ,;")


def _is_point(line: TextLine) -> bool:
    return not line.key and line.value[0] in "+-.0123456789"


def _has_decimal_commas(lines: list[TextLine]) -> bool:
    """Whether no number has a decimal point, and the gain or the points have a comma for one."""
    points = [line for line in lines if _is_point(line)]
    fields = [line for line in lines if line.key in _MEASURED_KEYS]
    if any("." in line.value for line in points + fields):
        return False
    if any(line.key == "MDGAIN" and _DECIMAL_COMMA.match(line.value) for line in fields):
        return True
    if any(line.has_semicolons and "," in line.value for line in points):
        return True
    return bool(points) and all(_is_all_decimals(line.value) for line in points)


def _is_all_decimals(point: str) -> bool:
    """As `-10,5,-28,0`: an angle, a level and perhaps a phase, each with a decimal comma."""
    return re.fullmatch(r"[-+]?\d+,\d+(, ?[-+]?\d+,\d+){1,2}", point) is not None


def _with_decimal_points(line: TextLine, throughout: bool) -> TextLine:
    if line.key and line.key not in (*_MEASURED_KEYS, "PATCUT"):
        return line
    if line.key and _THOUSANDS.fullmatch(line.value) and line.key.endswith(("FRQ", "FRE")):
        return line
    if line.has_semicolons:
        return replace(line, value=line.value.replace(",", ".").replace(";", ","))
    if throughout and (line.key or _is_all_decimals(line.value)):
        return replace(line, value=_DECIMAL_COMMA.sub(r"\1.\2", line.value))
    return line
