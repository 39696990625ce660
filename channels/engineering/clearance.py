"""A link's Fresnel clearance over the terrain, and the least antenna heights that give it."""

from dataclasses import dataclass, replace

from channels.design import LinkDesign
from channels.engineering.budget import is_a_hop
from radio import band
from radio.clearance import Path, TightestPoint
from radio.paths import Site
from radio.terrain import Terrain
from stations import ranges
from stations.choices import Side
from stations.pictures.profile import PathSketch, sketch_path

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
        """`None` is "not checked"."""
        return all(point.clear for point in self.points) if self.points else None


def clearance_of(design: LinkDesign, terrain: Terrain) -> Clearance | None:
    """`None` until the design has two ends."""
    if not (design.a.position and design.b.position and is_a_hop(design)):
        return None
    a = Site(*design.a.position, design.a.ground_m, design.a.height_m or 0)
    b = Site(*design.b.position, design.b.ground_m, design.b.height_m or 0)
    # Until a channel is chosen, the Fresnel zone is that of the worst one.
    lowest_mhz = min((c.go_mhz for _, c in design.carriers()), default=band.LOW_MHZ)
    names = {"a_name": design.a.name, "b_name": design.b.name}
    sketch = sketch_path(terrain, a, b, **names, frequency_ghz=lowest_mhz / 1000)
    a_m, b_m = sketch.a.altitude_m, sketch.b.altitude_m
    if sketch.missing_tiles or a_m is None or b_m is None:
        return Clearance(sketch=sketch)

    profile = terrain.profile(a.lat, a.lon, b.lat, b.lon)
    path = Path(profile.distances_km, profile.heights_m, sketch.frequency_ghz)
    a_ground_m, b_ground_m = a_m - a.height_m, b_m - b.height_m

    def least_at_a(b_height_m: float) -> Heights:
        rise_m = path.least_rise_m(a_ground_m, b_ground_m + b_height_m, at_b=False)
        return Heights(max(rise_m, _LOWEST_ANTENNA_M), b_height_m)

    def least_at_b(a_height_m: float) -> Heights:
        rise_m = path.least_rise_m(a_ground_m + a_height_m, b_ground_m, at_a=False)
        return Heights(a_height_m, max(rise_m, _LOWEST_ANTENNA_M))

    taller_m = max(path.least_rise_m(a_ground_m, b_ground_m), _LOWEST_ANTENNA_M)
    least = min(least_at_a(taller_m), least_at_b(taller_m), key=lambda h: h.a_m + h.b_m)
    if design.a.height_m is None or design.b.height_m is None:
        return Clearance(sketch=sketch, least=least)
    return Clearance(
        sketch=sketch,
        points=tuple(path.tightest_points(a_m, b_m)),
        least=least,
        least_at_a=least_at_a(b.height_m),
        least_at_b=least_at_b(a.height_m),
    )


def with_least_heights(design: LinkDesign, of: Clearance, only: Side | None = None) -> LinkDesign:
    """Both antennas, or only one, as low as clears. Unchanged where no such height is known."""
    heights = {None: of.least, Side.A: of.least_at_a, Side.B: of.least_at_b}[only]
    if heights is None or not heights.buildable:
        return design
    return replace(
        design, a=replace(design.a, height_m=heights.a_m), b=replace(design.b, height_m=heights.b_m)
    )
