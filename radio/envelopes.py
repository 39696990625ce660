"""What an antenna's ETSI class or front-to-back ratio says of its gain away from the axis."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from radio.arrays import Floats

CLASS_FROM_DEG = 5  # the main lobe is in no class's envelope
BACK_FROM_DEG = 140

_Corners = tuple[tuple[float, float], ...]  # degrees and dBi, joined by straight lines


class _Envelope(NamedTuple):
    co_polar: _Corners
    cross_polar: _Corners


# ETSI EN 302 217-4, for 3 to 14 GHz.
# fmt: off
_CLASSES = {
    2: _Envelope(
        ((5, 26), (10, 20), (20, 12), (50, 5), (65, 2), (80, 2), (105, -20), (180, -20)),
        ((5, 10), (10, 5), (15, 5), (30, -3), (70, -3), (100, -20), (180, -20)),
    ),
    3: _Envelope(
        ((5, 20), (20, 8), (70, -5), (100, -25), (180, -25)),
        ((5, 5), (10, 0), (13, -5), (20, -5), (40, -6), (50, -10), (75, -15), (95, -25),
         (180, -25)),
    ),
    4: _Envelope(
        ((5, 16), (10, 5), (20, -7), (50, -18), (70, -20), (85, -24), (105, -30), (180, -30)),
        ((5, 5), (10, 0), (13, -5), (20, -15), (30, -20), (40, -24), (45, -24), (70, -25),
         (85, -25), (105, -33), (180, -33)),
    ),
}
# fmt: on


def class_limits_dbi(antenna_class: ArrayLike, off_axis_deg: ArrayLike) -> tuple[Floats, Floats]:
    """The highest co-polar and cross-polar gains of each class. Infinite where it sets none."""
    classes, angles_deg = np.broadcast_arrays(antenna_class, off_axis_deg)
    co_polar_dbi, cross_polar_dbi = np.full(classes.shape, np.inf), np.full(classes.shape, np.inf)
    for number, envelope in _CLASSES.items():
        limited = (classes == number) & (angles_deg >= CLASS_FROM_DEG)
        if limited.any():
            co_polar_dbi[limited] = _along(envelope.co_polar, angles_deg[limited])
            cross_polar_dbi[limited] = _along(envelope.cross_polar, angles_deg[limited])
    return co_polar_dbi, cross_polar_dbi


def back_limit_dbi(
    gain_dbi: ArrayLike, front_to_back_db: ArrayLike, off_axis_deg: ArrayLike
) -> Floats:
    """The highest gain behind an antenna. Infinite in front, and where the ratio is NaN."""
    limited = np.greater_equal(off_axis_deg, BACK_FROM_DEG) & ~np.isnan(front_to_back_db)
    return np.where(limited, np.subtract(gain_dbi, front_to_back_db), np.inf)


def _along(corners: _Corners, angles_deg: Floats) -> Floats:
    corner_angles_deg, levels_dbi = np.transpose(corners)
    return np.interp(angles_deg, corner_angles_deg, levels_dbi)
