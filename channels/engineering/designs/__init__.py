"""Complete designs from a need: two sites, a capacity and an availability."""

from channels.engineering.designs.designer import design_link
from channels.engineering.designs.need import Need, Tower
from channels.engineering.designs.results import Designs, Goal, Solution, Stop

__all__ = ["Designs", "Goal", "Need", "Solution", "Stop", "Tower", "design_link"]
