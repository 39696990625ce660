"""The studies behind the first page, and what of them its reader may see.

Projects that await a decision are not public. They count in every study, but a visitor's answer
holds no verdict, no finding about a neighbour, and no tile but those under the hop itself.
"""

import math
from dataclasses import dataclass, replace
from typing import Any

from django.http import QueryDict
from django.utils import timezone

from channels.choices import Polarisation
from channels.design import Carrier, LinkDesign
from channels.engineering.clearance import Clearance, clearance_of
from channels.engineering.designs import Designs, Solution, design_link
from channels.engineering.designs.need import with_heights
from channels.models import RuleSet
from channels.pictures.band_strip import ChannelGrid, carrier_key, channel_grid
from channels.rules.assessment import Assessment, assess_draft
from channels.rules.findings import Finding, Level, Problem, Topic
from channels.study import Context, Snapshot, find_channels
from channels.study.results import Blocks, ChannelStudy, Rating
from projects.filing.channel_picker.studies import StudiedWish, study_wish
from projects.filing.channel_picker.wish import number_among, read_wish
from projects.filing.first_page.question import Question
from stations.choices import Side
from stations.terrain import current_terrain


@dataclass(frozen=True)
class Margin:
    """A study's result, in whole decibels and never better than it is."""

    is_free: bool
    whole_db: int | None  # to spare, or short; None with no interference worth counting
    provisional: bool

    @classmethod
    def of(cls, rating: Rating) -> "Margin":
        whole_db = None
        if rating.margin_db is not None:
            whole_db = abs(math.floor(rating.margin_db))
        return cls(rating.free, whole_db, rating.provisional)


@dataclass(frozen=True, kw_only=True)
class Answer:
    rule_set: RuleSet
    design: LinkDesign  # with no solution, only the two ends
    clearance: Clearance | None
    assessment: Assessment | None = None
    margin: Margin | None = None
    grid: ChannelGrid | None = None
    blocks: Blocks | None = None
    missing_tiles: tuple[str, ...] = ()

    @property
    def is_obstructed(self) -> bool:
        return self.clearance is not None and self.clearance.clear is False

    @property
    def findings(self) -> list[Finding]:
        """Without those that the page says in its own words."""
        if self.assessment is None:
            return []
        said = [Problem.BLOCKED, Problem.NO_CARRIER]
        if self.design.uses_reference_equipment:
            said.append(Problem.NOT_HOMOLOGATED)
        return [finding for finding in self.assessment.findings if finding.code not in said]

    @property
    def urgent_findings(self) -> list[Finding]:
        """Those that make the whole answer doubtful."""
        urgent = []
        for finding in self.findings:
            if finding.level == Level.ERROR or finding.code == Problem.OUTSIDE_BRAZIL:
                urgent.append(finding)
        return urgent


@dataclass(frozen=True, kw_only=True)
class DesignsAnswer(Answer):
    designs: Designs
    solution: Solution | None = None  # the one that is shown
    picker_url: str = ""  # where its channels are inspected and chosen by hand


@dataclass(frozen=True, kw_only=True)
class BandAnswer(Answer):
    studied: StudiedWish | None  # not for a visitor


def design_for_need(question: Question, query: QueryDict, *, for_visitor: bool) -> DesignsAnswer:
    """Up to three designs, and the band as the one that `design` in the address picks sees it."""
    snapshot = Snapshot()
    need = question.need(snapshot.terrain)
    rule_set = question.value("rule_set")
    designs = design_link(
        need, day=timezone.localdate(), rule_sets=[rule_set] if rule_set else [], snapshot=snapshot
    )
    answer = DesignsAnswer(
        designs=designs,
        rule_set=designs.rule_set,
        design=designs.hop,
        clearance=designs.clearance,
        missing_tiles=designs.missing_tiles,
    )
    if designs.solutions:
        number = number_among(query.get("design"), range(1, len(designs.solutions) + 1), default=1)
        solution = designs.solutions[number - 1]
        study = _band_around(solution.design, designs.rule_set, snapshot)
        verdict = solution.assessment.verdict
        radio, picker_url = question.value("radio"), ""
        if radio and radio.accepted and not for_visitor:
            picker_url = question.url_stating(solution.design, designs.rule_set)
        answer = replace(
            answer,
            solution=solution,
            design=solution.design,
            assessment=solution.assessment,
            margin=Margin.of(verdict) if verdict else None,
            picker_url=picker_url,
            grid=_grid(study, solution.design, for_visitor, picker_url),
            blocks=study.coverage.blocks,
        )
    if for_visitor:
        return replace(answer, **_public_parts(answer))
    return answer


