"""A path's profile: the ground on the earth's bulge, the ray and its first Fresnel zone."""

from dataclasses import asdict, dataclass

import numpy as np
from django.urls import reverse
from django.utils.safestring import SafeString
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from radio import paths
from radio.arrays import Floats
from radio.clearance import earth_bulge_m, fresnel_radius_m
from radio.paths import Site
from radio.terrain import Terrain
from stations.pictures import chart
from stations.pictures.chart import BAD, BRAND, INK, MUTED, Chart, Scale, round_ticks
from stations.spelling import figure

_MOST_POINTS = 401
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
    )


def profile_url(a: Site, b: Site, *, a_name: str = "", b_name: str = "") -> str:
    """The page that draws any path. Asked by htmx, it answers with the picture alone."""
    query = {
        f"{side}_{key}": value
        for side, site, name in (("a", a, a_name), ("b", b, b_name))
        for key, value in (asdict(site) | {"name": name or None}).items()
        if value is not None
    }
    return reverse("stations:profile", query=query)


def profile_svg(sketch: PathSketch, *, clearance: bool = True) -> SafeString:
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

    picture = _frame(length_km, terrain_m, zone_floor_m, highest_m, ray_m + radius_m)
    floor_m, ceiling_m = picture.y.values
    if unknown.any():
        curtain_m = np.where(unknown, ceiling_m, floor_m)
        label = _("No terrain: drawn at %(altitude)s m") % {"altitude": figure(uncovered_m)}
        picture.band(km, floor_m, curtain_m, _UNKNOWN, label)
    picture.band(km, floor_m, ground_m, _GROUND, _("Ground at k = 4/3"))
    picture.band(km, floor_m, floor_m + bulge_m, _BULGE, _("Earth bulge"))
    picture.line(km, ground_m, _SKYLINE)
    if clearance:
        picture.line(km, highest_m, _SUBREFRACTED, _("Ground at k = 2/3"))
    picture.band(km, zone_floor_m, ray_m + radius_m, _ZONE, _("First Fresnel zone"))
    if clearance:
        picture.line(km, ray_m - 0.6 * radius_m, _INNER_ZONE, _("60 per cent of the zone"))
    if (ground_m > zone_floor_m + 0.5).any():
        top_m = np.maximum(ground_m, zone_floor_m)
        picture.band(km, zone_floor_m, top_m, _OBSTRUCTION, _("Obstruction"))
    picture.line([0, length_km], antennas_m, _RAY, _("Direct ray"))
    _draw_end(picture, sketch.a, "A", 0, terrain_m[0], antennas_m[0])
    _draw_end(picture, sketch.b, "B", length_km, terrain_m[-1], antennas_m[1])

    span = f"{figure(sketch.length_km, 2)} km · {figure(sketch.frequency_ghz, 3)} GHz"
    picture.text(span, (chart.LEFT + chart.RIGHT) / 2, 36, text_anchor="middle", fill=MUTED)
    description = _("Path profile from %(a)s to %(b)s: %(span)s.")
    names = {"a": sketch.a.name or "A", "b": sketch.b.name or "B", "span": span}
    return picture.render(description % names, _notes(sketch))


def _uncovered_m(sketch: PathSketch) -> float:
    """Where a study puts unknown ground: at 0 m, or at the lower end's ground if that is lower."""
    grounds_m = [0.0]
    for end in (sketch.a, sketch.b):
        if end.altitude_m is not None:
            grounds_m.append(end.altitude_m - end.height_m)
    return min(grounds_m)


def _thinned(heights_m: Floats) -> Floats:
    """Each point that is kept takes the highest of those it stands for, so no peak is lost."""
    if len(heights_m) <= _MOST_POINTS:
        return heights_m
    step = (len(heights_m) - 1) / (_MOST_POINTS - 1)
    starts = np.ceil((np.arange(1, _MOST_POINTS - 1) - 0.5) * step).astype(int)
    starts[0] = 1
    return np.r_[heights_m[0], np.fmax.reduceat(heights_m[:-1], starts), heights_m[-1]]


def _frame(length_km: float, *curves_m: Floats) -> Chart:
    low_m, high_m = np.min(curves_m), np.max(curves_m)
    margin_m = max(0.08 * (high_m - low_m), 2)
    across, up = (0, length_km), (low_m - margin_m, high_m + margin_m)
    return Chart(
        Scale(_("Distance (km)"), across, (chart.LEFT, chart.RIGHT), round_ticks(*across, 10)),
        Scale(_("Altitude (m)"), up, (chart.BOTTOM, chart.TOP), round_ticks(*up, 8)),
    )


def _draw_end(
    picture: Chart, end: SketchEnd, letter: str, km: float, terrain_m: float, antenna_m: float
) -> None:
    foot_m = antenna_m - end.height_m
    # Declared ground may stand above the terrain.
    picture.line(km, [terrain_m, foot_m], {"stroke": MUTED, "stroke_dasharray": "2 3"})
    picture.line(km, [foot_m, antenna_m], {"stroke": INK, "stroke_width": 3})
    picture.dot(km, antenna_m, {"fill": "#ffc857", "stroke": INK, "stroke_width": 1.5})

    heights = {"height": figure(end.height_m, 1), "ground": figure(foot_m)}
    if end.altitude_m is None:
        detail = _("antenna %(height)s m, ground unknown") % heights
    else:
        detail = _("antenna %(height)s m, ground %(ground)s m") % heights
    x_px, anchor = float(picture.x(km)), "end" if km else "start"
    name = Truncator(end.name or letter).chars(34)
    picture.text(name, x_px, 18, text_anchor=anchor, font_weight="bold", font_size=14)
    picture.text(detail, x_px, 36, text_anchor=anchor, fill=MUTED)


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
