"""A need and its designs as JSON, for the command and the API."""

import math
from typing import Annotated, Literal, Self

from django.utils import timezone
from django.utils.translation import gettext as _
from pydantic import BaseModel, ConfigDict, Field

from channels.catalogue import RadioFacts
from channels.catalogue.reference import reference_radio
from channels.choices import ObstacleKind, Polarisation
from channels.design import Obstacle
from channels.engineering.designs.designer import design_link
from channels.engineering.designs.need import Need, Tower
from channels.engineering.designs.results import Designs, Goal, Solution, Stop
from channels.register.link_table import CatalogueNames
from channels.study.answers import FindingAnswer
from channels.study.requests import (
    BadRequest,
    EndRequest,
    Text,
    check_length,
    named_rule_set,
    within,
)
from stations import ranges
from stations.choices import Side, System
from stations.models import Radio

MOST_OBSTACLES = 50
_BEST_AVAILABILITY_PERCENT = 99.9999  # the methods say nothing finer


class TowerRequest(EndRequest):
    """A height or a gain that is given is kept. `power_dbm` is the most that may be used."""

    max_diameter_m: Annotated[float, within(ranges.DIAMETER_M)] | None = None
    max_height_m: Annotated[float, within(ranges.HEIGHT_M)] | None = None

    def as_tower(self) -> Tower:
        return Tower(
            end=self.as_end(),
            max_height_m=self.max_height_m,
            max_diameter_m=self.max_diameter_m,
            max_power_dbm=self.power_dbm,
        )


class ObstacleRequest(BaseModel):
    model_config = ConfigDict(extra="forbid")

    kind: ObstacleKind = ObstacleKind.TREES
    distance_km: Annotated[float, within(ranges.Range(0, 400))] = Field(description="From `a`.")
    height_m: Annotated[float, within(ranges.HEIGHT_M)]


class DesignRequest(BaseModel):
    model_config = ConfigDict(extra="forbid")

    rule_set: Text | None = Field(None, description="Left out: the first that has a design.")
    capacity_mbps: Annotated[float, within(ranges.CAPACITY_MBPS)]
    availability_percent: Annotated[float, within(ranges.AVAILABILITY_PERCENT)] | None = Field(
        None, description="The rule set's target holds if it is higher, or this is left out."
    )
    radio: Text | None = Field(None, description="A catalogue name. Left out: reference equipment.")
    a: TowerRequest
    b: TowerRequest
    obstacles: list[ObstacleRequest] = Field([], max_length=MOST_OBSTACLES)


class CarrierAnswer(BaseModel):
    name: str
    go_mhz: float
    return_mhz: float
    width_mhz: float
    polarisation: Polarisation | None


class EndAnswer(BaseModel):
    height_m: float | None
    antenna: str | None
    diameter_m: float | None
    gain_dbi: float | None
    antenna_class: int | None
    power_dbm: float | None


class SolutionAnswer(BaseModel):
    goals: list[Goal] = Field(description="Those that it is the best for.")
    radio: str
    bandwidth_mhz: float
    mode: str
    capacity_mbps: float | None = Field(description="Of all its carriers.")
    availability_percent: float = Field(description="What it reaches, rounded down.")
    spectrum_mhz: float
    go_from: Side
    carriers: list[CarrierAnswer]
    a: EndAnswer
    b: EndAnswer
    margin_db: float | None = Field(description="Under the interference limit.")
    provisional: bool
    warnings: list[FindingAnswer]

    @classmethod
    def of(cls, solution: Solution) -> Self:
        system, assessment = solution.design.systems[0], solution.assessment
        radio = assessment.catalogue.radio(system.equipment)
        carriers = []
        for pair, carrier in zip(solution.pairs, system.carriers, strict=True):
            carriers.append(
                CarrierAnswer(
                    name=pair.name,
                    go_mhz=pair.go_mhz,
                    return_mhz=pair.return_mhz,
                    width_mhz=pair.width_mhz,
                    polarisation=carrier.polarisation,
                )
            )
        reached_percent = math.floor(round(solution.outage.availability_percent * 1e4, 4)) / 1e4
        verdict = assessment.verdict
        return cls(
            goals=list(solution.goals),
            radio=radio.name if radio else "",
            bandwidth_mhz=solution.mode.bandwidth_mhz,
            mode=solution.mode.modulation,
            capacity_mbps=solution.design.total_capacity_mbps,
            availability_percent=min(reached_percent, _BEST_AVAILABILITY_PERCENT),
            spectrum_mhz=solution.spectrum_mhz,
            go_from=system.carriers[0].go_from,
            carriers=carriers,
            a=_end(solution, Side.A),
            b=_end(solution, Side.B),
            margin_db=verdict.margin_db if verdict else None,
            provisional=bool(verdict and verdict.provisional),
            warnings=[FindingAnswer.model_validate(each) for each in assessment.warnings],
        )


