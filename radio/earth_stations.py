"""Interference into satellite earth stations, which share the band and only receive (1.1).

Each transmitter is judged alone, in the worst 1 MHz that the station listens to, both for 20 % of
the time and in a duct. There is no floor.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from radio import antennas, geodesy, masks, paths
from radio.arrays import Flags, Floats, Integers
from radio.interference import Entries, Environment, Exposure, off_axis_deg_of, sent_dbm
from radio.terminals import Terminals

SHORT_TERM_PERCENT = 0.0015
FILTER_MHZ = 1.0
_ORBIT_RADII = 6.62  # the geostationary orbit, in radii of the earth


def look_angles_deg(lat: float, lon: float, satellite_lon_deg: float) -> tuple[float, float]:
    """The azimuth and the elevation of a geostationary satellite."""
    lat_rad, apart_rad = math.radians(lat), math.radians(satellite_lon_deg - lon)
    cos_arc = math.cos(lat_rad) * math.cos(apart_rad)
    slant = math.sqrt(1 + _ORBIT_RADII**2 - 2 * _ORBIT_RADII * cos_arc)
    elevation_rad = math.asin(min((_ORBIT_RADII * cos_arc - 1) / slant, 1))
    azimuth_rad = math.atan2(math.sin(apart_rad), -math.sin(lat_rad) * math.cos(apart_rad))
    return math.degrees(azimuth_rad) % 360, math.degrees(elevation_rad)


def noise_dbm(noise_k: Floats) -> Floats:
    """In 1 MHz."""
    return -138.6 + 10 * np.log10(noise_k)


def worst_filter_mhz(tx_mhz: Any, centre_mhz: Any, range_mhz: Any) -> Floats:
    """The centre of the 1 MHz, inside a station's range, that is nearest to a carrier."""
    half_mhz = np.maximum(range_mhz - FILTER_MHZ, 0) / 2
    return np.clip(tx_mhz, centre_mhz - half_mhz, centre_mhz + half_mhz)


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The greatest I/N at an earth station, and the limit for links that entries are rated by."""

    long_term_db: float = -10
    short_term_db: float = 2.8
    links_db: float = -6


@dataclass(frozen=True)
class Protection:
    """The earth stations among an environment's terminals."""

    environment: Environment
    limits: Limits

    def caused_by(self, alternatives: Sequence[Terminals], counted: Flags) -> Iterator[Exposure]:
        """What each of some antennas for one mounting causes at the counted stations.

        It keeps the entries that reach the floor for links and, of the rest, each carrier's worst.
        """
        environment, mounting = self.environment, alternatives[0][:1]
        rows = np.flatnonzero(counted & environment.terminals.is_earth_station)
        outward_deg, back_deg, distance_km = _geodesics(mounting, environment.terminals[rows])
        shared = distance_km < environment.criterion.shared_site_km
        own_deg = np.where(shared, 180, off_axis_deg_of(outward_deg, mounting))
        near = environment.criterion.reaches(distance_km, own_deg)
        rows, stations = rows[near], environment.terminals[rows[near]]
        path = self._paths(mounting, stations)
        station_deg = _off_axis_deg(back_deg[near], stations)
        station_dbi = antennas.f699_dbi(stations.gain_dbi, station_deg)

        for own in alternatives:
            on_each_path = own[np.zeros(len(rows), dtype=int)]
            own_dbi = environment.gains_dbi(on_each_path, own_deg[near], shared[near])
            sums = self._sums(
                _column(own), stations, own_dbi[:, 0] + station_dbi, path.loss_db, path.gain_db
            )
            rated_db = sums["i_n_db"] + sums["allowance_db"]
            is_worst = rated_db == rated_db.max(axis=1, keepdims=True, initial=-np.inf)
            kept = (rated_db >= environment.criterion.floor_db) | (is_worst & np.isfinite(rated_db))
            carrier, station = np.nonzero(kept)
            entries = Entries(
                caused=np.ones(len(carrier), dtype=bool),
                own=carrier,
                other=rows[station],
                path=path.index[station],
                distance_km=distance_km[near][station],
                own_off_axis_deg=own_deg[near][station],
                other_off_axis_deg=station_deg[station],
                own_gains_dbi=own_dbi[station],
                other_gains_dbi=np.column_stack([station_dbi, station_dbi])[station],
                **{name: np.broadcast_to(each, kept.shape)[kept] for name, each in sums.items()},
            )
            yield Exposure(entries, path.losses)

    def heard_by(self, station: Terminals, counted: Flags) -> Exposure:
        """What one station gets from each counted transmitter that reaches the floor for links."""
        environment = self.environment
        rows = np.flatnonzero(counted & environment.terminals.transmits)
        others = environment.terminals[rows]
        outward_deg, back_deg, distance_km = _geodesics(station, others)
        shared = distance_km < environment.criterion.shared_site_km
        other_deg = np.where(shared, 180, off_axis_deg_of(back_deg, others))
        other_dbi = environment.gains_dbi(others, other_deg, shared)
        station_deg = _off_axis_deg(outward_deg, station)
        station_dbi = antennas.f699_dbi(station.gain_dbi, station_deg)
        coupling_db = other_dbi[:, 0] + station_dbi

        least_db = paths.least_loss_db(distance_km)
        most_gain_db = least_db - paths.least_loss_db(distance_km, SHORT_TERM_PERCENT)
        bound = self._sums(others, station, coupling_db, least_db, most_gain_db)
        may_count = environment.may_count(bound["i_n_db"] + bound["allowance_db"])
        tried = np.flatnonzero(environment.criterion.reaches(distance_km, other_deg) & may_count)

        path = self._paths(station, others[tried])
        sums = self._sums(others[tried], station, coupling_db[tried], path.loss_db, path.gain_db)
        kept = sums["i_n_db"] + sums["allowance_db"] >= environment.criterion.floor_db
        heard = tried[kept]
        entries = Entries(
            caused=np.zeros(len(heard), dtype=bool),
            own=np.zeros(len(heard), dtype=int),
            other=rows[heard],
            path=path.index[kept],
            distance_km=distance_km[heard],
            own_off_axis_deg=station_deg[heard],
            other_off_axis_deg=other_deg[heard],
            own_gains_dbi=np.column_stack([station_dbi, station_dbi])[heard],
            other_gains_dbi=other_dbi[heard],
            **{name: np.broadcast_to(each, kept.shape)[kept] for name, each in sums.items()},
        )
        return Exposure(entries, path.losses)

    def _paths(self, origin: Terminals, targets: Terminals) -> "_Paths":
        sites, index = targets.sites()
        losses = self.environment.path_losses(origin.site(0), sites, paths.LONG_TERM_PERCENT)
        in_a_duct = self.environment.path_losses(origin.site(0), sites, SHORT_TERM_PERCENT)
        gain_db = losses.loss_db - in_a_duct.loss_db
        return _Paths(losses, index, losses.loss_db[index], gain_db[index])

    def _sums(
        self,
        transmitters: Terminals,
        stations: Terminals,
        coupling_db: Floats,
        loss_db: Floats,
        short_term_gain_db: Floats,
    ) -> dict[str, Any]:
        """The terms of `Entries`, for arrays that broadcast against each other."""
        tx_mhz, ranges = transmitters.tx_mhz, stations.receivers
        filter_mhz = worst_filter_mhz(tx_mhz, ranges.frequency_mhz, ranges.bandwidth_mhz)
        share = masks.accepted_share(tx_mhz - filter_mhz, transmitters.bandwidth_mhz, FILTER_MHZ)
        with np.errstate(divide="ignore"):
            rejection_db = -10 * np.log10(share)
        if len(stations) != 1:  # it was worked out once for each distinct range
            rejection_db = rejection_db[..., ranges.of_terminal]
        path_loss_db = loss_db + paths.frequency_correction_db(tx_mhz)
        noise = noise_dbm(stations.noise_k)
        limits = self.limits
        tighter_limit_db = np.minimum(
            limits.long_term_db, limits.short_term_db - short_term_gain_db
        )
        return {
            "co_polar": True,
            "alone": True,
            "coupling_db": coupling_db,
            "path_loss_db": path_loss_db,
            "rejection_db": rejection_db,
            "noise_dbm": noise,
            "i_n_db": sent_dbm(transmitters) + coupling_db - path_loss_db - rejection_db - noise,
            "short_term_gain_db": short_term_gain_db,
            "allowance_db": limits.links_db - tighter_limit_db,
        }


@dataclass(frozen=True)
class _Paths:
    """The paths from one site, by target."""

    losses: paths.PathLosses
    index: Integers  # into `losses`
    loss_db: Floats
    gain_db: Floats  # in a duct


def _column(terminals: Terminals) -> Terminals:
    """The same terminals, shaped to broadcast against a row of others."""
    return terminals[np.arange(len(terminals))[:, None]]


def _geodesics(origin: Terminals, targets: Terminals) -> tuple[Floats, Floats, Floats]:
    return geodesy.inverse(origin.lat[0], origin.lon[0], targets.lat, targets.lon)


def _off_axis_deg(bearing_deg: Floats, stations: Terminals) -> Floats:
    """From the dish's axis down to the horizon. For one that tracks, its least elevation."""
    turn_rad = np.radians(off_axis_deg_of(bearing_deg, stations))
    return np.degrees(np.arccos(np.cos(np.radians(stations.elevation_deg)) * np.cos(turn_rad)))
