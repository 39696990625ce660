"""A column of a table, and the headings by which it is known."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

from django.utils.translation import get_language

from stations.choices import Side
from stations.spelling import fold
from stations.tables.cells import CellType

_FILLER_WORDS = (
    "de da do em na of in the deg degree degrees grau graus grados decimal decimais dd dms gms"
)
_FILLERS = frozenset(_FILLER_WORDS.split())
_PLACES = ("", "ponta", "estacao", "lado", "end", "site", "station", "side")
_SIDES = {Side.A: ("a", "1", "s1", "origem", "from"), Side.B: ("b", "2", "s2", "destino", "to")}


def signature(heading: str) -> str:
    """`Altura da Antena (m)` and `altura_antena_m` have the same one."""
    return "".join(word for word in fold(heading).split() if word not in _FILLERS)


@dataclass(frozen=True)
class Column:
    key: str
    portuguese: str
    english: str
    kind: CellType
    also: str = ""  # further headings, with commas between them
    required: bool = False
    unless: str = ""  # the key of a column that can stand in for this required one
    may_have_gaps: bool = False  # required, but its reader decides which cells may be empty
    side: Side | None = None
    same_at_both_ends: bool = False  # a file may still give it once for each end
    unknown_out_of_range: bool = False  # such a number gets a remark instead of a refusal

    def at(self, side: Side) -> "Column":
        return replace(self, key=f"{side.value}_{self.key}", side=side)

    @property
    def heading(self) -> str:
        """As a template or a list has it, in the active language."""
        name = self.english if get_language() == "en" else self.portuguese
        unit = self.kind.unit and f"({self.kind.unit})"
        return " ".join(filter(None, [name, self.side and str(self.side.label), unit]))

    @property
    def is_coordinate(self) -> bool:
        return self.key in ("lat", "lon") or self.key.endswith(("_lat", "_lon"))

    def signatures(self) -> Iterator[str]:
        yield signature(self.key)
        names = map(signature, filter(None, [self.portuguese, self.english, *self.also.split(",")]))
        units = {"", signature(self.kind.unit)}
        ends = [*map("".join, product(_PLACES, _SIDES[self.side]))] if self.side else [""]
        if self.key[2:] == "name":  # "Origem" or "Ponta A" heads the stations' names
            yield from (end for end in ends if len(end) > 1)
        for name, unit, end in product(names, units, ends):
            yield from (end + name + unit, name + end + unit, name + unit + end)
