"""One region of a register audit: what each receiver there hears, and who is to blame."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from django.db.models import Count, Func, QuerySet, TextField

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
from channels.study.doubts import EntryDoubts
from channels.study.results import Assumed, Blocks, Doubt, Party
from channels.study.surroundings import Surroundings
from channels.study.surroundings.rows import POLARISATIONS, Rows, assumed_values
from channels.study.surroundings.snapshot import Snapshot
from channels.study.totals import suffered_by
from channels.study.working import earth_station_terms
from radio.arrays import Flags, Floats
from radio.interference import Entries, Exposure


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
        _note_doubts([receivers[row] for row in antenna_rows], rows[antenna_rows], exposure, around)

    for row in np.flatnonzero(rows.is_earth_station):
        exposure = around.earth_stations.heard_by(rows[[row]], around.counted)
        blamed += _judge_each_alone(receivers[row], rows[[row]], exposure.entries, around)
        _note_doubts([receivers[row]], rows[[row]], exposure, around)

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
    events = RegisterEvent.objects.standing().filter(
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


def blocks_of(audit: Audit) -> Blocks | None:
    """What the audit's receivers over the limit rest on, if it has any and recorded that."""
    over = audit.receivers.exclude(rests_on=None).order_by()
    count = sure = 0
    resting_on: Counter[str] = Counter()
    for doubts, receivers in over.values_list("rests_on").annotate(Count("pk")):
        count += receivers
        if not doubts:
            sure += receivers
        resting_on.update(dict.fromkeys(doubts, receivers))
    if not count:
        return None
    assumed = _all_in(over, "assumed")
    return Blocks(
        count=count,
        sure=sure,
        resting_on={doubt: resting_on[doubt] for doubt in Doubt if resting_on[doubt]},
        missing_tiles=tuple(sorted(_all_in(over, "missing_tiles"))),
        assumed=tuple(name for name in Assumed if name in assumed),
    )


def _all_in(receivers: QuerySet[AuditedReceiver], array_column: str) -> set[str]:
    elements = Func(array_column, function="unnest", output_field=TextField())
    return set(receivers.values_list(elements, flat=True).distinct())


def _receivers_in(region: AuditRegion, around: Surroundings) -> Rows:
    rows = around.rows
    within_lat = (region.south <= rows.lat) & (rows.lat < region.north)
    within_lon = (region.west <= rows.lon) & (rows.lon < region.east)
    return rows[around.counted & (rows.receives | rows.is_earth_station) & within_lat & within_lon]


def _unsaved_receivers(audit: Audit, rows: Rows, around: Surroundings) -> list[AuditedReceiver]:
    receivers = []
    for row, party in enumerate(around.parties(rows)):
        receivers.append(
            AuditedReceiver(
                audit=audit,
                rx_mhz=float(rows.rx_mhz[row]),
                polarisation=POLARISATIONS[rows.polarisation[row]],
                is_earth_station=bool(rows.is_earth_station[row]),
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
    provisional = (around.rows.unknown[heard.other].sum(axis=1) > 0) | receiver.provisional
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


def _judge_each_alone(
    receiver: AuditedReceiver, station: Rows, heard: Entries, around: Surroundings
) -> list[tuple[int, AuditConflict]]:
    """Set an earth station's levels, and return a conflict for each link that is over a limit."""
    if not len(heard):
        return []
    heard = heard[np.argsort(-heard.rated_db, kind="stable")]
    provisional = (around.rows.unknown[heard.other].sum(axis=1) > 0) | receiver.provisional
    terms = earth_station_terms(heard[:1], station, around)
    receiver.i_n_db = round(float(heard.i_n_db[0]), 2)
    receiver.short_term_i_n_db, receiver.margin_db = terms.short_term_i_n_db, terms.margin_db
    receiver.provisional = bool(provisional[0])
    conflicts: dict[int, tuple[int, AuditConflict]] = {}
    for i, i_n in enumerate(heard.i_n):
        if not levels.is_over(i_n, around.rule_set):
            break
        conflict = AuditConflict(
            audit=receiver.audit,
            receiver=receiver,
            i_n_db=round(float(heard.i_n_db[i]), 2),
            distance_km=float(heard.distance_km[i]),
            provisional=bool(provisional[i]),
        )
        conflicts.setdefault(around.rows.claim[heard.other[i]], (heard.other[i], conflict))
    return list(conflicts.values())


def _note_doubts(
    receivers: list[AuditedReceiver], rows: Rows, exposure: Exposure, around: Surroundings
) -> None:
    """Note what it rests on, for each of one antenna's receivers that is over the limit."""
    entries = exposure.entries

    def sums_of(kept: Flags) -> Floats:
        if rows.is_earth_station[0]:
            return np.array([(entries.i_n * kept).max(initial=0)])
        return np.bincount(entries.own, entries.i_n * kept, minlength=len(rows)).astype(float)

    totals = sums_of(np.ones(len(entries), dtype=bool))
    over = [own for own, total in enumerate(totals) if levels.is_over(total, around.rule_set)]
    if not over:
        return
    doubts = EntryDoubts.of([exposure], rows, around)
    rests_on = doubts.behind_blocks(sums_of)
    for own in over:
        receiver, heard = receivers[own], np.flatnonzero(entries.own == own)
        receiver.rests_on = [doubt.value for doubt in rests_on[own]]
        if Doubt.TERRAIN in rests_on[own]:
            receiver.missing_tiles = list(exposure.losses.missing_tiles(entries.path[heard]))
        if Doubt.ASSUMED in rests_on[own]:
            assumed = (doubts.own_assumed | doubts.other_assumed)[heard].sum(axis=0) > 0
            receiver.assumed = [name.value for name in assumed_values(assumed)]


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
