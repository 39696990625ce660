"""Every way to build a hop under one rule set, and which of them have free channels."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from channels.catalogue import AntennaFacts
from channels.choices import Polarisation
from channels.design import End, Equipment, LinkDesign, RadioSystem
from channels.engineering.designs.need import Need
from channels.engineering.hop_path import hop_path
from channels.engineering.search import (
    Dishes,
    Prospects,
    SearchOption,
    SetSearch,
    faded_losses_db,
    least_powers_dbm,
    options_for,
)
from channels.models import RuleSet
from channels.plans.plan import Offer
from channels.study.high_low import HighLow
from channels.study.surroundings import Surroundings
from radio.arrays import Floats
from stations.choices import Side, System
from stations.modes import Mode

MOST_CARRIERS = 4
_SOME_MARGIN_DB = 3


@dataclass(frozen=True)
class Family:
    """The options that may form one set."""

    bandwidth_mhz: float
    width_mhz: float
    dual_polarised: bool
    go_from: Side


@dataclass(frozen=True)
class Combination:
    """Everything about a design but its channels and powers."""

    family: Family
    carriers: int
    dishes: Dishes
    mode: Mode

    @property
    def spectrum_mhz(self) -> float:
        return self.carriers * self.family.width_mhz

    @property
    def radios(self) -> int:
        return self.carriers * (2 if self.family.dual_polarised else 1)

    @property
    def capacity_mbps(self) -> float:
        return self.radios * (self.mode.capacity_mbps or 0)


@dataclass(frozen=True, order=True)
class Channels:
    """A combination's options. Lower is better, field by field."""

    not_preferred: bool
    lacking_margin_db: float
    go_mhz: tuple[float, ...]
    options: tuple[int, ...]


def all_options(need: Need, hop: LinkDesign, rule_set: RuleSet) -> list[SearchOption]:
    """What the rule set offers the radio, at each of its bandwidths."""
    options = []
    for bandwidth_mhz in need.radio.bandwidths_mhz:
        equipment = Equipment(
            system=System.DIGITAL,
            radio_id=need.radio.id,
            bandwidth_mhz=bandwidth_mhz,
            duplex_mhz=need.radio.duplex_mhz or None,
        )
        pairs = Offer(rule_set, hop, equipment).traffic()
        options += options_for(equipment, pairs, rule_set.clauses.polarisations(System.DIGITAL))
    return options


