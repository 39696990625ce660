"""Who counts in a study: the register's claims round a place, and the context's own links."""

from collections.abc import Collection, Iterator, Sequence
from copy import copy
from dataclasses import replace
from enum import IntEnum
from functools import lru_cache
from itertools import count

import numpy as np
from django.db.models import Q
from django.utils import timezone

from channels.design import LinkDesign, Position
from channels.models import Claim, RuleSet, Terminal
from channels.register import bulk
from channels.register.claims import terminals_of
from channels.study.context import Context, Kind
from channels.study.results import Party
from channels.study.surroundings.far_ends import possible_far_ends, stands_at
from channels.study.surroundings.parties import UnsavedEnd
from channels.study.surroundings.region import Region
from channels.study.surroundings.rows import Rows, Table, joined, table_of
from channels.study.surroundings.snapshot import Snapshot
from channels.study.surroundings.squares import squares_of
from radio.arrays import Flags
from radio.earth_stations import Limits, Protection
from radio.interference import Criterion, Environment, Exposure
from stations.choices import Side

_Unsaved = list[tuple[Claim, LinkDesign]]


class Origin(IntEnum):
    """Where a row of the surroundings comes from."""

    REGISTER = 0
    FIELD = 1
    THIS_PROJECT = 2
    LICENCE_BEING_CHANGED = 3  # another link of the project, as it is licensed today


def can_be_studied(design: LinkDesign) -> bool:
    """Whether it has both ends, or one end and its azimuth."""
    placed = [side for side in Side if design.end(side).position]
    return bool(placed) and all(design.azimuth_deg(side) is not None for side in placed)


def reach_km(rule_set: RuleSet) -> float:
    """The distance beyond which nobody counts, in any direction."""
    return max(rule_set.reach_km, rule_set.axis_reach_km)


