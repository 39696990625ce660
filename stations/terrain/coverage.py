"""How each degree square stands, for the admin's map."""

from collections import defaultdict
from dataclasses import dataclass

from django.conf import settings
from django.db.models import TextChoices
from django.utils.module_loading import import_string
from django.utils.translation import gettext_lazy as _

from radio import hgt
from radio.terrain import Terrain
from stations.models import FetchedTile

State = FetchedTile.State


class SquareStatus(TextChoices):
    HELD = "held", _("Held")
    SEA = "sea", _("Open sea")
    PARTIAL = "partial", _("Partly covered")
    GENERATED = "generated", _("Generated relief")
    WAITING = "waiting", _("Waiting")
    FAILED = "failed", _("Failed")
    MISSING = "missing", _("Needed and missing")


@dataclass(frozen=True)
class Square:
    name: str
    south: int
    west: int
    status: SquareStatus
    cause: str


@dataclass(frozen=True)
class TerrainCoverage:
    squares: list[Square]
    needed: int  # by the register
    covered: int  # of those needed
    waiting: int
    finished: int  # since the oldest waiting tile was asked for

    @property
    def asked(self) -> int:
        return self.finished + self.waiting

    @property
    def names_by_status(self) -> list[tuple[SquareStatus, list[str]]]:
        groups = []
        for status in SquareStatus:
            names = [square.name for square in self.squares if square.status == status]
            if names:
                groups.append((status, names))
        return groups

    @property
    def names_by_cause(self) -> list[tuple[str, list[str]]]:
        groups = defaultdict(list)
        for square in self.squares:
            if square.status == SquareStatus.FAILED:
                groups[square.cause].append(square.name)
        return list(groups.items())


def needed_by_register() -> set[str]:
    return import_string(settings.VISADA_TERRAIN_NEEDS)()


def coverage_of(terrain: Terrain) -> TerrainCoverage:
    needed = needed_by_register()
    asked = {tile.name: tile for tile in FetchedTile.objects.all()}
    names = needed | asked.keys() | terrain.sources.keys()
    whole = terrain.seems_whole(names)

    squares = []
    for name in sorted(names):
        tile = asked.get(name)
        status = _status(name, tile, terrain, is_whole=name in whole)
        has_cause = status in (SquareStatus.FAILED, SquareStatus.WAITING)
        cause = tile.explanation if tile and has_cause else ""
        squares.append(Square(name, *hgt.corner(name), status, cause))

    waiting = [tile for tile in asked.values() if tile.state == State.WAITING]
    asked_together = []
    if waiting:
        began_at = min(tile.asked_at for tile in waiting)
        asked_together = [tile for tile in asked.values() if tile.asked_at >= began_at]
    return TerrainCoverage(
        squares=squares,
        needed=len(needed),
        covered=len(needed & whole),
        waiting=len(waiting),
        finished=len(asked_together) - len(waiting),
    )


def _status(name: str, tile: FetchedTile | None, terrain: Terrain, is_whole: bool) -> SquareStatus:
    if tile and tile.state == State.WAITING:
        return SquareStatus.WAITING
    if is_whole:
        return SquareStatus.HELD if name in terrain.sources else SquareStatus.SEA
    if tile and tile.state in (State.FAILED, State.ABSENT):
        return SquareStatus.FAILED
    if name not in terrain.sources:
        return SquareStatus.MISSING
    return SquareStatus.GENERATED if terrain.sources[name].generated else SquareStatus.PARTIAL
