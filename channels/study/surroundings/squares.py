"""The register's terminals, square by square, kept by this process for as long as they hold.

Every read first asks the database for the squares' versions, so nothing that was committed before
it, on any machine, can be missing from its answer.
"""

import math
import threading
from collections import OrderedDict
from collections.abc import Collection, Iterable
from dataclasses import dataclass

import numpy as np
from django.db.models import Q

from channels.models import Terminal
from channels.models.claims import SQUARE_DEG
from channels.study.surroundings.region import Region
from channels.study.surroundings.rows import Table, cut, joined, read_terminals
from radio.arrays import Floats
from stations.models.versions import Version, register_versions

MOST_TERMINALS_KEPT = 200_000  # about 40 MB
_ATTEMPTS = 3
_PER_ROW = 1000  # a square's number is its row, from the equator, times this, plus its column


@dataclass(frozen=True)
class _Square:
    version: Version
    terminals: Table


_kept: OrderedDict[int, _Square] = OrderedDict()  # the one used last comes last
_kept_lock = threading.Lock()


def squares_of(region: Region) -> list[int]:
    """The numbers of the squares that a region touches."""
    squares = set()
    for row in _spanning(region.south, region.north):
        for west, east in region.lon_ranges:
            for column in _spanning(west, east):
                squares.add(row * _PER_ROW + column)
    return sorted(squares)


def terminals_in(region: Region) -> Table:
    """The terminals of a region, as they all were at one moment, in the order of their ids."""
    table = _whole_squares(squares_of(region))
    inside = np.flatnonzero(region.holds(table["lat"], table["lon"]))
    # In this order a result depends neither on the database's plan nor on what was kept.
    return cut(table, inside[np.argsort(table["id"][inside])])


def _whole_squares(numbers: list[int]) -> Table:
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
            return joined([square.terminals for square in squares.values()])
        table = _read(outdated)
        square_of_row = _number(table["lat"], table["lon"])
        for number, version in outdated.items():
            squares[number] = _Square(version, cut(table, np.flatnonzero(square_of_row == number)))
    return _read(numbers)  # the register keeps changing, but one query sees one moment


def _read(numbers: Collection[int]) -> Table:
    """At least the terminals of these squares, in one query."""
    rows = [round(number / _PER_ROW) for number in numbers]
    columns = [number - row * _PER_ROW for number, row in zip(numbers, rows, strict=True)]
    return read_terminals(Terminal.objects.filter(_between("lat", rows), _between("lon", columns)))


def _keep(squares: dict[int, _Square]) -> None:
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


def _number(lats: Floats, lons: Floats) -> Floats:
    return np.floor(lats / SQUARE_DEG) * _PER_ROW + np.floor(lons / SQUARE_DEG)
