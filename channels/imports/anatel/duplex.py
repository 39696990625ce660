"""Joins the national file's sending and receiving rows. Only their spacing shows which match."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import product

from channels.imports.anatel.emissions import Emission, by_station, combined, greatest

SPACINGS_MHZ = (530, 490)  # in the order that they are tried
_TOLERANCE_MHZ = 0.01


def join_directions(emissions: Iterable[Emission]) -> list[Emission]:
    """The emissions with each duplex pair made one. A row with no match stays one-way."""
    joined = []
    for at_station in by_station(emissions):
        antennas = defaultdict(list)
        for row in at_station:
            antennas[row.state, row.azimuth_deg, row.height_m].append(row)
        for rows in antennas.values():
            joined.extend(_join_at_antenna(_with_gain(rows)))
    return joined


def _with_gain(rows: list[Emission]) -> list[Emission]:
    """The rows, with the antenna's gain given to those that lack it."""
    gain_dbi = greatest(*(row.gain_dbi for row in rows))
    return [row if row.gain_dbi else replace(row, gain_dbi=gain_dbi) for row in rows]


def _join_at_antenna(rows: list[Emission]) -> list[Emission]:
    senders = [row for row in rows if row.rx_mhz is None]
    receivers = [row for row in rows if row.tx_mhz is None]
    two_way = [row for row in rows if row.tx_mhz and row.rx_mhz]
    for spacing_mhz in SPACINGS_MHZ:
        matches = []
        for sender, receiver in product(senders, receivers):
            if _are_spaced(sender, receiver, spacing_mhz):
                matches.append((sender, receiver))
        matches.sort(key=_polarisations_differ)
        for sender, receiver in matches:
            if sender in senders and receiver in receivers:
                senders.remove(sender)
                receivers.remove(receiver)
                two_way.append(_joined(sender, receiver))
    return two_way + senders + receivers


def _are_spaced(sender: Emission, receiver: Emission, spacing_mhz: float) -> bool:
    if sender.tx_mhz is None or receiver.rx_mhz is None:
        return False
    return abs(abs(sender.tx_mhz - receiver.rx_mhz) - spacing_mhz) <= _TOLERANCE_MHZ


def _polarisations_differ(match: tuple[Emission, Emission]) -> bool:
    sender, receiver = match
    return sender.polarisation != receiver.polarisation


def _joined(sender: Emission, receiver: Emission) -> Emission:
    return replace(
        combined(sender, receiver),
        rx_mhz=receiver.rx_mhz,
        radio_homologation=sender.radio_homologation or receiver.radio_homologation,
    )
