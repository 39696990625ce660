"""One degree square's grid, put together from every file that has heights for it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import numpy as np

from radio import hgt
from radio.elevation import sheets
from radio.elevation.sheets import LocatedSheet
from radio.elevation.voids import OFF_SHEET, VOID, Grid, fill_voids, is_void
from radio.hgt import Source, SourceError

SIDE_AT_3_SECONDS, SIDE_AT_1_SECOND = 1201, 3601
# Steps north and east to the squares whose first row and column are this one's last.
NEIGHBOURS = ((0, 1), (-1, 0), (-1, 1))

# Where a square is tried, in each direction, to see whether sheets span it.
_TRIAL_OFFSETS_DEG = [0.002, *(tenths / 10 + 0.05 for tenths in range(10)), 0.998]


@dataclass(frozen=True)
class Layer:
    grid: Grid
    arc_seconds: float


@dataclass(frozen=True)
class Mosaic:
    """The finest data stands. Among equals a tile does, then a sheet, then a fetched tile."""

    name: str
    tile: Source | None = None
    sheets: tuple[LocatedSheet, ...] = ()  # in order of preference; some may only touch an edge
    fetched: Source | None = None
    # A fetched tile has no east column or south row: these fetched tiles do.
    neighbours: tuple[Source, ...] = ()
    sea: bool = False  # whatever nothing else covers is at 0 m

    @property
    def sources(self) -> list[Source]:
        listed = [self.tile, *(sheet.source for sheet in self.sheets), self.fetched]
        return [source for source in listed if source] + list(self.neighbours)

    @property
    def version(self) -> str:
        return ascii([self.sea, *(source.version for source in self.sources)])

    def spans_its_square(self) -> bool:
        """Whether real files reach right across it. They may still have voids."""
        if self.tile:
            return not self.tile.generated
        if self.fetched or self.sea:
            return True
        south, west = hgt.corner(self.name)
        for north_deg, east_deg in product(_TRIAL_OFFSETS_DEG, repeat=2):
            point = (south + north_deg, west + east_deg)
            if not any(sheet.footprint.holds(*point) for sheet in self.sheets):
                return False
        return True

    def assemble(self, cache_dir: Path) -> Grid:
        """The grid with its voids filled. A file at fault raises `SourceError`."""
        for sheet in self.sheets:
            fault = hgt.standing_fault(sheet.source, cache_dir)
            if fault:
                raise SourceError(sheet.source, fault)
        tile = hgt.read_source(self.tile) if self.tile else None
        fetched = self._with_edges(hgt.read_source(self.fetched)) if self.fetched else None
        side = self._side(tile, fetched)
        grid = _finest_of(self._layers(tile, fetched, side), side)

        south, _ = hgt.corner(self.name)
        filled = fill_voids(grid, south + 0.5)
        filled[grid == OFF_SHEET] = VOID
        if self.sea:
            filled[filled == VOID] = 0
        return filled

    def _side(self, *tiles: Grid | None) -> int:
        if any(tile is not None and len(tile) == SIDE_AT_1_SECOND for tile in tiles):
            return SIDE_AT_1_SECOND
        for sheet in self.sheets:
            if self.name in sheet.footprint.squares and not sheet.footprint.on_3_second_grid:
                return SIDE_AT_1_SECOND
        return SIDE_AT_3_SECONDS

    def _layers(self, tile: Grid | None, fetched: Grid | None, side: int) -> Iterator[Layer]:
        if tile is not None:
            yield _tile_layer(tile, side)
        grids = sheets.resample([sheet.source for sheet in self.sheets], self.name, side)
        for sheet, grid in zip(self.sheets, grids, strict=True):
            yield Layer(grid, sheet.footprint.arc_seconds)
        if fetched is not None:
            yield _tile_layer(fetched, side)

    def _with_edges(self, grid: Grid) -> Grid:
        """A fetched tile, with its last column and row taken from its neighbours."""
        south, west = hgt.corner(self.name)
        for source in self.neighbours:
            neighbour = hgt.read_source(source)
            if len(neighbour) != len(grid):
                continue
            their_south, their_west = hgt.corner(hgt.name_of_file(source.file_name) or "")
            if their_south == south:
                grid[:-1, -1] = neighbour[:-1, 0]
            elif their_west == west:
                grid[-1, :-1] = neighbour[0, :-1]
            else:
                grid[-1, -1] = neighbour[0, 0]
        return grid


def _finest_of(layers: Iterator[Layer], side: int) -> Grid:
    """Each cell from the finest layer that has it or, among equals, the first."""
    grid = np.full((side, side), OFF_SHEET, dtype=np.int16)
    # The pixel size behind each cell, in hundredths of a second, which fit in two bytes.
    pixel_sizes = np.full((side, side), np.iinfo(np.uint16).max, dtype=np.uint16)
    for layer in layers:
        pixel_size = np.uint16(round(100 * layer.arc_seconds))
        stands = ~is_void(layer.grid) & (pixel_size < pixel_sizes)
        np.copyto(grid, layer.grid, where=stands)
        np.copyto(pixel_sizes, pixel_size, where=stands)
        grid[(grid == OFF_SHEET) & (layer.grid != OFF_SHEET)] = VOID
    return grid


def _tile_layer(tile: Grid, side: int) -> Layer:
    arc_seconds = 3600 / (len(tile) - 1)
    grid = np.where(is_void(tile), np.int16(VOID), tile)
    if len(grid) < side:
        grid = _tripled_rows(_tripled_rows(grid).T).T
    return Layer(grid, arc_seconds)


def _tripled_rows(grid: Grid) -> Grid:
    """Put two rows between each pair, on the straight line that joins them."""
    above, below = grid[:-1], grid[1:]
    unknown = (above == VOID) | (below == VOID)
    tripled = np.empty((3 * len(grid) - 2, grid.shape[1]), dtype=np.int16)
    tripled[::3] = grid
    for third in (1, 2):
        between = np.rint(above + (below.astype(np.float32) - above) * third / 3)
        tripled[third::3] = np.where(unknown, VOID, between)
    return tripled
