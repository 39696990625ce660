"""The studies behind the channel picker. They share one read of the register."""

from dataclasses import dataclass

from django.utils import timezone

from channels.choices import Polarisation
from channels.design import Carrier, LinkDesign
from channels.engineering.way_out import WayOut, ways_out
from channels.pictures.band_strip import carrier_key
from channels.rules.assessment import Assessment, assess
from channels.study import Context, Snapshot, find_channels, judge
from channels.study.results import Candidate, ChannelStudy, Verdict
from projects.filing.channel_picker.wish import ChannelWish


@dataclass(frozen=True, kw_only=True)
class StudiedWish:
    """A wish for channels, with the results of its studies."""

    wish: ChannelWish
    context: Context
    snapshot: Snapshot
    study: ChannelStudy  # of every channel in the plan
    assessment: Assessment | None  # of the design as it stands, once the system has carriers
    inspected: Candidate | None
    explained_design: LinkDesign  # the one whose sums the page shows
    verdict: Verdict | None  # of `explained_design`, if the system has carriers in it

    @property
    def is_blocked(self) -> bool:
        return self.verdict is not None and not self.verdict.free

    @property
    def needs_way_out(self) -> bool:
        """Whether the explained carriers are blocked, or none is chosen and nothing is free."""
        return self.is_blocked or bool(self.study.nearest_misses and not self.wish.new_carriers)

    def design_to_keep(self) -> LinkDesign:
        """The design with its chosen carriers or, if it has none, with the best proposal's."""
        if self.study.proposals and not self.wish.system.carriers:
            return self.wish.design_with(self.study.proposals[0].chosen)
        return self.wish.design


def study_wish(wish: ChannelWish, context: Context) -> StudiedWish:
    """Study the whole band, the chosen carriers and the inspected channel."""
    designs = [wish.design]
    if wish.licensed:
        designs.append(wish.licensed)
    snapshot = Snapshot(designs=designs)

    study = find_channels(
        wish.design_with(wish.licensed_carriers),
        context,
        system=wish.system_index,
        carriers=wish.carrier_count,
        polarisation=Polarisation.HV if wish.uses_both_polarisations else None,
        snapshot=snapshot,
    )
    assessment = None
    if wish.system.carriers:
        assessment = assess(
            wish.design,
            context=context,
            day=timezone.localdate(),
            licensed=wish.licensed,
            snapshot=snapshot,
        )

    inspected = _find_candidate(study, wish.inspected_key)
    explained_design = _design_to_explain(wish, study, inspected)
    verdict = None
    if assessment and explained_design == wish.design:
        verdict = assessment.verdict
    elif explained_design.systems[wish.system_index].carriers:
        verdict = judge(explained_design, context, baseline=wish.licensed, snapshot=snapshot)

    return StudiedWish(
        wish=wish,
        context=context,
        snapshot=snapshot,
        study=study,
        assessment=assessment,
        inspected=inspected,
        explained_design=explained_design,
        verdict=verdict,
    )


def find_ways_out(studied: StudiedWish) -> list[WayOut]:
    """The changes that free the blocked carriers that the designer picked, or else any carriers."""
    wish = studied.wish
    has_picked = bool(studied.inspected or wish.system.carriers)
    if has_picked and studied.is_blocked:
        design, carriers_to_find = studied.explained_design, 0
    else:
        design, carriers_to_find = wish.design_with(wish.licensed_carriers), wish.carrier_count
    return ways_out(
        design,
        system=wish.system_index,
        carriers=carriers_to_find,
        day=timezone.localdate(),
        context=studied.context,
        licensed=wish.licensed,
        snapshot=studied.snapshot,
    )


def _find_candidate(study: ChannelStudy, key: str | None) -> Candidate | None:
    for candidate in study.candidates + study.auxiliaries:
        if carrier_key(candidate.carrier) == key:
            return candidate
    return None


def _design_to_explain(
    wish: ChannelWish, study: ChannelStudy, inspected: Candidate | None
) -> LinkDesign:
    """The design with the inspected channel, else the chosen ones, else the best ones found."""
    if inspected:
        return wish.design_with_new([inspected.carrier])
    if wish.system.carriers:
        return wish.design
    return wish.design_with(_best_carriers(study))


def _best_carriers(study: ChannelStudy) -> tuple[Carrier, ...]:
    """The carriers of the best proposal or, if nothing is free, of the nearest miss."""
    ranked = study.proposals or study.nearest_misses
    if not ranked:
        return ()
    return ranked[0].chosen
