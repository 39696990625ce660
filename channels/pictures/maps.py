"""GeoJSON features as static/js/map.js draws them."""

from typing import Any, Literal

from channels.design import LinkDesign
from channels.earth_stations.design import EarthStationDesign
from radio import geodesy
from stations.choices import Side

Feature = dict[str, Any]
Position = tuple[float, float]  # latitude, longitude
Style = Literal["own", "licensed", "reserved", "submitted", "conflict", "path"]

_POINTER_KM = 5


def site(
    position: Position,
    style: Style,
    label: str = "",
    url: str = "",
    *,
    is_earth_station: bool = False,
) -> Feature:
    feature = _feature("Point", position[::-1], style, label, url)
    if is_earth_station:
        feature["properties"]["symbol"] = "earth-station"
    return feature


def line(start: Position, end: Position, style: Style, label: str = "", url: str = "") -> Feature:
    return _feature("LineString", [start[::-1], end[::-1]], style, label, url)


def cluster(
    position: Position, count: int, label: str, *, is_earth_station: bool = False
) -> Feature:
    feature = site(position, "licensed", label, is_earth_station=is_earth_station)
    feature["properties"]["count"] = count
    return feature


def hop(design: LinkDesign, style: Style = "own", label: str = "", url: str = "") -> list[Feature]:
    """A link's path and its ends, as far as they are known."""
    features = []
    if design.a.position and design.b.position:
        features.append(line(design.a.position, design.b.position, style, label, url))
    for side in Side:
        end = design.end(side)
        if end.position:
            features.append(site(end.position, style, end.name or side.label, url))
    return features


def dish(design: EarthStationDesign, label: str) -> list[Feature]:
    """An earth station and, if it has a satellite, a short line towards that."""
    position = design.position
    features = []
    if design.look_angles_deg:
        azimuth_deg, _elevation_deg = design.look_angles_deg
        ahead = geodesy.destination(*position, azimuth_deg, _POINTER_KM)
        features.append(line(position, ahead, "reserved", design.satellite))
    return [*features, site(position, "own", label, is_earth_station=True)]


def _feature(shape: str, coordinates: object, style: Style, label: str, url: str) -> Feature:
    return {
        "type": "Feature",
        "geometry": {"type": shape, "coordinates": coordinates},
        "properties": {"style": style, "label": label, "url": url},
    }
