"""Which files have heights for which degree squares."""

from collections import defaultdict
from collections.abc import Container, Iterable
from functools import cached_property
from pathlib import Path

from radio import hgt
from radio.elevation.mosaic import NEIGHBOURS, Mosaic
from radio.elevation.sheets import LocatedSheet, locate
from radio.hgt import Source


class Holdings:
    """Making it opens no file. The folders' sheets are located when a square is first asked for."""

    def __init__(
        self,
        sources: Iterable[Source],
        sheets: Iterable[LocatedSheet],
        fetched: Iterable[Source],
        sea: Iterable[str],
        cache_dir: Path,
    ) -> None:
        self._listed = list(sources)
        self._located = list(sheets)
        self._fetched = _by_square(fetched)
        self._tiles = _by_square(self._listed)
        self._cache_dir = cache_dir
        self._sheets: list[LocatedSheet] | None = None
        self.sea = frozenset(sea)

    @property
    def files(self) -> list[Source]:
        """Every file, whether or not it can be used."""
        located = [sheet.source for sheet in self._located]
        return [*self._listed, *located, *self._fetched.values()]

    def locate_sheets(self) -> list[LocatedSheet]:
        """The sheets in order of preference: the later listed comes first."""
        if self._sheets is None:
            unlocated = [source for source in self._listed if hgt.is_sheet(source.file_name)]
            self._sheets = [*locate(unlocated, self._cache_dir), *self._located][::-1]
        return self._sheets

    @cached_property
    def by_square(self) -> dict[str, Source]:
        """A file for each square that has any. It is a generated one only if none is real."""
        found = dict(self._fetched)
        for sheet in reversed(self.locate_sheets()):
            found.update(dict.fromkeys(sheet.footprint.squares, sheet.source))
        for name, tile in self._tiles.items():
            if not (tile.generated and name in found):
                found[name] = tile
        return found

    def mosaic(self, name: str, without: Container[Source] = ()) -> Mosaic | None:
        """What a square is made of, leaving out some files. `None` if no file covers any of it."""
        tile, fetched = self._tiles.get(name), self._fetched.get(name)
        if tile in without:
            tile = None
        if fetched in without:
            fetched = None
        sheets = [sheet for sheet in self._touching.get(name, []) if sheet.source not in without]
        if not any(name in sheet.footprint.squares for sheet in sheets):
            sheets = []
        if tile and tile.generated and (sheets or fetched):
            tile = None
        if not (tile or sheets or fetched):
            return None

        neighbours = []
        if fetched:
            neighbours = [each for each in self._fetched_beside(name) if each not in without]
        return Mosaic(name, tile, tuple(sheets), fetched, tuple(neighbours), name in self.sea)

    @cached_property
    def _touching(self) -> dict[str, list[LocatedSheet]]:
        touching = defaultdict(list)
        for sheet in self.locate_sheets():
            for name in sheet.footprint.squares_touched:
                touching[name].append(sheet)
        return touching

    def _fetched_beside(self, name: str) -> list[Source]:
        south, west = hgt.corner(name)
        found = []
        for north_by, east_by in NEIGHBOURS:
            neighbour = hgt.tile_name(south + north_by, (west + east_by + 180) % 360 - 180)
            if neighbour in self._fetched:
                found.append(self._fetched[neighbour])
        return found


def _by_square(sources: Iterable[Source]) -> dict[str, Source]:
    """Of two tiles for one square, the later. Files that are not named as tiles are left out."""
    tiles = {}
    for source in sources:
        name = hgt.name_of_file(source.file_name)
        if name:
            tiles[name] = source
    return tiles
