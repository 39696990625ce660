"""What a study answers. Revisions freeze these as JSON: give any new field a default."""

from channels.study.results.cases import (
    Assumed,
    Case,
    CaseEnd,
    Direction,
    EarthStationTerms,
    Party,
    references_of,
)
from channels.study.results.channels import (
    Candidate,
    Channel,
    ChannelStudy,
    Merit,
    Proposal,
    Rating,
    Reason,
    Status,
)
from channels.study.results.coverage import Blocks, Coverage, Doubt, NotStudied
from channels.study.results.verdict import Conflict, Duct, HighLowBreach, Receiver, Verdict

__all__ = [
    "Assumed",
    "Blocks",
    "Candidate",
    "Case",
    "CaseEnd",
    "Channel",
    "ChannelStudy",
    "Conflict",
    "Coverage",
    "Direction",
    "Doubt",
    "Duct",
    "EarthStationTerms",
    "HighLowBreach",
    "Merit",
    "NotStudied",
    "Party",
    "Proposal",
    "Rating",
    "Reason",
    "Receiver",
    "Status",
    "Verdict",
    "references_of",
]
