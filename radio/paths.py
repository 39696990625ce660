"""The loss of interference paths: from one site to many, over whatever terrain is known."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

import radio
from radio import band, geodesy
from radio.arrays import Floats, Integers
from radio.terrain import Terrain

FREQUENCY_GHZ = band.CENTRE_MHZ / 1000
_LEAST_DISTANCE_KM = 0.01
_LEAST_P452_DISTANCE_KM = 1.0
LONG_TERM_PERCENT = 20.0
_CONDITIONS: dict[str, Any] = {
    "frequency_ghz": FREQUENCY_GHZ,
    "time_percent": LONG_TERM_PERCENT,
    "delta_n": 50,
    "n0": 360,
}


class PathModel(StrEnum):
    LINE_OF_SIGHT = "line-of-sight"
    SMOOTH_EARTH = "smooth-earth"
    PARTIAL_TERRAIN = "partial-terrain"
    TERRAIN = "terrain"


@dataclass(frozen=True)
class Site:
    lat: float
    lon: float
    ground_m: float | None  # as declared
    height_m: float

    def altitude_m(self, terrain: Terrain) -> float | None:
        """The antenna's height over the higher of the declared ground and the terrain."""
        grounds_m = (self.ground_m, terrain.elevation_m(self.lat, self.lon))
        known_m = [ground_m for ground_m in grounds_m if ground_m is not None]
        return max(known_m) + self.height_m if known_m else None


@dataclass(frozen=True, eq=False)
class Sites:
    """Many sites, as arrays. A ground that is not declared is NaN."""

    lat: Floats
    lon: Floats
    ground_m: Floats
    height_m: Floats


@dataclass(frozen=True, eq=False)
class PathLosses:
    loss_db: Floats  # at FREQUENCY_GHZ
    models: NDArray[np.str_]  # values of PathModel
    _terrain: Terrain = field(repr=False)
    _tracks: Floats = field(repr=False)
    _counts: Integers = field(repr=False)

    def __getitem__(self, which: Integers) -> "PathLosses":
        cut = self._tracks[which], self._counts[which]
        return PathLosses(self.loss_db[which], self.models[which], self._terrain, *cut)

    def followed_by(self, more: "PathLosses") -> "PathLosses":
        return PathLosses(
            np.concatenate([self.loss_db, more.loss_db]),
            np.concatenate([self.models, more.models]),
            self._terrain,
            np.concatenate([self._tracks, more._tracks]),
            np.concatenate([self._counts, more._counts]),
        )

    def missing_tiles(self, which: ArrayLike | None = None) -> tuple[str, ...]:
        """The tiles that would settle these paths (a mask or indices), or all of them."""
        chosen: Any = slice(None) if which is None else which
        incomplete = self.models[chosen] != PathModel.TERRAIN
        if not incomplete.any():
            return ()
        tracks, counts = self._tracks[chosen][incomplete], self._counts[chosen][incomplete]
        return self._terrain.missing_along(tracks, counts)


def line_of_sight_db(distance_km: ArrayLike) -> Floats:
    distance_km = np.maximum(distance_km, _LEAST_DISTANCE_KM)
    return 92.45 + 20 * np.log10(FREQUENCY_GHZ * distance_km) + 0.016 * distance_km


def least_loss_db(distance_km: ArrayLike, time_percent: float = LONG_TERM_PERCENT) -> Floats:
    """No path of this length loses less, whatever its terrain, zones and antennas.

    P.452's free-space loss is at most 0.05 dB under `line_of_sight_db`. Diffraction and ducting
    never go below it but for focusing, which gives back at most 2.6·Fi·log(50/β0) dB: 1.8 dB at
    20 % of the time and the least β0. Troposcatter is over 30 dB weaker, so it adds nothing.
    For a shorter time p, focusing gives back at most 2.6·log(50/p) dB more.
    """
    if time_percent >= LONG_TERM_PERCENT:
        return line_of_sight_db(distance_km) - 2
    return line_of_sight_db(distance_km) - 2 - 2.6 * np.log10(50 / time_percent)


