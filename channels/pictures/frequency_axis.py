"""Places channels on a frequency axis that wraps, like text, so that any plan fits its box."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

_SAME_MHZ = 0.001

Pair = tuple[float, float]  # go and return, in MHz


@dataclass(frozen=True)
class AxisLine:
    """One line of the axis. All the lines of an axis have the same scale."""

    low_mhz: float  # at its left edge
    px_per_mhz: float
    centres_mhz: set[float]  # of the channels on it

    def x(self, frequency_mhz: float) -> float:
        return (frequency_mhz - self.low_mhz) * self.px_per_mhz


def tiers(
    pairs: Iterable[Pair], width_mhz: float, *, returns_too: bool = False
) -> list[list[Pair]]:
    """Divide pairs into tiers in which no go channels overlap and, if asked, no returns."""

    def overlap(one: Pair, other: Pair) -> bool:
        gap_mhz = abs(one[0] - other[0])
        if returns_too:
            gap_mhz = min(gap_mhz, abs(one[1] - other[1]))
        return gap_mhz < width_mhz - _SAME_MHZ

    found: list[list[Pair]] = []
    for pair in sorted(set(pairs)):
        for tier in found:
            if not any(overlap(pair, placed) for placed in tier):
                tier.append(pair)
                break
        else:
            found.append([pair])
    return found


def pitch_mhz(all_tiers: Iterable[Sequence[Pair]], width_mhz: float) -> float:
    """The room that every channel has to itself: the least step between two of one tier."""
    steps_mhz = []
    for tier in all_tiers:
        for (low_mhz, _), (high_mhz, _) in pairwise(tier):
            steps_mhz.append(high_mhz - low_mhz)
    return min(steps_mhz, default=width_mhz)


def axis_lines(
    centres_mhz: Iterable[float], pitch_mhz: float, *, length_px: float, least_pitch_px: float
) -> list[AxisLine]:
    """As few lines as give each channel its least room. A line starts at its first channel."""
    centres = sorted(centres_mhz)
    steps = (centres[-1] - centres[0]) / pitch_mhz + 1
    most_steps = max(length_px / least_pitch_px, 1)
    line_count = math.ceil(steps / most_steps)
    if line_count > 1:
        # Lines of even length, with half a step more for an interleaved channel.
        steps = min(math.ceil(steps / line_count) + 0.5, most_steps)
    span_mhz = steps * pitch_mhz

    lines: list[AxisLine] = []
    for centre_mhz in centres:
        high_mhz = centre_mhz + pitch_mhz / 2
        if not lines or high_mhz - lines[-1].low_mhz > span_mhz + _SAME_MHZ:
            lines.append(AxisLine(centre_mhz - pitch_mhz / 2, length_px / span_mhz, set()))
        lines[-1].centres_mhz.add(centre_mhz)
    return lines
