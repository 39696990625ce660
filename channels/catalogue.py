"""What the catalogue said of a design's antennas and radios, as values that a revision can keep."""

from dataclasses import dataclass, fields
from datetime import date
from typing import Any, Self

from channels.design import End, Equipment, LinkDesign
from stations.choices import System
from stations.models import Antenna, Radio


@dataclass(frozen=True, kw_only=True)
class ModelFacts:
    id: int
    name: str
    homologation: str  # as it is written, or empty
    homologated_until: date | None
    accepted: bool
    has_certificate: bool

    @classmethod
    def of(cls, item: Antenna | Radio) -> Self:
        derived: dict[str, Any] = {
            "name": str(item),
            "homologation": item.homologation_display,
            "has_certificate": bool(item.certificate),
        }
        if isinstance(item, Radio):
            derived["system"] = System(item.system)
        copied = {f.name: getattr(item, f.name) for f in fields(cls) if f.name not in derived}
        return cls(**copied, **derived)


@dataclass(frozen=True, kw_only=True)
class AntennaFacts(ModelFacts):
    gain_dbi: float
    diameter_m: float | None
    beamwidth_deg: float | None
    directional: bool
    antenna_class: int | None = None
    front_to_back_db: float | None = None


@dataclass(frozen=True, kw_only=True)
class RadioFacts(ModelFacts):
    system: System
    bandwidth_mhz: float
    min_power_dbm: float
    max_power_dbm: float
    threshold_dbm: float
    duplex_mhz: float


@dataclass(frozen=True)
class Catalogue:
    antennas: tuple[AntennaFacts, ...] = ()
    radios: tuple[RadioFacts, ...] = ()

    @classmethod
    def used_by(cls, design: LinkDesign) -> Self:
        antenna_ids = filter(None, (design.a.antenna_id, design.b.antenna_id))
        radio_ids = filter(None, (system.equipment.radio_id for system in design.systems))
        antennas = Antenna.objects.filter(pk__in=list(antenna_ids)).defer("pattern")
        return cls(
            tuple(map(AntennaFacts.of, antennas)),
            tuple(map(RadioFacts.of, Radio.objects.filter(pk__in=list(radio_ids)))),
        )

    def antenna(self, end: End) -> AntennaFacts | None:
        return next((antenna for antenna in self.antennas if antenna.id == end.antenna_id), None)

    def radio(self, equipment: Equipment) -> RadioFacts | None:
        return next((radio for radio in self.radios if radio.id == equipment.radio_id), None)
