"""A link's budget, for each system, direction and polarisation (2.1)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from channels.catalogue import Catalogue, RadioFacts
from channels.choices import Polarisation
from channels.design import LinkDesign, RadioSystem
from channels.engineering.hop_path import (
    TILTS_DEG,
    antenna_altitudes_m,
    hop_path,
    is_a_hop,
)
from radio import band
from radio.budget import Budget, Chain, Fading, HopPath, Outage, budget
from radio.terrain import Terrain
from stations.choices import Side
from stations.modes import Mode

LEAST_INTERFERENCE_DB = 1.0  # the threshold that a free channel may cost a receiver

# The threshold that a study found lost, by the receiving end and its frequency in MHz.
Degradations = Mapping[tuple[Side, float], float]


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
    set_dbm: float | None = None  # if that is more than the declared mode can give

    @property
    def power_dbm(self) -> float | None:
        return self.worst.chain.power_dbm if self.set_dbm is None else self.set_dbm

    @property
    def excess_db(self) -> float | None:
        if self.power_dbm is None:
            return None
        return round(self.power_dbm - self.least_power_dbm, 6)

    @property
    def can_meet_target(self) -> bool:
        return self.setting_dbm >= self.least_power_dbm


@dataclass(frozen=True, kw_only=True)
class ModeBudget:
    """What one system carries in one mode, and for how much of the year, in its worse direction."""

    system: int
    mode: Mode
    capacity_mbps: float | None  # of all its carriers
    outage: Outage
    declared: bool


@dataclass(frozen=True, kw_only=True)
class LinkBudget:
    hop: HopPath
    target_percent: float
    altitude_assumed: bool  # as sea level and a level path, where multipath is worst
    loss_assumed: bool  # as none
    directions: tuple[OneWayBudget, ...]
    transmitters: tuple[Transmitter, ...]
    modes: tuple[ModeBudget, ...] = ()  # those at each system's bandwidth, from the lowest up

    @property
    def meets_target(self) -> bool | None:
        """Whether every direction does. `None` if none fails, but a radio or a power is unknown."""
        verdicts = {direction.budget.meets_target for direction in self.directions}
        if False in verdicts:
            return False
        return None if None in verdicts else True

    @property
    def outage(self) -> Outage | None:
        """The total outage of the worst direction, if that of every one is known."""
        outages = []
        for direction in self.directions:
            if direction.budget.total is None:
                return None
            outages.append(direction.budget.total)
        return max(outages, key=lambda outage: outage.percent)

    @property
    def holds_total_outage(self) -> bool:
        """False in revisions of the first release, which held each fade to the target alone."""
        return self.directions[0].budget.total_fade_db is not None


def link_budget(
    design: LinkDesign,
    *,
    target_percent: float,
    catalogue: Catalogue,
    terrain: Terrain,
    degradations: Degradations | None = None,
) -> LinkBudget | None:
    """Work out a link, to the higher of this target and the operator's own. Makes no query.

    There is no budget until the design has two ends, their gains and a system.
    """
    if not (is_a_hop(design) and design.systems):
        return None
    if design.a.gain_dbi is None or design.b.gain_dbi is None:
        return None
    link = _Link(
        design, hop_path(design, terrain), target_of(design, target_percent), degradations or {}
    )
    directions, transmitters, modes = [], [], []
    for index, system in enumerate(design.systems):
        radio = catalogue.radio(system.equipment)
        mode = radio.mode_of(system.equipment) if radio else None
        ways = []
        for side in system.sending_sides:
            from_side = list(link.directions(index, side, mode))
            ways += from_side
            if radio:
                transmitters.append(_transmitter(from_side, system, radio))
        directions += ways
        if radio:
            modes += link.modes(ways, radio)
    return LinkBudget(
        hop=link.hop,
        target_percent=link.target_percent,
        altitude_assumed=antenna_altitudes_m(design, terrain) is None,
        loss_assumed=None in (design.a.loss_db, design.b.loss_db),
        directions=tuple(directions),
        transmitters=tuple(transmitters),
        modes=tuple(modes),
    )


def target_of(design: LinkDesign, least_percent: float) -> float:
    """The operator's own target, where it is above the rule set's."""
    own = [system.equipment.availability_percent or 0 for system in design.systems]
    return max([least_percent, *own])


def with_least_power(design: LinkDesign, of: LinkBudget, system: int | None = None) -> LinkDesign:
    """Set every transmitter, or one system's, as near to its least power as its radio goes."""
    for transmitter in of.transmitters:
        if system in (None, transmitter.system):
            design = design.with_power(
                transmitter.system, transmitter.side, transmitter.setting_dbm
            )
    return design


