"""Finds options that are free together, when one power must serve them all."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from channels.engineering.search.options import Dishes
from channels.engineering.search.prospects import Prospects
from channels.plans import plan
from channels.study import levels
from radio.arrays import Flags, Floats, Integers

# A search that has taken this many steps in all gives each further attempt only a few.
_MOST_STEPS = 5000
_STEPS_WHEN_SPENT = 20


class SetSearch:
    """Backtracks over sets. It can prune, as another carrier or more power never frees one."""

    def __init__(self, prospects: Prospects) -> None:
        self.prospects = prospects
        self.steps_left = _MOST_STEPS
        self._clashes: dict[tuple[int, int], bool] = {}

    def free_set(
        self,
        dishes: Dishes,
        powers_dbm: Floats,
        pool: Sequence[int],
        count: int,
        *,
        kept: Sequence[int] = (),
        of_other_systems: Sequence[int] = (),
        spare_db: float = 0,
    ) -> tuple[int, ...] | None:
        """The first `count` options of the pool that are free together, with `spare_db` to spare.

        `powers_dbm` is what each option needs, by sending end. The set and the `kept` options share
        one radio setting, and so take the greatest of their needs. Other systems keep their own.
        """
        prospects, share = self.prospects, levels.ratio(-spare_db)
        powers_mw = 10 ** (powers_dbm / 10)
        hears_little = np.logical_and(*(prospects.suffered(dishes) <= prospects.tolerated * share))
        if not hears_little[[*kept, *of_other_systems]].all():
            return None
        harms_little = np.logical_and(*(prospects.most_caused(dishes) * powers_mw <= 1))
        most_mw = prospects.most_mw(dishes)
        harms_little &= np.logical_and(*(powers_mw <= most_mw))
        free_alone = [index for index in pool if hears_little[index] and harms_little[index]]
        for present in (*kept, *of_other_systems):
            free_alone = [index for index in free_alone if not self.clash(index, present)]
        if len(free_alone) < count:
            return None

        floor = levels.ratio(prospects.rule_set.floor_i_n_db)
        room = prospects.room * share
        if of_other_systems:
            others = np.array(of_other_systems)
            room = room - _above(prospects.caused(dishes, others), powers_mw[:, others], floor).sum(
                axis=0
            )
        options = np.array([*kept, *free_alone], dtype=int)
        sums = _Sums.of(
            prospects.caused(dishes, options),
            powers_mw[:, options],
            most_mw[:, options],
            room,
            floor,
        )
        self.steps_left = max(self.steps_left, _STEPS_WHEN_SPENT)
        settled: list[int] = []
        for place in range(len(kept)):
            if not sums.fit(settled, np.array([place])).all():
                return None
            settled.append(place)
        found = self._complete(sums, options, settled, np.arange(len(kept), len(options)), count)
        return None if found is None else tuple(options[found].tolist())

    def clash(self, one: int, other: int) -> bool:
        """Whether two options may not be on one link, or are on one pair."""
        if (one, other) not in self._clashes:
            first, second = self.prospects.options[one], self.prospects.options[other]
            on_one_pair = first.pair is not None and first.pair == second.pair
            self._clashes[one, other] = on_one_pair or plan.clash(
                self.prospects.rule_set,
                (first.equipment, first.carrier),
                (second.equipment, second.carrier),
            )
        return self._clashes[one, other]

    def _complete(
        self, sums: "_Sums", options: Integers, chosen: list[int], left: Integers, count: int
    ) -> list[int] | None:
        """So many more from those `left`. All are places in `options`."""
        if count == 0:
            return []
        left = left[sums.fit(chosen, left)]
        for at, place in enumerate(left.tolist()):
            if len(left) - at < count or self.steps_left <= 0:
                break
            if count == 1:
                return [place]
            self.steps_left -= 1
            later = [
                each for each in left[at + 1 :] if not self.clash(options[place], options[each])
            ]
            rest = self._complete(sums, options, [*chosen, place], np.array(later, int), count - 1)
            if rest is not None:
                return [place, *rest]
        return None


@dataclass(frozen=True)
class _Sums:
    """The arithmetic of some options at the receivers that they could take over the limit."""

    caused: Floats  # by sending end, option and receiver, for each milliwatt
    powers_mw: Floats  # by sending end and option: what it needs
    most_mw: Floats  # and what it may have
    room: Floats  # by receiver
    floor: float

    @classmethod
    def of(
        cls, caused: Floats, powers_mw: Floats, most_mw: Floats, room: Floats, floor: float
    ) -> "_Sums":
        greatest_mw = powers_mw.max(axis=1, initial=0)
        at_risk = (caused.sum(axis=1) * greatest_mw[:, None]).sum(axis=0) > room
        return cls(caused[:, :, at_risk], powers_mw, most_mw, room[at_risk], floor)

    def fit(self, chosen: list[int], candidates: Integers) -> Flags:
        """By candidate, whether every receiver has room for it beside the chosen options."""
        chosen_mw = self.powers_mw[:, chosen].max(axis=1, initial=0)
        powers_mw = np.maximum(self.powers_mw[:, candidates], chosen_mw[:, None])
        total = _above(self.caused[:, candidates], powers_mw, self.floor)
        for place in chosen:
            total += _above(self.caused[:, [place]], powers_mw, self.floor)
        chosen_most_mw = self.most_mw[:, chosen].min(axis=1, initial=np.inf)
        too_loud = powers_mw > np.minimum(self.most_mw[:, candidates], chosen_most_mw[:, None])
        return (total > self.room).sum(axis=1) + too_loud.sum(axis=0) == 0


def _above(caused: Floats, powers_mw: Floats, floor: float) -> Floats:
    """By option and receiver, the sum of the two ends' entries that reach the floor."""
    entries = caused * powers_mw[:, :, None]
    return np.where(entries >= floor, entries, 0).sum(axis=0)
