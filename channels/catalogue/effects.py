"""What a change to antennas in use does to the receivers of their links and of their neighbours.

Each square of a degree is studied with the old antennas and with the new, under the default rule
set, and saved whole or not at all, so any worker can resume the work.
"""

import math
from collections.abc import Mapping
from datetime import timedelta
from itertools import product

import numpy as np
from celery import shared_task
from django.db import transaction
from django.db.models import QuerySet
from django.db.models.functions import Floor
from django.utils import timezone

from accounts.background import enqueue
from channels.models import CatalogueChange, CatalogueEffect, RuleSet, Terminal
from channels.study import Context, Snapshot, levels
from channels.study.surroundings import Surroundings, reach_km
from channels.study.surroundings.antennas import AntennaModel, KnownAntennas
from channels.study.surroundings.region import Region
from channels.study.surroundings.rows import Rows
from channels.study.totals import totals
from radio.arrays import Flags
from stations.catalogue.differences import Values
from stations.models import Antenna

# All that a study of interference reads of a model. Gains and powers are each link's own.
STUDIED_FIELDS = ("pattern", "antenna_class", "front_to_back_db")
STALLED_AFTER = timedelta(minutes=1)

Square = tuple[int, int]  # its south and west edges


class _SupposedAntennas(KnownAntennas):
    """The catalogue, were some of its antennas to have these values."""

    def __init__(self, values_by_id: Mapping[int, Values]) -> None:
        super().__init__()
        self._values_by_id = values_by_id

    def read(self, ids: set[int]) -> dict[int, AntennaModel]:
        models = super().read(ids)
        for pk in self._values_by_id.keys() & ids:
            values = self._values_by_id[pk]
            models[pk] = AntennaModel.of(Antenna(**{name: values[name] for name in STUDIED_FIELDS}))
        return models


def start(change: CatalogueChange) -> None:
    effect = CatalogueEffect.objects.create(change=change)
    enqueue(advance_effect, effect.pk)


def resume_unfinished() -> None:
    stalled = {"done_at": None, "advanced_at__lt": timezone.now() - STALLED_AFTER}
    for pk in CatalogueEffect.objects.filter(**stalled).values_list("pk", flat=True):
        enqueue(advance_effect, pk)


@shared_task
@transaction.atomic
def advance_effect(pk: int) -> None:
    """Study the next square. One at a time, so that other work gets its turn between them."""
    unfinished = CatalogueEffect.objects.filter(pk=pk, done_at=None)
    effect = unfinished.select_for_update(skip_locked=True).first()
    if effect is None:
        return
    entries = effect.change.changed_models.filter(alters_interference=True)
    before = {entry.model_id: entry.before for entry in entries}
    after = {entry.model_id: entry.after for entry in entries}
    rule_set = RuleSet.objects.default()
    if effect.squares_left is None:
        effect.squares_left = _squares_within_reach(list(before), reach_km(rule_set))
    if effect.squares_left:
        _add_square(effect, effect.squares_left.pop(), rule_set, before, after)

    effect.advanced_at = timezone.now()
    if effect.squares_left:
        enqueue(advance_effect, pk)
    else:
        effect.done_at = effect.advanced_at
    effect.save()


def _squares_within_reach(antenna_ids: list[int], radius_km: float) -> list[Square]:
    """The squares that hold a terminal, and may be within reach of one with these antennas."""
    occupied = np.array(_squares_of(Terminal.objects.all())).reshape(-1, 2)
    reached = np.zeros(len(occupied), dtype=bool)
    for square in _squares_of(Terminal.objects.filter(antenna__in=antenna_ids)):
        region = Region.around(_corners(square), radius_km)
        for corner in product((0, 1), repeat=2):
            reached |= region.holds(*(occupied + corner).T)
    return [(south, west) for south, west in occupied[reached].tolist()]


def _squares_of(terminals: QuerySet[Terminal]) -> list[Square]:
    edges = terminals.values_list(Floor("lat"), Floor("lon")).distinct()
    return sorted((math.floor(south), math.floor(west)) for south, west in edges)


def _corners(square: Square) -> list[tuple[float, float]]:
    south, west = square
    return list(product((south, min(south + 1, 90)), (west, min(west + 1, 180))))


def _add_square(
    effect: CatalogueEffect,
    square: Square,
    rule_set: RuleSet,
    before: Mapping[int, Values],
    after: Mapping[int, Values],
) -> None:
    snapshot = Snapshot()  # one read of the register, so that only the antennas differ

    def study(values_by_id: Mapping[int, Values]) -> tuple[Surroundings, Rows, Flags]:
        snapshot.antennas = _SupposedAntennas(values_by_id)
        around = Surroundings(Context(rule_set=rule_set), snapshot, _corners(square))
        receivers = _receivers_concerned(around, square, list(values_by_id))
        over = [levels.is_over(i_n, rule_set) for i_n in totals(receivers, around).after]
        return around, receivers, np.array(over, dtype=bool)

    _around, _receivers, was_over = study(before)
    around, receivers, is_over = study(after)
    effect.receivers += len(receivers)
    effect.over_before += int(was_over.sum())
    effect.over_after += int(is_over.sum())
    cleared = {party.reference for party in around.parties(receivers[was_over & ~is_over])}
    harmed = {party.reference for party in around.parties(receivers[is_over & ~was_over])}
    effect.cleared = sorted(cleared.union(effect.cleared))
    effect.harmed = sorted(harmed.union(effect.harmed))


def _receivers_concerned(around: Surroundings, square: Square, antenna_ids: list[int]) -> Rows:
    """The square's receivers that have one of the antennas, or one of them within reach."""
    rows = around.rows
    south, west = square
    in_square = (np.floor(rows.lat) == south) & (np.floor(rows.lon) == west)
    receivers = rows[around.counted & rows.receives & in_square]
    users = rows[around.counted & np.isin(rows.antenna, antenna_ids)]
    reached = np.zeros(len(receivers), dtype=bool)
    for position in set(zip(users.lat.tolist(), users.lon.tolist(), strict=True)):
        if reached.all():
            break
        region = Region.around([position], reach_km(around.rule_set))
        reached |= region.holds(receivers.lat, receivers.lon)
    return receivers[reached]
