"""The register audit. Each region is written whole or not at all, so any worker can resume it."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from typing import NamedTuple

import numpy as np
from celery import shared_task
from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone

from accounts.access import require_reviewer
from accounts.background import enqueue
from accounts.models import User
from channels.audit_basis import terrain_digests
from channels.earth_stations.audits import trace_to_earth_stations
from channels.models import (
    Audit,
    AuditConflict,
    AuditRegion,
    RuleSet,
    Terminal,
)
from channels.register import bulk
from channels.register.terrain_needs import tiles_within_reach
from channels.study import Snapshot
from channels.study.audited import study_region, trace_to_imports
from radio.arrays import Floats

RECEIVERS_PER_REGION = 400
# Only this many tasks wait in the queue at once, so that other work gets its turn between them.
TASKS_IN_FLIGHT = 16
STALLED_AFTER = timedelta(minutes=2)

# Sent with a region's unsaved `conflicts`, for the workflow to mark those that it has waived.
conflicts_found = Signal()


class _Edges(NamedTuple):
    south: float
    west: float
    north: float
    east: float


_WORLD = _Edges(-91.0, -181.0, 91.0, 181.0)
_LATITUDE = 0  # its column in an array of positions


@transaction.atomic
def start(*, rule_set: RuleSet, actor: User | None) -> Audit:
    """Divide the register into regions and hand them to the workers. A command has no actor."""
    if actor:
        require_reviewer(actor)
    audit = Audit.objects.create(
        rule_set=rule_set,
        limit_db=rule_set.max_i_n_db,
        started_by=actor,
        compared_with=Audit.objects.finished().filter(rule_set=rule_set).first(),
        terrain=terrain_digests(tiles_within_reach()),
    )
    positions = np.array(Terminal.objects.values_list("lat", "lon")).reshape(-1, 2)
    AuditRegion.objects.bulk_create(
        AuditRegion(audit=audit, south=south, west=west, north=north, east=east)
        for south, west, north, east in _divided(_WORLD, positions)
    )
    resume(audit)
    return audit


def resume(audit: Audit) -> None:
    for _region in audit.regions.filter(done_at=None)[:TASKS_IN_FLIGHT]:
        enqueue(advance_audit, audit.pk)


@shared_task
def advance_audit(audit_id: int) -> None:
    if study_next_region(audit_id):
        enqueue(advance_audit, audit_id)


@shared_task
def resume_stalled_audits() -> None:
    stalled = {"regions_left__gt": 0, "advanced_at__lt": timezone.now() - STALLED_AFTER}
    for audit in Audit.objects.with_progress().filter(**stalled):
        resume(audit)


@transaction.atomic
def study_next_region(audit_id: int) -> bool:
    """Study and save a region that nobody else is working on. Returns whether there was one."""
    waiting = AuditRegion.objects.filter(audit=audit_id, done_at=None).order_by("pk")
    region = waiting.select_for_update(skip_locked=True).first()
    if region is None:
        return False
    snapshot = Snapshot()
    receivers, conflicts = snapshot.consistently(lambda: study_region(region, snapshot))
    bulk.insert(receivers)
    trace_to_imports(conflicts)
    trace_to_earth_stations(conflicts)
    _mark_new(conflicts, region.audit)
    conflicts_found.send(Audit, conflicts=conflicts)
    bulk.insert(conflicts)
    region.done_at = timezone.now()
    region.save(update_fields=["done_at"])
    return True


def _mark_new(conflicts: Sequence[AuditConflict], audit: Audit) -> None:
    """A conflict is new unless the last audit blamed that link at that link's frequency."""
    if audit.compared_with_id is None:
        return
    earlier = AuditConflict.objects.filter(
        audit=audit.compared_with_id,
        receiver__reference__in={conflict.receiver.reference for conflict in conflicts},
    )
    known = set(earlier.values_list("reference", "receiver__reference", "receiver__rx_mhz"))
    for conflict in conflicts:
        receiver = conflict.receiver
        conflict.is_new = (conflict.reference, receiver.reference, receiver.rx_mhz) not in known


def _divided(edges: _Edges, positions: Floats) -> Iterator[_Edges]:
    """Halve the longer side until each part has few receivers, or has them all on one spot."""
    if len(positions) <= RECEIVERS_PER_REGION or not np.ptp(positions, axis=0).any():
        yield edges
        return
    axis = np.ptp(positions, axis=0).argmax()
    distinct = np.unique(positions[:, axis])
    cut_deg = float(distinct[len(distinct) // 2])
    if axis == _LATITUDE:
        lower, upper = edges._replace(north=cut_deg), edges._replace(south=cut_deg)
    else:
        lower, upper = edges._replace(east=cut_deg), edges._replace(west=cut_deg)
    below = positions[:, axis] < cut_deg
    yield from _divided(lower, positions[below])
    yield from _divided(upper, positions[~below])
