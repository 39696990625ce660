"""A study's JSON result. Findings and reasons carry their words beside their codes."""

from typing import Self

from pydantic import BaseModel, ConfigDict

from channels.choices import Arrangement, Polarisation
from channels.models import RuleSet
from channels.rules.problems import Level
from channels.study.results import Case, Channel, ChannelStudy, Coverage, Doubt, Merit, Status
from stations.choices import Side


class _Answer(BaseModel):
    model_config = ConfigDict(from_attributes=True, allow_inf_nan=False)


class RuleSetUsed(_Answer):
    slug: str
    name: str
    revoked: bool


class FindingAnswer(_Answer):
    code: str
    clause: str
    level: Level
    side: Side | None
    figures: dict[str, float | str]
    message: str
    way_out: str


class ReasonAnswer(_Answer):
    code: Merit
    message: str


class CandidateAnswer(_Answer):
    arrangement: Arrangement
    channel: int
    name: str
    width_mhz: float
    go_mhz: float
    return_mhz: float
    polarisation: Polarisation
    go_from: Side
    status: Status
    worst_i_n_db: float | None
    margin_db: float | None
    provisional: bool
    rests_on: list[Doubt]
    findings: list[FindingAnswer]
    cases: list[Case]


class ProposalAnswer(_Answer):
    go_from: Side
    carriers: list[Channel]
    auxiliaries: list[Channel]
    status: Status
    worst_i_n_db: float | None
    margin_db: float | None
    provisional: bool
    reasons: list[ReasonAnswer]


class StudyAnswer(_Answer):
    rule_set: RuleSetUsed
    candidates: list[CandidateAnswer]
    auxiliaries: list[CandidateAnswer]
    proposals: list[ProposalAnswer]
    nearest_misses: list[ProposalAnswer]
    coverage: Coverage

    @classmethod
    def of(cls, study: ChannelStudy, rule_set: RuleSet) -> Self:
        return cls.model_validate({"rule_set": rule_set, **vars(study)})
