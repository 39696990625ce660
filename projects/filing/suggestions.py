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
    values: dict[str, float]  # by field

    @property
    def fill(self) -> str:
        return urlencode({name: format_number(value) for name, value in self.values.items()})

    def __str__(self) -> str:
        return " / ".join(figure(value, 1) for value in self.values.values())


def least_figures(design: LinkDesign, assessment: Assessment) -> dict[str, Suggestion]:
    """Those that would change something."""
    found = {}
    budget, clearance = assessment.budget, assessment.clearance
    if budget and with_least_power(design, budget) != design:
        found["power"] = Suggestion(
            {f"s{t.system}_{t.side}_power_dbm": t.setting_dbm for t in budget.transmitters}
        )
    if clearance and clearance.least and with_least_heights(design, clearance) != design:
        found["heights"] = Suggestion(
            {"a_height_m": clearance.least.a_m, "b_height_m": clearance.least.b_m}
        )
    return found
