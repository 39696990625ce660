"""A path's profile: the ground on the earth's bulge, the ray and its first Fresnel zone."""

from dataclasses import asdict

import numpy as np
from django.urls import reverse
from django.utils.safestring import SafeString
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from radio.arrays import Floats
from radio.clearance import earth_bulge_m, fresnel_radius_m
from radio.paths import Site
from stations.pictures.chart import BAD, BRAND, INK, MUTED, WIDE, Chart, Frame, Scale, round_ticks
from stations.pictures.sketch import PathSketch, SketchObstacle, sketch_path
from stations.spelling import figure

__all__ = ["PathSketch", "SketchObstacle", "profile_svg", "profile_url", "sketch_path"]

_MOST_TILES_NAMED = 12

_GROUND = {"fill": "#cdd9b4"}
_SKYLINE = {"stroke": "#5d7340", "stroke_width": 1.2}
_BULGE = {"fill": "#aab893"}
_UNKNOWN = {"fill": "#c3ccd0", "fill_opacity": 0.35}
_SUBREFRACTED = {"stroke": "#8a5a14", "stroke_width": 1.1, "stroke_dasharray": "5 3"}
_ZONE = {"fill": "#2b9bb0", "fill_opacity": 0.22, "stroke": "#2b8a9c", "stroke_width": 0.7}
_INNER_ZONE = {"stroke": BRAND, "stroke_width": 1.1, "stroke_dasharray": "1.5 3"}
_RAY = {"stroke": BRAND, "stroke_width": 1.6}
_OBSTRUCTION = {"fill": BAD, "fill_opacity": 0.7}
_WATER = {"fill": "#5b9bd5"}
_TREES = {"fill": "#2f7d32", "stroke": "#17481a", "stroke_width": 0.8}
_BUILDING = {"fill": "#7d8790", "stroke": INK, "stroke_width": 0.8}


def profile_url(a: Site, b: Site, *, a_name: str = "", b_name: str = "") -> str:
    """The page that draws any path. Asked by htmx, it answers with the picture alone."""
    query = {
        f"{side}_{key}": value
        for side, site, name in (("a", a, a_name), ("b", b, b_name))
        for key, value in (asdict(site) | {"name": name or None}).items()
        if value is not None
    }
    return reverse("stations:profile", query=query)


