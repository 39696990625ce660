"""Decides which registered link each hop of an export is, so that a later export updates it.

A link is named once, after the station and azimuth of its end A, and keeps that reference when it
is retuned, re-aimed or gains its far end.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import count

from channels import register
from channels.imports.mosaico.emissions import Emission
from channels.imports.mosaico.pairing import AIM_TOLERANCE_DEG, ExportedHop, angle_between
from channels.imports.report import Item, Outcome, Report
from channels.imports.statements import Statement
from channels.models import Claim, RegisterEvent
from channels.register.link_table import mirrored
from stations.choices import Side
from stations.models import Link, LinkVersion

PREFIX = "ANATEL-"
_REFERENCE = re.compile(rf"{PREFIX}(?P<site>(?P<state>[A-Z]{{2}})-\d+)-\d{{3}}(-\d+)?")


class Likeness(IntEnum):
    REAIMED = 1
    RETUNED = 2
    SAME = 3


@dataclass(frozen=True, slots=True)
class Known:
    """A link as it was last imported: a project here may have changed it since."""

    reference: str
    state: str
    paired: bool
    gone: bool  # it has left the register
    held: bool  # a project here has changed it
    changing: bool  # a submitted project would change it


@dataclass(frozen=True, slots=True)
class KnownEnd:
    link: Known
    side: Side
    azimuth_deg: float
    height_m: float | None
    tx_mhz: tuple[float, ...]


@dataclass(frozen=True, slots=True)
class Match:
    hop: int
    reverse: bool  # it is the hop's far end that matches
    end: KnownEnd
    likeness: Likeness
    rank: tuple[float, ...]


def statements_of(
    hops: Sequence[ExportedHop], states: set[str], report: Report
) -> Iterator[Statement]:
    links, ends = _known_links()
    matches = [match for index, hop in enumerate(hops) for match in _matches(index, hop, ends)]
    matches.sort(key=lambda match: match.rank, reverse=True)
    chosen, absorbed, found = _assign(hops, matches)

    for link in links:
        if link in found or link.gone:
            continue
        if link.state in states:
            report.note(Outcome.VANISHED, Item(link.reference))
        else:
            report.count(Outcome.NOT_COVERED)

    seen = {(each.end.link, each.end.side) for each in matches if each.likeness == Likeness.SAME}
    references = Link.objects.filter(reference__startswith=PREFIX).values_list("reference")
    taken = {reference for (reference,) in references}
    for index, hop in enumerate(hops):
        if match := chosen.get(index):
            statement = _restated(hop, match, seen, report)
            statement.absorbs = absorbed.get(index, [])
        else:
            statement = _whole(hop, _new_reference(hop.near[0], taken))
        yield statement


def _assign(
    hops: Sequence[ExportedHop], matches: list[Match]
) -> tuple[dict[int, Match], dict[int, list[str]], set[Known]]:
    """Best first: each hop's link, the lone terminals that it absorbs, and every link so found."""
    chosen: dict[int, Match] = {}
    found: set[Known] = set()
    for match in matches:
        link = match.end.link
        # Each piece of a link that is not to be written must be recognised, or it would be new.
        shared = (link.gone or link.held) and match.likeness == Likeness.SAME
        if match.hop not in chosen and (shared or link not in found):
            chosen[match.hop] = match
            found.add(link)

    newly_paired = {
        hop for hop, match in chosen.items() if hops[hop].far and not match.end.link.paired
    }
    absorbed: defaultdict[int, list[str]] = defaultdict(list)
    for match in matches:
        link = match.end.link
        if link in found or link.paired:
            continue
        # A frequency alone proves little: a hub uses one in several directions.
        paired_now = match.hop in newly_paired and match.likeness == Likeness.REAIMED
        if match.likeness == Likeness.SAME or paired_now:
            found.add(link)
            if not (link.gone or link.held or link.changing):
                absorbed[match.hop].append(link.reference)
    return chosen, absorbed, found


