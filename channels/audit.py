"""The register audit. Each region is written whole or not at all, so any worker can resume it."""

from collections.abc import Iterator
from datetime import timedelta
from typing import NamedTuple

import numpy as np
from celery import shared_task
from django.db import transaction
from django.utils import timezone

from accounts.access import require_reviewer
from accounts.background import enqueue
from accounts.models import User
from channels.models import (
    Audit,
    AuditRegion,
    RuleSet,
    Terminal,
)
from channels.register import bulk
from channels.study import Snapshot
from channels.study.audited import study_region, trace_to_imports
from radio.arrays import Floats

RECEIVERS_PER_REGION = 400
# Only this many tasks wait in the queue at once, so that other work gets its turn between them.
TASKS_IN_FLIGHT = 16
STALLED_AFTER = timedelta(minutes=2)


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
    audit = Audit.objects.create(rule_set=rule_set, limit_db=rule_set.max_i_n_db, started_by=actor)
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
    bulk.insert(conflicts)
    region.done_at = timezone.now()
    region.save(update_fields=["done_at"])
    return True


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