def profile_svg(sketch: PathSketch, *, clearance: bool = True, frame: Frame = WIDE) -> SafeString:
    """`clearance` adds a hop's second criterion: 60 % of the zone at k = 2/3."""
    length_km = max(sketch.length_km, 0.01)
    # A whole number of steps between two samples, and enough for the zone to look round.
    steps = (len(sketch.ground_m) - 1) * -(-200 // len(sketch.ground_m))
    km = np.linspace(0, length_km, steps + 1)
    samples = np.array(sketch.ground_m, dtype=float)
    terrain_m = np.interp(km, np.linspace(0, length_km, len(samples)), samples)
    unknown, uncovered_m = np.isnan(terrain_m), _uncovered_m(sketch)
    terrain_m[unknown] = uncovered_m

    bulge_m = earth_bulge_m(km, length_km, 4 / 3)
    ground_m = terrain_m + bulge_m
    highest_m = terrain_m + earth_bulge_m(km, length_km, 2 / 3) if clearance else ground_m
    ends = (sketch.a, sketch.b)
    antennas_m = [end.height_m if end.altitude_m is None else end.altitude_m for end in ends]
    ray_m = np.interp(km, [0, length_km], antennas_m)
    radius_m = fresnel_radius_m(km, length_km, sketch.frequency_ghz)
    zone_floor_m = ray_m - radius_m

    obstacles = sketch.obstacles_on_path
    feet_m = np.interp([each.distance_km for each in obstacles], km, ground_m)
    tops_m = feet_m + [each.height_m for each in obstacles]

    curves_m = (terrain_m, zone_floor_m, highest_m, ray_m + radius_m, tops_m)
    picture = _axes(frame, length_km, np.concatenate(curves_m))
    floor_m, ceiling_m = picture.y.values
    if unknown.any():
        curtain_m = np.where(unknown, ceiling_m, floor_m)
        label = _("No terrain: drawn at %(altitude)s m") % {"altitude": figure(uncovered_m)}
        picture.band(km, floor_m, curtain_m, _UNKNOWN, label)
    picture.band(km, floor_m, ground_m, _GROUND, _("Ground at k = 4/3"))
    picture.band(km, floor_m, floor_m + bulge_m, _BULGE, _("Earth bulge"))
    picture.line(km, ground_m, _SKYLINE)
    for start_km, end_km in sketch.water_km:
        wet_km = np.linspace(start_km, end_km, 40)
        picture.band(wet_km, floor_m, np.interp(wet_km, km, ground_m), _WATER, _("Water"))
    for obstacle, foot_m in zip(obstacles, feet_m, strict=True):
        _draw_obstacle(picture, obstacle, foot_m)
    if clearance:
        picture.line(km, highest_m, _SUBREFRACTED, _("Ground at k = 2/3"))
    if sketch.has_heights:
        picture.band(km, zone_floor_m, ray_m + radius_m, _ZONE, _("First Fresnel zone"))
        if clearance:
            picture.line(km, ray_m - 0.6 * radius_m, _INNER_ZONE, _("60 per cent of the zone"))
        # A hop with terrain missing is not checked. An interference path is, as it is drawn.
        if not (clearance and sketch.missing_tiles):
            _draw_obstructions(picture, km, ground_m, zone_floor_m, obstacles, tops_m)
        picture.line([0, length_km], antennas_m, _RAY, _("Direct ray"))
    _draw_end(picture, sketch, 0, terrain_m[0], antennas_m[0])
    _draw_end(picture, sketch, length_km, terrain_m[-1], antennas_m[1])

    span = f"{figure(sketch.length_km, 2)} km · {figure(sketch.frequency_ghz, 3)} GHz"
    if frame == WIDE:
        picture.text(span, sum(frame.across) / 2, 36, text_anchor="middle", fill=MUTED)
    description = _("Path profile from %(a)s to %(b)s: %(span)s.")
    names = {"a": sketch.a.name or "A", "b": sketch.b.name or "B", "span": span}
    return picture.render(description % names, _notes(sketch))


def _draw_obstructions(
    picture: Chart,
    km: Floats,
    ground_m: Floats,
    zone_floor_m: Floats,
    obstacles: list[SketchObstacle],
    tops_m: Floats,
) -> None:
    if (ground_m > zone_floor_m + 0.5).any():
        top_m = np.maximum(ground_m, zone_floor_m)
        picture.band(km, zone_floor_m, top_m, _OBSTRUCTION, _("Obstruction"))
    for obstacle, top_m in zip(obstacles, tops_m, strict=True):
        floor_there_m = float(np.interp(obstacle.distance_km, km, zone_floor_m))
        if top_m > floor_there_m:
            sides_km = _sides_km(picture, obstacle, half_width_px=5)
            picture.band(sides_km, floor_there_m, top_m, _OBSTRUCTION, _("Obstruction"))


def _uncovered_m(sketch: PathSketch) -> float:
    """Where a study puts unknown ground: at 0 m, or at the lower end's ground if that is lower."""
    grounds_m = [0.0]
    for end in (sketch.a, sketch.b):
        if end.altitude_m is not None:
            grounds_m.append(end.altitude_m - end.height_m)
    return min(grounds_m)


def _axes(frame: Frame, length_km: float, altitudes_m: Floats) -> Chart:
    low_m, high_m = altitudes_m.min(), altitudes_m.max()
    margin_m = max(0.08 * (high_m - low_m), 2)
    across, up = (0, length_km), (low_m - margin_m, high_m + margin_m)
    return Chart(
        Scale(_("Distance (km)"), across, frame.across, round_ticks(*across, frame.most_ticks)),
        Scale(_("Altitude (m)"), up, frame.up, round_ticks(*up, 8)),
        frame,
    )


def _draw_end(
    picture: Chart, sketch: PathSketch, km: float, terrain_m: float, antenna_m: float
) -> None:
    end, letter = (sketch.b, "B") if km else (sketch.a, "A")
    foot_m = antenna_m - end.height_m
    # Declared ground may stand above the terrain.
    picture.line(km, [terrain_m, foot_m], {"stroke": MUTED, "stroke_dasharray": "2 3"})
    picture.line(km, [foot_m, antenna_m], {"stroke": INK, "stroke_width": 3})
    picture.dot(km, antenna_m, {"fill": "#ffc857", "stroke": INK, "stroke_width": 1.5})

    heights = {"height": figure(end.height_m, 1), "ground": figure(foot_m)}
    if not (sketch.has_heights or end.height_m):
        detail = _("no antenna height")
    elif end.altitude_m is None:
        detail = _("antenna %(height)s m, ground unknown") % heights
    else:
        detail = _("antenna %(height)s m, ground %(ground)s m") % heights
    frame = picture.frame
    x_px, anchor = (frame.right, "end") if km else (frame.text_left, "start")
    name = Truncator(end.name or letter).chars(frame.width // 22)
    picture.text(name, x_px, 18, text_anchor=anchor, font_weight="bold", font_size=14)
    rows = [detail] if frame == WIDE else detail.split(", ")
    for number, row in enumerate(rows):
        picture.text(row, x_px, 36 + 17 * number, text_anchor=anchor, fill=MUTED)


def _draw_obstacle(picture: Chart, obstacle: SketchObstacle, foot_m: float) -> None:
    top_m = foot_m + obstacle.height_m
    if obstacle.is_building:
        sides_km = _sides_km(picture, obstacle, half_width_px=5)
        picture.band(sides_km, foot_m, top_m, _BUILDING, _("Building"))
    else:
        left_km, right_km = _sides_km(picture, obstacle, half_width_px=8)
        outline_km = [left_km, obstacle.distance_km, right_km]
        picture.band(outline_km, foot_m, [foot_m, top_m, foot_m], _TREES, _("Trees"))


def _sides_km(picture: Chart, obstacle: SketchObstacle, *, half_width_px: int) -> list[float]:
    """An obstacle has no length along the path, so it is drawn at a fixed width."""
    half_km = half_width_px * picture.x.values[-1] / (picture.frame.right - picture.frame.left)
    return [obstacle.distance_km - half_km, obstacle.distance_km + half_km]


def _notes(sketch: PathSketch) -> list[str]:
    notes = []
    if sketch.generated:
        notes.append(_("Generated relief, for demonstration only: this is not the real ground."))
    if sketch.missing_tiles:
        tiles = Truncator(", ".join(sketch.missing_tiles)).words(_MOST_TILES_NAMED)
        notes.append(_("Missing terrain tiles: %(tiles)s") % {"tiles": tiles})
    if sketch.a.altitude_m is None or sketch.b.altitude_m is None:
        notes.append(_("The altitude of an end is unknown, so the ray is only indicative."))
    return notes
