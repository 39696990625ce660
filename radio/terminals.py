"""Many terminals as columns of numbers. A terminal is one end of one carrier."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cache, cached_property
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from radio import geodesy
from radio.antennas import NO_CLASS, Pattern
from radio.arrays import Flags, Floats, Integers
from radio.paths import Site, Sites

Patterns = Mapping[int, Pattern]

_EQUATOR_KM, _ECCENTRICITY_SQUARED = 6378.137, 0.00669438002290  # GRS80
_ALL = slice(None)


def optional_column() -> Any:
    """A column that may be left out. It is then filled from its class's `UNSTATED`."""
    return field(default=None, kw_only=True)


@dataclass(frozen=True, eq=False)
class Columns:
    """Arrays of one length, to be cut and joined together."""

    UNSTATED: ClassVar[Mapping[str, Any]] = {}

    def __post_init__(self) -> None:
        for name, value in self.UNSTATED.items():
            if getattr(self, name) is None:
                object.__setattr__(self, name, np.full(len(self), value))

    @classmethod
    @cache
    def _names(cls) -> list[str]:
        return [column.name for column in fields(cls)]

    def __len__(self) -> int:
        return len(getattr(self, self._names()[0]))

    def __getitem__(self, rows: Any) -> Self:
        if isinstance(rows, np.ndarray) and rows.dtype == bool:
            rows = np.flatnonzero(rows)  # once, and not for each column
        cut = {name: getattr(self, name)[rows] for name in self._names()}
        return type(self)(**cut)

    @classmethod
    def join(cls, parts: Sequence[Self]) -> Self:
        filled = [part for part in parts if len(part)]
        if len(filled) == 1:
            return filled[0]
        joined = {}
        for name in cls._names():
            joined[name] = np.concatenate([getattr(part, name) for part in parts])
        return cls(**joined)


class Emissions(NamedTuple):
    """The distinct frequencies and bandwidths of some terminals, and which each one has."""

    frequency_mhz: Floats
    bandwidth_mhz: Floats
    of_terminal: Integers

    @property
    def listed(self) -> tuple[tuple[float, float], ...]:
        """The frequency and the bandwidth of each."""
        return tuple(zip(self.frequency_mhz.tolist(), self.bandwidth_mhz.tolist(), strict=True))

    def followed_by(self, more: "Emissions") -> "Emissions":
        """Those of two sets of terminals, one after the other."""
        merged = _emissions(
            np.concatenate([self.frequency_mhz, more.frequency_mhz]),
            np.concatenate([self.bandwidth_mhz, more.bandwidth_mhz]),
        )
        as_numbered = np.concatenate([self.of_terminal, more.of_terminal + len(self.frequency_mhz)])
        return merged._replace(of_terminal=merged.of_terminal[as_numbered])


@dataclass(frozen=True, eq=False)
class Terminals(Columns):
    lat: Floats
    lon: Floats
    ground_m: Floats  # NaN where none is declared
    height_m: Floats
    azimuth_deg: Floats
    doubt_deg: Floats  # taken off the off-axis angle
    antenna: Integers  # a key to `Patterns`, where it has one
    gain_dbi: Floats
    loss_db: Floats
    power_dbm: Floats
    tx_mhz: Floats
    rx_mhz: Floats
    bandwidth_mhz: Floats
    polarisation: Integers  # a bit for H and a bit for V
    antenna_class: Integers = optional_column()
    front_to_back_db: Floats = optional_column()
    transmits: Flags = optional_column()
    receives: Flags = optional_column()

    # An earth station neither transmits to links nor receives as they do. It listens across its
    # `bandwidth_mhz` round `rx_mhz`, and its azimuth is wholly in doubt if it tracks.
    is_earth_station: Flags = optional_column()
    elevation_deg: Floats = optional_column()
    noise_k: Floats = optional_column()

    UNSTATED: ClassVar = {
        "antenna_class": NO_CLASS,
        "front_to_back_db": np.nan,
        "transmits": True,
        "receives": True,
        "is_earth_station": False,
        "elevation_deg": np.nan,
        "noise_k": np.nan,
    }

    def followed_by(self, more: Self) -> Self:
        """`join` for a few more, which reuses what has been worked out for these."""
        joined = self.join([self, more])
        vars(joined).update(
            transmitters=self.transmitters.followed_by(more.transmitters),
            receivers=self.receivers.followed_by(more.receivers),
            frames=np.concatenate([self.frames.T, more.frames.T], axis=2).T,
        )
        return joined

    def site(self, row: int) -> Site:
        ground_m = None if np.isnan(self.ground_m[row]) else float(self.ground_m[row])
        return Site(float(self.lat[row]), float(self.lon[row]), ground_m, float(self.height_m[row]))

    def sites(self, rows: Integers | slice = _ALL) -> tuple[Sites, Integers]:
        """Each run of these rows with one mast and height once, and the run that each row is in."""
        columns = np.array(
            [self.lat[rows], self.lon[rows], self.ground_m[rows], self.height_m[rows]]
        )
        comparable = np.where(np.isnan(columns), np.inf, columns)
        starts = np.ones(columns.shape[1], dtype=bool)
        starts[1:] = (comparable[:, 1:] != comparable[:, :-1]).any(axis=0)
        return Sites(*columns[:, starts]), np.cumsum(starts) - 1

    def within(self, lat: float, lon: float, radius_km: float) -> Integers:
        near = np.flatnonzero(np.abs(self.lat - lat) < radius_km / 110)
        return near[geodesy.inverse(lat, lon, self.lat[near], self.lon[near])[2] < radius_km]

    @cached_property
    def transmitters(self) -> Emissions:
        return _emissions(self.tx_mhz, self.bandwidth_mhz)

    @cached_property
    def receivers(self) -> Emissions:
        return _emissions(self.rx_mhz, self.bandwidth_mhz)

    @cached_property
    def frames(self) -> Floats:
        """By row, earth-centred vectors: the position in km, ahead, and to the antenna's right."""
        angles = np.radians([self.lat, self.lon, self.azimuth_deg])
        (sin_lat, sin_lon, sin_azimuth), (cos_lat, cos_lon, cos_azimuth) = (
            np.sin(angles),
            np.cos(angles),
        )
        radius_km = _EQUATOR_KM / np.sqrt(1 - _ECCENTRICITY_SQUARED * sin_lat**2)
        up = np.array([cos_lat * cos_lon, cos_lat * sin_lon, (1 - _ECCENTRICITY_SQUARED) * sin_lat])
        north = np.array([-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat])
        east = np.array([-sin_lon, cos_lon, np.zeros(len(self))])
        ahead = cos_azimuth * north + sin_azimuth * east
        right = cos_azimuth * east - sin_azimuth * north
        return np.stack([radius_km * up, ahead, right], axis=1).T


def _emissions(frequency_mhz: Floats, bandwidth_mhz: Floats) -> Emissions:
    """Sorting each column alone is several times quicker than sorting their pairs."""
    frequencies_mhz, widths_mhz = np.unique(frequency_mhz), np.unique(bandwidth_mhz)
    pair_numbers = np.searchsorted(frequencies_mhz, frequency_mhz) * len(widths_mhz)
    pair_numbers += np.searchsorted(widths_mhz, bandwidth_mhz)
    distinct = np.flatnonzero(np.bincount(pair_numbers))
    frequency, width = np.divmod(distinct, max(len(widths_mhz), 1))
    of_terminal = np.searchsorted(distinct, pair_numbers)
    return Emissions(frequencies_mhz[frequency], widths_mhz[width], of_terminal)
