"""Which blocks rest on something unknown, and what would settle them.

A block rests on a doubt when it would not stand without the entries that have that doubt.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from channels.study import levels
from channels.study.impact import Impact
from channels.study.results import Blocks, Doubt, references_of
from channels.study.surroundings import Surroundings
from channels.study.surroundings.rows import Rows, assumed_values
from radio.antennas import NO_CLASS
from radio.arrays import Flags, Floats, Integers
from radio.envelopes import BACK_FROM_DEG, CLASS_FROM_DEG
from radio.interference import Entries, Exposure
from radio.paths import PathModel

_MOST_ENTRIES_NAMED = 40
_SHORTEST_PROFILED_KM = 1  # a shorter path is line of sight, whatever the terrain


@dataclass(frozen=True)
class EntryDoubts:
    """What is unknown in each of some entries."""

    entries: Entries
    around: Surroundings
    missing_terrain: Flags
    own_assumed: Flags  # by entry and by `Assumed`
    other_assumed: Flags
    own_without_pattern: Flags
    other_without_pattern: Flags

    @classmethod
    def of(cls, exposures: Sequence[Exposure], own: Rows, around: Surroundings) -> "EntryDoubts":
        entries = Entries.join([Entries.none(), *(each.entries for each in exposures)])
        far_field = entries.distance_km >= around.environment.criterion.shared_site_km
        own_unknown = _lacks_pattern(own, entries.own, entries.own_off_axis_deg, around)
        other_unknown = _lacks_pattern(
            around.rows, entries.other, entries.other_off_axis_deg, around
        )
        return cls(
            entries,
            around,
            missing_terrain=np.concatenate([np.empty(0, bool), *map(_lacks_terrain, exposures)]),
            own_assumed=own.assumed(entries.own, transmitting=entries.caused),
            other_assumed=around.rows.assumed(entries.other, transmitting=~entries.caused),
            own_without_pattern=own_unknown & far_field,
            other_without_pattern=other_unknown & far_field,
        )

    def having(self, doubt: Doubt) -> Flags:
        """By entry, whether it has this doubt."""
        if doubt == Doubt.TERRAIN:
            return self.missing_terrain
        if doubt == Doubt.ASSUMED:
            return (self.own_assumed | self.other_assumed).sum(axis=1) > 0
        return self.own_without_pattern | self.other_without_pattern

    def behind_blocks(self, sums_of: Callable[[Flags], Floats]) -> list[tuple[Doubt, ...]]:
        """For each sum, the doubts that it rests on: none if it is free, or blocked for sure.

        `sums_of` adds up the entries that it is told to keep.
        """
        flags = {doubt: self.having(doubt) for doubt in Doubt}
        whole = sums_of(np.ones(len(self.entries), dtype=bool))
        sure = sums_of(~np.any(list(flags.values()), axis=0))
        without = {doubt: sums_of(~flags[doubt]) for doubt in Doubt}
        rule_set = self.around.rule_set
        found: list[tuple[Doubt, ...]] = []
        for i in range(len(whole)):
            if not levels.is_over(whole[i], rule_set) or levels.is_over(sure[i], rule_set):
                found.append(())
                continue
            decisive = [each for each in Doubt if not levels.is_over(without[each][i], rule_set)]
            # Where no one doubt decides it, it rests on all that have a part in it.
            involved = [each for each in Doubt if without[each][i] < whole[i]]
            found.append(tuple(decisive or involved))
        return found


def summary(
    impact: Impact, doubts: EntryDoubts, rests_on: Sequence[tuple[Doubt, ...]], in_a_block: Flags
) -> Blocks | None:
    """Sum up a result's blocks, given the doubts of each and the entries that are part of one."""
    if not rests_on:
        return None
    counts: Counter[Doubt] = Counter()
    for each in rests_on:
        counts.update(each)
    relevant = {doubt: in_a_block & (counts[doubt] > 0) for doubt in Doubt}
    assumed = (doubts.own_assumed | doubts.other_assumed)[relevant[Doubt.ASSUMED]]
    others_assumed = doubts.other_assumed.sum(axis=1) > 0
    return Blocks(
        count=len(rests_on),
        sure=list(rests_on).count(()),
        resting_on={doubt: counts[doubt] for doubt in Doubt if counts[doubt]},
        missing_tiles=impact.missing_tiles(relevant[Doubt.TERRAIN]),
        assumed=assumed_values(assumed.sum(axis=0) > 0),
        links_with_assumed=_strongest_links(doubts, relevant[Doubt.ASSUMED] & others_assumed),
        links_without_pattern=_strongest_links(
            doubts, relevant[Doubt.PATTERN] & doubts.other_without_pattern
        ),
    )


def _strongest_links(doubts: EntryDoubts, which: Flags) -> str:
    entries, around = doubts.entries[which], doubts.around
    strongest = np.argsort(-entries.rated_db, kind="stable")[:_MOST_ENTRIES_NAMED]
    parties = around.parties(around.rows[entries.other[strongest]])
    return references_of(parties, counting_the_rest=False)


def _lacks_terrain(exposure: Exposure) -> Flags:
    entries = exposure.entries
    profiled = exposure.losses.models[entries.path] == PathModel.TERRAIN
    return ~profiled & (entries.distance_km >= _SHORTEST_PROFILED_KM)


def _lacks_pattern(
    rows: Rows, which: Integers, off_axis_deg: Floats, around: Surroundings
) -> Flags:
    """Whether a side or back lobe of these rows is F.699's, for want of anything better."""
    known = np.isin(rows.antenna[which], list(around.environment.patterns))
    known |= rows.antenna_class[which] != NO_CLASS
    known |= rows.is_earth_station[which]  # the Radio Regulations prescribe its pattern
    known |= ~np.isnan(rows.front_to_back_db[which]) & (off_axis_deg >= BACK_FROM_DEG)
    return ~known & (off_axis_deg >= CLASS_FROM_DEG)