class Combinations:
    def __init__(
        self,
        need: Need,
        hop: LinkDesign,
        options: Sequence[SearchOption],
        dishes: dict[Side, list[AntennaFacts | None]],
        around: Surroundings,
        target_percent: float,
    ) -> None:
        self.need, self.hop, self.options, self.dishes = need, hop, options, dishes
        self.rule_set = around.rule_set
        self.ends = {side: [_fitted(hop.end(side), each) for each in dishes[side]] for side in Side}
        self.prospects = Prospects(
            options, self.ends, around, most_power_dbm=need.radio.max_power_dbm
        )
        self._search = SetSearch(self.prospects)
        path = hop_path(hop, around.snapshot.terrain)
        self._losses_db = faded_losses_db(path, options, target_percent)
        self._found: dict[Combination, tuple[int, ...] | None] = {}

        self._families: dict[Family, list[int]] = defaultdict(list)
        for index, option in enumerate(options):
            self._families[_family_of(option)].append(index)
        high_low = HighLow(hop, around)
        self.breaking_high_low = set()
        for family, members in self._families.items():
            if high_low.breaches(options[index].carrier for index in members):
                self.breaking_high_low.add(family)

    def carrying(self, capacity_mbps: float) -> Iterator[Combination]:
        """Each combination that can carry this much, in the lowest mode that does."""
        dish_pairs = product(range(len(self.ends[Side.A])), range(len(self.ends[Side.B])))
        all_dishes = [Dishes(a, b) for a, b in dish_pairs]
        for family, carriers in product(self._families, range(1, MOST_CARRIERS + 1)):
            for mode in self.need.radio.modes_at(family.bandwidth_mhz):
                smallest = Combination(family, carriers, all_dishes[0], mode)
                if smallest.capacity_mbps >= capacity_mbps:
                    yield from (replace(smallest, dishes=dishes) for dishes in all_dishes)
                    break

    def capacities_mbps(self) -> list[float]:
        """Every capacity that some combination has, from the least up."""
        capacities_mbps = set()
        for family, carriers in product(self._families, range(1, MOST_CARRIERS + 1)):
            for mode in self.need.radio.modes_at(family.bandwidth_mhz):
                capacities_mbps.add(Combination(family, carriers, Dishes(0, 0), mode).capacity_mbps)
        return sorted(capacities_mbps - {0})

    def beats_the_fade(self, combination: Combination) -> bool:
        """Whether it would work with no neighbour at all."""
        powers_dbm = self._powers_dbm(combination, np.zeros_like(self._losses_db))
        pairs = {self.options[index].pair for index in self._in_range(combination, powers_dbm)}
        return len(pairs) >= combination.carriers

    def is_free(self, combination: Combination) -> bool:
        if combination not in self._found:
            self._found[combination] = self._free_set(combination)
        return self._found[combination] is not None

    def none_is_free(self, capacity_mbps: float) -> bool:
        """Whether no design carries this much."""
        return not any(map(self.is_free, self.carrying(capacity_mbps)))

    def best_channels(self, combination: Combination) -> Channels | None:
        """Its free set in the preferred arrangement, then with the most margin, then the lowest."""
        ample_db = self.rule_set.ample_margin_db
        for any_arrangement, spare_db in product([False, True], [ample_db, _SOME_MARGIN_DB, 0]):
            found = self._free_set(combination, spare_db, any_arrangement)
            if not found and any_arrangement and not spare_db:
                found = self._found.get(combination)  # this search may have run out of steps
            if found:
                go_mhz = tuple(self.options[index].carrier.go_mhz for index in found)
                return Channels(any_arrangement, ample_db - spare_db, go_mhz, found)
        return None

    def design(self, combination: Combination, channels: Channels) -> LinkDesign:
        chosen = list(channels.options)
        suffered = self.prospects.suffered(combination.dishes)
        a_dbm, b_dbm = self._powers_dbm(combination, suffered)[:, chosen].max(axis=1).tolist()
        equipment = replace(
            self.options[chosen[0]].equipment,
            a_power_dbm=a_dbm,
            b_power_dbm=b_dbm,
            capacity_mbps=combination.mode.capacity_mbps,
        )
        if (self.need.availability_percent or 0) > self.rule_set.availability_percent:
            equipment = replace(equipment, availability_percent=self.need.availability_percent)
        carriers = tuple(self.options[index].carrier for index in chosen)
        return replace(
            self.hop,
            a=self.ends[Side.A][combination.dishes.a],
            b=self.ends[Side.B][combination.dishes.b],
            systems=(RadioSystem(equipment=equipment, carriers=carriers),),
        )

    def diameters_m(self, dishes: Dishes) -> tuple[float | None, float | None]:
        a, b = self.dishes[Side.A][dishes.a], self.dishes[Side.B][dishes.b]
        return (a.diameter_m if a else None), (b.diameter_m if b else None)

    def _free_set(
        self, combination: Combination, spare_db: float = 0, any_arrangement: bool = True
    ) -> tuple[int, ...] | None:
        powers_dbm = self._powers_dbm(combination, self.prospects.suffered(combination.dishes))
        pool = self._in_range(combination, powers_dbm)
        if not any_arrangement:
            pool = [index for index in pool if self._is_preferred(self.options[index])]
        return self._search.free_set(
            combination.dishes, powers_dbm, pool, combination.carriers, spare_db=spare_db
        )

    def _powers_dbm(self, combination: Combination, suffered: Floats) -> Floats:
        least_dbm = least_powers_dbm(
            self._losses_db,
            suffered,
            a=self.ends[Side.A][combination.dishes.a],
            b=self.ends[Side.B][combination.dishes.b],
            threshold_dbm=combination.mode.threshold_dbm,
        )
        return np.maximum(least_dbm, self.need.radio.min_power_dbm)

    def _in_range(self, combination: Combination, powers_dbm: Floats) -> list[int]:
        """The family's options whose powers the mode, the rule set and the towers allow."""
        allowed = np.ones(len(self.options), dtype=bool)
        for needed_dbm, tower in zip(powers_dbm, (self.need.a, self.need.b), strict=True):
            limits_dbm = (
                combination.mode.max_power_dbm,
                self.rule_set.max_power_dbm,
                tower.max_power_dbm,
            )
            allowed &= needed_dbm <= min(each for each in limits_dbm if each is not None)
        return [index for index in self._families[combination.family] if allowed[index]]

    def _is_preferred(self, option: SearchOption) -> bool:
        offer = Offer(self.rule_set, self.hop, option.equipment)
        return option.pair is not None and offer.prefers(option.pair)


def _family_of(option: SearchOption) -> Family:
    return Family(
        bandwidth_mhz=option.equipment.bandwidth_mhz or 0,
        width_mhz=option.pair.width_mhz if option.pair else 0,
        dual_polarised=option.carrier.polarisation == Polarisation.HV,
        go_from=option.carrier.go_from,
    )


def _fitted(end: End, dish: AntennaFacts | None) -> End:
    """The end with this dish. A class or a ratio that it states holds for a reference dish."""
    if dish is None:
        return end
    if dish.is_reference:
        return replace(end, antenna_id=dish.id, gain_dbi=dish.gain_dbi)
    return end.with_antenna(dish.id, dish.gain_dbi)
