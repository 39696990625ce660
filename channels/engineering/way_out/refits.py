"""The changes that a way out may make to a link, as questions for the search."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from channels.catalogue import Catalogue
from channels.design import Carrier, End, LinkDesign
from channels.engineering.budget import target_of
from channels.engineering.hop_path import hop_path, is_a_hop
from channels.engineering.search import (
    Dishes,
    Prospects,
    SetSearch,
    faded_losses_db,
    least_powers_dbm,
)
from channels.engineering.way_out.remedies import (
    NewDishes,
    gain_added_db,
    larger_dishes,
    with_dishes,
)
from channels.engineering.way_out.variants import Variant, Variants
from channels.study.surroundings import Surroundings
from radio.arrays import Flags, Floats
from stations.choices import Side


@dataclass(frozen=True)
class Refit:
    """A change of equipment. Larger dishes always come with the power lowered to suit."""

    least_power: bool = False
    dishes: NewDishes = field(default_factory=dict)

    def includes(self, other: "Refit") -> bool:
        """Whether it changes all that the other does. Smaller dishes are tried first."""
        return self.least_power >= other.least_power and self.dishes.keys() >= other.dishes.keys()


@dataclass(frozen=True)
class Freed:
    design: LinkDesign
    carriers: tuple[Carrier, ...]


class Refits:
    """For one system of a link: to free its new carriers or, given a `count`, any so many more."""

    def __init__(
        self,
        design: LinkDesign,
        baseline: LinkDesign | None,
        system: int,
        count: int,
        around: Surroundings,
        day: date,
    ) -> None:
        self.design, self.system, self.count, self.around = design, system, count, around
        self.catalogue = Catalogue.used_by(design)
        self.variants = Variants(design, baseline, system, count, around)
        self.options = self.variants.options
        self._new_dishes = list(larger_dishes(design, day))
        self._ends = {side: self._ends_at(side) for side in Side}
        self._search = SetSearch(
            Prospects(
                self.options,
                self._ends,
                around,
                most_power_dbm=self._most_power_dbm(),
                baseline=baseline,
            )
        )

    def cheapest_first(self) -> Iterator[Refit]:
        if not self.count:
            yield Refit()
        yield Refit(least_power=True)
        for dishes in self._new_dishes:
            yield Refit(least_power=True, dishes=dishes)

    def freed(self, refit: Refit, variant: Variant) -> Freed | None:
        """The link with this refit and the variant's first free carriers, if it has any."""
        design = with_dishes(self.design, refit.dishes)
        dishes = Dishes(self._ends[Side.A].index(design.a), self._ends[Side.B].index(design.b))
        powers_dbm, can_be_set = self._powers_dbm(refit, design, dishes)
        found = self._search.free_set(
            dishes,
            powers_dbm,
            [index for index in variant.pool if can_be_set[index]],
            variant.count,
            kept=self.variants.kept + variant.auxiliaries,
            of_other_systems=self.variants.of_other_systems,
        )
        if found is None:
            return None
        found += variant.auxiliaries
        carriers = tuple(self.options[index].carrier for index in found)
        design = design.with_carriers(self.system, self.variants.kept_carriers + carriers)
        if refit.least_power:
            design = self._with_powers(
                design, powers_dbm, self.variants.kept + found + self.variants.of_other_systems
            )
        return Freed(design, carriers)

    def _ends_at(self, side: Side) -> list[End]:
        ends = [with_dishes(self.design, dishes).end(side) for dishes in self._new_dishes]
        return list(dict.fromkeys([self.design.end(side), *ends]))

    def _most_power_dbm(self) -> float:
        radios_dbm = [radio.max_power_dbm for radio in self.catalogue.radios]
        return max([*radios_dbm, *self._set_powers_dbm().flatten().tolist()], default=0)

    def _set_powers_dbm(self) -> Floats:
        """By sending end and option, the power as it is now set, or else as it is assumed."""
        powers_dbm = []
        for side in Side:
            powers_dbm.append([option.equipment.power_dbm(side) for option in self.options])
        assumed_dbm = self.around.rule_set.assumed_power_dbm
        return np.nan_to_num(np.array(powers_dbm, dtype=float), nan=assumed_dbm)

    def _powers_dbm(self, refit: Refit, design: LinkDesign, dishes: Dishes) -> tuple[Floats, Flags]:
        """The power after the refit, by sending end and option, and which options can have it."""
        powers_dbm = self._set_powers_dbm()
        can_be_set = np.ones(len(self.options), dtype=bool)
        if not (refit.least_power and _has_a_budget(design)):
            return powers_dbm, can_be_set
        path = hop_path(design, self.around.snapshot.terrain)
        target_percent = target_of(design, self.around.rule_set.availability_percent)
        losses_db = faded_losses_db(path, self.options, target_percent)
        suffered = self._search.prospects.suffered(dishes)
        for index, system in enumerate(design.systems):
            own = np.equal(self.variants.system_of, index)
            radio = self.catalogue.radio(system.equipment)
            if radio is None:  # there is no least power, but the received level can be kept
                powers_dbm[:, own] -= gain_added_db(self.design, refit.dishes)
                continue
            mode = radio.mode_of(system.equipment)
            least_dbm = least_powers_dbm(
                losses_db, suffered, a=design.a, b=design.b, threshold_dbm=mode.threshold_dbm
            )[:, own]
            can_be_set[own] = (least_dbm <= mode.max_power_dbm).all(axis=0)
            powers_dbm[:, own] = np.clip(least_dbm, radio.min_power_dbm, mode.max_power_dbm)
            if index != self.system and own.any():  # its one setting serves all its carriers
                powers_dbm[:, own] = powers_dbm[:, own].max(axis=1, keepdims=True)
        return powers_dbm, can_be_set

    def _with_powers(
        self, design: LinkDesign, powers_dbm: Floats, on_air: tuple[int, ...]
    ) -> LinkDesign:
        """Set each system to the greatest power that its carriers need."""
        for index, system in enumerate(design.systems):
            options = [option for option in on_air if self.variants.system_of[option] == index]
            has_radio = self.catalogue.radio(system.equipment) is not None
            for side, by_option_dbm in zip(Side, powers_dbm, strict=True):
                if options and (has_radio or system.equipment.power_dbm(side) is not None):
                    power_dbm = round(float(by_option_dbm[options].max()), 1)
                    design = design.with_power(index, side, power_dbm)
        return design


def _has_a_budget(design: LinkDesign) -> bool:
    return is_a_hop(design) and design.a.gain_dbi is not None and design.b.gain_dbi is not None