class StopAnswer(BaseModel):
    code: Stop
    message: str
    broken_rules: list[FindingAnswer]
    least_heights_m: tuple[float, float] | None = Field(description="At `a` and `b`, to clear.")
    most: SolutionAnswer | None = Field(description="The greatest capacity that can be had.")


class DesignAnswer(BaseModel):
    rule_set: str
    open_to_filings: bool
    target_percent: float
    clearance: Literal["clear", "obstructed", "not-checked"]
    designs: list[SolutionAnswer]
    stopped_by: StopAnswer | None
    missing_tiles: list[str]

    @classmethod
    def of(cls, designs: Designs) -> Self:
        clear = designs.clearance.clear if designs.clearance else None
        return cls(
            rule_set=designs.rule_set.slug,
            open_to_filings=designs.rule_set.is_open,
            target_percent=designs.target_percent,
            clearance="not-checked" if clear is None else "clear" if clear else "obstructed",
            designs=[SolutionAnswer.of(each) for each in designs.solutions],
            stopped_by=_stop(designs),
            missing_tiles=list(designs.missing_tiles),
        )


def answer(request: DesignRequest) -> DesignAnswer:
    """Design for a request, or raise `BadRequest`."""
    need = Need(
        a=request.a.as_tower(),
        b=request.b.as_tower(),
        capacity_mbps=request.capacity_mbps,
        availability_percent=request.availability_percent,
        radio=reference_radio() if request.radio is None else _radio(request.radio),
        obstacles=tuple(Obstacle(**each.model_dump()) for each in request.obstacles),
    )
    check_length(need.hop)
    if any(each.distance_km >= (need.hop.distance_km or 0) for each in need.obstacles):
        raise BadRequest("obstacles", _("An obstacle must lie between the two ends."))
    rule_sets = [] if request.rule_set is None else [named_rule_set(request.rule_set)]
    return DesignAnswer.of(design_link(need, day=timezone.localdate(), rule_sets=rule_sets))


def _radio(name: str) -> RadioFacts:
    radio = CatalogueNames().find("radio", name)
    if not isinstance(radio, Radio):
        raise BadRequest("radio", _("No single radio in the catalogue has this name."))
    facts = RadioFacts.of(radio)
    if facts.system != System.DIGITAL or not facts.capacity_mbps:
        raise BadRequest("radio", _("Choose a digital radio whose capacity the catalogue gives."))
    return facts


def _end(solution: Solution, side: Side) -> EndAnswer:
    end = solution.design.end(side)
    antenna = solution.assessment.catalogue.antenna(end)
    a_m, b_m = solution.diameters_m
    return EndAnswer(
        height_m=end.height_m,
        antenna=antenna.name if antenna else None,
        diameter_m=a_m if side == Side.A else b_m,
        gain_dbi=end.gain_dbi,
        antenna_class=end.antenna_class or (antenna.antenna_class if antenna else None),
        power_dbm=solution.design.systems[0].equipment.power_dbm(side),
    )


def _stop(designs: Designs) -> StopAnswer | None:
    if designs.stop is None:
        return None
    least_heights_m = None
    if designs.stop == Stop.PATH and designs.clearance and designs.clearance.least:
        least_heights_m = (designs.clearance.least.a_m, designs.clearance.least.b_m)
    return StopAnswer(
        code=designs.stop,
        message=str(designs.stop.label),
        broken_rules=[FindingAnswer.model_validate(each) for each in designs.broken_rules],
        least_heights_m=least_heights_m,
        most=SolutionAnswer.of(designs.most) if designs.most else None,
    )
