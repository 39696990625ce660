"""What every rule is given."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Self

from channels.catalogue import Catalogue
from channels.design import LinkDesign
from channels.engineering.budget import LinkBudget, link_budget
from channels.engineering.clearance import Clearance, clearance_of
from channels.models import RuleSet
from channels.rules.change import Change
from channels.rules.findings import Finding
from radio.terrain import Terrain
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
        )

    @cached_property
    def clearance(self) -> Clearance | None:
        return clearance_of(self.design, self.terrain)


Rule = Callable[[Subject], Iterator[Finding]]
