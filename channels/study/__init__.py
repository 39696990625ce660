"""The interference study: which channels are free, and what the chosen ones do to others."""

from channels.study.candidates import find_channels
from channels.study.context import Context, OtherLink
from channels.study.proposals.route import RouteHop, propose_route
from channels.study.surroundings.snapshot import Snapshot
from channels.study.verdict import judge

__all__ = [
    "Context",
    "OtherLink",
    "RouteHop",
    "Snapshot",
    "find_channels",
    "judge",
    "propose_route",
]
