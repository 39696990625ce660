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
class Frame:
    """An equirectangular view, true to scale at its centre."""

    lon: float
    lat: float
    pixels_a_degree: float  # of latitude

    @classmethod
    def around(cls, points: Floats) -> Self:
        lons = np.unwrap(points[:, 0], period=360)  # a hop may cross the antimeridian
        lats = points[:, 1]
        lon, lat = (lons.min() + lons.max()) / 2, (lats.min() + lats.max()) / 2
        across = np.ptp(lons) * np.cos(np.radians(lat)) * HEIGHT / WIDTH
        return cls(lon, lat, HEIGHT / (1.4 * max(across, np.ptp(lats), LEAST_SPAN_DEG)))

    @property
    def pixels_a_degree_east(self) -> float:
        return self.pixels_a_degree * max(np.cos(np.radians(self.lat)), 0.01)

    def pixels(self, points: ArrayLike) -> Floats:
        lons, lats = np.atleast_2d(np.asarray(points, dtype=float)).T
        east = np.unwrap((lons - self.lon + 180) % 360 - 180, period=360)
        x = WIDTH / 2 + east * self.pixels_a_degree_east
        return np.column_stack([x, HEIGHT / 2 - (lats - self.lat) * self.pixels_a_degree])

    def path(self, lines: Sequence[ArrayLike]) -> str:
        """Path data for the lines that may be in view, less the points that cannot matter."""
        parts = []
        for points in map(self.pixels, lines):
            beyond = np.hstack([points < 0, points > (WIDTH, HEIGHT)])
            if beyond.all(axis=0).any():
                continue
            turns = (np.diff(beyond, axis=0) != 0).any(axis=1)
            kept = ~beyond.any(axis=1) | np.append(turns, True) | np.insert(turns, 0, True)
            parts.append("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in points[kept]))
        return " ".join(parts)


@dataclass(frozen=True)
class Box:
    x: float  # of its centre
    y: float
    width: float
    height: float

    def is_free(self, taken: Sequence["Box"]) -> bool:
        return self.width / 2 < self.x < WIDTH - self.width / 2 and not any(
            2 * abs(self.x - other.x) < self.width + other.width
            and 2 * abs(self.y - other.y) < self.height + other.height
            for other in taken
        )


def route_map(features: Sequence[Feature]) -> str:
    """Framed on the features of style "own". Others are drawn as far as they fall within it."""
    own = [feature for feature in features if feature["properties"]["style"] == "own"]
    others = [feature for feature in features if feature not in own]
    sites = {_at(feature): feature["properties"]["label"] for feature in _of(own, "Point")}
    frame = Frame.around(np.array(list(sites)))
    capitals = {(place["lon"], place["lat"]): place["name"] for place in _geo("capitals")}
    half_width_deg = WIDTH / 2 / frame.pixels_a_degree_east
    half_height_deg = HEIGHT / 2 / frame.pixels_a_degree
    scale_km = round_ticks(0, 2 * half_height_deg * KM_A_DEGREE, 5)[1]
    taken: list[Box] = []
    context = {
        "land": frame.path(_land()),
        "states": frame.path(_geo("states")["geometry"]["coordinates"]),
        "meridians": [
            (frame.pixels((lon, 0))[0, 0], figure((lon + 180) % 360 - 180, 4))
            for lon in round_ticks(frame.lon - half_width_deg, frame.lon + half_width_deg, 8)
        ],
        "parallels": [
            (frame.pixels((0, lat))[0, 1], figure(lat, 4))
            for lat in round_ticks(frame.lat - half_height_deg, frame.lat + half_height_deg, 5)
        ],
        "hops": frame.path([_at(feature) for feature in _of(own, "LineString")]),
        "neighbours": frame.path([_at(feature) for feature in _of(others, "LineString")]),
        "neighbour_sites": [frame.pixels(_at(feature))[0] for feature in _of(others, "Point")],
        "sites": list(_labelled(frame, sites, taken)),
        "capitals": list(_labelled(frame, capitals, taken)),
        "scale_km": figure(scale_km, 1),
        "scale_pixels": scale_km / KM_A_DEGREE * frame.pixels_a_degree,
    }
    return render_to_string("projects/documents/route_map.svg", context)


def _labelled(
    frame: Frame, places: dict[Any, str], taken: list[Box]
) -> Iterator[tuple[float, float, str, Box | None]]:
    """The places in view, each with room beside it for its name, where there is any."""
    dots = [(*frame.pixels(position)[0], name) for position, name in places.items()]
    dots = [(x, y, name) for x, y, name in dots if 0 < x < WIDTH and 0 < y < HEIGHT]
    taken += [Box(x, y, 10, 10) for x, y, _name in dots]
    for x, y, name in dots:
        name = Truncator("".join(filter(str.isprintable, name))).chars(LONGEST_NAME)
        width = len(name) * _LETTER_WIDTH
        aside = width / 2 + _LINE_HEIGHT
        outwards = _LINE_HEIGHT if y > HEIGHT / 2 else -_LINE_HEIGHT  # away from the route
        offsets = ((0, outwards), (0, -outwards), (aside, 0), (-aside, 0))
        boxes = (Box(x + dx, y + dy, width, _LINE_HEIGHT) for dx, dy in offsets)
        room = next((box for box in boxes if box.is_free(taken)), None)
        if room:
            taken.append(room)
        yield x, y, name, room


def _of(features: Sequence[Feature], shape: str) -> list[Feature]:
    return [feature for feature in features if feature["geometry"]["type"] == shape]


def _at(feature: Feature) -> tuple[Any, ...]:
    return tuple(feature["geometry"]["coordinates"])


@cache
def _geo(name: str) -> Any:
    return json.loads((settings.BASE_DIR / f"static/geo/{name}.json").read_bytes())


@cache
def _land() -> list[Floats]:
    countries = (country["geometry"]["coordinates"] for country in _geo("land")["features"])
    return [np.array(ring) for polygons in countries for polygon in polygons for ring in polygon]
