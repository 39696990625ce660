"""Puts designs where studies will find them."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

import numpy as np

from channels.design import LinkDesign
from channels.models import Claim, Terminal
from channels.register import bulk
from radio import geodesy
from stations.choices import Side

Azimuths = tuple[float | None, float | None]  # of ends A and B


def terminals_of(design: LinkDesign) -> Iterator[Terminal]:
    """Unsaved terminals for each end whose position is known."""
    azimuths_deg = design.azimuth_deg(Side.A), design.azimuth_deg(Side.B)
    for columns in _terminal_rows(None, design, azimuths_deg):
        yield bulk.new(Terminal, **columns)


def _terminal_rows(
    claim_id: int | None, design: LinkDesign, azimuths_deg: Azimuths
) -> Iterator[dict[str, Any]]:
    ends = ((Side.A, design.a, Side.B, design.b), (Side.B, design.b, Side.A, design.a))
    for (side, end, far_side, far), azimuth_deg in zip(ends, azimuths_deg, strict=True):
        if end.position is None:
            continue
        lat, lon = end.position
        for equipment, carrier in design.carriers():
            yield {
                "claim_id": claim_id,
                "side": side,
                "name": end.name,
                "lat": lat,
                "lon": lon,
                "far_lat": far.lat,
                "far_lon": far.lon,
                "azimuth_deg": azimuth_deg,
                "ground_m": end.ground_m,
                "height_m": end.height_m,
                "antenna_id": end.antenna_id,
                "gain_dbi": end.gain_dbi,
                "antenna_class": end.antenna_class,
                "front_to_back_db": end.front_to_back_db,
                "loss_db": end.loss_db,
                "power_dbm": equipment.power_dbm(side),
                "tx_mhz": carrier.tx_mhz(side),
                "rx_mhz": carrier.tx_mhz(far_side),
                "transmits": carrier.is_sent_from(side),
                "receives": carrier.is_sent_from(far_side),
                "bandwidth_mhz": equipment.bandwidth_of(carrier),
                "polarisation": carrier.polarisation or "",
            }


def stake(claims: Sequence[tuple[Claim, LinkDesign]]) -> None:
    """Save new claims with their terminals. Deleting a claim gives its spectrum back."""
    bulk.insert([claim for claim, _ in claims])
    claim_ids = [claim.pk for claim, _design in claims]
    designs = [design for _claim, design in claims]
    rows_by_claim = map(_terminal_rows, claim_ids, designs, _azimuths_of(designs))
    bulk.append(Terminal, chain.from_iterable(rows_by_claim))


def _azimuths_of(designs: Sequence[LinkDesign]) -> list[Azimuths]:
    """What `LinkDesign.azimuth_deg` gives, for many designs in one geodesic calculation."""
    azimuths = [(design.a.azimuth_deg, design.b.azimuth_deg) for design in designs]
    paths = {}
    for index, design in enumerate(designs):
        if design.a.position and design.b.position:
            paths[index] = (*design.a.position, *design.b.position)
    if paths:
        a_lat, a_lon, b_lat, b_lon = np.array(list(paths.values())).T
        from_a = geodesy.inverse(a_lat, a_lon, b_lat, b_lon)[0].tolist()
        from_b = geodesy.inverse(b_lat, b_lon, a_lat, a_lon)[0].tolist()
        for index, a_deg, b_deg in zip(paths, from_a, from_b, strict=True):
            azimuths[index] = (a_deg, b_deg)
    return azimuths
