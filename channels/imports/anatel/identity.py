"""Decides which registered link each hop of a file is, so that a later file updates it.

A link is named once, after the station and azimuth of its end A, and keeps that reference when it
is retuned, re-aimed or gains its far end.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from channels.imports.anatel.emissions import Emission
from channels.imports.anatel.hops import ExportedHop
from channels.imports.anatel.known import PREFIX, KnownLink, KnownLinks
from channels.imports.anatel.likeness import Resemblance, resemblances, split_as_known
from channels.imports.likeness import Likeness
from channels.imports.report import Item, Outcome, Report
from channels.imports.statements import Statement
from channels.models import RegisterEvent
from stations.choices import Side
from stations.models import Link


class Recognition:
    """Which known link each hop is, and which lone terminals it absorbs. The best go first."""

    def __init__(self, hops: Sequence[ExportedHop], known: KnownLinks) -> None:
        self.chosen: dict[int, Resemblance] = {}  # by the hop's index
        self.absorbed: defaultdict[int, list[str]] = defaultdict(list)
        self.found: set[KnownLink] = set()
        self.seen_at: dict[Side, set[KnownLink]] = {Side.A: set(), Side.B: set()}

        ranked: list[Resemblance] = []
        for index, hop in enumerate(hops):
            ranked.extend(resemblances(index, hop, known))
        ranked.sort(key=lambda each: each.rank, reverse=True)
        for each in ranked:
            self._choose(each)
        for each in ranked:
            self._absorb(each, hops[each.hop_index])

    def _choose(self, resemblance: Resemblance) -> None:
        link = resemblance.end.link
        is_same = resemblance.likeness == Likeness.SAME
        if is_same:
            self.seen_at[resemblance.end.side].add(link)
        # Each piece of a link that is not to be written must be recognised, or it would be new.
        may_be_shared = is_same and (link.gone or link.held)
        if resemblance.hop_index not in self.chosen and (may_be_shared or link not in self.found):
            self.chosen[resemblance.hop_index] = resemblance
            self.found.add(link)

    def _absorb(self, resemblance: Resemblance, hop: ExportedHop) -> None:
        link = resemblance.end.link
        if link in self.found or link.paired or resemblance.likeness == Likeness.RETUNED:
            return
        # A frequency alone proves little, as a hub uses one in several directions. It counts only
        # for a hop that has just gained its far end.
        if resemblance.likeness == Likeness.REAIMED:
            was_paired = self.chosen[resemblance.hop_index].end.link.paired
            if was_paired or not hop.far:
                return
        self.found.add(link)
        if not link.is_decided_here:
            self.absorbed[resemblance.hop_index].append(link.reference)


def statements_of(
    hops: Sequence[ExportedHop], states: set[str], report: Report
) -> Iterator[Statement]:
    """A statement for each hop, under the reference that it has in the register or a new one."""
    known = KnownLinks()
    hops = [part for hop in hops for part in split_as_known(hop, known)]
    recognition = Recognition(hops, known)

    for link in known.links:
        if link in recognition.found or link.gone:
            continue
        if link.state in states:
            report.note(Outcome.VANISHED, Item(link.reference))
        else:
            report.count(Outcome.NOT_COVERED)
    del known  # tens of megabytes for a country, which the batches below can use

    undone = RegisterEvent.objects.links_taken_out_by(RegisterEvent.Kind.UNDONE)
    links = Link.objects.filter(reference__startswith=PREFIX).exclude(pk__in=undone)
    taken = set(links.values_list("reference", flat=True))
    for index, hop in enumerate(hops):
        if index in recognition.chosen:
            statement = _restated(hop, recognition.chosen[index], recognition, report)
            statement.absorbs = recognition.absorbed.get(index, [])
        else:
            statement = _whole_link(hop, _new_reference(hop.near[0], taken))
        yield statement


def _restated(
    hop: ExportedHop, resemblance: Resemblance, recognition: Recognition, report: Report
) -> Statement:
    """The hop with its ends named as the known link names them."""
    link, side = resemblance.end.link, resemblance.end.side
    if hop.far:
        near_side = side.other if resemblance.is_far_end else side
        return _whole_link(hop if near_side == Side.A else hop.reversed(), link.reference)

    # An export of one state has only one end of a link across its border.
    other_end_is_missing = link.paired and link not in recognition.seen_at[side.other]
    if other_end_is_missing and resemblance.likeness != Likeness.REAIMED:
        report.note(Outcome.END_VANISHED, Item(link.reference, detail=str(side.other.label)))
        row = hop.near[0].row
        return Statement(link.reference, row, hop.link_values(side), hop.carrier_values(side))
    return _whole_link(hop, link.reference)


def _whole_link(hop: ExportedHop, reference: str) -> Statement:
    values = hop.link_values()
    if not hop.far:
        values.update(a_azimuth_deg=hop.near[0].azimuth_deg, b_lat=None, b_lon=None)
    return Statement(reference, hop.near[0].row, values, hop.carrier_values())


def _new_reference(emission: Emission, taken: set[str]) -> str:
    """A reference that is not yet in `taken`, to which it is added."""
    stem = f"{PREFIX}{emission.site}-{round(emission.azimuth_deg or 0) % 360:03}"
    reference = stem
    number = 1
    while reference in taken:
        number += 1
        reference = f"{stem}-{number}"
    taken.add(reference)
    return reference
