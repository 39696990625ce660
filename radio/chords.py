"""Straight lines through the earth, from which many terminals are quickly screened."""

import numpy as np

from radio.arrays import Floats, Integers
from radio.terminals import Terminals

# Up to 1,000 km, a chord's bearing is within 0.002° of the geodesic's.
_CHORD_ERROR_DEG = 0.01


def chords_between(
    own: Terminals, others: Terminals, rows: Integers
) -> tuple[Floats, Floats, Floats]:
    """From one antenna to some rows: the km, and the degrees off its axis and off each one's.

    None is more than the geodesic gives.
    """
    position_km, ahead, right = others.frames.T.take(rows, axis=2).swapaxes(0, 1)
    own_position_km, own_ahead, own_right = own.frames[0]
    chords_km = position_km - own_position_km[:, None]
    own_deg = _least_off_axis_deg(
        _dot(chords_km, own_ahead), _dot(chords_km, own_right), own.doubt_deg[0]
    )
    other_deg = _least_off_axis_deg(
        -_dot(chords_km, ahead), _dot(chords_km, right), others.doubt_deg[rows]
    )
    return np.sqrt(_dot(chords_km, chords_km)), own_deg, other_deg


def _dot(first: Floats, second: Floats) -> Floats:
    """Of vectors that run along the first axis."""
    return first[0] * second[0] + first[1] * second[1] + first[2] * second[2]


def _least_off_axis_deg(ahead: Floats, right: Floats, doubt_deg: Floats) -> Floats:
    turn_deg = np.degrees(np.arctan2(np.abs(right), ahead))
    return np.maximum(turn_deg - doubt_deg - _CHORD_ERROR_DEG, 0)
