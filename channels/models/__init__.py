from channels.models.claims import Claim, Terminal
from channels.models.register import Assignment, RegisterEvent
from channels.models.reservations import Reservation, ReservationEvent
from channels.models.rule_sets import ChannelPair, Deviation, RuleSet

__all__ = [
    "Assignment",
    "ChannelPair",
    "Claim",
    "Deviation",
    "RegisterEvent",
    "Reservation",
    "ReservationEvent",
    "RuleSet",
    "Terminal",
]
