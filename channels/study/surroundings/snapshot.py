"""One read of the register, shared by the studies of one request."""

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import TypeVar

from django.db.models import Q

from channels.catalogue import Catalogue
from channels.design import LinkDesign, Position
from channels.models import Claim, RuleSet
from channels.study.surroundings.antennas import KnownAntennas
from channels.study.surroundings.parties import Particulars, read_particulars
from channels.study.surroundings.region import Region
from channels.study.surroundings.rows import Assumptions, Rows, Table, joined
from channels.study.surroundings.squares import Square, read_squares, rows_in, squares_of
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
        self._squares: dict[int, Square] = {}
        self._claim_ids: dict[Q, list[int]] = {}
        self._catalogues: dict[tuple[int | None, ...], Catalogue] = {}
        self._particulars: dict[int, Particulars] = {}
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

    def rows_in(self, region: Region, radius_km: float, rule_set: RuleSet) -> Rows:
        """The terminals of the squares that a region touches. `radius_km` is the study's reach."""
        squares = self._squares_of(region, radius_km)
        antenna_ids = frozenset().union(*(square.antenna_ids for square in squares))
        return rows_in(squares, self.antennas.figures(antenna_ids), Assumptions.of(rule_set))

    def around(self, positions: Iterable[Position], radius_km: float) -> Table:
        """At least every terminal within the radius of any of the positions, as it is stored.

        Programs written for version 1.0 call it.
        """
        squares = self._squares_of(Region.around(positions, radius_km), radius_km)
        return joined([square.terminals for square in squares])

    def claim_ids(self, which: Q) -> list[int]:
        if which not in self._claim_ids:
            self._claim_ids[which] = list(Claim.objects.filter(which).values_list("pk", flat=True))
        return self._claim_ids[which]

    def catalogue_of(self, design: LinkDesign) -> Catalogue:
        """The equipment that a design names. Most hops of a route name the same."""
        radio_ids = [system.equipment.radio_id for system in design.systems]
        named = (design.a.antenna_id, design.b.antenna_id, *radio_ids)
        if named not in self._catalogues:
            self._catalogues[named] = Catalogue.used_by(design)
        return self._catalogues[named]

    def particulars(self, ids: set[int]) -> Mapping[int, Particulars]:
        """Those of at least these terminals."""
        unread = ids - self._particulars.keys()
        if unread:
            self._particulars |= read_particulars(unread)
            if unread - self._particulars.keys():
                raise RegisterMovedError
        return self._particulars

    def consistently(self, study: Callable[[], Result]) -> Result:
        """Run a study, and run it again on a fresh read if a decision overtakes it."""
        for _attempt in range(_ATTEMPTS - 1):
            try:
                return study()
            except RegisterMovedError:
                self._squares = {}
        return study()

    def _squares_of(self, region: Region, radius_km: float) -> tuple[Square, ...]:
        numbers = squares_of(region)
        if not self._squares.keys() >= set(numbers):
            if self._expected:
                # A neighbour's total counts everyone within reach of that neighbour.
                region = region.joined(Region.twice_around(self._expected, radius_km))
            self._squares = read_squares(squares_of(region))
            self._claim_ids = {}
        return tuple(self._squares[number] for number in numbers)
