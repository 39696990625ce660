"""One read of the register, shared by the studies of one request and never kept beyond it."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, reduce
from operator import or_
from typing import TypeVar

from django.db.models import Q

from channels.models import Terminal
from channels.study.results import Position
from channels.study.rows import Table, read_table
from radio import geodesy
from radio.geodesy import BoundingBox
from radio.terrain import Terrain
from stations.terrain import current_terrain

Result = TypeVar("Result")

_ATTEMPTS = 5


class RegisterMovedError(Exception):
    """A claim that a study counted was replaced or given up before the study could name it."""


class Snapshot:
    def __init__(self) -> None:
        self._read: tuple[BoundingBox, Table] | None = None

    @cached_property
    def terrain(self) -> Terrain:
        return current_terrain()

    def around(self, positions: Iterable[Position], radius_km: float) -> Table:
        """At least every terminal within the radius of any of the positions."""
        box = _holding([geodesy.bounding_box(*position, radius_km) for position in positions])
        if self._read is None or _holding([self._read[0], box]) != self._read[0]:
            longitudes = reduce(or_, (Q(lon__range=each) for each in box.lon_ranges))
            terminals = Terminal.objects.filter(longitudes, lat__range=(box.south, box.north))
            self._read = box, read_table(terminals)
        return self._read[1]

    def consistently(self, study: Callable[[], Result]) -> Result:
        """Outside the band's lock a decision may overtake a study, which then starts again."""
        for _attempt in range(_ATTEMPTS - 1):
            try:
                return study()
            except RegisterMovedError:
                self._read = None
        return study()


def _holding(boxes: Sequence[BoundingBox]) -> BoundingBox:
    merged: list[tuple[float, float]] = []
    for west, east in sorted(each for box in boxes for each in box.lon_ranges):
        if merged and west <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(merged[-1][1], east)
        else:
            merged.append((west, east))
    south, north = min(box.south for box in boxes), max(box.north for box in boxes)
    return BoundingBox(south, north, tuple(merged))