class Surroundings:
    """Every terminal within reach of some positions, as `rows`.

    `counted` marks the rows that count once the project is built, and `counted_before` those
    that count today.
    """

    def __init__(self, context: Context, snapshot: Snapshot, around: Collection[Position]) -> None:
        self.context = context
        self.snapshot = snapshot
        self.rule_set = context.rule_set
        self.region = Region.around(around, reach_km(self.rule_set))
        self._parties: dict[int, Party] = {}  # by terminal
        self._unsaved: dict[int, UnsavedEnd] = {}  # by the id that each terminal is given here

        register = snapshot.rows_in(self.region, reach_km(self.rule_set), self.rule_set)
        parts = {}
        for origin, links in _links_of(context).items():
            if links:
                parts[origin] = self.rows_of(links)
        self.rows = register.followed_by(Rows.join(list(parts.values()))) if parts else register
        sizes = [len(rows) for rows in (register, *parts.values())]
        origins = np.repeat([Origin.REGISTER, *parts], sizes)

        left_out = np.isin(self.rows.claim, snapshot.claim_ids(_left_out(context)))
        own_far_ends = self._far_ends_of_the_changed(left_out, around)
        self._leaves_out_far_ends = bool(own_far_ends.any())
        left_out |= own_far_ends
        unchanged = ((origins == Origin.REGISTER) | (origins == Origin.FIELD)) & ~left_out
        self.in_project: Flags = origins == Origin.THIS_PROJECT
        self.counted: Flags = unchanged | self.in_project
        self.counted_before: Flags = unchanged | (origins == Origin.LICENCE_BEING_CHANGED)
        self.environment = Environment(
            self.rows,
            snapshot.antennas.patterns,
            snapshot.terrain,
            _criterion(self.rule_set),
            snapshot.known_paths,
        )

    @property
    def earth_stations(self) -> Protection:
        rule_set = self.rule_set
        limits = Limits(
            long_term_db=rule_set.earth_long_term_i_n_db,
            short_term_db=rule_set.earth_short_term_i_n_db,
            links_db=rule_set.max_i_n_db,
        )
        return Protection(self.environment, limits)

    def exposures(self, alternatives: Sequence[Rows], counted: Flags) -> Iterator[list[Exposure]]:
        """For each antenna of one mounting: its exposure among links, then among earth stations."""
        kinds = [self.environment.exposures(alternatives, counted)]
        if (counted & self.rows.is_earth_station).any():
            kinds.append(self.earth_stations.caused_by(alternatives, counted))
        return map(list, zip(*kinds, strict=True))

    def among_links(self, *, time_percent: float, floor_db: float) -> "Surroundings":
        """The same links, for another share of the time and with another floor."""
        other = copy(self)
        criterion = replace(
            self.environment.criterion, time_percent=time_percent, floor_db=floor_db
        )
        other.environment = replace(self.environment, criterion=criterion)
        other.counted = self.counted & ~self.rows.is_earth_station
        other.counted_before = self.counted_before & ~self.rows.is_earth_station
        return other

    def rows_of(self, links: Sequence[tuple[Claim, LinkDesign]]) -> Rows:
        """Rows for links that the register does not hold. An unfinished one has none."""
        tables, ids, claim_ids = [], [], []
        for claim, design in links:
            flatten = _flattened if claim.kind == Kind.OWN else _flattened_once
            terminals, table = flatten(design)
            if terminals:
                tables.append(table)
            ends = {}
            for terminal in terminals:
                if terminal.side not in ends:
                    ends[terminal.side] = UnsavedEnd(claim, terminal, self.rule_set)
                ids.append(-1 - len(self._unsaved))
                claim_ids.append(claim.pk)
                self._unsaved[ids[-1]] = ends[terminal.side]
        table = joined(tables) | {"id": np.array(ids), "claim_id": np.array(claim_ids)}
        return Rows.of(self.snapshot.antennas.completed(table), self.rule_set)

    def parties(self, rows: Rows) -> list[Party]:
        """Whose each row is, and its name."""
        ids = rows.id.tolist()
        unnamed = set(ids) - self._parties.keys()
        saved = self.snapshot.particulars(unnamed - self._unsaved.keys())
        for pk in unnamed:
            if pk in self._unsaved:
                self._parties[pk] = self._unsaved[pk].party
            else:
                self._parties[pk] = saved[pk].party(self.rule_set)
        return [self._parties[pk] for pk in ids]

    def covers(self, positions: Collection[Position]) -> bool:
        """Whether everyone who can reach these other positions is here, and is counted."""
        if self._leaves_out_far_ends:  # They spare their own link, but not its neighbours.
            return False
        wanted = Region.around(positions, reach_km(self.rule_set))
        return set(squares_of(wanted)) <= set(squares_of(self.region))

    def _far_ends_of_the_changed(self, left_out: Flags, studied: Collection[Position]) -> Flags:
        """The rows that may be the far end of a lone terminal that is being studied anew.

        Once the change says where its far end is, only a terminal that stands there can be it.
        """
        changed = []
        for row in np.flatnonzero(left_out & ~self.rows.has_far_end):
            if (self.rows.lat[row], self.rows.lon[row]) in studied:
                changed.append(row)
        far_ends: set[int] = set()
        for claims in possible_far_ends(self.rows[changed], self.rows).values():
            far_ends |= claims
        may_be = np.isin(self.rows.claim, list(far_ends))
        if far_ends and len(studied) > 1:
            may_be &= stands_at(self.rows, studied)
        return may_be


def _links_of(context: Context) -> dict[Origin, _Unsaved]:
    """The context's own links, each under an unsaved claim with a negative id."""
    claim_ids = count(-1, -1)
    planned: _Unsaved = []
    licensed: _Unsaved = []
    for link in context.other_links:
        claim = bulk.new(Claim, id=next(claim_ids), kind=Kind.PROJECT, reference=link.reference)
        planned.append((claim, link.design))
        if link.baseline:
            licensed.append((claim, link.baseline))
    found: _Unsaved = []
    for link in context.field_emitters:
        claim = bulk.new(Claim, id=next(claim_ids), kind=Kind.FIELD, reference=link.reference)
        found.append((claim, link.design))
    return {
        Origin.FIELD: found,
        Origin.THIS_PROJECT: planned,
        Origin.LICENCE_BEING_CHANGED: licensed,
    }


def _flattened(design: LinkDesign) -> tuple[list[Terminal], Table]:
    """A design's terminals, as objects and as columns."""
    terminals = list(terminals_of(design)) if can_be_studied(design) else []
    return terminals, table_of(terminals)


# Each hop of a route is studied against all the others. The studied design itself is not kept,
# since it may have every candidate on the air.
_flattened_once = lru_cache(maxsize=128)(_flattened)


def _left_out(context: Context) -> Q:
    """Reservations that have run out, later projects, and the claims that the context names."""
    left_out = Q(last_day__lt=timezone.localdate())
    if context.before_place is not None:
        left_out |= Q(queue_place__gte=context.before_place)
    for kind, reference in context.leave_out:
        left_out |= Q(kind=kind, reference=reference)
    return left_out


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
