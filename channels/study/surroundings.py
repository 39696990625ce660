"""Who counts in a study: the register's claims round a place, and the context's own links."""

from collections.abc import Collection, Sequence
from functools import lru_cache, reduce
from itertools import count, islice
from operator import or_

import numpy as np
from django.db.models import Q
from django.utils import timezone

from channels.design import LinkDesign
from channels.models import Claim, RuleSet, Terminal
from channels.register.claims import terminals_of
from channels.study.context import Context, Kind
from channels.study.region import Region
from channels.study.results import Party, Position
from channels.study.rows import Rows, Table, table_of
from channels.study.snapshot import RegisterMovedError, Snapshot
from radio.antennas import Pattern
from radio.arrays import Flags
from radio.interference import Criterion, Environment
from stations.choices import Side
from stations.models import Antenna


def positions_of(*designs: LinkDesign | None) -> list[Position]:
    ends = (design.end(side) for design in designs if design for side in Side)
    return [end.position for end in ends if end.position]


def can_be_studied(design: LinkDesign) -> bool:
    placed = [side for side in Side if design.end(side).position]
    return bool(placed) and all(design.azimuth_deg(side) is not None for side in placed)


def reach_km(rule_set: RuleSet) -> float:
    return max(rule_set.reach_km, rule_set.axis_reach_km)


class Surroundings:
    """`counted` marks the rows that count; `counted_before`, those that did before the project."""

    def __init__(self, context: Context, snapshot: Snapshot, around: Collection[Position]) -> None:
        self.context, self.snapshot, self.rule_set = context, snapshot, context.rule_set
        self._owned: dict[int, tuple[Claim, Terminal]] = {}
        self._ids = count(-1, -1)
        self._patterns: dict[int, Pattern] = {}
        self._antennas_seen = {0}

        self.region = Region.around(around, reach_km(self.rule_set))
        registered = Rows.of(snapshot.around(around, reach_km(self.rule_set)), self.rule_set)
        self._load_patterns(registered)
        in_force = ~np.isin(registered.claim, _claims_left_out(context))
        planned, licensed, found = [], [], []
        claim_ids = count(-1, -1)
        for link, claim_id in zip(context.other_links, claim_ids, strict=False):
            claim = Claim(pk=claim_id, kind=Kind.PROJECT, reference=link.reference)
            planned.append((claim, link.design))
            if link.baseline:
                licensed.append((claim, link.baseline))
        for link, claim_id in zip(context.field_emitters, claim_ids, strict=False):
            found.append(
                (Claim(pk=claim_id, kind=Kind.FIELD, reference=link.reference), link.design)
            )

        parts = [registered, *map(self.rows_of, (found, planned, licensed))]
        self.rows = Rows.join(parts)
        part = np.repeat(range(len(parts)), [len(each) for each in parts])
        self.in_project: Flags = part == 2
        always = np.append(in_force, part[len(registered) :] == 1)
        self.counted: Flags = always | self.in_project
        self.counted_before: Flags = always | (part == 3)
        self.environment = Environment(
            self.rows, self._patterns, snapshot.terrain, _criterion(self.rule_set)
        )

    def rows_of(self, links: Sequence[tuple[Claim, LinkDesign]]) -> Rows:
        """Rows for links that the register does not hold. An unfinished one has none."""
        tables = [table_of([])]
        for claim, design in links:
            terminals, table = _flattened(design)
            ids = list(islice(self._ids, len(terminals)))
            self._owned.update((pk, (claim, each)) for pk, each in zip(ids, terminals, strict=True))
            tables.append(table | {"id": np.array(ids), "claim_id": np.full(len(ids), claim.pk)})
        joined = {name: np.concatenate([table[name] for table in tables]) for name in tables[0]}
        rows = Rows.of(joined, self.rule_set)
        self._load_patterns(rows)
        return rows

    def parties(self, rows: Rows) -> list[Party]:
        ids = rows.id.tolist()
        if unread := set(ids) - self._owned.keys():
            found = Terminal.objects.select_related("claim").filter(pk__in=unread)
            self._owned.update((each.pk, (each.claim, each)) for each in found)
            if unread - self._owned.keys():
                raise RegisterMovedError
        parties = {pk: self._party(*self._owned[pk]) for pk in set(ids)}
        return [parties[pk] for pk in ids]

    def _party(self, claim: Claim, terminal: Terminal) -> Party:
        far_lat, far_lon, height_m = terminal.far_lat, terminal.far_lon, terminal.height_m
        return Party(
            kind=Kind(claim.kind),
            reference=claim.reference,
            holder=claim.holder,
            operator_id=claim.operator_id,
            link_id=claim.link_id,
            side=Side(terminal.side),
            name=terminal.name,
            position=(terminal.lat, terminal.lon),
            far_position=None if far_lat is None or far_lon is None else (far_lat, far_lon),
            azimuth_deg=terminal.azimuth_deg and round(terminal.azimuth_deg, 2),
            ground_m=terminal.ground_m,
            height_m=self.rule_set.assumed_height_m if height_m is None else height_m,
        )

    def _load_patterns(self, rows: Rows) -> None:
        if unseen := set(np.unique(rows.antenna).tolist()) - self._antennas_seen:
            self._antennas_seen |= unseen
            for antenna in Antenna.objects.filter(pk__in=unseen, pattern__isnull=False):
                if pattern := antenna.envelope:
                    self._patterns[antenna.pk] = pattern


@lru_cache(maxsize=128)
def _flattened(design: LinkDesign) -> tuple[list[Terminal], Table]:
    """Kept, because each hop of a route is studied against all the others."""
    terminals = list(terminals_of(design)) if can_be_studied(design) else []
    return terminals, table_of(terminals)


def _claims_left_out(context: Context) -> list[int]:
    reasons = [Q(kind=kind, reference=reference) for kind, reference in context.leave_out]
    if context.before_place is not None:
        reasons.append(Q(queue_place__gte=context.before_place))
    lapsed = Q(last_day__lt=timezone.localdate())
    return list(Claim.objects.filter(reduce(or_, reasons, lapsed)).values_list("pk", flat=True))


def _criterion(rule_set: RuleSet) -> Criterion:
    return Criterion(
        floor_db=rule_set.floor_i_n_db,
        noise_figure_db=rule_set.noise_figure_db,
        reach_km=rule_set.reach_km,
        axis_reach_km=rule_set.axis_reach_km,
        axis_angle_deg=rule_set.axis_angle_deg,
        shared_site_km=rule_set.shared_site_m / 1000,
        cross_polar_db=rule_set.cross_polar_db,
    )
