"""The least power of many options at once. It agrees with the link budget of each."""

from collections.abc import Sequence

import numpy as np

from channels.choices import Polarisation
from channels.design import Carrier, End
from channels.engineering.budget import LEAST_INTERFERENCE_DB
from channels.engineering.hop_path import TILTS_DEG
from channels.engineering.search.options import SIDES, SearchOption
from radio.arrays import Floats
from radio.budget import HopPath, loss_at_target_db, settable_dbm
from stations.choices import Side


def faded_losses_db(hop: HopPath, options: Sequence[SearchOption], target_percent: float) -> Floats:
    """By sending end and option, the loss that the link must overcome to meet its target."""
    losses_db = np.empty((len(SIDES), len(options)))
    for row, side in enumerate(SIDES):
        for column, option in enumerate(options):
            losses_db[row, column] = _faded_loss_db(hop, option.carrier, side, target_percent)
    return losses_db


def least_powers_dbm(
    faded_losses_db: Floats, suffered: Floats, *, a: End, b: End, threshold_dbm: float
) -> Floats:
    """By sending end and option. `suffered` is the I/N ratio, by receiving end and option."""
    lost_db = np.round(10 * np.log10(1 + suffered[::-1]), 2)
    interference_db = np.maximum(lost_db, LEAST_INTERFERENCE_DB)
    net_gain_db = (a.gain_dbi or 0) + (b.gain_dbi or 0) - (a.loss_db or 0) - (b.loss_db or 0)
    return settable_dbm(threshold_dbm + interference_db + faded_losses_db - net_gain_db)


def _faded_loss_db(hop: HopPath, carrier: Carrier, side: Side, target_percent: float) -> float:
    if carrier.auxiliary:  # it has no budget, and takes the power of its system
        return -np.inf
    # Rain fades a horizontal wave more, so that one decides for both polarisations.
    polarisation = Polarisation.V if carrier.polarisation == Polarisation.V else Polarisation.H
    return loss_at_target_db(hop, carrier.tx_mhz(side), TILTS_DEG[polarisation], target_percent)
