"""Writes KML for Google Earth."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape

from stations.spelling import format_number

# Latitude, longitude and metres above the ground.
Point = tuple[float | None, float | None, float | None]

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def document(name: str, features: Iterable[str]) -> Iterator[bytes]:
    yield (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>{_text(name)}</name>\n'
        '<Style id="path"><LineStyle><color>ff57c8ff</color><width>3</width></LineStyle></Style>\n'
    ).encode()
    for feature in features:
        yield f"{feature}\n".encode()
    yield b"</Document></kml>\n"


def folder(name: str, features: Iterable[str]) -> str:
    return f"<Folder><name>{_text(name)}</name>{''.join(features)}</Folder>"


def pin(name: str, point: Point, facts: Mapping[str, object]) -> str:
    return _placemark(name, "", facts, _geometry("Point", [point]))


def path(name: str, points: Sequence[Point], facts: Mapping[str, object]) -> str:
    return _placemark(name, "<styleUrl>#path</styleUrl>", facts, _geometry("LineString", points))


def _placemark(name: str, style: str, facts: Mapping[str, object], geometry: str) -> str:
    data = "".join(
        f'<Data name="{key}"><value>{_text(value)}</value></Data>' for key, value in facts.items()
    )
    data = data and f"<ExtendedData>{data}</ExtendedData>"
    return f"<Placemark><name>{_text(name)}</name>{style}{data}{geometry}</Placemark>"


def _geometry(shape: str, points: Sequence[Point]) -> str:
    if all(height_m is not None for _lat, _lon, height_m in points):
        mode = "<altitudeMode>relativeToGround</altitudeMode>"
    else:
        mode = "<tessellate>1</tessellate>" if shape == "LineString" else ""
    tuples = " ".join(",".join(map(_text, (lon, lat, h or 0))) for lat, lon, h in points)
    return f"<{shape}>{mode}<coordinates>{tuples}</coordinates></{shape}>"


def _text(value: object) -> str:
    if isinstance(value, float):
        return format_number(value, decimal_mark=".")
    return escape(_NOT_IN_XML.sub(" ", str(value)))
