"""A map for paper: the features that the site's map shows, as SVG over the same outlines."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Self

import numpy as np
from django.conf import settings
from django.template.loader import render_to_string
from django.utils.text import Truncator
from numpy.typing import ArrayLike

from channels.pictures.maps import Feature
from radio.arrays import Floats
from stations.pictures.chart import round_ticks
from stations.spelling import figure

WIDTH, HEIGHT = 800, 380
KM_A_DEGREE = 111.2
LEAST_SPAN_DEG = 0.02
LONGEST_NAME = 32
_LETTER_WIDTH, _LINE_HEIGHT = 8, 17


@dataclass(frozen=True)
class MapView:
    """An equirectangular view, true to scale at its centre."""

    lon: float
    lat: float
    pixels_a_degree: float  # of latitude

    @classmethod
    def around(cls, points: Floats) -> Self:
        """The view that holds these (longitude, latitude) points, with a margin."""
        lons = np.unwrap(points[:, 0], period=360)  # a hop may cross the antimeridian
        lats = points[:, 1]
        lon, lat = (lons.min() + lons.max()) / 2, (lats.min() + lats.max()) / 2
        across = np.ptp(lons) * np.cos(np.radians(lat)) * HEIGHT / WIDTH
        return cls(lon, lat, HEIGHT / (1.4 * max(across, np.ptp(lats), LEAST_SPAN_DEG)))

    @property
    def pixels_a_degree_east(self) -> float:
        return self.pixels_a_degree * max(np.cos(np.radians(self.lat)), 0.01)

    def pixels(self, points: ArrayLike) -> Floats:
        """The (x, y) in the picture of each (longitude, latitude)."""
        lons, lats = np.atleast_2d(np.asarray(points, dtype=float)).T
        east = np.unwrap((lons - self.lon + 180) % 360 - 180, period=360)
        x = WIDTH / 2 + east * self.pixels_a_degree_east
        return np.column_stack([x, HEIGHT / 2 - (lats - self.lat) * self.pixels_a_degree])

    def path(self, lines: Sequence[ArrayLike]) -> str:
        """SVG path data for the lines, without the points that cannot affect what is in view."""
        parts = []
        half_height_deg = HEIGHT / 2 / self.pixels_a_degree
        for line in lines:
            north_deg = np.asarray(line)[:, 1] - self.lat
            if north_deg.min() > half_height_deg or north_deg.max() < -half_height_deg:
                continue  # as most outlines are
            points = self.pixels(line)
            # A row for each point, and a column for each edge: is the point beyond that edge?
            beyond = np.hstack([points < 0, points > (WIDTH, HEIGHT)])
            is_wholly_beyond_an_edge = beyond.all(axis=0).any()
            if is_wholly_beyond_an_edge:
                continue
            in_view = ~beyond.any(axis=1)
            crosses_an_edge = (np.diff(beyond, axis=0) != 0).any(axis=1)  # by segment
            before_crossing = np.append(crosses_an_edge, True)  # and the last point
            after_crossing = np.insert(crosses_an_edge, 0, True)  # and the first point
            kept = points[in_view | before_crossing | after_crossing]
            parts.append("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in kept))
        return " ".join(parts)


@dataclass(frozen=True)
class Box:
    """The rectangle that a dot or a name takes up in the picture."""

    x: float  # of its centre
    y: float
    width: float
    height: float

    def is_free(self, taken: Sequence["Box"]) -> bool:
        """Whether it fits between the picture's sides, and overlaps none of the taken boxes."""
        fits = self.width / 2 < self.x < WIDTH - self.width / 2
        return fits and not any(self.overlaps(other) for other in taken)

    def overlaps(self, other: "Box") -> bool:
        across = 2 * abs(self.x - other.x) < self.width + other.width
        down = 2 * abs(self.y - other.y) < self.height + other.height
        return across and down


