"""One region of a register audit: what each receiver there hears, and who is to blame."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from channels.models import (
    Audit,
    AuditConflict,
    AuditedReceiver,
    AuditRegion,
    RegisterEvent,
    Terminal,
)
from channels.study import levels
from channels.study.conflicts import culprits
from channels.study.context import Context
from channels.study.results import Party
from channels.study.surroundings import Surroundings
from channels.study.surroundings.rows import POLARISATIONS, Rows
from channels.study.surroundings.snapshot import Snapshot
from channels.study.totals import suffered_by
from radio.interference import Entries


def study_region(
    region: AuditRegion, snapshot: Snapshot
) -> tuple[list[AuditedReceiver], list[AuditConflict]]:
    """The region's receivers and their conflicts, not yet saved."""
    inside = Terminal.objects.filter(
        lat__gte=region.south, lat__lt=region.north, lon__gte=region.west, lon__lt=region.east
    )
    positions = set(inside.values_list("lat", "lon"))
    if not positions:
        return [], []
    # No submitted project has a place before the first, so none counts.
    context = Context(rule_set=region.audit.rule_set, before_place=0)
    around = Surroundings(context, snapshot, positions)
    rows = _receivers_in(region, around)
    receivers = _unsaved_receivers(region.audit, rows, around)

    blamed: list[tuple[int, AuditConflict]] = []
    for antenna_rows, exposure in suffered_by(rows, around):
        for own, row in enumerate(antenna_rows):
            heard = exposure.entries[exposure.entries.own == own]
            blamed += _add_up(receivers[row], heard, around)

    transmitters = around.parties(around.rows[[row for row, _conflict in blamed]])
    for (_row, conflict), party in zip(blamed, transmitters, strict=True):
        vars(conflict).update(_columns(party))
    return receivers, [conflict for _row, conflict in blamed]


def trace_to_imports(conflicts: Sequence[AuditConflict]) -> None:
    """Name the file behind each conflict whose later link came by an import, unstudied."""
    link_ids = set()
    for conflict in conflicts:
        link_ids |= {conflict.link_id, conflict.receiver.link_id}
    kind = RegisterEvent.Kind
    events = RegisterEvent.objects.filter(
        link__in=link_ids - {None}, kind__in=[kind.IMPORTED, kind.APPROVED]
    )
    arrivals: dict[int | None, tuple[int, str]] = {}  # by link: its last event, and the file
    for pk, link_id, how, document in events.values_list("pk", "link", "kind", "document"):
        file_name = (document or "?") if how == kind.IMPORTED else ""
        arrivals[link_id] = (pk, file_name)
    for conflict in conflicts:
        transmitter = arrivals.get(conflict.link_id, (0, ""))
        receiver = arrivals.get(conflict.receiver.link_id, (0, ""))
        _pk, conflict.imported_from = max(transmitter, receiver)


def _receivers_in(region: AuditRegion, around: Surroundings) -> Rows:
    rows = around.rows
    within_lat = (region.south <= rows.lat) & (rows.lat < region.north)
    within_lon = (region.west <= rows.lon) & (rows.lon < region.east)
    return rows[around.counted & within_lat & within_lon]


def _unsaved_receivers(audit: Audit, rows: Rows, around: Surroundings) -> list[AuditedReceiver]:
    receivers = []
    for row, party in enumerate(around.parties(rows)):
        receivers.append(
            AuditedReceiver(
                audit=audit,
                rx_mhz=float(rows.rx_mhz[row]),
                polarisation=POLARISATIONS[rows.polarisation[row]],
                provisional=bool(rows.assumed(row, transmitting=False).any()),
                **_columns(party),
            )
        )
    return receivers


def _add_up(
    receiver: AuditedReceiver, heard: Entries, around: Surroundings
) -> list[tuple[int, AuditConflict]]:
    """Set a receiver's total, and return its conflicts, each with the row of its transmitter."""
    claims, i_n = around.rows.claim[heard.other], heard.i_n
    provisional = around.rows.unknown[heard.other].any(axis=1) | receiver.provisional
    receiver.i_n_db = levels.level_or_none_db(i_n.sum())
    receiver.provisional |= bool(provisional.any())
    conflicts = []
    for claim, share in culprits(claims, i_n, around.rule_set).items():
        strongest = np.where(claims == claim, i_n, 0).argmax()
        conflict = AuditConflict(
            audit=receiver.audit,
            receiver=receiver,
            i_n_db=levels.level_db(share),
            distance_km=float(heard.distance_km[strongest]),
            provisional=bool(provisional[strongest]),
        )
        conflicts.append((heard.other[strongest], conflict))
    return conflicts


def _columns(party: Party) -> dict[str, Any]:
    lat, lon = party.position
    return {
        "link_id": party.link_id,
        "reference": party.reference,
        "holder": party.holder,
        "name": party.name,
        "lat": lat,
        "lon": lon,
    }
