"""An antenna or a radio of the catalogue, as values that a revision can keep."""

from dataclasses import dataclass, fields
from datetime import date
from typing import Any, Self

from channels.design import Equipment, is_reference
from stations.choices import System
from stations.models import Antenna, Radio
from stations.modes import Mode


@dataclass(frozen=True, kw_only=True)
class ModelFacts:
    id: int
    name: str
    homologation: str  # as it is written, or empty
    homologated_until: date | None
    accepted: bool
    has_certificate: bool

    @property
    def is_reference(self) -> bool:
        return is_reference(self.id)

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
    duplex_mhz: float  # 0 if it works at any spacing
    capacity_mbps: float | None = None
    modes: tuple[Mode, ...] = ()  # in their order; none if its own figures are its only mode

    @property
    def all_modes(self) -> tuple[Mode, ...]:
        only_mode = Mode(
            bandwidth_mhz=self.bandwidth_mhz,
            modulation="",
            capacity_mbps=self.capacity_mbps,
            threshold_dbm=self.threshold_dbm,
            max_power_dbm=self.max_power_dbm,
        )
        return self.modes or (only_mode,)

    @property
    def bandwidths_mhz(self) -> list[float]:
        return sorted({mode.bandwidth_mhz for mode in self.all_modes})

    def modes_at(self, bandwidth_mhz: float | None) -> list[Mode]:
        """The modes at this bandwidth or, if it has none, at the next wider or the widest."""
        wide_enough = [mhz for mhz in self.bandwidths_mhz if mhz >= (bandwidth_mhz or 0)]
        chosen_mhz = min(wide_enough, default=self.bandwidths_mhz[-1])
        return [mode for mode in self.all_modes if mode.bandwidth_mhz == chosen_mhz]

    def mode_of(self, equipment: Equipment) -> Mode:
        """The lowest mode that carries the declared capacity, or the highest if none does."""
        modes = self.modes_at(equipment.bandwidth_mhz)
        for mode in modes:
            if mode.carries(equipment.capacity_mbps or 0):
                return mode
        return modes[-1]
