"""A link's budget, for each system, direction and polarisation (2.1)."""

from collections.abc import Iterator
from dataclasses import dataclass

from channels.catalogue import Catalogue, RadioFacts
from channels.choices import Polarisation
from channels.design import End, LinkDesign, RadioSystem
from radio import band, geodesy, rain
from radio.budget import Budget, Chain, HopPath, budget
from radio.paths import Site
from radio.terrain import Terrain
from stations.choices import Side
from stations.terrain.climate import climate_at

# Outside these lengths the ends are a mistake, and there is no hop to work out.
SHORTEST_HOP_KM = 0.1
LONGEST_HOP_KM = 400.0

_TILTS_DEG = {Polarisation.H: rain.HORIZONTAL_DEG, Polarisation.V: rain.VERTICAL_DEG}


@dataclass(frozen=True, kw_only=True)
class OneWayBudget:
    """From the `side` that transmits, at its highest frequency in this polarisation."""

    system: int
    side: Side
    polarisation: Polarisation
    channel_chosen: bool
    budget: Budget


@dataclass(frozen=True, kw_only=True)
class Transmitter:
    """One end of one system whose radio is known. One power serves all its carriers."""

    system: int
    side: Side
    worst: Budget
    least_power_dbm: float
    setting_dbm: float  # the nearest to the least power that the radio can give

    @property
    def excess_db(self) -> float | None:
        power_dbm = self.worst.chain.power_dbm
        return None if power_dbm is None else round(power_dbm - self.least_power_dbm, 6)

    @property
    def can_meet_target(self) -> bool:
        return self.setting_dbm >= self.least_power_dbm


@dataclass(frozen=True, kw_only=True)
class LinkBudget:
    hop: HopPath
    target_percent: float
    altitude_assumed: bool  # as sea level and a level path, where multipath is worst
    loss_assumed: bool  # as none
    directions: tuple[OneWayBudget, ...]
    transmitters: tuple[Transmitter, ...]

    @property
    def meets_target(self) -> bool | None:
        """`None` when nothing fails but a radio or a power is unknown."""
        verdicts = {direction.budget.meets_target for direction in self.directions}
        return False if False in verdicts else None if None in verdicts else True


def is_a_hop(design: LinkDesign) -> bool:
    return SHORTEST_HOP_KM <= (design.distance_km or 0) <= LONGEST_HOP_KM


def link_budget(
    design: LinkDesign, *, target_percent: float, catalogue: Catalogue, terrain: Terrain
) -> LinkBudget | None:
    """`None` until there are two ends, their gains and a system. Makes no query."""
    a, b = design.a.position, design.b.position
    if not (a and b and is_a_hop(design) and design.systems):
        return None
    if design.a.gain_dbi is None or design.b.gain_dbi is None:
        return None
    azimuth_deg, _, length_km = geodesy.inverse(*a, *b)
    lat, lon = geodesy.destination(*a, azimuth_deg, length_km / 2)
    altitudes_m = [
        altitude_m
        for end, position in ((design.a, a), (design.b, b))
        if (altitude_m := _altitude_m(end, position, terrain)) is not None
    ]
    altitude_assumed = len(altitudes_m) < 2
    low_m, high_m = (0.0, 0.0) if altitude_assumed else sorted(altitudes_m)
    hop = HopPath(
        length_km=length_km,
        latitude_deg=lat,
        inclination_mrad=(high_m - low_m) / length_km,
        lower_altitude_m=low_m,
        climate=climate_at(lat, lon),
    )

    directions: list[OneWayBudget] = []
    transmitters = []
    for index, system in enumerate(design.systems):
        radio = catalogue.radio(system.equipment)
        for side in system.sending_sides:
            chain = _chain(design, system, side, radio)
            ways = list(_directions(hop, chain, index, system, side, target_percent))
            directions += ways
            if radio:
                transmitters.append(_transmitter(ways, radio))
    return LinkBudget(
        hop=hop,
        target_percent=target_percent,
        altitude_assumed=altitude_assumed,
        loss_assumed=None in (design.a.loss_db, design.b.loss_db),
        directions=tuple(directions),
        transmitters=tuple(transmitters),
    )


def with_least_power(design: LinkDesign, of: LinkBudget, system: int | None = None) -> LinkDesign:
    """Every transmitter, or one system's, as near to its least power as its radio can be set."""
    for transmitter in of.transmitters:
        if system in (None, transmitter.system):
            design = design.with_power(
                transmitter.system, transmitter.side, transmitter.setting_dbm
            )
    return design


def _altitude_m(end: End, position: tuple[float, float], terrain: Terrain) -> float | None:
    if end.height_m is None:
        return None
    return Site(*position, end.ground_m, end.height_m).altitude_m(terrain)


def _chain(design: LinkDesign, system: RadioSystem, side: Side, radio: RadioFacts | None) -> Chain:
    near, far = design.end(side), design.end(side.other)
    return Chain(
        power_dbm=system.equipment.power_dbm(side),
        tx_loss_db=near.loss_db or 0,
        tx_gain_dbi=near.gain_dbi or 0,
        rx_gain_dbi=far.gain_dbi or 0,
        rx_loss_db=far.loss_db or 0,
        threshold_dbm=radio.threshold_dbm if radio else None,
    )


def _directions(
    hop: HopPath, chain: Chain, index: int, system: RadioSystem, side: Side, target_percent: float
) -> Iterator[OneWayBudget]:
    # The catalogue's threshold is that of the traffic channels.
    carriers = [carrier for carrier in system.carriers if not carrier.auxiliary]
    for polarisation, tilt_deg in _TILTS_DEG.items():
        sent_mhz = [
            carrier.tx_mhz(side)
            for carrier in carriers
            if polarisation in (carrier.polarisation or Polarisation.HV)
        ]
        if carriers and not sent_mhz:
            continue
        yield OneWayBudget(
            system=index,
            side=side,
            polarisation=polarisation,
            channel_chosen=bool(carriers),
            budget=budget(
                hop,
                chain,
                # Until a channel is chosen, the budget is that of the worst one.
                frequency_mhz=max(sent_mhz, default=band.HIGH_MHZ),
                tilt_deg=tilt_deg,
                target_percent=target_percent,
            ),
        )


def _transmitter(directions: list[OneWayBudget], radio: RadioFacts) -> Transmitter:
    worst = max(directions, key=lambda direction: direction.budget.least_power_dbm or 0)
    least_dbm = worst.budget.least_power_dbm or 0
    return Transmitter(
        system=worst.system,
        side=worst.side,
        worst=worst.budget,
        least_power_dbm=least_dbm,
        setting_dbm=min(max(least_dbm, radio.min_power_dbm), radio.max_power_dbm),
    )
