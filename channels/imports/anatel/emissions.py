"""What both kinds of file come down to: an antenna, and what it sends and receives."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby
from operator import attrgetter
from typing import Any

from channels.choices import Polarisation
from channels.imports.report import Outcome, Report
from stations.choices import System

Frequencies = tuple[float | None, float | None]  # sent and received, in MHz


@dataclass(frozen=True, slots=True, kw_only=True)
class Emission:
    """One carrier at one antenna. None means unknown, except in the two frequencies."""

    row: int
    holder: str
    fistel: str | None = None
    state: str
    station: int
    name: str | None = None
    municipality: str | None = None
    municipality_code: str | None = None
    lat: float
    lon: float

    azimuth_deg: float | None = None
    height_m: float | None = None
    gain_dbi: float | None = None
    front_to_back_db: float | None = None
    antenna_homologation: str | None = None

    tx_mhz: float | None  # None if it only receives
    rx_mhz: float | None  # None if it only sends
    direction_assumed: bool = False  # the row has one frequency, and is taken to do both on it
    polarisation: Polarisation | None = None
    bandwidth_mhz: float | None = None
    system: System | None = None
    power_dbm: float | None = None
    radio_homologation: str | None = None
    licence_ends_on: date | None = None

    @property
    def site(self) -> str:
        """The state and the station's number, which is unique only within its state."""
        return f"{self.state}-{self.station}"

    @property
    def antenna(self) -> tuple[object, ...]:
        """A key that the emissions of one antenna share."""
        place = (self.state, self.station, self.lat, self.lon)
        return (*place, self.fistel or self.holder, self.azimuth_deg, self.height_m, self.gain_dbi)

    @property
    def frequencies(self) -> Frequencies:
        return (self.tx_mhz, self.rx_mhz)

    @property
    def far_frequencies(self) -> Frequencies:
        """What the other end of its link sends and receives."""
        return (self.rx_mhz, self.tx_mhz)

    @property
    def carrier_mhz(self) -> float | None:
        """The frequency that the register lists at this end: the one sent, if there is one."""
        return self.tx_mhz or self.rx_mhz

    def sort_key(self) -> str:
        """An order that does not depend on the order of the rows."""
        return repr((self.antenna, self.tx_mhz, self.rx_mhz, self.polarisation))


@dataclass(frozen=True)
class Export:
    """What a file holds for the band."""

    emissions: list[Emission]
    states: set[str]  # those that it has any row of, in the band or not


def by_station(emissions: Iterable[Emission]) -> Iterator[list[Emission]]:
    """The emissions of each station number, in order.

    A station is worked on at a time, as an index of a whole country's would take much memory.
    """
    number = attrgetter("station")
    for _number, group in groupby(sorted(emissions, key=number), key=number):
        yield sorted(group, key=Emission.sort_key)


def by_antenna(emissions: Iterable[Emission]) -> Iterator[list[Emission]]:
    """The emissions of each antenna, in order."""
    for at_station in by_station(emissions):
        for _antenna, group in groupby(at_station, key=attrgetter("antenna")):
            yield list(group)


def without_repeats(emissions: Iterable[Emission], report: Report) -> list[Emission]:
    """One emission for each antenna, pair of frequencies and polarisation."""
    distinct: list[Emission] = []
    for group in by_antenna(emissions):
        found: dict[object, Emission] = {}
        for emission in group:
            key = (emission.frequencies, emission.polarisation)
            if key in found:
                report.count(Outcome.REPEATED)
                found[key] = combined(found[key], emission)
            else:
                found[key] = emission
        distinct.extend(found.values())
    return distinct


def combined(one: Emission, other: Emission) -> Emission:
    """The first emission, with the more cautious value wherever the second differs."""
    return replace(
        one,
        holder=greatest(one.holder, other.holder),
        name=greatest(one.name, other.name),
        municipality=greatest(one.municipality, other.municipality),
        municipality_code=greatest(one.municipality_code, other.municipality_code),
        gain_dbi=greatest(one.gain_dbi, other.gain_dbi),
        front_to_back_db=least(one.front_to_back_db, other.front_to_back_db),
        antenna_homologation=greatest(one.antenna_homologation, other.antenna_homologation),
        direction_assumed=one.direction_assumed and other.direction_assumed,
        polarisation=joint_polarisation(one.polarisation, other.polarisation),
        bandwidth_mhz=greatest(one.bandwidth_mhz, other.bandwidth_mhz),
        system=greatest(one.system, other.system),
        power_dbm=greatest(one.power_dbm, other.power_dbm),
        radio_homologation=greatest(one.radio_homologation, other.radio_homologation),
        licence_ends_on=greatest(one.licence_ends_on, other.licence_ends_on),
    )


def joint_polarisation(one: Polarisation | None, other: Polarisation | None) -> Polarisation | None:
    """Both polarisations where two rows of a carrier disagree."""
    if one and other and one != other:
        return Polarisation.HV
    return one or other


def greatest(*values: Any) -> Any:
    """The greatest of the values that are known, or None."""
    return max((value for value in values if value is not None), default=None)


def least(*values: Any) -> Any:
    """The least of the values that are known, or None."""
    return min((value for value in values if value is not None), default=None)
