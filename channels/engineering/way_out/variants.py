"""The carriers that a way out may give one system of a link."""

from dataclasses import dataclass
from itertools import product

from channels.choices import Polarisation
from channels.design import Carrier, LinkDesign
from channels.engineering.search import (
    SearchOption,
    options_for,
)
from channels.engineering.way_out.remedies import (
    Adjustment,
    Remedy,
    turned,
)
from channels.plans.plan import Offer
from channels.rules.change import Change
from channels.study.high_low import HighLow
from channels.study.surroundings import Surroundings
from stations.choices import Side


@dataclass(frozen=True)
class Variant:
    """Options to choose `count` from, beside auxiliaries that go with them."""

    pool: tuple[int, ...]
    count: int
    auxiliaries: tuple[int, ...] = ()
    steps: tuple[Adjustment, ...] = ()


class Variants:
    """Its new carriers, turned or swapped; or, given a `count`, any so many more.

    `options` holds them all, with the carriers that stay as they are.
    """

    def __init__(
        self,
        design: LinkDesign,
        baseline: LinkDesign | None,
        system: int,
        count: int,
        around: Surroundings,
    ) -> None:
        self.design, self.system, self.count, self.around = design, system, count, around
        self.options: list[SearchOption] = []
        self.system_of: list[int] = []  # by option

        own = design.systems[system]
        wanted = () if count else Change(design, baseline).new_carriers_of(own)
        self.kept_carriers = tuple(carrier for carrier in own.carriers if carrier not in wanted)
        self.kept = self._add(system, self.kept_carriers)
        self.of_other_systems: tuple[int, ...] = ()
        for index, other in enumerate(design.systems):
            if index != system:
                self.of_other_systems += self._add(index, other.carriers)
        self.all = self._any_channels() if count else self._rearrangements(wanted)

    def _add(self, system: int, carriers: tuple[Carrier, ...]) -> tuple[int, ...]:
        equipment = self.design.systems[system].equipment
        return self._add_options(system, [SearchOption(equipment, carrier) for carrier in carriers])

    def _add_options(self, system: int, options: list[SearchOption]) -> tuple[int, ...]:
        first = len(self.options)
        self.options += options
        self.system_of += [system] * len(options)
        return tuple(range(first, len(self.options)))

    def _rearrangements(self, wanted: tuple[Carrier, ...]) -> list[Variant]:
        """The wanted carriers as they are, in the other polarisation, swapped, or both."""
        forms: dict[tuple[Carrier, ...], tuple[Adjustment, ...]] = {wanted: ()}
        forms.setdefault(tuple(map(turned, wanted)), (Adjustment(Remedy.POLARISATION),))
        # Carriers that stay as they are would be left going the other way.
        if wanted and len(wanted) == len(list(self.design.carriers())):
            swap = Adjustment(Remedy.SWAP, wanted[0].go_from.other)
            for carriers, steps in list(forms.items()):
                forms[tuple(map(Carrier.mirrored, carriers))] = (*steps, swap)
        variants = []
        for carriers, steps in forms.items():
            variants.append(Variant(self._add(self.system, carriers), len(carriers), steps=steps))
        return variants

    def _any_channels(self) -> list[Variant]:
        """A variant for each direction and arrangement, in the order of proposals."""
        equipment = self.design.systems[self.system].equipment
        offer = Offer(self.around.rule_set, self.design, equipment)
        allowed = self.around.rule_set.clauses.polarisations(equipment.system)
        polarisations = [each for each in allowed if each != Polarisation.HV] or allowed
        held_mhz = {carrier.go_mhz for carrier in self.kept_carriers if carrier.auxiliary}
        lacking = [pair for pair in offer.auxiliaries() if pair.go_mhz not in held_mhz]
        traffic = self._add_options(
            self.system, options_for(equipment, offer.traffic(), polarisations)
        )
        auxiliaries = self._add_options(self.system, options_for(equipment, lacking, polarisations))

        high_low = HighLow(self.design, self.around)
        present_ways = {carrier.go_from for _equipment, carrier in self.design.carriers()}
        ranked = []
        for (go_from, arrangement), pool in self._grouped(traffic).items():
            first = self.options[pool[0]]
            breaks_high_low = bool(present_ways - {go_from} or high_low.breaches([first.carrier]))
            rank = (breaks_high_low, not (first.pair and offer.prefers(first.pair)))
            by_pair: dict[float, list[int]] = {}
            for index in self._grouped(auxiliaries).get((go_from, arrangement), []):
                by_pair.setdefault(self.options[index].carrier.go_mhz, []).append(index)
            for beside in product(*by_pair.values()):
                ranked.append((rank, Variant(tuple(pool), self.count, auxiliaries=beside)))
        return [variant for _rank, variant in sorted(ranked, key=lambda each: each[0])]

    def _grouped(self, options: tuple[int, ...]) -> dict[tuple[Side, str], list[int]]:
        """By direction and arrangement."""
        groups: dict[tuple[Side, str], list[int]] = {}
        for index in options:
            option = self.options[index]
            arrangement = option.pair.arrangement if option.pair else ""
            groups.setdefault((option.carrier.go_from, arrangement), []).append(index)
        return groups
