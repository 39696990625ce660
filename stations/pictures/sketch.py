"""What a profile shows of a path, as values that a revision can keep."""

from dataclasses import dataclass

import numpy as np

from radio import geodesy, land, paths
from radio.arrays import Floats
from radio.paths import Site
from radio.terrain import Terrain

_MOST_POINTS = 401


@dataclass(frozen=True)
class SketchObstacle:
    distance_km: float  # from A
    height_m: float  # above the ground
    is_building: bool  # or else trees


@dataclass(frozen=True)
class SketchEnd:
    name: str
    height_m: float
    altitude_m: float | None  # of the antenna


@dataclass(frozen=True)
class PathSketch:
    """All that the picture needs, so that it can be drawn again after the terrain has changed."""

    a: SketchEnd
    b: SketchEnd
    length_km: float
    frequency_ghz: float
    ground_m: tuple[int | None, ...]  # at even steps; None where it is not covered
    missing_tiles: tuple[str, ...]
    generated: bool
    obstacles: tuple[SketchObstacle, ...] = ()
    water_km: tuple[tuple[float, float], ...] = ()  # each stretch over the sea, from A
    has_heights: bool = True  # of both antennas; without them there is no ray to draw

    @property
    def over_water_km(self) -> float:
        return sum(end_km - start_km for start_km, end_km in self.water_km)

    @property
    def obstacles_on_path(self) -> list[SketchObstacle]:
        return [each for each in self.obstacles if 0 < each.distance_km < self.length_km]


def sketch_path(
    terrain: Terrain,
    a: Site,
    b: Site,
    *,
    a_name: str = "",
    b_name: str = "",
    frequency_ghz: float = paths.FREQUENCY_GHZ,
) -> PathSketch:
    profile = terrain.profile(a.lat, a.lon, b.lat, b.lon)
    ground_m = _thinned(np.where(profile.covered, profile.heights_m, np.nan))
    return PathSketch(
        SketchEnd(a_name, a.height_m, a.altitude_m(terrain)),
        SketchEnd(b_name, b.height_m, b.altitude_m(terrain)),
        float(profile.distances_km[-1]),
        frequency_ghz,
        tuple(None if np.isnan(height_m) else round(height_m) for height_m in ground_m.tolist()),
        profile.missing_tiles,
        profile.generated,
        water_km=_stretches_over_water(a, b),
    )


def _stretches_over_water(a: Site, b: Site) -> tuple[tuple[float, float], ...]:
    azimuth_deg, _back_deg, length_km = geodesy.inverse(a.lat, a.lon, b.lat, b.lon)
    edges_km = np.linspace(0, length_km, _MOST_POINTS)
    middles_km = (edges_km[:-1] + edges_km[1:]) / 2
    lats, lons = geodesy.destination(a.lat, a.lon, azimuth_deg, middles_km)
    shores = np.flatnonzero(np.diff(land.is_sea(lats, lons), prepend=False, append=False))
    shores_km = edges_km[shores].round(2).tolist()
    return tuple(zip(shores_km[::2], shores_km[1::2], strict=True))


def _thinned(heights_m: Floats) -> Floats:
    """Each point that is kept takes the highest of those it stands for, so no peak is lost."""
    if len(heights_m) <= _MOST_POINTS:
        return heights_m
    step = (len(heights_m) - 1) / (_MOST_POINTS - 1)
    starts = np.ceil((np.arange(1, _MOST_POINTS - 1) - 0.5) * step).astype(int)
    starts[0] = 1
    return np.r_[heights_m[0], np.fmax.reduceat(heights_m[:-1], starts), heights_m[-1]]
