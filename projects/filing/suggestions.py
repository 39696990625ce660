"""The least power and the least heights, as text for the equipment form's fields."""

from dataclasses import dataclass
from urllib.parse import urlencode

from channels.design import LinkDesign
from channels.engineering.budget import LinkBudget, with_least_power
from channels.engineering.clearance import with_least_heights
from channels.rules.assessment import Assessment
from stations.spelling import figure, format_number


@dataclass(frozen=True)
class Suggestion:
    """Values that one click types into the equipment form."""

    values: dict[str, float]  # by field
    shortfall_db: float = 0  # by which even these values miss the target

    @property
    def fill(self) -> str:
        """The value of the button that types them in."""
        return urlencode({name: format_number(value) for name, value in self.values.items()})

    def __str__(self) -> str:
        return " / ".join(figure(value, 1) for value in self.values.values())


def beyond_radios_db(budget: LinkBudget) -> float:
    """By how much the link misses its target with every radio at its greatest power."""
    lacking_db = [each.least_power_dbm - each.setting_dbm for each in budget.transmitters]
    return round(max([0, *lacking_db]), 1)


def least_figures(design: LinkDesign, assessment: Assessment) -> dict[str, Suggestion]:
    """The least "power" and the least "heights", each only if the design has other values."""
    suggestions = {}
    budget, clearance = assessment.budget, assessment.clearance
    bandwidths_known = all(system.equipment.bandwidth_mhz for system in design.systems)
    if budget and bandwidths_known and with_least_power(design, budget) != design:
        powers = {}
        for transmitter in budget.transmitters:
            powers[f"s{transmitter.system}_{transmitter.side}_power_dbm"] = transmitter.setting_dbm
        suggestions["power"] = Suggestion(powers, beyond_radios_db(budget))
    if clearance and clearance.least and with_least_heights(design, clearance) != design:
        heights = {"a_height_m": clearance.least.a_m, "b_height_m": clearance.least.b_m}
        suggestions["heights"] = Suggestion(heights)
    return suggestions
