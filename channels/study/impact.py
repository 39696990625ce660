"""What each carrier of a design causes and suffers."""

from collections import Counter
from dataclasses import replace
from functools import cached_property

import numpy as np

from channels.design import LinkDesign
from channels.models import Claim
from channels.study.context import Kind
from channels.study.high_low import HighLow
from channels.study.results import Blocks, Coverage, NotStudied
from channels.study.surroundings import Surroundings
from channels.study.surroundings.rows import assumed_values
from radio import land
from radio.arrays import Flags, Floats, Integers
from radio.interference import Entries, Exposure
from radio.paths import PathModel


class Impact:
    """Every entry between a design and its surroundings, and their sums as ratios to the noise.

    Carriers are numbered as the design yields them. `own` has a row for each at end A, and then
    for each at end B. At a link's receiver entries add up. At an earth station the strongest
    stands alone, rated so that the one limit gives its margin.
    """

    def __init__(self, design: LinkDesign, around: Surroundings, *, before: bool = False) -> None:
        self.design = design
        self.around = around
        self.carrier_count = len(list(design.carriers()))
        self.own = around.rows_of([(Claim(pk=0, kind=Kind.OWN, reference=""), design)])
        self.exposures = self._expose_each_end(around.counted_before if before else around.counted)
        self.entries = Entries.join([Entries.none(), *(each.entries for each in self.exposures)])
        # By entry: the exposure and the carrier that it belongs to.
        sizes = [len(each.entries) for each in self.exposures]
        self.exposure: Integers = np.repeat(np.arange(len(sizes)), sizes)
        self.carrier: Integers = self.entries.own % max(self.carrier_count, 1)
        # The rows of the surroundings that any carrier reaches.
        self.receivers: Integers = np.unique(self.entries.other[self.entries.caused])
        self.is_earth_station: Flags = around.rows.is_earth_station[self.receivers]
        self.caused = self.sum_caused(self.entries.i_n)
        self.suffered = self.sum_suffered(self.entries.i_n)

    @cached_property
    def worst_suffered(self) -> Floats:
        """By carrier, the sum at the worse of its two receivers."""
        return self._at_the_worse_end(self.suffered)

    def worst_by_carrier(self, kept: Flags | bool = True) -> Floats:
        """By carrier on its own, the level of the kept entries at the worst receiver."""
        if not self.carrier_count:
            return np.empty(0)
        i_n = self.entries.i_n * kept
        at_others = self.sum_caused(i_n).max(axis=1, initial=0)
        return np.maximum(at_others, self._at_the_worse_end(self.sum_suffered(i_n)))

    @cached_property
    def worst_at_earth_stations(self) -> Floats:
        """By carrier."""
        return self.caused[:, self.is_earth_station].max(axis=1, initial=0)

    def together(self, caused: Floats) -> Floats:
        """By receiver, what all the carriers cause at once, given what each one does."""
        return np.where(self.is_earth_station, caused.max(axis=0, initial=0), caused.sum(axis=0))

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
        """Indices of up to so many entries for each carrier, by carrier and then worst first.

        They hold the strongest of each kind of receiver, so that either kind of block is explained.
        """
        entries = self.entries
        leads_its_kind = _places(self.carrier * 2 + entries.alone, -entries.rated_db) == 0
        priority = np.where(leads_its_kind, -np.inf, -entries.rated_db)
        kept = np.flatnonzero(_places(self.carrier, priority) < most)
        return kept[np.lexsort((-entries.rated_db[kept], self.carrier[kept]))]

    def path_models(self, which: Integers) -> list[PathModel]:
        """Of these entries."""
        models = [each.losses.models[each.entries.path] for each in self.exposures]
        by_entry = np.concatenate([np.empty(0, str), *models])
        return [PathModel(name) for name in by_entry[which].tolist()]

    @cached_property
    def high_low(self) -> HighLow:
        return HighLow(self.design, self.around)

    def missing_tiles(self, kept: Flags) -> tuple[str, ...]:
        """The tiles that are lacking under the paths of the kept entries."""
        tiles: set[str] = set()
        for index, exposure in enumerate(self.exposures):
            paths = np.unique(self.entries.path[kept & (self.exposure == index)])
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
            not_studied=self._not_studied(),
            shared_site=self.high_low.shares_a_site,
        )

    def _not_studied(self) -> tuple[NotStudied, ...]:
        left_out = [NotStudied.MOBILE, NotStudied.REFLECTIONS, NotStudied.SHARED_TOWER]
        if not all(land.is_in_grid(*position) for position in self.design.positions):
            left_out.insert(0, NotStudied.SEA)
        if not self.around.snapshot.has_earth_stations:
            left_out.insert(0, NotStudied.NO_EARTH_STATIONS)
        return tuple(left_out)

    def _expose_each_end(self, counted: Flags) -> list[Exposure]:
        exposures = []
        for first_row in range(0, len(self.own), max(self.carrier_count, 1)):
            end = self.own[first_row : first_row + self.carrier_count]
            for exposure in next(self.around.exposures([end], counted)):
                entries = replace(exposure.entries, own=exposure.entries.own + first_row)
                exposures.append(replace(exposure, entries=entries))
        return exposures

    def sum_caused(self, i_n: Floats) -> Floats:
        """Add up a value of each entry, by carrier and by receiver reached."""
        entries = self.entries
        sums = np.zeros((self.carrier_count, len(self.receivers)))
        for combine, which in (
            (np.add, entries.caused & ~entries.alone),
            (np.maximum, entries.alone),
        ):
            column = np.searchsorted(self.receivers, entries.other[which])
            combine.at(sums, (self.carrier[which], column), i_n[which])
        return sums

    def sum_suffered(self, i_n: Floats) -> Floats:
        """Add up a value of each entry, by own row."""
        suffered = ~self.entries.caused
        sums = np.zeros(len(self.own))
        np.add.at(sums, self.entries.own[suffered], i_n[suffered])
        return sums

    def _at_the_worse_end(self, by_own_row: Floats) -> Floats:
        return by_own_row.reshape(-1, self.carrier_count).max(axis=0)


def _places(groups: Integers, keys: Floats) -> Integers:
    """By element, its place in its own group, from the lowest key up."""
    order = np.lexsort((keys, groups))
    places = np.empty(len(order), dtype=int)
    places[order] = np.arange(len(order)) - np.searchsorted(groups[order], groups[order])
    return places
