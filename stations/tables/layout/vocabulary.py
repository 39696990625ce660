"""What a heading means: a column, and perhaps another unit or only a part of its value."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import lru_cache

from stations.choices import Side
from stations.ranges import Range
from stations.spelling import fold, units
from stations.spelling.text import plain
from stations.spelling.units import Unit
from stations.tables.cells import Number
from stations.tables.layout.column import Column, signature


class Part(Enum):
    WHOLE = auto()
    DEGREES = auto()
    MINUTES = auto()
    SECONDS = auto()
    HEMISPHERE = auto()
    SOUTH_OR_WEST = auto()  # the whole coordinate, with its hemisphere in the heading
    GRID = auto()  # UTM's easting or northing
    ZONE = auto()  # UTM's, for one position
    SHARED_ZONE = auto()  # UTM's, for every position of the row
    AT_ONE_END = auto()  # of a value that both ends share


@dataclass(frozen=True)
class Meaning:
    column: Column
    part: Part = Part.WHOLE
    unit: Unit | None = None  # None for the column's own


_PART_SPELLINGS = {
    Part.DEGREES: "d g gr deg degree degrees grau graus grados",
    Part.MINUTES: "m mm min mins minute minutes minuto minutos",
    Part.SECONDS: "s ss sec secs seg segs second seconds segundo segundos",
    Part.HEMISPHERE: "h hem hemi hemisf hemisphere hemisferio dir direction direcao direccion "
    "ns sn ew we lo ol eo oe",
    Part.SOUTH_OR_WEST: "sul south w o oeste west",
    Part.GRID: "utm",
}
_NORTHING = (
    "N, Y, norte, northing, UTM N, N UTM, UTM Y, Y UTM, UTM norte, norte UTM, UTM north, "
    "UTM northing, coordenada N, coordenada Y, coord N, coord Y, coordenada UTM N"
)
_EASTING = (
    "E, X, este, leste, easting, UTM E, E UTM, UTM X, X UTM, UTM este, este UTM, UTM leste, "
    "leste UTM, UTM east, UTM easting, coordenada E, coordenada X, coord E, coord X, "
    "coordenada UTM E"
)
_ZONE = "fuso, zona, zone, huso, fuso UTM, UTM fuso, zona UTM, UTM zona, UTM zone, huso UTM"
_LONGEST_HEADING = 100

# One such mark, as in Latitude ('), stands for a word. Two are quotation marks.
_LONE_MARK = re.compile(r"""[^'"°]*(''|'|")[^'"°]*""")
_LENGTH_MARKS = {"'": "ft", "''": "in", '"': "in"}


def part_named(text: str) -> Part | None:
    """The part of a coordinate that a word or a symbol stands for."""
    mark = plain(text).strip("()[] ")
    if mark == "°":
        return Part.DEGREES
    if mark == "'":
        return Part.MINUTES
    if mark in ('"', "''"):
        return Part.SECONDS
    word = fold(text).replace(" ", "")
    for part, spellings in _PART_SPELLINGS.items():
        if word in spellings.split():
            return part
    return None


class Vocabulary:
    """Every heading that a layout's columns go by."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self._meanings: dict[str, Meaning] = {}
        for column in columns:
            for spelt_as, part in _other_forms(column):
                self._learn(spelt_as, Meaning(column, part))
        for column in columns:  # last, so that a column's own heading always means that column
            self._learn(column, Meaning(column))
        self._meanings.pop("", None)
        self.meaning_of = lru_cache(maxsize=2000)(self._meaning_of)

    def _learn(self, spelt_as: Column, meaning: Meaning) -> None:
        self._meanings.update(dict.fromkeys(spelt_as.signatures(), meaning))

    def _meaning_of(self, heading: str) -> Meaning | None:
        if len(heading) > _LONGEST_HEADING or plain(heading).upper() in ("N°", "N.°"):
            return None
        words = fold(heading).split()
        if words[-1:] == ["in"]:  # elsewhere it is only a filler
            heading = f"{heading} inches"
            words[-1] = "inches"
        meaning = self._meanings.get(signature(heading))
        if meaning:
            mark = _LONE_MARK.fullmatch(plain(heading))
            return (mark and _qualified(meaning, mark[1])) or meaning
        for name, qualifier in _without_a_word(words):
            named = self._meanings.get(signature(name))
            if named and (meaning := _qualified(named, qualifier)):
                return meaning
        return None


def _other_forms(column: Column) -> Iterator[tuple[Column, Part]]:
    """Stand-ins whose headings name the column in another form."""
    if column.same_at_both_ends:
        for side in Side:
            yield column.at(side), Part.AT_ONE_END
    if not column.is_coordinate:
        return
    grid = Column("", "", "", Number(Range(0, 10_000_000), "m"), _EASTING, side=column.side)
    if column.key.endswith("lon"):
        yield grid, Part.GRID
        return
    yield replace(grid, also=_NORTHING), Part.GRID
    yield replace(grid, also=_ZONE), Part.ZONE
    yield replace(grid, also=_ZONE, side=None), Part.SHARED_ZONE


def _without_a_word(words: list[str]) -> Iterator[tuple[str, str]]:
    """Each way to take a possible unit or part out of a heading: what is left, and that word."""
    for length in (2, 1):  # "N/S" and "kbit/s" are two words
        for start in reversed(range(len(words) - length + 1)):
            rest = words[:start] + words[start + length :]
            yield " ".join(rest), "".join(words[start : start + length])
    for index, word in enumerate(words):  # as in "LatMin" and "PotenciaWatts"
        for cut in range(3, min(len(word) - 1, 25)):
            rest = [*words[:index], word[:cut], *words[index + 1 :]]
            yield " ".join(rest), word[cut:]


def _qualified(meaning: Meaning, qualifier: str) -> Meaning | None:
    kind = meaning.column.kind
    if meaning.column.is_coordinate and meaning.part == Part.WHOLE:
        part = part_named(qualifier)
        return replace(meaning, part=part) if part else None
    unit = units.unit_named(_LENGTH_MARKS.get(qualifier, qualifier), kind.unit)
    if unit and unit.is_base:
        return meaning
    if unit and isinstance(kind, Number):
        return replace(meaning, unit=unit)
    return None
