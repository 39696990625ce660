"""Everything that the channel picker's templates show, as plain values."""

from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render

from channels.design import Carrier, Equipment, LinkDesign
from channels.pictures.band_strip import ChannelGrid, carrier_key, channel_grid
from channels.pictures.grid_cells import clashes_with_own
from channels.rules.findings import Finding, Problem, Topic
from channels.study.results import Candidate, ChannelStudy, Verdict
from projects.filing.channel_picker import buttons
from projects.filing.channel_picker.studies import StudiedWish, find_ways_out
from projects.filing.channel_picker.wish import CARRIER_COUNTS, ChannelWish
from projects.filing.offers import Offers

# Asking for another number of carriers starts afresh: these parts of the address are not kept.
_RESET_BY_CARRIER_COUNT = ("carriers", "both", "channel", "ways")


@dataclass(frozen=True)
class SystemTab:
    equipment: Equipment
    url: str


@dataclass(frozen=True, kw_only=True)
class ChannelPicker:
    wish: ChannelWish
    system_tabs: list[SystemTab]
    carrier_counts: range
    kept_query: dict[str, str]  # hidden fields of the form that asks for a number of carriers

    study: ChannelStudy
    proposals: list[buttons.OfferedProposal]
    nearest_misses: list[buttons.OfferedProposal]
    grid: ChannelGrid

    chosen: list[buttons.ChosenCarrier]
    chosen_verdict: Verdict | None
    chosen_findings: list[Finding]

    inspected: Candidate | None
    inspected_findings: list[Finding]
    inspected_offers: buttons.ChannelOffers | None

    explained_design: LinkDesign
    verdict: Verdict | None  # of `explained_design`

    needs_way_out: bool
    ways_out: list[buttons.OfferedWayOut] | None  # None until the address asks for the search
    ways_out_url: str

    @property
    def inspected_clashes(self) -> bool:
        return self.inspected is not None and clashes_with_own(self.inspected)

    @property
    def explains_several_carriers(self) -> bool:
        """Whether the verdict is of more than one carrier, and so not the figure of one cell."""
        return len(list(self.explained_design.carriers())) > 1


def channel_picker(request: HttpRequest, studied: StudiedWish) -> ChannelPicker:
    """Lay out the results of the studies. With `ways` in the address, search for ways out too."""
    wish, study = studied.wish, studied.study
    query, offers = request.GET, Offers(request.path)

    chosen_verdict, chosen_findings = None, []
    if studied.assessment:
        chosen_verdict = studied.assessment.verdict
        chosen_findings = _about_chosen_channels(studied.assessment.findings)

    inspected_offers, inspected_findings = None, []
    if studied.inspected:
        inspected_offers = buttons.offer_channel(studied.inspected.carrier, wish, offers)
        inspected_findings = _without_blocked(studied.inspected.findings)

    ways_out = None
    if "ways" in query and studied.verdict and studied.needs_way_out:
        ways_out = buttons.offer_ways_out(find_ways_out(studied), wish, offers)

    return ChannelPicker(
        wish=wish,
        system_tabs=_system_tabs(wish.design, query),
        carrier_counts=CARRIER_COUNTS,
        kept_query=_kept_query(query),
        study=study,
        proposals=buttons.offer_proposals(study.proposals, wish, offers),
        nearest_misses=buttons.offer_proposals(study.nearest_misses, wish, offers),
        grid=_grid(studied, query),
        chosen=buttons.chosen_carriers(wish, offers),
        chosen_verdict=chosen_verdict,
        chosen_findings=chosen_findings,
        inspected=studied.inspected,
        inspected_findings=inspected_findings,
        inspected_offers=inspected_offers,
        explained_design=studied.explained_design,
        verdict=studied.verdict,
        needs_way_out=studied.needs_way_out,
        ways_out=ways_out,
        ways_out_url=_url(query, ways=""),
    )


def wants_only_ways_out(request: HttpRequest) -> bool:
    """Whether the page's script is fetching the ways out, which are too slow to wait for."""
    return request.headers.get("HX-Target") == "ways-out"


def render_ways_out(request: HttpRequest, studied: StudiedWish) -> HttpResponse:
    """The list of ways out alone, for a page that already shows the rest."""
    ways_out = buttons.offer_ways_out(find_ways_out(studied), studied.wish, Offers(request.path))
    context = {"ways_out": ways_out, "equipment": studied.wish.system.equipment}
    return render(request, "projects/filing/band/ways_out.html", context)


def _about_chosen_channels(findings: tuple[Finding, ...]) -> list[Finding]:
    """The findings about channels, without the one that only says that a system has none yet."""
    return [
        finding
        for finding in findings
        if finding.topic == Topic.CHANNELS and finding.code != Problem.NO_CARRIER
    ]


def _without_blocked(findings: tuple[Finding, ...]) -> list[Finding]:
    """The findings to list, without `blocked`, which the page already shows."""
    return [finding for finding in findings if finding.code != Problem.BLOCKED]


def _grid(studied: StudiedWish, query: QueryDict) -> ChannelGrid:
    def inspection_url(carrier: Carrier) -> str:
        return _url(query, channel=carrier_key(carrier)) + "#working"

    wish, study = studied.wish, studied.study
    candidates = study.candidates + study.auxiliaries
    return channel_grid(
        candidates,
        chosen=wish.system.carriers,
        proposed=study.proposals[0].chosen if study.proposals else (),
        current=studied.inspected.carrier if studied.inspected else None,
        clashing_with_chosen={c.carrier for c in candidates if wish.clashes_with_new(c.carrier)},
        url_of=inspection_url,
    )


def _system_tabs(design: LinkDesign, query: QueryDict) -> list[SystemTab]:
    tabs = []
    for index, system in enumerate(design.systems):
        url = _url(query, system=str(index), channel=None, carriers=None)
        tabs.append(SystemTab(system.equipment, url))
    return tabs


def _kept_query(query: QueryDict) -> dict[str, str]:
    return {name: str(query[name]) for name in query if name not in _RESET_BY_CARRIER_COUNT}


def _url(query: QueryDict, **changes: str | None) -> str:
    """This page's address with some parts changed; `None` removes one.

    It asks for the ways out only if `changes` does.
    """
    changed = query.copy()
    changed.setlist("ways", [])
    for name, text in changes.items():
        if text is None:
            changed.setlist(name, [])
        else:
            changed[name] = text
    return f"?{changed.urlencode()}"
