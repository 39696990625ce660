"""Every candidate of one radio system, put on the air at once and studied one by one."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np

from channels.catalogue import Catalogue
from channels.choices import Arrangement, Polarisation
from channels.design import Carrier, LinkDesign, RadioSystem
from channels.engineering.budget import link_budget
from channels.models import ChannelPair
from channels.plans import plan
from channels.study.impact import Impact
from channels.study.results import Channel, HighLowBreach
from channels.study.search import Search
from channels.study.surroundings import Surroundings
from channels.study.totals import totals
from radio.arrays import Flags, Floats
from stations.choices import Side


@dataclass(frozen=True)
class Option:
    pair: ChannelPair
    channel: Channel
    go_from: Side

    @cached_property
    def carrier(self) -> Carrier:
        return self.channel.sent_from(self.go_from)


class Trial:
    """Options are known by their index, here and in the impact."""

    def __init__(
        self,
        design: LinkDesign,
        system: int,
        around: Surroundings,
        *,
        dual_polarised: bool,
        add_present: bool,
    ) -> None:
        self.design, self.rule_set = design, around.rule_set
        self.equipment = design.systems[system].equipment
        self.offer = plan.Offer(self.rule_set, design, self.equipment)
        self.options = self._options(dual_polarised)
        trying = self._system(*(option.carrier for option in self.options))
        on_air = (trying, *design.systems) if add_present else (trying,)
        self.impact = Impact(replace(design, systems=on_air), around)

    @cached_property
    def worst(self) -> Floats:
        """By option, on its own."""
        if not self.options:
            return np.empty(0)
        return np.maximum(self.impact.caused.max(axis=1, initial=0), self.impact.worst_suffered)

    @cached_property
    def high_low(self) -> dict[Side, list[HighLowBreach]]:
        """By the end that sends the go channels."""
        return {
            go_from: [
                breach
                for side in Side
                for breach in self.impact.high_low_breaches(side, upper=side != go_from)
            ]
            for go_from in Side
        }

    def against_present(self, go_from: Side) -> bool:
        return any(carrier.go_from != go_from for _, carrier in self.design.carriers())

    @cached_property
    def available(self) -> list[bool | None]:
        """By option: whether it meets the availability target, where the radio is known."""
        if self.equipment.radio_id is None:
            return [None] * len(self.options)
        catalogue = Catalogue.used_by(self.design)

        def meets_target(*carriers: Carrier) -> bool | None:
            budget = link_budget(
                replace(self.design, systems=(self._system(*carriers),)),
                target_percent=self.rule_set.availability_percent,
                catalogue=catalogue,
                terrain=self.impact.around.snapshot.terrain,
            )
            return budget.meets_target if budget else None

        # With no carrier, the budget is that of the band's worst channel.
        if (on_any_channel := meets_target()) is not False:
            return [on_any_channel] * len(self.options)
        return [meets_target(option.carrier) for option in self.options]

    def search(self, count: int) -> Search:
        impact, options = self.impact, len(self.options)
        caused, already = impact.caused[:options], impact.caused[options:].sum(axis=0)
        # The project's other links must stay free too, and they are judged on all that they hear.
        around = impact.around
        in_project = around.in_project[impact.receivers] & caused.any(axis=0)
        already[in_project] += totals(around.rows[impact.receivers[in_project]], around)[1]
        return Search(impact.worst_suffered[:options], caused, already, self._clashes(count))

    def _options(self, dual_polarised: bool) -> list[Option]:
        allowed = plan.polarisations_for(self.rule_set, self.equipment.system)
        wanted = [each for each in allowed if (each == Polarisation.HV) == dual_polarised]
        traffic = self.offer.traffic()
        auxiliaries = self.offer.auxiliaries() if traffic else []
        options = (
            Option(pair, _channel(pair, polarisation), go_from)
            for pair in traffic + auxiliaries
            for polarisation in wanted or allowed
            for go_from in Side
        )
        present = list(self.design.carriers())
        return [
            option
            for option in options
            if not any(self._clash((self.equipment, option.carrier), each) for each in present)
        ]

    def _clashes(self, count: int) -> Flags:
        """Only options of one direction are ever proposed together."""
        clashes = np.zeros((len(self.options), len(self.options)), dtype=bool)
        if count > 1 or self.equipment.uses_auxiliary:
            for (i, one), (j, other) in combinations(enumerate(self.options), 2):
                if one.go_from == other.go_from:
                    clashes[i, j] = clashes[j, i] = self._clash(
                        (self.equipment, one.carrier), (self.equipment, other.carrier)
                    )
        return clashes

    def _clash(self, first: plan.EquippedCarrier, second: plan.EquippedCarrier) -> bool:
        return any(
            rule(self.rule_set, first, second) for rule in (plan.overlap, plan.adjacent_alike)
        )

    def _system(self, *carriers: Carrier) -> RadioSystem:
        return RadioSystem(equipment=self.equipment, carriers=carriers)


def _channel(pair: ChannelPair, polarisation: Polarisation) -> Channel:
    return Channel(
        arrangement=Arrangement(pair.arrangement),
        channel=pair.number,
        go_mhz=pair.go_mhz,
        return_mhz=pair.return_mhz,
        polarisation=polarisation,
        auxiliary=pair.auxiliary,
    )
