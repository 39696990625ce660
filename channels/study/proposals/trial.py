"""Every candidate of one radio system, put on the air at once and studied one by one."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, product
from typing import Any

import numpy as np

from channels.catalogue import Catalogue
from channels.choices import Arrangement, Polarisation
from channels.design import Carrier, LinkDesign, RadioSystem
from channels.engineering.budget import link_budget
from channels.models import ChannelPair
from channels.plans import plan
from channels.study import levels
from channels.study.impact import Impact
from channels.study.proposals.search import Search
from channels.study.results import Channel, HighLowBreach, Status
from channels.study.surroundings import Surroundings
from channels.study.totals import totals
from radio.arrays import Flags, Floats
from stations.choices import Side


@dataclass(frozen=True)
class Option:
    """A pair of the plan, in one polarisation and one direction."""

    pair: ChannelPair
    polarisation: Polarisation
    go_from: Side

    @cached_property
    def channel(self) -> Channel:
        return Channel(
            arrangement=Arrangement(self.pair.arrangement),
            channel=self.pair.number,
            go_mhz=self.pair.go_mhz,
            return_mhz=self.pair.return_mhz,
            polarisation=self.polarisation,
            auxiliary=self.pair.auxiliary,
            name=self.pair.name,
            width_mhz=self.pair.width_mhz,
        )

    @cached_property
    def carrier(self) -> Carrier:
        return self.channel.sent_from(self.go_from)


class Trial:
    """The options of one system, and their impact. An option is known by its index in both."""

    def __init__(
        self,
        design: LinkDesign,
        system: int,
        around: Surroundings,
        *,
        dual_polarised: bool,
        add_present: bool,
        directions: Collection[Side] = Side,
    ) -> None:
        """`directions` are the ends that may send the go channels."""
        self.design = design
        self.rule_set = around.rule_set
        self.equipment = design.systems[system].equipment
        self.offer = plan.Offer(self.rule_set, design, self.equipment)
        self.options = self._options(dual_polarised, directions)
        on_air = [self._system_with([option.carrier for option in self.options])]
        if add_present:
            on_air += design.systems
        self.impact = Impact(replace(design, systems=tuple(on_air)), around)

    @cached_property
    def worst(self) -> Floats:
        """By option, the I/N at the worst receiver of a link, as a ratio."""
        return self.worst_of(~self.impact.entries.alone)

    def worst_of(self, kept: Flags) -> Floats:
        """By option, the level of the kept entries at the worst receiver.

        What the present carriers cause counts at each receiver that the option makes worse off.
        """
        impact, option_count = self.impact, len(self.options)
        caused = impact.sum_caused(impact.entries.i_n * kept)[:, ~impact.is_earth_station]
        already = caused[option_count:].sum(axis=0)
        together = caused[:option_count] + already
        where_worse = together * (together > already * levels.NO_WORSE)
        alone = impact.worst_by_carrier(kept)[:option_count]
        return np.maximum(alone, where_worse.max(axis=1, initial=0))

    def rating(self, index: int) -> dict[str, Any]:
        """The fields of the `Rating` of one option, beside the present carriers."""
        return levels.rating(
            self.worst[index], self.rule_set, self.impact.worst_at_earth_stations[index]
        )

    def is_free(self, index: int) -> bool:
        return self.rating(index)["status"] == Status.FREE

    @cached_property
    def high_low(self) -> list[list[HighLowBreach]]:
        """By option, its breaches of high/low."""
        if not self.impact.high_low.shares_a_site:
            return [[] for _option in self.options]
        return [self.impact.high_low.breaches([option.carrier]) for option in self.options]

    def opposes_present_carriers(self, go_from: Side) -> bool:
        """Whether the link already sends a go channel from its other end."""
        return any(carrier.go_from != go_from for _equipment, carrier in self.design.carriers())

    @cached_property
    def available(self) -> list[bool | None]:
        """By option, whether it meets the availability target. `None` if the radio is unknown."""
        if self.equipment.radio_id is None:
            return [None] * len(self.options)
        catalogue = self.impact.around.snapshot.catalogue_of(self.design)
        # With no carrier, the budget is that of the band's worst channel.
        on_worst_channel = self._meets_target([], catalogue)
        if on_worst_channel is not False:
            return [on_worst_channel] * len(self.options)
        return [self._meets_target([option.carrier], catalogue) for option in self.options]

    def search(self, count: int) -> Search:
        """A search for sets of so many options."""
        impact, around = self.impact, self.impact.around
        option_count = len(self.options)
        at_links = impact.caused[:, ~impact.is_earth_station]
        receivers = impact.receivers[~impact.is_earth_station]
        caused = at_links[:option_count]
        already = at_links[option_count:].sum(axis=0)  # by the present carriers
        # The project's other links must stay free too, and they are judged on all that they hear.
        in_project = around.in_project[receivers] & caused.any(axis=0)
        already[in_project] += totals(around.rows[receivers[in_project]], around).after
        return Search(
            impact.worst_suffered[:option_count],
            caused,
            already,
            self._clashes(count),
            impact.worst_at_earth_stations[:option_count],
        )

    def _options(self, dual_polarised: bool, directions: Collection[Side]) -> list[Option]:
        """All that the rule set offers, but for those that clash with a present carrier."""
        allowed = self.rule_set.clauses.polarisations(self.equipment.system)
        wanted = [each for each in allowed if (each == Polarisation.HV) == dual_polarised]
        pairs = self.offer.traffic()
        if pairs:
            pairs += self.offer.auxiliaries()
        present = list(self.design.carriers())
        options = []
        for pair, polarisation, go_from in product(pairs, wanted or allowed, directions):
            option = Option(pair, polarisation, go_from)
            new = (self.equipment, option.carrier)
            if not any(plan.clash(self.rule_set, new, each) for each in present):
                options.append(option)
        return options

    def _clashes(self, count: int) -> Flags:
        """By two options of one direction, whether they may not be on one link."""
        clashes = np.zeros((len(self.options), len(self.options)), dtype=bool)
        if count == 1 and not self.equipment.uses_auxiliary:
            return clashes
        for (i, one), (j, other) in combinations(enumerate(self.options), 2):
            if one.go_from == other.go_from:
                clashes[i, j] = clashes[j, i] = plan.clash(
                    self.rule_set, (self.equipment, one.carrier), (self.equipment, other.carrier)
                )
        return clashes

    def _meets_target(self, carriers: list[Carrier], catalogue: Catalogue) -> bool | None:
        budget = link_budget(
            replace(self.design, systems=(self._system_with(carriers),)),
            target_percent=self.rule_set.availability_percent,
            catalogue=catalogue,
            terrain=self.impact.around.snapshot.terrain,
        )
        return budget.meets_target if budget else None

    def _system_with(self, carriers: list[Carrier]) -> RadioSystem:
        return RadioSystem(equipment=self.equipment, carriers=tuple(carriers))
