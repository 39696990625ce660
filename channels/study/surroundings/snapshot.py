"""One read of the register, shared by the studies of one request."""

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import TypeVar

from channels.design import LinkDesign, Position
from channels.models import Claim, Terminal
from channels.study.surroundings.antennas import KnownAntennas
from channels.study.surroundings.region import Region
from channels.study.surroundings.rows import Table, cut
from channels.study.surroundings.squares import terminals_in
from radio.known_paths import KnownPaths
from radio.terrain import Terrain
from stations.terrain import current_terrain

Result = TypeVar("Result")
_ATTEMPTS = 5


class RegisterMovedError(Exception):
    """A claim that a study counted was replaced or given up before the study could name it."""


class Snapshot:
    """Reads the terminals that a study asks for, and keeps them for the next study.

    Given the `designs` that a request will study, its first read serves all of them, and each path
    from their sites is worked out once.
    """

    def __init__(self, designs: Iterable[LinkDesign | None] = ()) -> None:
        self._expected: list[Position] = []
        for design in designs:
            if design:
                self._expected += design.positions
        self._read: tuple[Region, Table] | None = None
        self._terminals: dict[int, Terminal] = {}
        self.antennas = KnownAntennas()

    @cached_property
    def terrain(self) -> Terrain:
        return current_terrain()

    @cached_property
    def known_paths(self) -> KnownPaths:
        return KnownPaths(self.terrain, self._expected)

    @cached_property
    def has_earth_stations(self) -> bool:
        """Whether the register has any, anywhere."""
        return Claim.objects.filter(kind=Claim.Kind.EARTH_STATION).exists()

    def around(self, positions: Iterable[Position], radius_km: float) -> Table:
        """At least every terminal within the radius of any of the positions."""
        wanted = Region.around(positions, radius_km)
        if self._read is None or not self._read[0].contains(wanted):
            self._read = self._read_covering(wanted, radius_km)
        region, table = self._read
        if region == wanted:
            return table
        return cut(table, wanted.holds(table["lat"], table["lon"]))

    def terminals(self, ids: set[int]) -> Mapping[int, Terminal]:
        """At least these terminals, with their claims. Only the few in a result need names."""
        unread = ids - self._terminals.keys()
        if unread:
            self._terminals |= Terminal.objects.select_related("claim").in_bulk(unread)
            if unread - self._terminals.keys():
                raise RegisterMovedError
        return self._terminals

    def consistently(self, study: Callable[[], Result]) -> Result:
        """Run a study, and run it again on a fresh read if a decision overtakes it."""
        for _attempt in range(_ATTEMPTS - 1):
            try:
                return study()
            except RegisterMovedError:
                self._read = None
        return study()

    def _read_covering(self, region: Region, radius_km: float) -> tuple[Region, Table]:
        if self._expected:
            # A neighbour's total counts everyone within reach of that neighbour.
            region = region.joined(Region.twice_around(self._expected, radius_km))
        return region, terminals_in(region)
