"""The columns of one kind of table."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from stations.tables import limits
from stations.tables.cells import text_of
from stations.tables.layout.column import Column
from stations.tables.layout.vocabulary import Vocabulary
from stations.tables.sheets import Cell


@dataclass(frozen=True)
class Layout:
    columns: Sequence[Column]
    most_rows: int

    @cached_property
    def by_key(self) -> dict[str, Column]:
        return {column.key: column for column in self.columns}

    @cached_property
    def positions(self) -> list[tuple[str, str]]:
        """The keys of each latitude and its longitude."""
        latitudes = [c.key for c in self.columns if c.is_coordinate and c.key.endswith("lat")]
        return [(lat, lat.removesuffix("lat") + "lon") for lat in latitudes]

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return Vocabulary(self.columns)

    def column_headed(self, cell: Cell) -> Column | None:
        meaning = self.vocabulary.meaning_of(text_of(cell))
        return meaning.column if meaning else None

    def score(self, cells: Sequence[Cell]) -> int:
        """How many of its columns a row names."""
        named = set()
        for cell in cells[: limits.COLUMNS]:
            if cell and (column := self.column_headed(cell)):
                named.add(column.key)
        return len(named)

    @property
    def headings(self) -> list[str]:
        return [column.heading for column in self.columns]

    @property
    def required_headings(self) -> list[str]:
        return [column.heading for column in self.columns if column.required]

    @property
    def optional_headings(self) -> list[str]:
        return [column.heading for column in self.columns if not column.required]
