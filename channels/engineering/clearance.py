"""A link's Fresnel clearance over the terrain, and the least antenna heights that give it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from channels.choices import ObstacleKind
from channels.design import LinkDesign, Obstacle
from channels.engineering.hop_path import is_a_hop
from radio import band
from radio.arrays import Floats
from radio.clearance import Path, TightestPoint
from radio.paths import Site
from radio.terrain import Profile, Terrain
from stations import ranges
from stations.choices import Side
from stations.pictures.sketch import PathSketch, SketchObstacle, sketch_path

_LOWEST_ANTENNA_M = 1.0


@dataclass(frozen=True)
class Heights:
    a_m: float
    b_m: float

    @property
    def buildable(self) -> bool:
        return self.a_m in ranges.HEIGHT_M and self.b_m in ranges.HEIGHT_M


@dataclass(frozen=True, kw_only=True)
class Clearance:
    """Without terrain along the whole hop, it has only the sketch."""

    sketch: PathSketch
    points: tuple[TightestPoint, ...] = ()  # one for each criterion, once both heights are given
    least: Heights | None = None  # the taller tower as low as it can be, then the other
    least_at_a: Heights | None = None  # with B as it is
    least_at_b: Heights | None = None

    @property
    def clear(self) -> bool | None:
        """Whether every criterion is met. `None` if the path was not checked."""
        return all(point.clear for point in self.points) if self.points else None


def clearance_of(design: LinkDesign, terrain: Terrain) -> Clearance | None:
    """Check a hop against the terrain and its own obstacles. `None` until it has two ends."""
    if not (design.a.position and design.b.position and is_a_hop(design)):
        return None
    a = Site(*design.a.position, design.a.ground_m, design.a.height_m or 0)
    b = Site(*design.b.position, design.b.ground_m, design.b.height_m or 0)
    # Until a channel is chosen, the Fresnel zone is that of the worst one.
    lowest_mhz = min((c.go_mhz for _, c in design.carriers()), default=band.LOW_MHZ)
    sketch = sketch_path(
        terrain, a, b, a_name=design.a.name, b_name=design.b.name, frequency_ghz=lowest_mhz / 1000
    )
    has_heights = design.a.height_m is not None and design.b.height_m is not None
    obstacles = tuple(map(_sketched, design.obstacles))
    sketch = replace(sketch, obstacles=obstacles, has_heights=has_heights)
    a_m, b_m = sketch.a.altitude_m, sketch.b.altitude_m
    if sketch.missing_tiles or a_m is None or b_m is None:
        return Clearance(sketch=sketch)

    profile = terrain.profile(a.lat, a.lon, b.lat, b.lon)
    path = Path(*_skyline(profile, design.obstacles), sketch.frequency_ghz)
    masts = _Masts(path, a_ground_m=a_m - a.height_m, b_ground_m=b_m - b.height_m)
    if not has_heights:
        return Clearance(sketch=sketch, least=masts.least())
    return Clearance(
        sketch=sketch,
        points=tuple(path.tightest_points(a_m, b_m)),
        least=masts.least(),
        least_at_a=masts.least_at_a(b.height_m),
        least_at_b=masts.least_at_b(a.height_m),
    )


def _sketched(obstacle: Obstacle) -> SketchObstacle:
    is_building = obstacle.kind == ObstacleKind.BUILDING
    return SketchObstacle(obstacle.distance_km, obstacle.height_m, is_building)


def _skyline(profile: Profile, obstacles: Sequence[Obstacle]) -> tuple[Floats, Floats]:
    """The profile's distances and heights, with a point at the top of each obstacle."""
    distances_km, heights_m = profile.distances_km, profile.heights_m
    for obstacle in obstacles:
        if 0 < obstacle.distance_km < profile.distances_km[-1]:
            ground_m = np.interp(obstacle.distance_km, profile.distances_km, profile.heights_m)
            distances_km = np.append(distances_km, obstacle.distance_km)
            heights_m = np.append(heights_m, ground_m + obstacle.height_m)
    # Of two points at one distance only the higher is kept.
    order = np.lexsort((-heights_m, distances_km))
    distinct_km, first = np.unique(distances_km[order], return_index=True)
    return distinct_km, heights_m[order][first]


@dataclass(frozen=True)
class _Masts:
    """The antenna heights that clear a path."""

    path: Path
    a_ground_m: float
    b_ground_m: float

    def least(self) -> Heights:
        taller_m = max(self.path.least_rise_m(self.a_ground_m, self.b_ground_m), _LOWEST_ANTENNA_M)
        either = self.least_at_a(taller_m), self.least_at_b(taller_m)
        return min(either, key=lambda heights: heights.a_m + heights.b_m)

    def least_at_a(self, b_height_m: float) -> Heights:
        rise_m = self.path.least_rise_m(self.a_ground_m, self.b_ground_m + b_height_m, at_b=False)
        return Heights(max(rise_m, _LOWEST_ANTENNA_M), b_height_m)

    def least_at_b(self, a_height_m: float) -> Heights:
        rise_m = self.path.least_rise_m(self.a_ground_m + a_height_m, self.b_ground_m, at_a=False)
        return Heights(a_height_m, max(rise_m, _LOWEST_ANTENNA_M))


def with_least_heights(design: LinkDesign, of: Clearance, only: Side | None = None) -> LinkDesign:
    """Both antennas, or only one, as low as clears. Unchanged where no such height is known."""
    heights = {None: of.least, Side.A: of.least_at_a, Side.B: of.least_at_b}[only]
    if heights is None or not heights.buildable:
        return design
    return replace(
        design, a=replace(design.a, height_m=heights.a_m), b=replace(design.b, height_m=heights.b_m)
    )