def study_band(
    question: Question, stated: LinkDesign, query: QueryDict, *, for_visitor: bool
) -> BandAnswer:
    """Which channels are free for a link as it is stated.

    An empty height becomes the least that clears. Whatever else is left out is assumed.
    """
    rule_set, terrain = question.rule_set_or_default, current_terrain()
    max_heights_m = question.max_heights_m(terrain)
    design = _at_heights_of(with_heights(question.hop, max_heights_m, terrain, None), stated)
    if for_visitor:  # A channel's own study is its list of cases.
        query = query.copy()
        query.setlist("channel", [])
    studied = study_wish(
        read_wish(query, design, rule_set), Context(rule_set=rule_set.for_filing())
    )
    kept = studied.design_to_keep()
    alone = assess_draft(kept, rule_set=rule_set, day=timezone.localdate())
    assessment = studied.assessment or alone
    rating: Rating | None = assessment.verdict
    if rating is None and studied.study.proposals:
        rating = studied.study.proposals[0]
    # The picker has the findings about channels, and a study may leave any value out.
    findings = tuple(finding for finding in alone.findings if finding.topic != Topic.CHANNELS)
    clearance = assessment.clearance
    if clearance and not clearance.sketch.has_heights:
        # An assumed height is drawn, but stays out of the design, which may become a draft.
        as_assumed = with_heights(kept, max_heights_m, terrain, rule_set.assumed_height_m)
        clearance = clearance_of(as_assumed, terrain)
    answer = BandAnswer(
        studied=studied,
        rule_set=rule_set,
        design=kept,
        clearance=clearance,
        assessment=replace(assessment, findings=findings),
        margin=Margin.of(rating) if rating else None,
        missing_tiles=_tiles_under(clearance),
    )
    if for_visitor:
        grid = _grid(studied.study, kept, for_visitor)
        return replace(answer, studied=None, grid=grid, **_public_parts(answer))
    return answer


def _band_around(design: LinkDesign, rule_set: RuleSet, snapshot: Snapshot) -> ChannelStudy:
    """Each channel by itself, with the design's dishes, bandwidth and powers."""
    is_dual = design.systems[0].carriers[0].polarisation == Polarisation.HV
    return find_channels(
        design.with_carriers(0, ()),
        Context(rule_set=rule_set),
        polarisation=Polarisation.HV if is_dual else None,
        snapshot=snapshot,
    )


def _at_heights_of(hop: LinkDesign, design: LinkDesign) -> LinkDesign:
    for side in Side:
        design = design.with_end(side, replace(design.end(side), height_m=hop.end(side).height_m))
    return design


def _grid(
    study: ChannelStudy, design: LinkDesign, for_visitor: bool, picker_url: str = ""
) -> ChannelGrid:
    def inspection_url(carrier: Carrier) -> str:
        return f"{picker_url}&channel={carrier_key(carrier)}#working"

    return channel_grid(
        study.candidates,
        proposed=design.systems[0].carriers,
        url_of=inspection_url if picker_url else None,
        for_visitor=for_visitor,
    )


def _public_parts(answer: Answer) -> dict[str, Any]:
    """An answer's fields as a visitor gets them. Findings and budget come from the link alone."""
    assessment = answer.assessment
    if assessment:
        alone = assess_draft(answer.design, rule_set=answer.rule_set, day=timezone.localdate())
        assessment = replace(assessment, verdict=None, findings=alone.findings, budget=alone.budget)
    return {
        "assessment": assessment,
        "blocks": None,
        "missing_tiles": _tiles_under(answer.clearance),
    }


def _tiles_under(clearance: Clearance | None) -> tuple[str, ...]:
    return clearance.sketch.missing_tiles if clearance else ()