def _restated(
    hop: ExportedHop, match: Match, seen: set[tuple[Known, Side]], report: Report
) -> Statement:
    """The hop with its ends named as the known link names them."""
    link, side = match.end.link, match.end.side
    if hop.far:
        return _whole(hop.reversed() if match.reverse != (side == Side.B) else hop, link.reference)
    if link.paired and match.likeness > Likeness.REAIMED and (link, side.other) not in seen:
        report.note(Outcome.END_VANISHED, Item(link.reference, detail=str(side.other.label)))
        return _one_end(hop, link.reference, side)
    return _whole(hop, link.reference)


def _known_links() -> tuple[list[Known], dict[object, list[KnownEnd]]]:
    """The links of earlier exports, and their ends by station number and by position."""
    imported = LinkVersion.objects.filter(
        link__reference__startswith=PREFIX, event__kind=RegisterEvent.Kind.IMPORTED
    )
    latest = imported.order_by("link", "-number").distinct("link").values("pk")
    merged = RegisterEvent.objects.filter(kind=RegisterEvent.Kind.MERGED).values("link")
    versions = LinkVersion.objects.filter(pk__in=latest).exclude(link__in=merged).order_by("link")
    licensed, changing = (
        set(Claim.objects.filter(kind=kind).values_list("link", flat=True))
        for kind in (Claim.Kind.LICENSED, Claim.Kind.SUBMITTED)
    )
    links = []
    ends: defaultdict[object, list[KnownEnd]] = defaultdict(list)
    for version, design in register.with_designs(versions):
        link = version.link
        if not (name := _REFERENCE.fullmatch(link.reference)):
            continue
        paired, held = bool(design.b.position), link.source == Link.Source.PROJECT
        known = Known(
            link.reference,
            name["state"],
            paired,
            link.pk not in licensed,
            held,
            link.pk in changing,
        )
        links.append(known)
        for side in Side if paired else [Side.A]:
            site = design.end(side)
            tx_mhz = tuple(carrier.tx_mhz(side) for _equipment, carrier in design.carriers())
            end = KnownEnd(known, side, design.azimuth_deg(side) or 0, site.height_m, tx_mhz)
            ends[link.holder, site.position].append(end)
            if side == Side.A:
                ends[name["site"]].append(end)
    return links, ends


def _matches(index: int, hop: ExportedHop, ends: dict[object, list[KnownEnd]]) -> Iterator[Match]:
    for reverse, emissions in enumerate(filter(None, [hop.near, hop.far])):
        first = emissions[0]
        for end in dict.fromkeys(
            ends.get(first.site, []) + ends.get((first.holder, (first.lat, first.lon)), [])
        ):
            off_deg = angle_between(end.azimuth_deg, first.azimuth_deg or 0)
            aligned = off_deg <= 2 * AIM_TOLERANCE_DEG
            shared = sum(emission.tx_mhz in end.tx_mhz for emission in emissions)
            if not (aligned or shared):
                continue
            likeness = Likeness(2 * aligned + bool(shared))
            if likeness == Likeness.SAME or not end.link.gone:
                rank = (
                    likeness,
                    end.link.paired == bool(hop.far),
                    -round(off_deg / AIM_TOLERANCE_DEG),
                    end.link.gone or end.link.held or end.link.changing,
                    end.side == Side.A,
                    shared,
                    end.height_m == first.height_m,
                    -off_deg,
                )
                yield Match(index, bool(reverse), end, likeness, rank)


def _whole(hop: ExportedHop, reference: str) -> Statement:
    link, carriers = hop.values()
    if not hop.far:
        link |= {"a_azimuth_deg": hop.near[0].azimuth_deg, "b_lat": None, "b_lon": None}
    return Statement(reference, hop.near[0].row, link, carriers)


def _one_end(hop: ExportedHop, reference: str, side: Side) -> Statement:
    """An export of one state has only one end of a link across its border."""
    link, carriers = hop.values()
    if side == Side.B:
        link, carriers = mirrored(link), [mirrored(carrier) for carrier in carriers]
        del link["holder"]
        link.pop("fistel", None)
    return Statement(reference, hop.near[0].row, link, carriers)


def _new_reference(emission: Emission, taken: set[str]) -> str:
    stem = f"{PREFIX}{emission.site}-{round(emission.azimuth_deg or 0) % 360:03}"
    names = (stem if n == 1 else f"{stem}-{n}" for n in count(1))
    reference = next(name for name in names if name not in taken)
    taken.add(reference)
    return reference
