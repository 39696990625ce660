"""What the address of a page asks of the channel picker."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.http import QueryDict

from channels.choices import Polarisation
from channels.design import Carrier, LinkDesign, RadioSystem
from channels.models import RuleSet
from channels.plans import plan

MOST_CARRIERS = 12
CARRIER_COUNTS = range(1, MOST_CARRIERS + 1)


@dataclass(frozen=True, kw_only=True)
class ChannelWish:
    """One radio system of a link, and the channels that are wanted for it."""

    design: LinkDesign
    licensed: LinkDesign | None
    rule_set: RuleSet
    system_index: int
    # Licensed carriers stay until they are dropped by hand. A proposal replaces only the new ones.
    licensed_carriers: tuple[Carrier, ...]
    new_carriers: tuple[Carrier, ...]
    carrier_count: int
    may_use_both_polarisations: bool
    uses_both_polarisations: bool
    inspected_key: str | None  # the channel that was selected on the grid

    @property
    def system(self) -> RadioSystem:
        return self.design.systems[self.system_index]

    def design_with(self, carriers: Iterable[Carrier]) -> LinkDesign:
        """The design with exactly these carriers on the system."""
        return self.design.with_carriers(self.system_index, carriers)

    def design_with_new(self, carriers: Iterable[Carrier]) -> LinkDesign:
        """The design with these carriers on the system, beside its licensed ones."""
        return self.design_with([*self.licensed_carriers, *carriers])

    def design_without(self, dropped: Carrier) -> LinkDesign:
        return self.design_with(carrier for carrier in self.system.carriers if carrier != dropped)

    def name_of(self, carrier: Carrier) -> str:
        return plan.channel_name(self.rule_set, carrier, self.system.equipment)

    def clashes_with_new(self, carrier: Carrier) -> bool:
        """Whether it overlaps a chosen carrier that a proposal would replace, or opposes one."""
        if carrier in self.new_carriers:
            return False
        equipment = self.system.equipment
        for new in self.new_carriers:
            if new.go_from != carrier.go_from:
                return True
            if plan.clash(self.rule_set, (equipment, new), (equipment, carrier)):
                return True
        return False


def can_study(design: LinkDesign) -> bool:
    """Whether the link has two distinct ends, and says of each system if it is digital."""
    if not (design.distance_km and design.systems):
        return False
    return all(system.equipment.system for system in design.systems)


def read_wish(
    query: QueryDict, design: LinkDesign, rule_set: RuleSet, licensed: LinkDesign | None = None
) -> ChannelWish:
    """Read `system`, `carriers`, `both` and `channel` from an address.

    Whatever is missing or unreadable follows the carriers that the design already has.
    """
    system_index = number_among(query.get("system"), range(len(design.systems)), default=0)
    system = design.systems[system_index]
    licensed_carriers, new_carriers = _split_by_licence(system, licensed)

    traffic_carriers = [carrier for carrier in new_carriers if not carrier.auxiliary]
    present_count = min(len(traffic_carriers), MOST_CARRIERS)
    carrier_count = number_among(query.get("carriers"), CARRIER_COUNTS, default=present_count or 1)

    allowed_polarisations = rule_set.clauses.polarisations(system.equipment.system)
    may_use_both = len(allowed_polarisations) == len(Polarisation)
    if "carriers" in query:  # The form was sent, and an unticked box sends nothing.
        wants_both = "both" in query
    else:
        wants_both = any(carrier.polarisation == Polarisation.HV for carrier in new_carriers)

    return ChannelWish(
        design=design,
        licensed=licensed,
        rule_set=rule_set,
        system_index=system_index,
        licensed_carriers=licensed_carriers,
        new_carriers=new_carriers,
        carrier_count=carrier_count,
        may_use_both_polarisations=may_use_both,
        uses_both_polarisations=may_use_both and wants_both,
        inspected_key=query.get("channel"),
    )


def number_among(text: str | None, allowed: range, default: int) -> int:
    """The allowed number that the text spells, or else the default."""
    for number in allowed:
        if str(number) == text:
            return number
    return default


def _split_by_licence(
    system: RadioSystem, licensed: LinkDesign | None
) -> tuple[tuple[Carrier, ...], tuple[Carrier, ...]]:
    """The system's carriers that the licence has, and those that it has not."""
    in_licence = set()
    if licensed:
        in_licence = {carrier for _equipment, carrier in licensed.carriers()}
    held, new = [], []
    for carrier in system.carriers:
        if carrier in in_licence:
            held.append(carrier)
        else:
            new.append(carrier)
    return tuple(held), tuple(new)
