"""Puts designs where studies will find them."""

from collections.abc import Iterator, Sequence

from channels.design import LinkDesign
from channels.models import Claim, Terminal
from channels.register import bulk
from stations.choices import Side


def terminals_of(design: LinkDesign) -> Iterator[Terminal]:
    """Unsaved terminals for each end whose position is known."""
    for side in Side:
        end, far = design.end(side), design.end(side.other)
        if end.position is None:
            continue
        azimuth_deg = design.azimuth_deg(side)
        lat, lon = end.position
        for equipment, carrier in design.carriers():
            yield bulk.new(
                Terminal,
                side=side,
                name=end.name,
                lat=lat,
                lon=lon,
                far_lat=far.lat,
                far_lon=far.lon,
                azimuth_deg=azimuth_deg,
                ground_m=end.ground_m,
                height_m=end.height_m,
                antenna_id=end.antenna_id,
                gain_dbi=end.gain_dbi,
                antenna_class=end.antenna_class,
                front_to_back_db=end.front_to_back_db,
                loss_db=end.loss_db,
                power_dbm=equipment.power_dbm(side),
                tx_mhz=carrier.tx_mhz(side),
                rx_mhz=carrier.tx_mhz(side.other),
                transmits=carrier.is_sent_from(side),
                receives=carrier.is_sent_from(side.other),
                bandwidth_mhz=equipment.bandwidth_of(carrier),
                polarisation=carrier.polarisation or "",
            )


def stake(claims: Sequence[tuple[Claim, LinkDesign]]) -> None:
    """Save new claims with their terminals. Deleting a claim gives its spectrum back."""
    bulk.insert([claim for claim, _ in claims])
    terminals = []
    for claim, design in claims:
        for terminal in terminals_of(design):
            terminal.claim_id = claim.pk
            terminals.append(terminal)
    bulk.insert(terminals)
