"""What each carrier of a design causes and suffers."""

from collections import Counter
from dataclasses import replace
from functools import cached_property

import numpy as np

from channels.design import LinkDesign
from channels.models import Claim
from channels.study.context import Kind
from channels.study.high_low import HighLow
from channels.study.results import Blocks, Coverage
from channels.study.surroundings import Surroundings
from channels.study.surroundings.rows import assumed_values
from radio.arrays import Flags, Floats, Integers
from radio.interference import Entries, Exposure
from radio.paths import PathLosses, PathModel


class Impact:
    """Every entry between a design and its surroundings, and their sums as ratios to the noise.

    Carriers are numbered as the design yields them. `own` has a row for each at end A, and then
    for each at end B.
    """

    def __init__(self, design: LinkDesign, around: Surroundings, *, before: bool = False) -> None:
        self.design = design
        self.around = around
        self.carrier_count = len(list(design.carriers()))
        self.own = around.rows_of([(Claim(pk=0, kind=Kind.OWN, reference=""), design)])
        self.exposures = self._expose_each_end(around.counted_before if before else around.counted)
        self.entries = Entries.join([Entries.none(), *(each.entries for each in self.exposures)])
        # By entry: the carrier that it belongs to.
        self.carrier: Integers = self.entries.own % max(self.carrier_count, 1)
        # The rows of the surroundings that any carrier reaches.
        self.receivers: Integers = np.unique(self.entries.other[self.entries.caused])
        self.caused = self.sum_caused(self.entries.i_n)
        self.suffered = self.sum_suffered(self.entries.i_n)

    @cached_property
    def worst_suffered(self) -> Floats:
        """By carrier, the sum at the worse of its two receivers."""
        return self._at_the_worse_end(self.suffered)

    def worst_by_carrier(self, kept: Flags | bool = True) -> Floats:
        """By carrier on its own, the sum of the kept entries at the worst receiver."""
        if not self.carrier_count:
            return np.empty(0)
        i_n = self.entries.i_n * kept
        at_others = self.sum_caused(i_n).max(axis=1, initial=0)
        return np.maximum(at_others, self._at_the_worse_end(self.sum_suffered(i_n)))

    @cached_property
    def provisional(self) -> Flags:
        """By entry, whether some value in it is assumed."""
        entries = self.entries
        own = self.own.assumed(entries.own, transmitting=entries.caused)
        other = self.around.rows.assumed(entries.other, transmitting=~entries.caused)
        return (own | other).sum(axis=1) > 0

    @cached_property
    def provisional_carriers(self) -> Flags:
        """By carrier, whether one of its own values, or of its entries', is assumed."""
        provisional = np.zeros(self.carrier_count, dtype=bool)
        own_rows = np.flatnonzero(self.own.unknown.any(axis=1))
        provisional[own_rows % max(self.carrier_count, 1)] = True
        provisional[self.carrier[self.provisional]] = True
        return provisional

    def strongest_of_each_carrier(self, most: int) -> Integers:
        """Indices of up to so many entries for each carrier, by carrier and then worst first."""
        order = np.lexsort((-self.entries.i_n_db, self.carrier))
        carriers = self.carrier[order]
        place_within_carrier = np.arange(len(order)) - np.searchsorted(carriers, carriers)
        return order[place_within_carrier < most]

    def losses_from(self, own_row: int) -> PathLosses:
        """The losses of the paths from the end that an own row is at."""
        return self.exposures[own_row // self.carrier_count].losses

    @cached_property
    def high_low(self) -> HighLow:
        return HighLow(self.design, self.around)

    def missing_tiles(self, kept: Flags) -> tuple[str, ...]:
        """The tiles that are lacking under the paths of the kept entries."""
        entries = self.entries[kept]
        tiles: set[str] = set()
        for end, exposure in enumerate(self.exposures):
            paths = np.unique(entries.path[entries.own // self.carrier_count == end])
            tiles.update(exposure.losses.missing_tiles(paths))
        return tuple(sorted(tiles))

    def coverage(self, blocks: Blocks | None) -> Coverage:
        models: Counter[str] = Counter()
        for exposure in self.exposures:
            paths = np.unique(exposure.entries.path)
            models.update(exposure.losses.models[paths].tolist())
        used_terrain = models[PathModel.TERRAIN] + models[PathModel.PARTIAL_TERRAIN] > 0
        rule_set = self.around.rule_set
        return Coverage(
            limit_db=rule_set.max_i_n_db,
            floor_db=rule_set.floor_i_n_db,
            assumed=assumed_values(self.own.unknown.sum(axis=0) > 0),
            paths={model: models[model] for model in PathModel if models[model]},
            missing_tiles=self.missing_tiles(np.ones(len(self.entries), dtype=bool)),
            blocks=blocks,
            generated_terrain=used_terrain and self.around.snapshot.terrain.generated,
            shared_site=self.high_low.shares_a_site,
        )

    def _expose_each_end(self, counted: Flags) -> list[Exposure]:
        exposures = []
        for first_row in range(0, len(self.own), max(self.carrier_count, 1)):
            end = self.own[first_row : first_row + self.carrier_count]
            exposure = self.around.environment.exposure(end, counted)
            entries = replace(exposure.entries, own=exposure.entries.own + first_row)
            exposures.append(replace(exposure, entries=entries))
        return exposures

    def sum_caused(self, i_n: Floats) -> Floats:
        """Add up a value of each entry, by carrier and by receiver reached."""
        caused = self.entries.caused
        column = np.searchsorted(self.receivers, self.entries.other[caused])
        sums = np.zeros((self.carrier_count, len(self.receivers)))
        np.add.at(sums, (self.carrier[caused], column), i_n[caused])
        return sums

    def sum_suffered(self, i_n: Floats) -> Floats:
        """Add up a value of each entry, by own row."""
        suffered = ~self.entries.caused
        sums = np.zeros(len(self.own))
        np.add.at(sums, self.entries.own[suffered], i_n[suffered])
        return sums

    def _at_the_worse_end(self, by_own_row: Floats) -> Floats:
        return by_own_row.reshape(-1, self.carrier_count).max(axis=0)
