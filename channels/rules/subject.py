"""What every rule is given."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Self

from channels.catalogue import Catalogue
from channels.design import LinkDesign
from channels.engineering.budget import Degradations, LinkBudget, link_budget
from channels.engineering.clearance import Clearance, clearance_of
from channels.models import RuleSet
from channels.rules.change import Change
from channels.rules.findings import Finding
from channels.study.results import Verdict
from radio.interference import degradation_db
from radio.terrain import Terrain
from stations.choices import Side
from stations.terrain import current_terrain


@dataclass(frozen=True, kw_only=True)
class Subject:
    """A link to be judged. Any of its values may be unknown, and a rule then says nothing."""

    design: LinkDesign
    licensed: LinkDesign | None
    rule_set: RuleSet
    day: date
    catalogue: Catalogue
    terrain: Terrain
    degradations: Degradations = field(default_factory=dict)

    @classmethod
    def of(
        cls, design: LinkDesign, *, rule_set: RuleSet, day: date, licensed: LinkDesign | None
    ) -> Self:
        return cls(
            design=design,
            licensed=licensed,
            rule_set=rule_set,
            day=day,
            catalogue=Catalogue.used_by(design),
            terrain=current_terrain(),
        )

    def after(self, verdict: Verdict) -> Self:
        """The same link, with the threshold that its receivers were found to lose."""
        degradations: dict[tuple[Side, float], float] = {}
        for receiver in verdict.own_receivers:
            tuning = (receiver.party.side, receiver.rx_mhz)
            lost_db = round(degradation_db(receiver.i_n_db), 2)
            degradations[tuning] = max(lost_db, degradations.get(tuning, 0))
        return replace(self, degradations=degradations)

    @property
    def change(self) -> Change:
        return Change(self.design, self.licensed)

    @cached_property
    def budget(self) -> LinkBudget | None:
        return link_budget(
            self.design,
            target_percent=self.rule_set.availability_percent,
            catalogue=self.catalogue,
            terrain=self.terrain,
            degradations=self.degradations,
        )

    @cached_property
    def clearance(self) -> Clearance | None:
        return clearance_of(self.design, self.terrain)


Rule = Callable[[Subject], Iterator[Finding]]