def frequency_correction_db(frequency_mhz: ArrayLike) -> Floats:
    return 20 * np.log10(np.divide(frequency_mhz, 1000 * FREQUENCY_GHZ))


def path_losses(
    terrain: Terrain, origin: Site, targets: Sites, time_percent: float = LONG_TERM_PERCENT
) -> PathLosses:
    """P.452 wherever both altitudes are known and the path is 1 km or more; else line of sight."""
    azimuths_deg, _, lengths_km = geodesy.inverse(origin.lat, origin.lon, targets.lat, targets.lon)
    ends = np.column_stack([targets.lat, targets.lon])
    tracks = radio.sampling.tracks_from(origin.lat, origin.lon, azimuths_deg, lengths_km, ends)
    counts = radio.sampling.point_counts(lengths_km) * (lengths_km >= _LEAST_P452_DISTANCE_KM)
    origin_m, targets_m = _altitudes_m(terrain, origin, targets)

    profiled = np.flatnonzero((counts > 0) & ~np.isnan(origin_m + targets_m))
    # Neighbouring paths read the same cells, which are then still in the processor's cache.
    profiled = profiled[np.argsort(azimuths_deg[profiled])]
    loss_db, covered = line_of_sight_db(lengths_km), np.full(len(counts), -1)
    conditions = radio.p452.conditions_for(**_CONDITIONS | {"time_percent": time_percent})
    coast = radio.zones.shore(FREQUENCY_GHZ)
    # Ground at 0 m would bury an antenna that stands below sea level, and hide its interference.
    lower_ground_m = np.fmin(origin_m - origin.height_m, targets_m - targets.height_m)
    uncovered_m = np.fmin(lower_ground_m, 0)
    paths = (tracks, counts, lengths_km, origin_m, targets_m, conditions, loss_db, covered)
    crossed = radio.sampling.tiles_under_tracks(tracks[profiled], counts[profiled])
    with terrain.tile_table(crossed) as table:
        radio.profiled.share_out(
            lambda share: radio.profiled.fill_losses(share, table, *paths, uncovered_m, coast),
            profiled,
        )

    models = np.select(
        [covered < 0, covered == 0, covered < counts],
        [PathModel.LINE_OF_SIGHT, PathModel.SMOOTH_EARTH, PathModel.PARTIAL_TERRAIN],
        PathModel.TERRAIN,
    )
    return PathLosses(loss_db, models, terrain, tracks, counts)


def warm_up() -> None:
    """Compile every loop, or load it from disk. Starts no thread, so a fork may follow."""
    site = Site(0, 0, ground_m=0, height_m=10)
    path_losses(Terrain(), site, Sites(*np.ones((4, 1))))
    Terrain().profile(0, 0, 1, 1)
    radio.p452.basic_loss(
        [0, 1, 2],
        [0, 0, 0],
        zones=[radio.p452.Zone.INLAND] * 3,
        tx_height_m=10,
        rx_height_m=10,
        latitude_deg=0,
        **_CONDITIONS,
    )


def _altitudes_m(terrain: Terrain, origin: Site, targets: Sites) -> tuple[float, Floats]:
    """As `Site.altitude_m`, with NaN for unknown."""
    heights_m = np.append(targets.height_m, origin.height_m)
    grounds_m = np.append(targets.ground_m, np.nan if origin.ground_m is None else origin.ground_m)
    if not (np.abs(heights_m) <= 20_000).all() or (np.abs(grounds_m) > 20_000).any():
        raise ValueError("Antenna heights and declared grounds must be within 20 km of sea level.")
    lats, lons = np.append(targets.lat, origin.lat), np.append(targets.lon, origin.lon)
    terrain_m, covered = terrain.elevations_m(lats, lons)
    altitudes_m = np.fmax(grounds_m, np.where(covered, terrain_m, np.nan)) + heights_m
    return float(altitudes_m[-1]), altitudes_m[:-1]