def route_map(features: Sequence[Feature]) -> str:
    """An SVG map framed on the features of style "own". Others are drawn where they fit in it."""
    own = [feature for feature in features if feature["properties"]["style"] == "own"]
    others = [feature for feature in features if feature not in own]
    sites = {
        _coordinates(feature): feature["properties"]["label"] for feature in _of_shape(own, "Point")
    }
    frame = MapView.around(np.array(list(sites)))
    capitals = {(place["lon"], place["lat"]): place["name"] for place in _geo("capitals")}
    height_km = HEIGHT / frame.pixels_a_degree * KM_A_DEGREE
    scale_km = round_ticks(0, height_km, 5)[1]  # the first round distance after 0
    taken: list[Box] = []
    context = {
        "land": frame.path(_land()),
        "states": frame.path(_states()),
        "meridians": _meridians(frame),
        "parallels": _parallels(frame),
        "hops": frame.path([_coordinates(feature) for feature in _of_shape(own, "LineString")]),
        "neighbours": frame.path(
            [_coordinates(feature) for feature in _of_shape(others, "LineString")]
        ),
        "neighbour_sites": [
            frame.pixels(_coordinates(feature))[0] for feature in _of_shape(others, "Point")
        ],
        "sites": list(_labelled(frame, sites, taken)),
        "capitals": list(_labelled(frame, capitals, taken)),
        "scale_km": figure(scale_km, 1),
        "scale_pixels": scale_km / KM_A_DEGREE * frame.pixels_a_degree,
    }
    return render_to_string("projects/documents/route_map.svg", context)


def _meridians(frame: MapView) -> list[tuple[float, str]]:
    """The x and the label of each round longitude in view."""
    half_width_deg = WIDTH / 2 / frame.pixels_a_degree_east
    meridians = []
    for lon in round_ticks(frame.lon - half_width_deg, frame.lon + half_width_deg, 8):
        [(x, _y)] = frame.pixels((lon, 0))
        meridians.append((x, figure((lon + 180) % 360 - 180, 4)))
    return meridians


def _parallels(frame: MapView) -> list[tuple[float, str]]:
    """The y and the label of each round latitude in view."""
    half_height_deg = HEIGHT / 2 / frame.pixels_a_degree
    parallels = []
    for lat in round_ticks(frame.lat - half_height_deg, frame.lat + half_height_deg, 5):
        [(_x, y)] = frame.pixels((0, lat))
        parallels.append((y, figure(lat, 4)))
    return parallels


def _labelled(
    frame: MapView, places: dict[Any, str], taken: list[Box]
) -> Iterator[tuple[float, float, str, Box | None]]:
    """The places in view, each with the box for its name if one is free. Adds to `taken`."""
    dots = []
    for position, name in places.items():
        [(x, y)] = frame.pixels(position)
        if 0 < x < WIDTH and 0 < y < HEIGHT:
            dots.append((x, y, name))
            taken.append(Box(x, y, 10, 10))
    for x, y, name in dots:
        name = Truncator("".join(filter(str.isprintable, name))).chars(LONGEST_NAME)
        room = _room_for_name(x, y, name, taken)
        if room:
            taken.append(room)
        yield x, y, name, room


def _room_for_name(x: float, y: float, name: str, taken: list[Box]) -> Box | None:
    """The first free box by a dot: away from the route, towards it, to the right, to the left."""
    width = len(name) * _LETTER_WIDTH
    aside = width / 2 + _LINE_HEIGHT
    outwards = _LINE_HEIGHT if y > HEIGHT / 2 else -_LINE_HEIGHT
    for dx, dy in ((0, outwards), (0, -outwards), (aside, 0), (-aside, 0)):
        box = Box(x + dx, y + dy, width, _LINE_HEIGHT)
        if box.is_free(taken):
            return box
    return None


def _of_shape(features: Sequence[Feature], shape: str) -> list[Feature]:
    """The features of one GeoJSON geometry type."""
    return [feature for feature in features if feature["geometry"]["type"] == shape]


def _coordinates(feature: Feature) -> tuple[Any, ...]:
    return tuple(feature["geometry"]["coordinates"])


@cache
def _geo(name: str) -> Any:
    return json.loads((settings.BASE_DIR / f"static/geo/{name}.json").read_bytes())


@cache
def _land() -> list[Floats]:
    """Every ring of every country's outline."""
    rings = []
    for country in _geo("land")["features"]:
        for polygon in country["geometry"]["coordinates"]:
            for ring in polygon:
                rings.append(np.array(ring))
    return rings


@cache
def _states() -> list[Floats]:
    return [np.array(border) for border in _geo("states")["geometry"]["coordinates"]]
