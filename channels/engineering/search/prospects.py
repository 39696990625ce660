"""What each option would cause and suffer, on each of the dishes that its ends may have."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from channels.design import End, LinkDesign, RadioSystem
from channels.engineering.search.options import SIDES, Dishes, SearchOption
from channels.models import Claim
from channels.study import levels
from channels.study.context import Kind
from channels.study.impact import Impact
from channels.study.surroundings import Surroundings
from channels.study.surroundings.rows import Rows
from channels.study.totals import totals
from radio.arrays import Floats, Integers
from radio.interference import Entries
from stations.choices import Side

_Tuning = tuple[int, int, float]  # a receiver's claim, side and frequency


@dataclass(frozen=True)
class _Dish:
    """One dish at one end. Interference is I/N as a ratio."""

    caused: Floats  # by option and by receiver, for each milliwatt
    most_caused: Floats  # by option, as a share of the room at the receiver that it fills most
    suffered: Floats  # by option
    most_mw: Floats  # by option: the greatest power that every earth station can bear


class Prospects:
    """Options are known by their index. No power may be above `most_power_dbm`.

    With a licensed `baseline`, a receiver may keep what it already gets, even over the limit.
    """

    def __init__(
        self,
        options: Sequence[SearchOption],
        ends: Mapping[Side, Sequence[End]],
        around: Surroundings,
        *,
        most_power_dbm: float,
        baseline: LinkDesign | None = None,
    ) -> None:
        self.options = options
        self.around = around
        self.rule_set = around.rule_set
        self.missing_tiles: set[str] = set()
        self._most_power_dbm = most_power_dbm
        own, entries = {}, {}
        for side in SIDES:
            own[side] = [self._rows(side, end, ends[side.other][0]) for end in ends[side]]
            entries[side] = self._entries(own[side])
        reached = [np.empty(0, int)]
        for each in entries[Side.A] + entries[Side.B]:
            reached.append(each.other[each.caused & ~each.alone])
        self._receivers: Integers = np.unique(np.concatenate(reached))

        had = _levels_before(baseline, around)
        # What the link may put into each receiver, and what each option may hear at each end.
        self.room: Floats = self._room(had)
        self.tolerated: Floats = np.array([self._allowed(own[side][0], had) for side in SIDES])
        self._dishes = {side: [self._dish(each, had) for each in entries[side]] for side in SIDES}

    def caused(self, dishes: Dishes, options: Integers) -> Floats:
        """By sending end, option and receiver: the I/N for each milliwatt."""
        return np.array([dish.caused[options] for dish in self._of(dishes)])

    def most_caused(self, dishes: Dishes) -> Floats:
        """By sending end and option: the greatest share of any room that a milliwatt takes."""
        return np.array([dish.most_caused for dish in self._of(dishes)])

    def most_mw(self, dishes: Dishes) -> Floats:
        """By sending end and option: the greatest power that every earth station can bear."""
        return np.array([dish.most_mw for dish in self._of(dishes)])

    def suffered(self, dishes: Dishes) -> Floats:
        """By receiving end and option: the I/N from everyone else."""
        return np.array([dish.suffered for dish in self._of(dishes)])

    def _of(self, dishes: Dishes) -> tuple[_Dish, _Dish]:
        return self._dishes[Side.A][dishes.a], self._dishes[Side.B][dishes.b]

    def _rows(self, side: Side, end: End, far_end: End) -> Rows:
        """A row for each option at one end, at the greatest power."""
        systems = []
        for equipment, alike in groupby(self.options, lambda option: option.equipment):
            loudest = replace(
                equipment, a_power_dbm=self._most_power_dbm, b_power_dbm=self._most_power_dbm
            )
            carriers = tuple(option.carrier for option in alike)
            systems.append(RadioSystem(equipment=loudest, carriers=carriers))
        design = (
            LinkDesign(systems=tuple(systems)).with_end(side, end).with_end(side.other, far_end)
        )
        rows = self.around.rows_of([(Claim(pk=0, kind=Kind.OWN, reference=""), design)])
        return rows[rows.side == SIDES.index(side)]

    def _entries(self, dishes: list[Rows]) -> list[Entries]:
        entries: list[Entries] = []
        for exposures in self.around.exposures(dishes, self.around.counted):
            if not entries:  # the smallest dish is heard the most widely
                for exposure in exposures:
                    paths = np.unique(exposure.entries.path)
                    self.missing_tiles.update(exposure.losses.missing_tiles(paths))
            entries.append(Entries.join([exposure.entries for exposure in exposures]))
        return entries

    def _most_mw(self, entries: Entries, had: Mapping[_Tuning, float]) -> Floats:
        allowed = self._allowed(self.around.rows[entries.other], had)
        most_mw = np.full(len(self.options), np.inf)
        np.minimum.at(
            most_mw, entries.own, levels.ratio(self._most_power_dbm) * allowed / entries.i_n
        )
        return most_mw

    def _dish(self, entries: Entries, had: Mapping[_Tuning, float]) -> _Dish:
        most_mw = self._most_mw(entries[entries.alone], had)
        entries = entries[~entries.alone]
        i_n, is_caused = entries.i_n, entries.caused
        caused = np.zeros((len(self.options), len(self._receivers)))
        receiver = np.searchsorted(self._receivers, entries.other[is_caused])
        per_milliwatt = i_n[is_caused] / levels.ratio(self._most_power_dbm)
        caused[entries.own[is_caused], receiver] = per_milliwatt
        # An entry under the floor is left out, so no room is ever less than the floor.
        room = np.maximum(self.room, levels.ratio(self.rule_set.floor_i_n_db))
        suffered = np.bincount(entries.own[~is_caused], i_n[~is_caused], len(self.options))
        return _Dish(
            caused, (caused / room).max(axis=1, initial=0), suffered.astype(float), most_mw
        )

    def _room(self, had: Mapping[_Tuning, float]) -> Floats:
        rows = self.around.rows[self._receivers]
        room = self._allowed(rows, had)
        # The project's other links must stay free too, and they are judged on all that they hear.
        in_project = self.around.in_project[self._receivers]
        room[in_project] -= totals(rows[in_project], self.around).after
        return np.maximum(room, 0)

    def _allowed(self, rows: Rows, had: Mapping[_Tuning, float]) -> Floats:
        allowed = np.full(len(rows), levels.ratio(self.rule_set.max_i_n_db))
        if had:
            before = [had.get(tuning, 0) for tuning in _tunings(rows)]
            allowed = np.maximum(allowed, np.array(before) * levels.NO_WORSE)
        return allowed


def _levels_before(baseline: LinkDesign | None, around: Surroundings) -> dict[_Tuning, float]:
    """What each receiver gets with the link as it is licensed: its neighbours', and its own."""
    if baseline is None:
        return {}
    before = Impact(baseline, around, before=True)
    tunings = _tunings(around.rows[before.receivers]) + _tunings(before.own)
    had: dict[_Tuning, float] = {}
    for tuning, i_n in zip(
        tunings, [*before.together(before.caused), *before.suffered], strict=True
    ):
        had[tuning] = max(i_n, had.get(tuning, 0))
    return had


def _tunings(rows: Rows) -> list[_Tuning]:
    return list(zip(rows.claim.tolist(), rows.side.tolist(), rows.rx_mhz.tolist(), strict=True))
