"""The best set of some number of carriers, found without trying every set."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from channels.study import levels
from radio.arrays import Flags, Floats, Integers

# More than there are ways to take some of twelve channels, so that the norm's searches are exact.
_MOST_STEPS = 4096

Slots = Sequence[Sequence[int]]  # groups of options: a set takes at most one from each


@dataclass(frozen=True)
class Search:
    """Options are indices. Interference is I/N as a ratio."""

    suffered: Floats  # by option, at the worse of its own receivers
    caused: Floats  # by option and by registered receiver
    already: Floats  # by receiver: it counts only where the set adds to it
    clashes: Flags  # by two options: they may not be on one link
    at_earth_stations: Floats | None = None  # by option, at the worst one: these never add up
    _known: dict[tuple[int, ...], Floats] = field(default_factory=dict, init=False)

    def worst(self, chosen: Sequence[int]) -> float:
        """The I/N at the worst receiver of any kind, with all these options on the air."""
        return max(self.worst_at_links(chosen), self.worst_at_earth_stations(chosen))

    def worst_at_earth_stations(self, chosen: Sequence[int]) -> float:
        if self.at_earth_stations is None:
            return 0
        return float(self.at_earth_stations[list(chosen)].max(initial=0))

    def worst_at_links(self, chosen: Sequence[int]) -> float:
        added = self.caused[list(chosen)].sum(axis=0)
        at_others = (added + self.already)[added > 0].max(initial=0)
        at_own = self.suffered[list(chosen)].max(initial=0)
        return float(max(at_others, at_own))

    def best(
        self,
        slots: Slots,
        count: int,
        *,
        beside: Sequence[int] = (),
        ample_db: float,
        limit_db: float,
    ) -> tuple[int, ...] | None:
        """Choose an option from each of `count` slots, to go `beside` some that are settled.

        The set has the least worst I/N, down to `ample_db`. Of such sets, it has the earliest
        slots. There is none if every set is over `limit_db`.
        """
        if len(slots) < count:
            return None
        least_db = self._least_possible_db(slots, count, beside, ample_db)
        found = self._first(slots, count, beside, min(least_db, limit_db))
        if found:
            return found

        # Powers add up to more than the worst of them: halve the gap, down to 0.01 dB.
        most_db = limit_db
        found = self._first(slots, count, beside, most_db)
        while found:
            most_db = min(most_db, levels.level_db(self.worst([*beside, *found])))
            middle_db = round((least_db + most_db) / 2, 2)
            if not least_db < middle_db < most_db:
                break
            better = self._first(slots, count, beside, middle_db)
            if better:
                found, most_db = better, middle_db
            else:
                least_db = middle_db
        return found

    def _least_possible_db(
        self, slots: Slots, count: int, beside: Sequence[int], ample_db: float
    ) -> float:
        """A set is no better than its worst option alone, and need be no better than ample."""
        worst = self._worst_of_each_beside(beside).tolist()
        best_of_each_slot = [min(worst[option] for option in slot) for slot in slots]
        worst_needed = sorted(best_of_each_slot)[count - 1]
        return levels.level_db(max(worst_needed, levels.ratio(ample_db)))

    def _worst_of_each_beside(self, beside: Sequence[int]) -> Floats:
        """By option, what `worst` gives for it together with these."""
        key = tuple(beside)
        if key not in self._known:
            added = self.caused + self.caused[list(beside)].sum(axis=0)
            worst = np.where(added > 0, added + self.already, 0).max(axis=1, initial=0)
            worst = np.maximum(np.maximum(worst, self.suffered), self.worst(beside))
            if self.at_earth_stations is not None:
                worst = np.maximum(worst, self.at_earth_stations)
            self._known[key] = worst
        return self._known[key]

    def _first(
        self, slots: Slots, count: int, beside: Sequence[int], ceiling_db: float
    ) -> tuple[int, ...] | None:
        """The earliest set that keeps every receiver at or under the ceiling."""
        ceiling, settled = levels.ratio(ceiling_db), list(beside)
        if self.worst(settled) > ceiling:
            return None
        slot_of = np.zeros(len(self.suffered), dtype=int)
        for number, slot in enumerate(slots):
            slot_of[list(slot)] = number

        options = np.concatenate(slots)
        clashing = self.clashes[settled][:, options].any(axis=0)
        options = options[(self.suffered[options] <= ceiling) & ~clashing]
        if self.at_earth_stations is not None:
            options = options[self.at_earth_stations[options] <= ceiling]
        room = np.maximum(ceiling - self.already - self.caused[settled].sum(axis=0), 0)
        at_risk = self.caused[options].sum(axis=0) > room  # no set can harm the other receivers
        walk = _Backtracking(self.caused[:, at_risk], self.clashes, slot_of)
        return walk.complete(count, options, room[at_risk])


@dataclass
class _Backtracking:
    """Tries sets in the order of their slots, and gives up after so many steps."""

    caused: Floats
    clashes: Flags
    slot_of: Integers
    steps_left: int = _MOST_STEPS

    def complete(self, count: int, options: Integers, room: Floats) -> tuple[int, ...] | None:
        """So many of the options, whose interference fits in the room left at each receiver."""
        if count == 0:
            return ()
        options = options[(self.caused[options] <= room).all(axis=1)]
        for place, option in enumerate(options.tolist()):
            remaining = options[place:]
            slots_left = len(set(self.slot_of[remaining].tolist()))
            if slots_left < count or self.steps_left == 0:
                break
            self.steps_left -= 1
            in_later_slot = self.slot_of[remaining] > self.slot_of[option]
            compatible = remaining[in_later_slot & ~self.clashes[option, remaining]]
            rest = self.complete(count - 1, compatible, room - self.caused[option])
            if rest is not None:
                return (option, *rest)
        return None
