"""The best set of some number of carriers, found without trying every set."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from channels.study import levels
from radio.arrays import Flags, Floats, Integers

# More than there are ways to take some of twelve channels, so that the norm's searches are exact.
_MOST_STEPS = 4096


@dataclass(frozen=True)
class Search:
    """Candidates are indices. Interference is I/N as a ratio."""

    suffered: Floats  # by candidate, at the worse of its own receivers
    caused: Floats  # by candidate and by registered receiver
    already: Floats  # by receiver: it counts only where the set adds to it
    clashes: Flags  # by two candidates: they may not be on one link

    def worst(self, chosen: Sequence[int]) -> float:
        added = self.caused[list(chosen)].sum(axis=0)
        at_others = (added + self.already)[added > 0].max(initial=0)
        return float(max(at_others, self.suffered[list(chosen)].max(initial=0)))

    def best(
        self,
        slots: Sequence[Sequence[int]],
        count: int,
        *,
        beside: Sequence[int] = (),
        ample_db: float,
        limit_db: float,
    ) -> tuple[int, ...] | None:
        """One candidate from each of `count` slots, to go `beside` some that are settled.

        The set has the least worst I/N, down to `ample_db`; of such sets, the earliest slots.
        """
        if len(slots) < count:
            return None
        alone = sorted(min(self.worst([*beside, each]) for each in slot) for slot in slots)
        least_db = levels.level_db(max(alone[count - 1], levels.ratio(ample_db)))
        if found := self._first(slots, count, beside, min(least_db, limit_db)):
            return found
        # Powers add up to more than the worst of them: halve the gap, down to 0.01 dB.
        found, most_db = self._first(slots, count, beside, limit_db), limit_db
        while found:
            most_db = min(most_db, levels.level_db(self.worst([*beside, *found])))
            middle_db = round((least_db + most_db) / 2, 2)
            if not least_db < middle_db < most_db:
                break
            if better := self._first(slots, count, beside, middle_db):
                found, most_db = better, middle_db
            else:
                least_db = middle_db
        return found

    def _first(
        self, slots: Sequence[Sequence[int]], count: int, beside: Sequence[int], ceiling_db: float
    ) -> tuple[int, ...] | None:
        """The earliest set that keeps every receiver at or under the ceiling."""
        ceiling, settled = levels.ratio(ceiling_db), list(beside)
        if self.worst(settled) > ceiling:
            return None
        pool = np.concatenate(slots)
        slot_of = np.zeros(len(self.suffered), dtype=int)
        slot_of[pool] = np.repeat(range(len(slots)), [len(slot) for slot in slots])
        pool = pool[(self.suffered[pool] <= ceiling) & ~self.clashes[settled][:, pool].any(axis=0)]
        room = np.maximum(ceiling - self.already - self.caused[settled].sum(axis=0), 0)
        at_risk = self.caused[pool].sum(axis=0) > room
        caused, steps = self.caused[:, at_risk], iter(range(_MOST_STEPS))

        def extend(chosen: tuple[int, ...], left: Integers, room: Floats) -> tuple[int, ...] | None:
            if len(chosen) == count:
                return chosen
            left = left[(caused[left] <= room).all(axis=1)]
            for at, candidate in enumerate(left.tolist()):
                too_few = len(set(slot_of[left[at:]].tolist())) < count - len(chosen)
                if too_few or next(steps, None) is None:
                    break
                later = left[at:][slot_of[left[at:]] > slot_of[candidate]]
                later = later[~self.clashes[candidate, later]]
                if found := extend((*chosen, candidate), later, room - caused[candidate]):
                    return found
            return None

        return extend((), pool, room[at_risk])
