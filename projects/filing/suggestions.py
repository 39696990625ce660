"""The least power and the least heights, as text for the equipment form's fields."""

from dataclasses import dataclass
from urllib.parse import urlencode

from channels.design import LinkDesign
from channels.engineering.budget import with_least_power
from channels.engineering.clearance import with_least_heights
from channels.rules.assessment import Assessment
from stations.spelling import figure, format_number


@dataclass(frozen=True)
class Suggestion:
    """Values that one click types into the equipment form."""

    values: dict[str, float]  # by field

    @property
    def fill(self) -> str:
        """The value of the button that types them in."""
        return urlencode({name: format_number(value) for name, value in self.values.items()})

    def __str__(self) -> str:
        return " / ".join(figure(value, 1) for value in self.values.values())


def least_figures(design: LinkDesign, assessment: Assessment) -> dict[str, Suggestion]:
    """The least "power" and the least "heights", each only if the design has other values."""
    suggestions = {}
    budget, clearance = assessment.budget, assessment.clearance
    if budget and with_least_power(design, budget) != design:
        powers = {}
        for transmitter in budget.transmitters:
            powers[f"s{transmitter.system}_{transmitter.side}_power_dbm"] = transmitter.setting_dbm
        suggestions["power"] = Suggestion(powers)
    if clearance and clearance.least and with_least_heights(design, clearance) != design:
        heights = {"a_height_m": clearance.least.a_m, "b_height_m": clearance.least.b_m}
        suggestions["heights"] = Suggestion(heights)
    return suggestions
