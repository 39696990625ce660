"""The register audit. Each region is written whole or not at all, so any worker can resume it."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from typing import Any

import numpy as np
from celery import shared_task
from django.db import transaction
from django.utils import timezone

from accounts.access import require_reviewer
from accounts.background import enqueue
from accounts.models import User
from channels.models import (
    Audit,
    AuditConflict,
    AuditedReceiver,
    AuditRegion,
    RegisterEvent,
    RuleSet,
    Terminal,
)
from channels.register import bulk
from channels.study import Context, Snapshot, levels
from channels.study.results import Party
from channels.study.rows import POLARISATIONS
from channels.study.surroundings import Surroundings
from channels.study.totals import suffered_by
from channels.study.verdict import culprits
from radio.arrays import Floats

RECEIVERS_PER_REGION = 400
# Only this many tasks wait in the queue at once, so that other work gets its turn between them.
TASKS_IN_FLIGHT = 16
STALLED_AFTER = timedelta(minutes=2)

_Edges = tuple[float, float, float, float]  # south, west, north, east
_WORLD = (-91.0, -181.0, 91.0, 181.0)


@transaction.atomic
def start(*, rule_set: RuleSet, actor: User | None) -> Audit:
    """A command has no actor."""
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
    """Whether there was one that nobody else is working on."""
    waiting = AuditRegion.objects.filter(audit=audit_id, done_at=None).order_by("pk")
    region = waiting.select_for_update(skip_locked=True).first()
    if region is None:
        return False
    snapshot = Snapshot()
    receivers, conflicts = snapshot.consistently(lambda: _study(region, snapshot))
    bulk.insert(receivers)
    _trace_to_imports(conflicts)
    bulk.insert(conflicts)
    region.done_at = timezone.now()
    region.save(update_fields=["done_at"])
    return True


def _divided(edges: _Edges, positions: Floats) -> Iterator[_Edges]:
    """Halves the longer side until each part has few receivers, or has them all on one spot."""
    if len(positions) <= RECEIVERS_PER_REGION or not np.ptp(positions, axis=0).any():
        yield edges
        return
    axis = np.ptp(positions, axis=0).argmax()
    distinct = np.unique(positions[:, axis])
    cut = float(distinct[len(distinct) // 2])
    south, west, north, east = edges
    below = positions[:, axis] < cut
    lower = (south, west, north, cut) if axis else (south, west, cut, east)
    upper = (south, cut, north, east) if axis else (cut, west, north, east)
    yield from _divided(lower, positions[below])
    yield from _divided(upper, positions[~below])


def _study(
    region: AuditRegion, snapshot: Snapshot
) -> tuple[list[AuditedReceiver], list[AuditConflict]]:
    inside = Terminal.objects.filter(
        lat__gte=region.south, lat__lt=region.north, lon__gte=region.west, lon__lt=region.east
    )
    if not (positions := set(inside.values_list("lat", "lon"))):
        return [], []
    audit = region.audit
    # No submitted project has a place before the first.
    around = Surroundings(Context(rule_set=audit.rule_set, before_place=0), snapshot, positions)
    everyone = around.rows
    rows = everyone[
        around.counted
        & (region.south <= everyone.lat)
        & (everyone.lat < region.north)
        & (region.west <= everyone.lon)
        & (everyone.lon < region.east)
    ]
    receivers = [
        AuditedReceiver(
            audit=audit,
            rx_mhz=float(rows.rx_mhz[row]),
            polarisation=POLARISATIONS[rows.polarisation[row]],
            provisional=bool(rows.assumed(row, transmitting=False).any()),
            **_columns(party),
        )
        for row, party in enumerate(around.parties(rows))
    ]

    blamed = []
    for antenna, entries in suffered_by(rows, around):
        for own, row in enumerate(antenna):
            heard, receiver = entries[entries.own == own], receivers[row]
            claims, i_n = everyone.claim[heard.other], heard.i_n
            assumed = everyone.unknown[heard.other].any(axis=1) | receiver.provisional
            receiver.i_n_db = levels.level_or_none_db(i_n.sum())
            receiver.provisional |= bool(assumed.any())
            for claim, share in culprits(claims, i_n, audit.rule_set).items():
                strongest = np.where(claims == claim, i_n, 0).argmax()
                conflict = {
                    "receiver": receiver,
                    "i_n_db": levels.level_db(share),
                    "distance_km": float(heard.distance_km[strongest]),
                    "provisional": bool(assumed[strongest]),
                }
                blamed.append((heard.other[strongest], conflict))
    transmitters = around.parties(everyone[[row for row, _ in blamed]])
    return receivers, [
        AuditConflict(audit=audit, **conflict, **_columns(party))
        for (_, conflict), party in zip(blamed, transmitters, strict=True)
    ]


def _columns(party: Party) -> dict[str, Any]:
    lat, lon = party.position
    names = {"reference": party.reference, "holder": party.holder, "name": party.name}
    return {"link_id": party.link_id, "lat": lat, "lon": lon, **names}


def _trace_to_imports(conflicts: Sequence[AuditConflict]) -> None:
    """A conflict came with the later of its links. An approval studies first; an import doesn't."""
    kind = RegisterEvent.Kind
    pairs = [(conflict.link_id, conflict.receiver.link_id) for conflict in conflicts]
    events = RegisterEvent.objects.filter(
        link__in={link for pair in pairs for link in pair if link},
        kind__in=[kind.IMPORTED, kind.APPROVED],
    )
    arrivals: dict[int | None, tuple[int, str]] = {
        link: (pk, (document or "?") if how == kind.IMPORTED else "")
        for pk, link, how, document in events.values_list("pk", "link", "kind", "document")
    }
    for conflict, pair in zip(conflicts, pairs, strict=True):
        _, conflict.imported_from = max(arrivals.get(link, (0, "")) for link in pair)
