"""Draws the cells of one channel width: a lane for each direction and polarisation."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from channels.choices import Arrangement, Polarisation
from channels.pictures import frequency_axis
from channels.pictures.frequency_axis import AxisLine, Pair
from channels.pictures.grid_cells import Cell
from channels.study.results import Candidate
from stations.choices import Side
from stations.spelling import figure

_CHARACTER_PX = 6.2
_TEXT_LINE_PX = 13
_WIDEST_CELL_PX = 88
_NAME_BREAKS = re.compile(r"(?<=aux)|(?=/)")


@dataclass(frozen=True)
class Size:
    width: int
    gutter: int  # for the names of the lanes
    lane: int
    least_cell: int
    detailed: bool  # with frequencies, and margins to a tenth


WIDE = Size(width=1100, gutter=132, lane=33, least_cell=50, detailed=True)
NARROW = Size(width=348, gutter=32, lane=35, least_cell=24, detailed=False)


@dataclass(frozen=True)
class _Tier:
    """Cells of one arrangement whose channels do not overlap."""

    pairs: list[Pair]
    cells: list[Cell]


@dataclass(frozen=True)
class _Lane:
    go_from: Side
    polarisation: Polarisation
    y: int
    cells: list[tuple[int, str, Cell]]  # each with its x and its mark


@dataclass(frozen=True)
class _Block:
    """What one line of the axis holds of one tier."""

    first: Candidate
    y: int
    headings: dict[int, list[tuple[int, str]]]  # by x, the lines of text with their y
    lanes: list[_Lane]


def grid_svg(cells: Sequence[Cell], width_mhz: float, size: Size) -> SafeString:
    tiers = _tiers(cells, width_mhz)
    pitch_mhz = frequency_axis.pitch_mhz([tier.pairs for tier in tiers], width_mhz)
    longest = 0
    for cell in cells:
        longest = max(longest, *map(len, _heading(cell.candidate, size)))
    lines = frequency_axis.axis_lines(
        {cell.candidate.go_mhz for cell in cells},
        pitch_mhz,
        length_px=size.width - size.gutter - 4,
        least_pitch_px=max(size.least_cell, longest * _CHARACTER_PX),
    )

    blocks, y = [], 0
    for line in lines:
        for tier in tiers:
            on_line = [cell for cell in tier.cells if cell.candidate.go_mhz in line.centres_mhz]
            if on_line:
                blocks.append(_block(on_line, line, y, size))
                y = blocks[-1].lanes[-1].y + size.lane + 6

    gap_px = 4 if size.detailed else 2
    half = int(min(pitch_mhz * lines[0].px_per_mhz - gap_px, _WIDEST_CELL_PX) / 2)
    context = {
        "size": size,
        "height": y,
        "blocks": blocks,
        "box": {"x": -half, "width": 2 * half, "right": half, "height": size.lane - 4},
    }
    return SafeString(render_to_string("channels/study/grid.svg", context).strip())


def _tiers(cells: Sequence[Cell], width_mhz: float) -> list[_Tier]:
    groups = defaultdict(list)
    for cell in sorted(cells, key=_pair):
        candidate = cell.candidate
        groups[candidate.auxiliary, list(Arrangement).index(candidate.arrangement)].append(cell)
    tiers = []
    for key in sorted(groups):
        for pairs in frequency_axis.tiers(map(_pair, groups[key]), width_mhz):
            tiers.append(_Tier(pairs, [cell for cell in groups[key] if _pair(cell) in pairs]))
    return tiers


def _block(cells: list[Cell], line: AxisLine, top: int, size: Size) -> _Block:
    # A phone has no room for the arrangement's name beside the headings, so it goes above them.
    first_text_y = top + (16 if size.detailed else 30)
    headings = {}
    by_lane = defaultdict(list)
    for cell in cells:
        candidate = cell.candidate
        x = round(size.gutter + line.x(candidate.go_mhz))
        texts = enumerate(_heading(candidate, size))
        headings[x] = [(first_text_y + row * _TEXT_LINE_PX, text) for row, text in texts]
        mark = cell.mark(detailed=size.detailed)
        by_lane[candidate.go_from, candidate.polarisation].append((x, mark, cell))

    y = first_text_y + (max(map(len, headings.values())) - 1) * _TEXT_LINE_PX + 8
    lanes = []
    for go_from, polarisation in sorted(by_lane):
        lanes.append(_Lane(go_from, polarisation, y, by_lane[go_from, polarisation]))
        y += size.lane
    return _Block(cells[0].candidate, top, headings, lanes)


def _heading(candidate: Candidate, size: Size) -> list[str]:
    """The lines of text over a column. What a name has in brackets is left to the cell's title."""
    name = candidate.name.partition(" ")[0]
    if size.detailed:
        return [name, figure(candidate.go_mhz, 3), figure(candidate.return_mhz, 3)]
    return _NAME_BREAKS.split(name)


def _pair(cell: Cell) -> Pair:
    return cell.candidate.go_mhz, cell.candidate.return_mhz
