"""Fetching the tiles that a user's study lacked, within that user's allowance."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import timedelta
from enum import StrEnum

from django.conf import settings
from django.core import signing
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from accounts.background import enqueue
from accounts.models import User
from stations.models import FetchedTile, TerrainAllowance
from stations.terrain.fetching import State, fetch_tiles, put_in_line
from stations.terrain.source import current_source

MOST_TILES_A_REQUEST = 40

_UNSUCCESSFUL = (State.FAILED, State.ABSENT)
_JUST_NOW = timedelta(minutes=2)
_LONGER_THAN_USUAL = timedelta(minutes=1)


class FetchStage(StrEnum):
    NO_SOURCE = "no-source"
    READY = "ready"  # to be asked for
    FETCHING = "fetching"
    ARRIVED = "arrived"
    NO_ALLOWANCE = "no-allowance"
    FAILED = "failed"
    GAPS = "gaps"  # Every tile came, and the study still lacks some of their ground.


@dataclass(frozen=True, kw_only=True)
class FetchProgress:
    """How the tiles that a study lacked stand now."""

    names: Sequence[str]
    stage: FetchStage
    arrived: int = 0
    waiting: int = 0
    failed: Sequence[FetchedTile] = ()
    is_slow: bool = False

    @property
    def asked(self) -> int:
        return self.arrived + self.waiting


def ticket_for(names: Iterable[str], user: User) -> str:
    """Proof that a study of this user's lacked these tiles. Nothing is fetched without one."""
    return _signer(user).sign_object(sorted(set(names)), compress=True)


def names_on(ticket: str, user: User) -> list[str]:
    try:
        return _signer(user).unsign_object(ticket)
    except signing.BadSignature as error:
        raise PermissionDenied from error


@transaction.atomic
def fetch_for_study(*, ticket: str, user: User, again: bool = False) -> None:
    """Put in line as many of a ticket's tiles as the user may. `again` retries failed ones."""
    names = names_on(ticket, user)
    if not current_source().is_on:
        return
    # Locked, so that requests sent together cannot each spend what is left.
    allowance, _ = TerrainAllowance.objects.select_for_update().get_or_create(user=user)
    asked_before = FetchedTile.objects.filter(name__in=names)
    if again:
        asked_before = asked_before.exclude(state__in=_UNSUCCESSFUL)
    new = sorted(set(names) - set(asked_before.values_list("name", flat=True)))
    granted = new[: min(MOST_TILES_A_REQUEST, allowance.left_today)]

    if allowance.day != timezone.localdate():
        allowance.day, allowance.tiles = timezone.localdate(), 0
    allowance.tiles += len(granted)
    allowance.save()
    put_in_line(granted, for_study=True)
    # Tiles that wait among the whole country's move to the front.
    if FetchedTile.objects.waiting().filter(name__in=names).update(for_study=True):
        enqueue(fetch_tiles)


def progress_of(names: Sequence[str], user: User) -> FetchProgress:
    if not current_source().is_on:
        return FetchProgress(names=names, stage=FetchStage.NO_SOURCE)
    tiles = list(FetchedTile.objects.filter(name__in=names))
    waiting = [tile for tile in tiles if tile.state == State.WAITING]
    arrived = [tile for tile in tiles if tile.state in (State.HELD, State.SEA)]
    failed = [tile for tile in tiles if tile.state in _UNSUCCESSFUL]
    has_unasked = len(tiles) < len(names)
    now = timezone.now()

    if waiting and all(tile.for_study for tile in waiting):
        stage = FetchStage.FETCHING
    elif waiting or (has_unasked and _left_today(user)):
        stage = FetchStage.READY
    elif (has_unasked or failed) and not _left_today(user):
        stage = FetchStage.NO_ALLOWANCE
    elif failed:
        stage = FetchStage.FAILED
    elif any(now - (tile.attempted_at or now) < _JUST_NOW for tile in arrived):
        stage = FetchStage.ARRIVED
    else:
        stage = FetchStage.GAPS

    last_moved_at = max((tile.attempted_at or tile.asked_at for tile in tiles), default=now)
    return FetchProgress(
        names=names,
        stage=stage,
        arrived=len(arrived),
        waiting=len(waiting),
        failed=failed,
        is_slow=now - last_moved_at > _LONGER_THAN_USUAL,
    )


def _left_today(user: User) -> int:
    allowance = TerrainAllowance.objects.filter(user=user).first()
    return allowance.left_today if allowance else settings.VISADA_TERRAIN_TILES_A_DAY


def _signer(user: User) -> signing.Signer:
    return signing.Signer(salt=f"terrain for user {user.pk}")
