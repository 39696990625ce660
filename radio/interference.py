"""Interference between the carriers of one antenna and many terminals, entry by entry.

An entry is one transmitter at one receiver:

    I = P − line losses + antenna coupling − path loss − rejection
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from functools import cached_property, reduce
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from radio import antennas, geodesy, masks, paths
from radio.antennas import Gains, Pattern
from radio.arrays import Flags, Floats, Integers
from radio.chords import chords_between
from radio.known_paths import KnownPaths
from radio.terminals import Columns, Patterns, Terminals, optional_column
from radio.terrain import Terrain


@dataclass(frozen=True, kw_only=True)
class Criterion:
    floor_db: float = -26
    noise_figure_db: float = 5
    reach_km: float = 200
    axis_reach_km: float = 400
    axis_angle_deg: float = 5
    shared_site_km: float = 0.1
    cross_polar_db: float = antennas.CROSS_POLAR_DISCRIMINATION_DB
    time_percent: float = paths.LONG_TERM_PERCENT

    def noise_dbm(self, bandwidth_mhz: Floats) -> Floats:
        return -114 + 10 * np.log10(bandwidth_mhz) + self.noise_figure_db

    def reaches(self, distance_km: Floats, least_off_axis_deg: Floats) -> Flags:
        on_axis = least_off_axis_deg <= self.axis_angle_deg
        return (distance_km <= self.reach_km) | (on_axis & (distance_km <= self.axis_reach_km))


@dataclass(frozen=True, eq=False)
class Entries(Columns):
    """Every term of each entry that reaches the floor."""

    caused: Flags  # by the studied antenna; otherwise suffered by it
    own: Integers  # rows of the two sets of terminals
    other: Integers
    path: Integers  # an index into the exposure's losses
    distance_km: Floats
    own_off_axis_deg: Floats
    other_off_axis_deg: Floats
    own_gains_dbi: Floats  # co-polar and cross-polar
    other_gains_dbi: Floats
    co_polar: Flags
    coupling_db: Floats
    path_loss_db: Floats
    rejection_db: Floats
    noise_dbm: Floats
    i_n_db: Floats
    # For an earth station, which judges each transmitter alone and against two limits of its own.
    alone: Flags = optional_column()
    short_term_gain_db: Floats = optional_column()  # how much less the path loses in a duct
    allowance_db: Floats = optional_column()  # what gives it the same margin under a link's limit

    UNSTATED: ClassVar = {"alone": False, "short_term_gain_db": 0.0, "allowance_db": 0.0}

    @classmethod
    def none(cls) -> "Entries":
        columns: dict[str, Any] = {column.name: np.empty(0) for column in fields(cls)}
        columns |= dict.fromkeys(["caused", "co_polar", "alone"], np.empty(0, bool))
        columns |= dict.fromkeys(["own", "other", "path"], np.empty(0, int))
        columns |= dict.fromkeys(["own_gains_dbi", "other_gains_dbi"], np.empty((0, 2)))
        return cls(**columns)

    @property
    def rated_db(self) -> Floats:
        """The I/N to hold against the limit for links."""
        return self.i_n_db + self.allowance_db

    @property
    def i_n(self) -> Floats:
        """`rated_db` as a ratio."""
        return 10 ** (self.rated_db / 10)


@dataclass(frozen=True)
class Exposure:
    entries: Entries
    losses: paths.PathLosses


def degradation_db(i_n_db: float | None) -> float:
    """How much of its threshold a receiver loses."""
    return 0.0 if i_n_db is None else 10 * math.log10(1 + 10 ** (i_n_db / 10))


@dataclass(frozen=True)
class Environment:
    """The terminals round an antenna, and what lies between."""

    terminals: Terminals
    patterns: Patterns
    terrain: Terrain
    criterion: Criterion
    known_paths: KnownPaths | None = None  # over the same terrain

    def path_losses(
        self, origin: paths.Site, targets: paths.Sites, time_percent: float
    ) -> paths.PathLosses:
        if self.known_paths:
            return self.known_paths.losses(origin, targets, time_percent)
        return paths.path_losses(self.terrain, origin, targets, time_percent)

    def exposure(self, own: Terminals, counted: Flags, *, suffered_only: bool = False) -> Exposure:
        """What `own`, all on one antenna, causes to the counted terminals and suffers from them."""
        (exposure,) = self.exposures([own], counted, suffered_only=suffered_only)
        return exposure

    def exposures(
        self, alternatives: Sequence[Terminals], counted: Flags, *, suffered_only: bool = False
    ) -> Iterator[Exposure]:
        """The exposure of each of some antennas for one mounting, which share their paths."""
        directions = [False] if suffered_only else [False, True]
        tried = [
            _Antenna(own, [_Way(own, self, caused) for caused in directions])
            for own in alternatives
        ]
        mounting, criterion = alternatives[0][:1], self.criterion
        bounds = [
            self.bounds(each.own, np.where(counted, each.reach_db, -np.inf)) for each in tried
        ]
        rows = reduce(np.union1d, [bound.row for bound in bounds])
        sites, path = self.terminals.sites(rows)
        losses = self.path_losses(mounting.site(0), sites, criterion.time_percent)

        # The terrain hides most of them, and only the rest need their exact angles and gains.
        is_heard = np.zeros(len(rows), dtype=bool)
        for bound in bounds:
            places = np.searchsorted(rows, bound.row)
            is_heard[places] |= self.may_count(bound.lossless_db - losses.loss_db[path[places]])
        rows, path = rows[is_heard], path[is_heard]
        others = self.terminals[rows]

        outward_deg, back_deg, distance_km = geodesy.inverse(
            mounting.lat[0], mounting.lon[0], others.lat, others.lon
        )
        shared = distance_km < criterion.shared_site_km
        own_deg = np.where(shared, 180, off_axis_deg_of(outward_deg, mounting))
        other_deg = np.where(shared, 180, off_axis_deg_of(back_deg, others))
        in_reach = criterion.reaches(distance_km, np.minimum(own_deg, other_deg)) & counted[rows]
        other_gains_dbi = self.gains_dbi(others, other_deg, shared)

        for each in tried:
            geometry = _Geometry(
                row=rows,
                path=path,
                distance_km=distance_km,
                own_deg=own_deg,
                other_deg=other_deg,
                own_gains_dbi=self.gains_dbi(
                    each.own[np.zeros(len(rows), dtype=int)], own_deg, shared
                ),
                other_gains_dbi=other_gains_dbi,
                loss_db=losses.loss_db[path],
            )
            coupled_db = geometry.own_gains_dbi[:, 0] + other_gains_dbi[:, 0]
            may_count = self.may_count(each.reach_db[rows] + coupled_db - geometry.loss_db)
            geometry = geometry[in_reach & may_count]
            yield Exposure(Entries.join([way.entries(geometry) for way in each.ways]), losses)

    def may_count(self, greatest_i_n_db: Floats) -> Flags:
        return greatest_i_n_db >= self.criterion.floor_db - 1e-6  # for rounding

    def screened(self, own: Terminals, reach_db: Floats) -> Integers:
        """The rows of `bounds`. Programs written for version 1.0 call it."""
        return self.bounds(own, reach_db).row

    def bounds(self, own: Terminals, reach_db: Floats) -> "Bounds":
        """The rows that could reach the floor, by a bound on each term that errs upwards.

        A chord is never longer than the geodesic, no terrain loses less than `least_loss_db`, no
        coupling exceeds the co-polar one, and no gain exceeds the highest at any wider angle.
        """
        others = self.terminals
        rows = np.flatnonzero(reach_db > -np.inf)
        distance_km, own_deg, other_deg = chords_between(own, others, rows)
        reached = self.criterion.reaches(distance_km - 1e-6, np.minimum(own_deg, other_deg))
        rows, own_deg, other_deg = rows[reached], own_deg[reached], other_deg[reached]

        own_pattern = self.patterns.get(own.antenna[0])
        own_dbi = antennas.highest_gain_beyond_dbi(own.gain_dbi[0], own_deg, own_pattern)
        lossless_db, gain_dbi = reach_db[rows] + own_dbi, others.gain_dbi[rows]
        for pattern, which in self._by_pattern(others.antenna[rows]):
            lossless_db[which] += antennas.highest_gain_beyond_dbi(
                gain_dbi[which], other_deg[which], pattern
            )
        least_db = paths.least_loss_db(distance_km[reached], self.criterion.time_percent)
        return Bounds(rows, lossless_db)[self.may_count(lossless_db - least_db)]

    def gains_dbi(self, terminals: Terminals, off_axis_deg: Floats, shared_site: Flags) -> Floats:
        """By terminal, the co-polar and the cross-polar gain."""
        # Classes and ratios are measured in the far field, so neither holds on a shared site.
        antenna_class = np.where(shared_site, antennas.NO_CLASS, terminals.antenna_class)
        front_to_back_db = np.where(shared_site, np.nan, terminals.front_to_back_db)
        gains_dbi = np.empty((len(terminals), 2))
        for pattern, which in self._by_pattern(terminals.antenna):
            gains_dbi[which, 0], gains_dbi[which, 1] = antennas.gains(
                terminals.gain_dbi[which],
                off_axis_deg[which],
                pattern,
                self.criterion.cross_polar_db,
                antenna_class=antenna_class[which],
                front_to_back_db=front_to_back_db[which],
            )
        return gains_dbi

    def _by_pattern(self, keys: Integers) -> Iterator[tuple[Pattern | None, Any]]:
        plain = np.ones(len(keys), dtype=bool)
        for key, pattern in self.patterns.items():
            if (which := keys == key).any():
                plain &= ~which
                yield pattern, which
        yield None, plain


@dataclass(frozen=True, eq=False)
class Bounds(Columns):
    """The terminals that pass the screening."""

    row: Integers
    lossless_db: Floats  # no I/N with it would be higher, were the path to lose nothing


@dataclass(frozen=True, eq=False)
class _Geometry(Columns):
    """What does not depend on the carrier, for each terminal that may count."""

    row: Integers
    path: Integers
    distance_km: Floats
    own_deg: Floats
    other_deg: Floats
    own_gains_dbi: Floats
    other_gains_dbi: Floats
    loss_db: Floats


class _Way:
    """Interference in one direction. Rejection is worked out once for each distinct emission."""

    def __init__(self, own: Terminals, environment: Environment, caused: bool) -> None:
        self.own, self.others, self.caused = own, environment.terminals, caused
        self.criterion = environment.criterion
        mine = own.transmitters if caused else own.receivers
        self.theirs = theirs = self.others.receivers if caused else self.others.transmitters
        if caused:
            rejection_db = masks.rejections_db(mine.listed, theirs.listed)
        else:
            rejection_db = masks.rejections_db(theirs.listed, mine.listed).T
        tx_mhz, _rx_mhz = self._tx_rx(mine.frequency_mhz[:, None], theirs.frequency_mhz)
        _, rx_width_mhz = self._tx_rx(mine.bandwidth_mhz[:, None], theirs.bandwidth_mhz)
        terms_db = rejection_db + paths.frequency_correction_db(tx_mhz)
        terms_db += self.criterion.noise_dbm(rx_width_mhz)
        # The tables are by own row and by the other terminal's emission.
        self.rejection_db = rejection_db[mine.of_terminal]
        own_db = sent_dbm(own) if caused else _received_db(own)
        self.level_db = own_db[:, None] - terms_db[mine.of_terminal]
        self.other_db = _received_db(self.others) if caused else sent_dbm(self.others)

    def greatest_i_n_db(self) -> Floats:
        """For each other terminal, over the own carriers, before the antennas and the path."""
        return self.level_db.max(axis=0)[self.theirs.of_terminal] + self.other_db

    def entries(self, geometry: _Geometry) -> Entries:
        gains = Gains(*geometry.own_gains_dbi.T), Gains(*geometry.other_gains_dbi.T)
        co_polar = self.own.polarisation[:, None] & self.others.polarisation[geometry.row] > 0
        coupling_db = antennas.coupling_db(*gains, co_polar)
        emission = self.theirs.of_terminal[geometry.row]
        i_n_db = self.level_db[:, emission] + coupling_db
        i_n_db += self.other_db[geometry.row] - geometry.loss_db

        counts = own, column = np.nonzero(i_n_db >= self.criterion.floor_db)
        each = geometry[column]
        tx_mhz, _ = self._tx_rx(self.own.tx_mhz[own], self.others.tx_mhz[each.row])
        _, rx_width_mhz = self._tx_rx(
            self.own.bandwidth_mhz[own], self.others.bandwidth_mhz[each.row]
        )
        return Entries(
            caused=np.full(len(own), self.caused),
            own=own,
            other=each.row,
            path=each.path,
            distance_km=each.distance_km,
            own_off_axis_deg=each.own_deg,
            other_off_axis_deg=each.other_deg,
            own_gains_dbi=each.own_gains_dbi,
            other_gains_dbi=each.other_gains_dbi,
            co_polar=co_polar[counts],
            coupling_db=coupling_db[counts],
            path_loss_db=each.loss_db + paths.frequency_correction_db(tx_mhz),
            rejection_db=self.rejection_db[own, emission[column]],
            noise_dbm=self.criterion.noise_dbm(rx_width_mhz),
            i_n_db=i_n_db[counts],
        )

    def _tx_rx(self, own: NDArray[Any], other: NDArray[Any]) -> tuple[Floats, Floats]:
        return (own, other) if self.caused else (other, own)


@dataclass(frozen=True)
class _Antenna:
    own: Terminals
    ways: list[_Way]

    @cached_property
    def reach_db(self) -> Floats:
        """By other terminal, the greatest I/N either way, before the antennas and the path."""
        return np.max([way.greatest_i_n_db() for way in self.ways], axis=0)


def sent_dbm(terminals: Terminals) -> Floats:
    """The power that reaches each antenna."""
    return np.where(terminals.transmits, terminals.power_dbm - terminals.loss_db, -np.inf)


def _received_db(terminals: Terminals) -> Floats:
    """The gain from each antenna to its receiver."""
    return np.where(terminals.receives, -terminals.loss_db, -np.inf)


def off_axis_deg_of(bearing_deg: Floats, terminals: Terminals) -> Floats:
    turn_deg = geodesy.angle_between(bearing_deg, terminals.azimuth_deg)
    return np.maximum(turn_deg - terminals.doubt_deg, 0)
