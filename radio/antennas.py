"""Antenna gain off the axis: the maker's envelope where there is one.

Otherwise it is ITU-R F.699, lowered by the antenna's ETSI class and front-to-back ratio.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from radio import envelopes
from radio.arrays import Floats

CROSS_POLAR_DISCRIMINATION_DB = 30.0
NO_CLASS = 0

_BACK_LOBE_DEG = 48
_LEAST_GAIN_WITH_A_BACK_LOBE_DBI = 15  # with less, F.699's first lobe reaches beyond 48°


@dataclass(frozen=True)
class Pattern:
    """A radiation envelope: levels relative to the antenna's gain, joined by straight lines."""

    angles_deg: tuple[float, ...]  # rising from 0 to 180
    co_polar_db: tuple[float, ...]
    cross_polar_db: tuple[float, ...] | None = None

    def __post_init__(self) -> None:
        angles_deg = self.angles_deg
        if angles_deg[:1] + angles_deg[-1:] != (0, 180) or not (np.diff(angles_deg) > 0).all():
            raise ValueError("A pattern's angles must rise from 0° to 180°.")
        for levels_db in (self.co_polar_db, self.cross_polar_db):
            if levels_db is not None and (
                len(levels_db) != len(angles_deg) or not np.isfinite(levels_db).all()
            ):
                raise ValueError("A pattern needs a finite level at each of its angles.")

    def level_db(self, off_axis_deg: ArrayLike) -> Floats:
        return np.interp(off_axis_deg, self.angles_deg, self.co_polar_db)  # type: ignore

    def highest_beyond_db(self, off_axis_deg: ArrayLike) -> Floats:
        later = np.searchsorted(self.angles_deg, off_axis_deg)
        return np.maximum(self.level_db(off_axis_deg), self._highest_from_db[later])

    @cached_property
    def _highest_from_db(self) -> Floats:
        return np.maximum.accumulate(self.co_polar_db[::-1])[::-1]


class Gains(NamedTuple):
    co_polar_dbi: Floats
    cross_polar_dbi: Floats


def f699_dbi(gain_dbi: ArrayLike, off_axis_deg: ArrayLike) -> Floats:
    """ITU-R F.699's reference pattern, never above the antenna's own gain."""
    gain, angle = np.asarray(gain_dbi, dtype=float), np.asarray(off_axis_deg, dtype=float)
    log_ratio = (gain - 7.7) / 20
    ratio = 10**log_ratio  # diameter over wavelength
    large = ratio > 100
    first_lobe_dbi = 2 + 15 * log_ratio
    slope_db = 25 * np.log10(np.maximum(angle, 1e-9))
    # From the back lobe inwards, each lobe takes over where it begins.
    levels_dbi = np.where(large, -10, 10 - 10 * log_ratio)
    for within_deg, lobe_dbi in (
        (_BACK_LOBE_DEG, np.where(large, 32, 52 - 10 * log_ratio) - slope_db),
        (np.where(large, 15.85 * ratio**-0.6, 100 / ratio), first_lobe_dbi),
        (20 / ratio * np.sqrt(gain - first_lobe_dbi), gain - 0.0025 * (ratio * angle) ** 2),
    ):
        levels_dbi = np.where(angle < within_deg, lobe_dbi, levels_dbi)
    return np.minimum(levels_dbi, gain)


def gains(
    gain_dbi: ArrayLike,
    off_axis_deg: ArrayLike,
    pattern: Pattern | None = None,
    discrimination_db: float = CROSS_POLAR_DISCRIMINATION_DB,
    *,
    antenna_class: ArrayLike = NO_CLASS,
    front_to_back_db: ArrayLike = np.nan,
) -> Gains:
    """An antenna's gains at these angles. The class and the ratio count only without a pattern."""
    discriminated_dbi = np.subtract(gain_dbi, discrimination_db)
    if pattern is None:
        class_dbi, class_cross_dbi = envelopes.class_limits_dbi(antenna_class, off_axis_deg)
        back_dbi = envelopes.back_limit_dbi(gain_dbi, front_to_back_db, off_axis_deg)
        co_polar_dbi = np.minimum(f699_dbi(gain_dbi, off_axis_deg), np.minimum(class_dbi, back_dbi))
        cross_polar_dbi = np.minimum(discriminated_dbi, class_cross_dbi)
        return Gains(co_polar_dbi, np.minimum(co_polar_dbi, cross_polar_dbi))

    co_polar_dbi = np.add(gain_dbi, pattern.level_db(off_axis_deg))
    if pattern.cross_polar_db is None:
        return Gains(co_polar_dbi, np.minimum(co_polar_dbi, discriminated_dbi))
    cross_db = np.interp(np.asarray(off_axis_deg), pattern.angles_deg, pattern.cross_polar_db)
    return Gains(co_polar_dbi, np.add(gain_dbi, cross_db))


def highest_gain_beyond_dbi(
    gain_dbi: ArrayLike, off_axis_deg: ArrayLike, pattern: Pattern | None = None
) -> Floats:
    """No co-polar gain at this angle or a wider one is higher."""
    if pattern is not None:
        return np.add(gain_dbi, pattern.highest_beyond_db(off_axis_deg))
    # F.699 only falls until its flat back lobe, but for a step of 0.0004 dB after the first lobe.
    gain = np.asarray(gain_dbi, float)
    gains_dbi, angles_deg = np.broadcast_arrays(gain, np.asarray(off_axis_deg, float))
    highest_dbi = np.array(np.maximum(10 - (gains_dbi - 7.7) / 2, -10))
    in_front = (angles_deg < _BACK_LOBE_DEG) | (gains_dbi < _LEAST_GAIN_WITH_A_BACK_LOBE_DBI)
    # A single gain stays single, so that its lobes are worked out once.
    in_front_dbi = f699_dbi(gains_dbi[in_front] if gain.ndim else gain, angles_deg[in_front])
    highest_dbi[in_front] = np.maximum(in_front_dbi, highest_dbi[in_front])
    return highest_dbi + 0.001


def coupling_db(first: Gains, second: Gains, shared_polarisation: ArrayLike) -> Floats:
    co_polar_db = first.co_polar_dbi + second.co_polar_dbi
    cross_polar_db = 10 * np.log10(
        10 ** ((first.co_polar_dbi + second.cross_polar_dbi) / 10)
        + 10 ** ((first.cross_polar_dbi + second.co_polar_dbi) / 10)
    )
    return np.where(shared_polarisation, co_polar_db, np.minimum(cross_polar_db, co_polar_db))


def beamwidth_deg(gain_dbi: float) -> float:
    """The width of F.699's main lobe between its half-power points."""
    return min(2 * (3 / 0.0025) ** 0.5 / 10 ** ((gain_dbi - 7.7) / 20), 360.0)
