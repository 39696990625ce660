"""The units in which people give a quantity, and how each is brought to the one that we store."""

import math
from dataclasses import dataclass

from stations.ranges import Range
from stations.spelling.text import fold


@dataclass(frozen=True)
class Unit:
    symbol: str
    base: str  # the unit that it converts to
    factor: float = 1
    offset: float = 0
    to_decibels: bool = False
    also: str = ""  # further spellings, with spaces between them

    @property
    def is_base(self) -> bool:
        return self.symbol == self.base

    def to_base(self, value: float) -> float:
        if self.to_decibels:
            return round(10 * math.log10(value * self.factor), 2) + 0.0
        return round(value * self.factor + self.offset, 6) + 0.0

    def range_of(self, allowed: Range) -> Range:
        """A range of the base unit, in this one."""
        return Range(self._from_base(allowed.least), self._from_base(allowed.most))

    def _from_base(self, value: float) -> float:
        if self.to_decibels:
            value = 10 ** (value / 10)
        exact = (value - self.offset) / self.factor
        return float(f"{exact:.7g}")


MEGAHERTZ = Unit("MHz", "MHz")
GIGAHERTZ = Unit("GHz", "MHz", factor=1e3)
KILOHERTZ = Unit("kHz", "MHz", factor=1e-3)
HERTZ = Unit("Hz", "MHz", factor=1e-6)

_UNITS = [
    MEGAHERTZ,
    GIGAHERTZ,
    KILOHERTZ,
    HERTZ,
    Unit("kHz", "kHz"),
    Unit("MHz", "kHz", factor=1e3),
    Unit("Hz", "kHz", factor=1e-3),
    Unit("m", "m", also="metro metros metre metres meter meters"),
    Unit("cm", "m", factor=0.01),
    Unit("mm", "m", factor=0.001),
    Unit("km", "m", factor=1000),
    Unit("ft", "m", factor=0.3048, also="feet foot pé pés pies"),
    Unit("in", "m", factor=0.0254, also="inch inches pol polegadas"),
    Unit("dBm", "dBm"),
    Unit("dBW", "dBm", offset=30),
    Unit("mW", "dBm", to_decibels=True, also="milliwatts miliwatts"),
    Unit("W", "dBm", factor=1e3, to_decibels=True, also="watt watts"),
    Unit("kW", "dBm", factor=1e6, to_decibels=True),
    Unit("dBi", "dBi"),
    Unit("dBd", "dBi", offset=2.15),  # the gain of a half-wave dipole
    Unit("dB", "dBi"),  # a dish's gain is quoted over the isotropic antenna
    Unit("dB", "dB"),
    Unit("Mbit/s", "Mbit/s", also="Mbps Mb/s"),
    Unit("kbit/s", "Mbit/s", factor=1e-3, also="kbps kb/s"),
    Unit("Gbit/s", "Mbit/s", factor=1e3, also="Gbps Gb/s"),
]


def _letters(text: str) -> str:
    return fold(text).replace(" ", "")


def _by_spelling() -> dict[tuple[str, str], Unit]:
    units = {}
    for unit in _UNITS:
        for spelling in [unit.symbol, *unit.also.split()]:
            units[_letters(spelling), unit.base] = unit
    return units


_BY_SPELLING = _by_spelling()


def unit_named(text: str, base: str) -> Unit | None:
    """The unit that a text names, if it converts to `base`."""
    return _BY_SPELLING.get((_letters(text), base))
