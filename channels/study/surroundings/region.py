"""The part of the earth that a study needs, as ranges that an index can search."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from channels.design import Position
from radio import geodesy
from radio.arrays import Flags, Floats


@dataclass(frozen=True)
class Region:
    south: float
    north: float
    lon_ranges: tuple[tuple[float, float], ...]  # west and east; sorted, and none overlaps

    @classmethod
    def around(cls, positions: Iterable[Position], radius_km: float) -> "Region":
        """A region that holds every point within the radius of any of the positions."""
        return _union([geodesy.bounding_box(lat, lon, radius_km) for lat, lon in positions])

    @classmethod
    def twice_around(cls, positions: Iterable[Position], radius_km: float) -> "Region":
        """A region that contains `around` any point that is within the radius of the positions."""
        return cls.around(cls.around(positions, radius_km).outline(), radius_km)

    def outline(self) -> list[Position]:
        """Points a degree apart, at most, along the south and north edges."""
        points = []
        for west, east in self.lon_ranges:
            for lon in np.linspace(west, east, int(east - west) + 2).tolist():
                points += [(self.south, lon), (self.north, lon)]
        return points

    def joined(self, other: "Region") -> "Region":
        return _union([self, other])

    def holds(self, lats: Floats, lons: Floats) -> Flags:
        """Which of these points are inside."""
        inside = np.zeros(len(lats), dtype=bool)
        for west, east in self.lon_ranges:
            inside |= (west <= lons) & (lons <= east)
        return inside & (self.south <= lats) & (lats <= self.north)


def _union(boxes: Sequence[Region | geodesy.BoundingBox]) -> Region:
    lon_ranges: list[tuple[float, float]] = []
    for box in boxes:
        lon_ranges += box.lon_ranges
    merged: list[tuple[float, float]] = []
    for west, east in sorted(lon_ranges):
        if merged and west <= merged[-1][1]:
            last_west, last_east = merged.pop()
            west, east = last_west, max(last_east, east)
        merged.append((west, east))
    return Region(min(box.south for box in boxes), max(box.north for box in boxes), tuple(merged))
