"""What a table should hold, and the headings by which its columns are known."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

from django.utils.translation import get_language

from stations.choices import Side
from stations.spelling import fold
from stations.tables.cells import CellType, text_of
from stations.tables.sheets import Cell

_FILLERS = {
    "de",
    "da",
    "do",
    "em",
    "na",
    "of",
    "in",
    "the",
    "deg",
    "degrees",
    "graus",
    "decimal",
    "decimais",
}
_PLACES = ("", "ponta", "estacao", "lado", "end", "site", "station", "side")
_SIDES = {Side.A: ("a", "1", "origem", "from"), Side.B: ("b", "2", "destino", "to")}
_LONGEST_HEADING = 100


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
    side: Side | None = None

    def at(self, side: Side) -> "Column":
        return replace(self, key=f"{side.value}_{self.key}", side=side)

    @property
    def heading(self) -> str:
        """As a template or a list has it, in the active language."""
        name = self.english if get_language() == "en" else self.portuguese
        unit = self.kind.unit and f"({self.kind.unit})"
        return " ".join(filter(None, [name, self.side and str(self.side.label), unit]))

    def signatures(self) -> Iterator[str]:
        yield signature(self.key)
        names = map(signature, filter(None, [self.portuguese, self.english, *self.also.split(",")]))
        units = {"", signature(self.kind.unit)}
        ends = [*map("".join, product(_PLACES, _SIDES[self.side]))] if self.side else [""]
        if self.key[2:] == "name":  # "Origem" or "Ponta A" heads the stations' names
            yield from (end for end in ends if len(end) > 1)
        for name, unit, end in product(names, units, ends):
            yield from (end + name + unit, name + end + unit, name + unit + end)


@dataclass(frozen=True)
class Layout:
    columns: Sequence[Column]
    most_rows: int

    @cached_property
    def by_key(self) -> dict[str, Column]:
        return {column.key: column for column in self.columns}

    @cached_property
    def _by_signature(self) -> dict[str, Column]:
        return {each: column for column in self.columns for each in column.signatures()}

    def column_headed(self, cell: Cell) -> Column | None:
        heading = text_of(cell)
        return self._by_signature.get(signature(heading[:_LONGEST_HEADING]))

    def score(self, cells: Sequence[Cell]) -> int:
        """How many of its columns a row names."""
        return len({column.key for cell in cells if cell and (column := self.column_headed(cell))})

    @property
    def headings(self) -> list[str]:
        return [column.heading for column in self.columns]

    @property
    def required_headings(self) -> list[str]:
        return [column.heading for column in self.columns if column.required]

    @property
    def optional_headings(self) -> list[str]:
        return [column.heading for column in self.columns if not column.required]
