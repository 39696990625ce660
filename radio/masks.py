"""How much of a transmitter's power an ideal receiver filter lets in."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from radio.arrays import Floats

# The mask of 47 CFR 101.111: attenuation in each 4 kHz, at offsets in bandwidths.
_MEASURING_MHZ = 0.004
_EDGE, _END = 0.5, 2.5
_AT_EDGE_DB, _SLOPE_DB = 35.0, 80.0
_LEAST_DB, _MOST_DB = 50.0, 80.0

_Tunings = tuple[tuple[float, float], ...]  # frequencies and bandwidths, in MHz


def accepted_share(
    offset_mhz: ArrayLike, tx_bandwidth_mhz: ArrayLike, rx_bandwidth_mhz: ArrayLike
) -> Floats:
    """From 0 to 1. The rejection is this share, in dB."""
    width_mhz = np.asarray(tx_bandwidth_mhz, dtype=float)
    centre, half = np.abs(offset_mhz) / width_mhz, np.divide(rx_bandwidth_mhz, 2 * width_mhz)
    side = _power_beyond(np.zeros(()), width_mhz)
    near = _power_beyond(np.abs(centre - half), width_mhz)
    from_near_edge = np.where(centre < half, 2 * side - near, near)
    return np.maximum(from_near_edge - _power_beyond(centre + half, width_mhz), 0) / (2 * side)


@lru_cache(maxsize=16)  # One study after another has the same channels among the same neighbours.
def rejections_db(transmitters: _Tunings, receivers: _Tunings) -> Floats:
    """By transmitter and by receiver. It is infinite where nothing gets in."""
    tx_mhz, tx_width_mhz = np.reshape(transmitters, (-1, 2)).T[:, :, None]
    rx_mhz, rx_width_mhz = np.reshape(receivers, (-1, 2)).T
    with np.errstate(divide="ignore"):
        table_db = -10 * np.log10(accepted_share(tx_mhz - rx_mhz, tx_width_mhz, rx_width_mhz))
    table_db.flags.writeable = False
    return table_db


def _power_beyond(offset: Floats, width_mhz: Floats) -> Floats:
    """On one side, relative to the mean power. The skirt is flat, slopes, and is flat again."""
    at_edge_db = _AT_EDGE_DB + 10 * np.log10(width_mhz)
    slope_from, slope_to = (
        np.clip(_EDGE + (held_db - at_edge_db) / _SLOPE_DB, _EDGE, _END)
        for held_db in (_LEAST_DB, _MOST_DB)
    )

    def level(at: Floats) -> Floats:
        return 10 ** (-(at_edge_db + _SLOPE_DB * (at - _EDGE)) / 10)

    sloping = level(np.clip(offset, slope_from, slope_to)) - level(slope_to)
    skirt = (
        10 ** (-_LEAST_DB / 10) * (slope_from - np.clip(offset, _EDGE, slope_from))
        + sloping * 10 / (_SLOPE_DB * math.log(10))
        + 10 ** (-_MOST_DB / 10) * (_END - np.clip(offset, slope_to, _END))
    )
    return np.maximum(_EDGE - offset, 0) + skirt * width_mhz / _MEASURING_MHZ
