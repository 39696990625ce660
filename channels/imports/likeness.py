"""How much an end that a file describes resembles one that the register has at that place."""

from enum import IntEnum

from channels.imports.anatel.facing import AIM_TOLERANCE_DEG
from radio.geodesy import angle_between


class Likeness(IntEnum):
    REAIMED = 1  # a frequency in common, in another direction
    RETUNED = 2  # the same direction, on other frequencies
    SAME = 3


def are_aligned(azimuth_deg: float, other_deg: float) -> bool:
    """Whether two records may give the direction of one antenna, each with its own error."""
    return bool(angle_between(azimuth_deg, other_deg) <= 2 * AIM_TOLERANCE_DEG)


def likeness_of(is_aligned: bool, shared_carriers: int) -> Likeness | None:
    if is_aligned and shared_carriers:
        return Likeness.SAME
    if is_aligned:
        return Likeness.RETUNED
    if shared_carriers:
        return Likeness.REAIMED
    return None
