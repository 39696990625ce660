"""A link as plain values: what a draft holds, a study reads and the register stores.

`None` means unknown. A study assumes a value for it, and says that it did.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from channels.choices import ObstacleKind, Polarisation
from radio import geodesy
from stations.choices import Service, Side, System

# The norm gives no width for an auxiliary channel.
AUXILIARY_BANDWIDTH_MHZ = 2.5

Position = tuple[float, float]  # latitude, longitude


def is_reference(model_id: int | None) -> bool:
    """Whether an antenna's or a radio's id is that of reference equipment."""
    return model_id is not None and model_id < 0


@dataclass(frozen=True, kw_only=True)
class End:
    """A site and the antenna on it."""

    name: str = ""
    lat: float | None = None
    lon: float | None = None
    ground_m: float | None = None
    height_m: float | None = None
    gain_dbi: float | None = None
    loss_db: float | None = None
    azimuth_deg: float | None = None  # declared only when the far end is unknown
    station_id: int | None = None
    antenna_id: int | None = None
    # What a file says of the antenna. Where it says nothing, the catalogue's figures count.
    antenna_class: int | None = None  # of ETSI EN 302 217-4
    front_to_back_db: float | None = None
    # As ANATEL's files record them. No study reads these.
    municipality: str | None = None
    municipality_code: str | None = None  # IBGE's seven digits
    antenna_homologation: str | None = None
    radio_homologation: str | None = None

    @property
    def position(self) -> Position | None:
        return None if self.lat is None or self.lon is None else (self.lat, self.lon)

    def with_antenna(self, antenna_id: int | None, gain_dbi: float | None) -> "End":
        """The same site with this antenna. What was known of another one no longer holds."""
        if (antenna_id, gain_dbi) == (self.antenna_id, self.gain_dbi):
            return self
        return replace(
            self,
            antenna_id=antenna_id,
            gain_dbi=gain_dbi,
            antenna_class=None,
            front_to_back_db=None,
            antenna_homologation=None,
        )


@dataclass(frozen=True, kw_only=True)
class Carrier:
    """One channel pair, by what each end transmits."""

    a_tx_mhz: float
    b_tx_mhz: float
    polarisation: Polarisation | None = None
    auxiliary: bool = False
    # Set when only one end transmits. Both frequencies are then the one that it sends.
    one_way_from: Side | None = None

    @property
    def go_mhz(self) -> float:
        return min(self.a_tx_mhz, self.b_tx_mhz)

    @property
    def return_mhz(self) -> float:
        return max(self.a_tx_mhz, self.b_tx_mhz)

    @property
    def go_from(self) -> Side:
        return Side.A if self.a_tx_mhz <= self.b_tx_mhz else Side.B

    def tx_mhz(self, side: Side) -> float:
        return self.a_tx_mhz if side == Side.A else self.b_tx_mhz

    def is_sent_from(self, side: Side) -> bool:
        return self.one_way_from in (None, side)

    def mirrored(self) -> "Carrier":
        """The same carrier with the two ends exchanged."""
        return replace(
            self,
            a_tx_mhz=self.b_tx_mhz,
            b_tx_mhz=self.a_tx_mhz,
            one_way_from=self.one_way_from and self.one_way_from.other,
        )


@dataclass(frozen=True, kw_only=True)
class Equipment:
    """The radios at both ends of a link, and how they are set."""

    system: System | None = None
    radio_id: int | None = None
    bandwidth_mhz: float | None = None
    a_power_dbm: float | None = None
    b_power_dbm: float | None = None
    voice_channels: int | None = None
    television: bool = False
    deviation_khz: float | None = None  # r.m.s. per voice channel; peak to peak for television
    capacity_mbps: float | None = None  # of one carrier in one polarisation; it selects the mode
    duplex_mhz: float | None = None
    uses_auxiliary: bool = False
    auxiliary_bandwidth_mhz: float | None = None
    availability_percent: float | None = None  # the operator's own target, if above the rule set's

    def power_dbm(self, side: Side) -> float | None:
        return self.a_power_dbm if side == Side.A else self.b_power_dbm

    def bandwidth_of(self, carrier: Carrier) -> float | None:
        if carrier.auxiliary:
            return self.auxiliary_bandwidth_mhz or AUXILIARY_BANDWIDTH_MHZ
        return self.bandwidth_mhz


@dataclass(frozen=True, kw_only=True)
class RadioSystem:
    """Carriers that share their equipment. Digital beside analog is a second system."""

    equipment: Equipment = Equipment()
    carriers: tuple[Carrier, ...] = ()

    @property
    def radio_count(self) -> int:
        """The radios at each end: one for each traffic carrier, and two for an `HV` one."""
        count = 0
        for carrier in self.carriers:
            if not carrier.auxiliary:
                count += 2 if carrier.polarisation == Polarisation.HV else 1
        return count

    @property
    def sending_sides(self) -> list[Side]:
        """Both, unless all its carriers go one way."""
        sending = []
        for side in Side:
            if not self.carriers or any(carrier.is_sent_from(side) for carrier in self.carriers):
                sending.append(side)
        return sending

    def mirrored(self) -> "RadioSystem":
        """The same system with the two ends exchanged."""
        was = self.equipment
        return RadioSystem(
            equipment=replace(was, a_power_dbm=was.b_power_dbm, b_power_dbm=was.a_power_dbm),
            carriers=tuple(carrier.mirrored() for carrier in self.carriers),
        )


@dataclass(frozen=True, kw_only=True)
class Obstacle:
    """Something on the path that the terrain does not show."""

    kind: ObstacleKind
    distance_km: float  # from end A
    height_m: float  # above the ground


@dataclass(frozen=True, kw_only=True)
class LinkDesign:
    """One hop. With the far end unknown, `b` has no position and `a` has an azimuth."""

    a: End = End()
    b: End = End()
    systems: tuple[RadioSystem, ...] = ()
    service: Service | None = None
    obstacles: tuple[Obstacle, ...] = ()

    def end(self, side: Side) -> End:
        return self.a if side == Side.A else self.b

    @property
    def positions(self) -> list[Position]:
        """Where its ends are, as far as that is known."""
        return [end.position for end in (self.a, self.b) if end.position]

    def carriers(self) -> Iterator[tuple[Equipment, Carrier]]:
        for system in self.systems:
            for carrier in system.carriers:
                yield system.equipment, carrier

    def with_end(self, side: Side, end: End) -> "LinkDesign":
        return replace(self, a=end) if side == Side.A else replace(self, b=end)

    def with_system(self, index: int, system: RadioSystem) -> "LinkDesign":
        """The same link with one of its radio systems replaced."""
        systems = list(self.systems)
        systems[index] = system
        return replace(self, systems=tuple(systems))

    def with_carriers(self, index: int, carriers: Iterable[Carrier]) -> "LinkDesign":
        """The same link with the carriers of one system replaced."""
        return self.with_system(index, replace(self.systems[index], carriers=tuple(carriers)))

    def with_power(self, index: int, side: Side, power_dbm: float) -> "LinkDesign":
        """The same link with one transmitter of one system set to another power."""
        system = self.systems[index]
        if side == Side.A:
            equipment = replace(system.equipment, a_power_dbm=power_dbm)
        else:
            equipment = replace(system.equipment, b_power_dbm=power_dbm)
        return self.with_system(index, replace(system, equipment=equipment))

    def mirrored(self) -> "LinkDesign":
        """The same link, with the names A and B exchanged."""
        systems = tuple(system.mirrored() for system in self.systems)
        obstacles = []
        for obstacle in self.obstacles:
            from_b_km = round((self.distance_km or 0) - obstacle.distance_km, 3)
            obstacles.append(replace(obstacle, distance_km=from_b_km))
        return replace(self, a=self.b, b=self.a, systems=systems, obstacles=tuple(obstacles))

    @property
    def total_capacity_mbps(self) -> float | None:
        """What all its digital carriers carry together, if any capacity is known."""
        total_mbps = 0.0
        for system in self.systems:
            if system.equipment.system != System.ANALOG:
                total_mbps += (system.equipment.capacity_mbps or 0) * system.radio_count
        return round(total_mbps, 1) or None

    @property
    def uses_reference_equipment(self) -> bool:
        ids = [self.a.antenna_id, self.b.antenna_id]
        ids += [system.equipment.radio_id for system in self.systems]
        return any(map(is_reference, ids))

    @property
    def distance_km(self) -> float | None:
        if not (self.a.position and self.b.position):
            return None
        return float(geodesy.inverse(*self.a.position, *self.b.position)[2])

    def azimuth_deg(self, side: Side) -> float | None:
        near, far = self.end(side), self.end(side.other)
        if not (near.position and far.position):
            return near.azimuth_deg
        return float(geodesy.inverse(*near.position, *far.position)[0])