@dataclass(frozen=True)
class _Link:
    design: LinkDesign
    hop: HopPath
    target_percent: float
    degradations: Degradations

    def directions(self, index: int, side: Side, mode: Mode | None) -> Iterator[OneWayBudget]:
        """A budget for each polarisation in which one end of one system transmits."""
        system = self.design.systems[index]
        # The catalogue's threshold is that of the traffic channels.
        traffic = [carrier for carrier in system.carriers if not carrier.auxiliary]
        for polarisation, tilt_deg in TILTS_DEG.items():
            sent_mhz = []
            for carrier in traffic:
                if polarisation in (carrier.polarisation or Polarisation.HV):
                    sent_mhz.append(carrier.tx_mhz(side))
            if traffic and not sent_mhz:
                continue
            lost_db = [self.degradations.get((side.other, mhz), 0) for mhz in sent_mhz]
            chain = self._chain(system, side, mode, max([LEAST_INTERFERENCE_DB, *lost_db]))
            yield OneWayBudget(
                system=index,
                side=side,
                polarisation=polarisation,
                channel_chosen=bool(traffic),
                budget=budget(
                    self.hop,
                    chain,
                    # Until a channel is chosen, the budget is that of the worst one.
                    frequency_mhz=max(sent_mhz, default=band.HIGH_MHZ),
                    tilt_deg=tilt_deg,
                    target_percent=self.target_percent,
                ),
            )

    def modes(self, ways: list[OneWayBudget], radio: RadioFacts) -> list[ModeBudget]:
        """The outage of each mode at one system's bandwidth, once its powers are known."""
        index = ways[0].system
        system = self.design.systems[index]
        if any(way.budget.chain.power_dbm is None for way in ways):
            return []
        fadings = [
            Fading(self.hop, way.budget.frequency_mhz, TILTS_DEG[way.polarisation]) for way in ways
        ]
        budgets = []
        for mode in radio.modes_at(system.equipment.bandwidth_mhz):
            percents = []
            for way, fading in zip(ways, fadings, strict=True):
                chain = self._chain(system, way.side, mode, way.budget.chain.interference_db)
                percents.append(fading.outage(chain).percent)
            capacity_mbps = mode.capacity_mbps and mode.capacity_mbps * max(system.radio_count, 1)
            budgets.append(
                ModeBudget(
                    system=index,
                    mode=mode,
                    capacity_mbps=capacity_mbps,
                    outage=Outage(max(percents)),
                    declared=mode == radio.mode_of(system.equipment),
                )
            )
        return budgets

    def _chain(
        self, system: RadioSystem, side: Side, mode: Mode | None, interference_db: float
    ) -> Chain:
        near, far = self.design.end(side), self.design.end(side.other)
        chain = Chain(
            power_dbm=system.equipment.power_dbm(side),
            tx_loss_db=near.loss_db or 0,
            tx_gain_dbi=near.gain_dbi or 0,
            rx_gain_dbi=far.gain_dbi or 0,
            rx_loss_db=far.loss_db or 0,
            threshold_dbm=mode.threshold_dbm if mode else None,
            interference_db=interference_db,
        )
        if mode and chain.power_dbm is not None and chain.power_dbm > mode.max_power_dbm:
            return replace(chain, power_dbm=mode.max_power_dbm)
        return chain


def _transmitter(ways: list[OneWayBudget], system: RadioSystem, radio: RadioFacts) -> Transmitter:
    worst = max(ways, key=lambda way: way.budget.least_power_dbm or 0)
    least_dbm = worst.budget.least_power_dbm or 0
    greatest_dbm = radio.mode_of(system.equipment).max_power_dbm
    set_dbm = system.equipment.power_dbm(worst.side)
    return Transmitter(
        system=worst.system,
        side=worst.side,
        worst=worst.budget,
        least_power_dbm=least_dbm,
        setting_dbm=min(max(least_dbm, radio.min_power_dbm), greatest_dbm),
        set_dbm=None if set_dbm == worst.budget.chain.power_dbm else set_dbm,
    )
