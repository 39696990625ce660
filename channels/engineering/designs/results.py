"""What a search for designs answers."""

from dataclasses import dataclass

from django.db import models
from django.utils.translation import gettext_lazy as _

from channels.design import LinkDesign
from channels.engineering.clearance import Clearance
from channels.models import ChannelPair, RuleSet
from channels.rules.assessment import Assessment
from channels.rules.findings import Finding
from radio.budget import Outage
from stations.modes import Mode


class Goal(models.TextChoices):
    LEAST_SPECTRUM = "least-spectrum", _("Least spectrum")
    FEWEST_RADIOS = "fewest-radios", _("Fewest radios")
    SMALLEST_DISHES = "smallest-dishes", _("Smallest dishes")


class Stop(models.TextChoices):
    """What leaves a need without a design."""

    PATH = "path", _("The path is obstructed.")
    FADE = (
        "fade",
        _("Rain and multipath fade this hop too deeply for this capacity and availability."),
    )
    NEIGHBOURS = "neighbours", _("Too few channels are free of the neighbouring links.")
    CAPACITY = (
        "capacity",
        _("Four carriers of this radio cannot carry so much under this rule set."),
    )
    EQUIPMENT = "equipment", _("No dish fits the towers, or no channel fits the radio.")
    RULES = "rules", _("The hop or the radio breaks a rule.")


@dataclass(frozen=True, kw_only=True)
class Solution:
    """A complete design, which a study of its own has found free."""

    design: LinkDesign
    goals: tuple[Goal, ...]  # those that it is the best for
    mode: Mode
    pairs: tuple[ChannelPair, ...]  # of its carriers, in their order
    diameters_m: tuple[float | None, float | None]  # at A and at B
    outage: Outage
    assessment: Assessment  # without the neighbours' totals

    @property
    def spectrum_mhz(self) -> float:
        return sum(pair.width_mhz for pair in self.pairs)

    @property
    def radio_count(self) -> int:
        return self.design.systems[0].radio_count


@dataclass(frozen=True, kw_only=True)
class Designs:
    rule_set: RuleSet
    target_percent: float
    hop: LinkDesign  # the two ends, with their heights
    clearance: Clearance | None
    solutions: tuple[Solution, ...] = ()  # up to three, the one of least spectrum first
    missing_tiles: tuple[str, ...] = ()  # under the hop, or under a path to a neighbour
    # With no solution:
    stop: Stop | None = None
    broken_rules: tuple[Finding, ...] = ()
    most: Solution | None = None  # the greatest capacity that can be had at this availability
