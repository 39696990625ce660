"""The register's terminals, square by square, kept by this process for as long as they hold.

Every read first asks the database for the squares' versions, so nothing that was committed before
it, on any machine, can be missing from its answer.
"""

import math
import threading
from collections import OrderedDict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache

from django.db.models import F, Q
from django.db.models.functions import Floor

from channels.models import Terminal
from channels.models.claims import SQUARE_DEG, SQUARES_PER_ROW
from channels.study.surroundings.antennas import Figures, antenna_ids, with_figures
from channels.study.surroundings.region import Region
from channels.study.surroundings.rows import Assumptions, Rows, Table, joined, read_terminals
from stations.models.versions import Version, register_versions

MOST_TERMINALS_KEPT = 200_000  # about 40 MB
_ATTEMPTS = 3
_SQUARE_NUMBER = Floor(F("lat") / SQUARE_DEG) * SQUARES_PER_ROW + Floor(F("lon") / SQUARE_DEG)
_NO_TERMINALS = joined([])
_AREAS_KEPT = 2  # a hop's own, and the wider one round its neighbours


@dataclass(frozen=True, eq=False)
class Square:
    """One read of a square. It is equal only to itself."""

    version: Version
    terminals: Table  # in the order of their ids, so that no result depends on the database's plan

    @cached_property
    def antenna_ids(self) -> frozenset[int]:
        return antenna_ids(self.terminals)


_kept: OrderedDict[int, Square] = OrderedDict()  # the one used last comes last
_kept_lock = threading.Lock()


def squares_of(region: Region) -> list[int]:
    """The numbers of the squares that a region touches."""
    squares = set()
    for row in _spanning(region.south, region.north):
        for west, east in region.lon_ranges:
            for column in _spanning(west, east):
                squares.add(row * SQUARES_PER_ROW + column)
    return sorted(squares)


def read_squares(numbers: Collection[int]) -> dict[int, Square]:
    """These squares, as they all were at one moment."""
    with _kept_lock:
        squares = {number: _kept[number] for number in numbers if number in _kept}
    # The versions are asked for again after a read. Otherwise a link that moved meanwhile could be
    # missing both from a square that was kept and from one that was read.
    for _attempt in range(_ATTEMPTS):
        outdated = {}
        for number, version in register_versions(numbers).items():
            if number not in squares or squares[number].version != version:
                outdated[number] = version
        if not outdated:
            _keep(squares)
            return squares
        for number, table in _read(outdated).items():
            squares[number] = Square(outdated[number], table)
    # The register keeps changing, but one query sees one moment. These are not kept.
    return {number: Square(frozenset(), table) for number, table in _read(numbers).items()}


@lru_cache(maxsize=_AREAS_KEPT)
def rows_in(
    squares: tuple[Square, ...], figures: tuple[Figures, ...], assumptions: Assumptions
) -> Rows:
    """The terminals of some squares, ready to study. Studies in one area share them."""
    table = joined([square.terminals for square in squares])
    rows = Rows.assuming(with_figures(table, figures), assumptions)
    for column in vars(rows).values():
        column.flags.writeable = False
    return rows


def _read(numbers: Collection[int]) -> dict[int, Table]:
    """The terminals of each of these squares, in one query."""
    rows = [round(number / SQUARES_PER_ROW) for number in numbers]
    columns = [number - row * SQUARES_PER_ROW for number, row in zip(numbers, rows, strict=True)]
    terminals = Terminal.objects.filter(_between("lat", rows), _between("lon", columns))
    tables = read_terminals(terminals, group=_SQUARE_NUMBER)
    return {number: tables.get(number, _NO_TERMINALS) for number in numbers}


def _keep(squares: dict[int, Square]) -> None:
    with _kept_lock:
        for number, square in squares.items():
            _kept[number] = square
            _kept.move_to_end(number)
        count = sum(len(square.terminals["id"]) for square in _kept.values())
        while count > MOST_TERMINALS_KEPT:
            _number_dropped, dropped = _kept.popitem(last=False)
            count -= len(dropped.terminals["id"])


def _spanning(least_deg: float, most_deg: float) -> range:
    return range(math.floor(least_deg / SQUARE_DEG), math.floor(most_deg / SQUARE_DEG) + 1)


def _between(coordinate: str, indices: Iterable[int]) -> Q:
    ordered = sorted(indices)
    least_deg, most_deg = ordered[0] * SQUARE_DEG, (ordered[-1] + 1) * SQUARE_DEG
    return Q(**{f"{coordinate}__gte": least_deg, f"{coordinate}__lt": most_deg})
