"""The band as a picture: every candidate by frequency, with its margin. For pages and PDFs."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from django.template.defaultfilters import floatformat
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from channels.choices import Arrangement, Polarisation
from channels.design import Carrier
from channels.study.results import Candidate
from radio import band
from stations.choices import Side

_USUAL_PITCH_MHZ = 40
_RIBBON_PX = 74


@dataclass(frozen=True)
class Size:
    width: int
    gutter: int  # for the names of the lanes
    heading: int
    lane: int
    least_cell: int
    detailed: bool  # with frequencies, and margins to a tenth


WIDE = Size(width=1100, gutter=116, heading=52, lane=33, least_cell=48, detailed=True)
NARROW = Size(width=340, gutter=27, heading=40, lane=35, least_cell=24, detailed=False)


@dataclass(frozen=True)
class Cell:
    candidate: Candidate
    x: int
    margin: str
    url: str
    chosen: bool
    proposed: bool
    current: bool


@dataclass(frozen=True)
class Lane:
    go_from: Side
    polarisation: Polarisation
    y: int
    cells: list[Cell]


@dataclass(frozen=True)
class LaneGroup:
    arrangement: Arrangement
    auxiliary: bool
    y: int
    columns: list[Cell]
    lanes: list[Lane]


def carrier_key(carrier: Carrier) -> str:
    """Names a carrier in an address."""
    return f"{carrier.a_tx_mhz:.10g}-{carrier.b_tx_mhz:.10g}-{carrier.polarisation or ''}"


def margin_size(margin_db: float, decimals: int = 1) -> str:
    """Without its sign. A blocked channel never reads as zero."""
    return floatformat(margin_db if margin_db >= 0 else max(-margin_db, 10**-decimals), decimals)


def band_strip_svg(
    candidates: Sequence[Candidate] = (),
    *,
    chosen: Collection[Carrier] = (),
    proposed: Collection[Carrier] = (),
    current: Carrier | None = None,
    url_of: Callable[[Carrier], str] | None = None,
    size: Size = WIDE,
) -> SafeString:
    """Without candidates it shows only where the chosen carriers lie in the band."""
    groups = _by_arrangement(candidates)
    pitch_mhz = min(_gaps_mhz(groups), default=_USUAL_PITCH_MHZ)
    low_mhz = min((each.go_mhz for each in candidates), default=0)
    span_mhz = max((each.go_mhz for each in candidates), default=0) - low_mhz + pitch_mhz
    # A plan of many narrow channels makes the picture longer, never its cells illegible.
    px_per_mhz = max((size.width - size.gutter - 2) / span_mhz, size.least_cell / pitch_mhz)
    width = round(size.gutter + span_mhz * px_per_mhz + 2)

    def cell(candidate: Candidate) -> Cell:
        carrier = candidate.carrier
        return Cell(
            candidate,
            x=round(size.gutter + (candidate.go_mhz - low_mhz + pitch_mhz / 2) * px_per_mhz),
            margin=_mark(candidate.margin_db, decimals=int(size.detailed)),
            url=url_of(carrier) if url_of else "",
            chosen=carrier in chosen,
            proposed=carrier in proposed,
            current=carrier == current,
        )

    blocks, y = [], _RIBBON_PX
    for group in groups:
        top, y = y, y + size.heading
        cells = [cell(candidate) for candidate in group]
        lanes = []
        for go_from, polarisation in sorted({(c.go_from, c.polarisation) for c in group}):
            lane = [
                each
                for each in cells
                if (each.candidate.go_from, each.candidate.polarisation) == (go_from, polarisation)
            ]
            lanes.append(Lane(go_from, polarisation, y, lane))
            y += size.lane
        columns = list({each.x: each for each in cells}.values())
        blocks.append(LaneGroup(group[0].arrangement, group[0].auxiliary, top, columns, lanes))
        y += 12

    half = min(round(pitch_mhz * px_per_mhz / 2) - (2 if size.detailed else 1), 44)
    context = {
        "size": size,
        "width": width,
        "height": y,
        "blocks": blocks,
        "box": {"x": -half, "width": 2 * half, "right": half, "height": size.lane - 4},
        "ribbon": _ribbon(chosen, [current] if current else () if chosen else proposed, size),
        "interactive": url_of is not None,
    }
    return SafeString(render_to_string("channels/study/band_strip.svg", context).strip())


def _by_arrangement(candidates: Sequence[Candidate]) -> list[list[Candidate]]:
    groups = defaultdict(list)
    for each in sorted(candidates, key=lambda candidate: candidate.go_mhz):
        groups[each.auxiliary, list(Arrangement).index(each.arrangement)].append(each)
    return [groups[key] for key in sorted(groups)]


def _gaps_mhz(groups: list[list[Candidate]]) -> Iterator[float]:
    for group in groups:
        for low, high in pairwise(sorted({each.go_mhz for each in group})):
            yield min(high - low, _USUAL_PITCH_MHZ)


def _mark(margin_db: float | None, decimals: int) -> str:
    if margin_db is None:
        return ""
    return ("+" if margin_db >= 0 else "−") + margin_size(margin_db, decimals)


def _ribbon(
    chosen: Collection[Carrier], considered: Collection[Carrier], size: Size
) -> dict[str, object]:
    low_mhz, high_mhz = band.LOW_MHZ, band.HIGH_MHZ
    left, right = 20, size.width - 20

    def x(frequency_mhz: float) -> int:
        share = (frequency_mhz - low_mhz) / (high_mhz - low_mhz)
        return round(left + min(max(share, 0), 1) * (right - left))

    carriers = dict.fromkeys([*chosen, *considered])
    step_mhz = 100 if size.detailed else 250
    return {
        "left": left,
        "middle": size.width // 2,
        "right": right,
        "ticks": [(x(mhz), mhz) for mhz in range(low_mhz, high_mhz + 1, step_mhz)],
        "half_mark": (right - left) // 60,
        "marks": [
            (x(carrier.tx_mhz(side)), side.label, carrier in chosen)
            for carrier in carriers
            for side in Side
        ],
    }
