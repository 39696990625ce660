"""The register as a table, as GeoJSON or as KML, streamed. The last two hold earth stations too."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import chain
from typing import Any

from django.db.models import QuerySet
from django.http import Http404, StreamingHttpResponse

from channels import register
from channels.design import LinkDesign
from channels.earth_stations import exports as earth_station_exports
from channels.models import EarthStationVersion
from channels.register.link_table import LINK_TABLE, TOTAL_CAPACITY, CatalogueNames
from channels.register.link_values import (
    Values,
    frequencies_text,
    licence_of,
    sent_frequencies,
    split,
)
from stations import kml
from stations.choices import Side
from stations.models import LinkVersion
from stations.tables.downloads import download, table_response
from stations.tables.writing import csv_chunks, xlsx_chunks

FORMATS = ("csv", "xlsx", "geojson", "kml")
HEADERS = list(LINK_TABLE.by_key)


@dataclass(frozen=True)
class Exported:
    licence: Values  # the reference and holder, at least
    design: LinkDesign


def registered(versions: QuerySet[LinkVersion]) -> Iterator[Exported]:
    for version, design in register.with_designs(versions):
        yield Exported(licence_of(version), design)


def register_response(
    versions: QuerySet[LinkVersion],
    format: str,
    name: str = "register",
    earth_stations: Iterable[EarthStationVersion] = (),
) -> StreamingHttpResponse:
    return links_response(registered(versions), format, name, earth_stations)


def earth_stations_response(
    versions: Iterable[EarthStationVersion], format: str
) -> StreamingHttpResponse:
    name = "earth-stations"
    if format in ("geojson", "kml"):
        return links_response([], format, name, versions)
    rows = earth_station_exports.rows(versions)
    return table_response(name, format, earth_station_exports.HEADERS, rows)


def designs_response(
    designs: Iterable[tuple[str, str, LinkDesign]], format: str, name: str
) -> StreamingHttpResponse:
    """For links that are not licensed, each as its reference, holder and design, however far on."""
    links = [Exported({"reference": r, "holder": holder}, design) for r, holder, design in designs]
    return links_response(links, format, name)


def chunks(
    links: Iterable[Exported],
    format: str,
    name: str = "Visada",
    earth_stations: Iterable[EarthStationVersion] = (),
) -> Iterator[bytes]:
    if format == "geojson":
        return _geojson(chain(_features(links), earth_station_exports.features(earth_stations)))
    if format == "kml":
        pins = earth_station_exports.placemarks(earth_stations)
        return kml.document(name, chain(_placemarks(links), pins))
    return (csv_chunks if format == "csv" else xlsx_chunks)(HEADERS, _rows(links))


def earth_station_chunks(versions: Iterable[EarthStationVersion], format: str) -> Iterator[bytes]:
    if format in ("geojson", "kml"):
        return chunks([], format, earth_stations=versions)
    write = csv_chunks if format == "csv" else xlsx_chunks
    return write(earth_station_exports.HEADERS, earth_station_exports.rows(versions))


def links_response(
    links: Iterable[Exported],
    format: str,
    name: str,
    earth_stations: Iterable[EarthStationVersion] = (),
) -> StreamingHttpResponse:
    if format not in FORMATS:
        raise Http404
    if format == "csv":
        return table_response(name, format, HEADERS, _rows(links))
    return download(name, format, chunks(links, format, name, earth_stations))


def _named(links: Iterable[Exported]) -> Iterator[tuple[Exported, Values, list[Values]]]:
    """Each link with its own columns and its carriers', catalogue models being named."""

    @cache
    def model(key: str, pk: int | None) -> str | None:
        item = pk and CatalogueNames.COLUMNS[key].objects.filter(pk=pk).first()
        return str(item) if item else None

    def named(values: Values) -> Values:
        keys = [key for key in CatalogueNames.COLUMNS if f"{key}_id" in values]
        values |= {key: model(key, values[f"{key}_id"]) for key in keys}
        return {
            key: value
            for key, value in values.items()
            if key in LINK_TABLE.by_key and value is not None and value is not False and value != ""
        }

    for link in links:
        values, carriers = split(link.design)
        values[TOTAL_CAPACITY.key] = link.design.total_capacity_mbps
        yield (
            link,
            named(link.licence | values),
            [named(sent_frequencies(each)) for each in carriers],
        )


def _rows(links: Iterable[Exported]) -> Iterator[list[object]]:
    for link, values, carriers in _named(links):
        if link.design.a.position and link.design.azimuth_deg(Side.A) is None:
            values["a_azimuth_deg"] = "NA"  # an empty cell would be refused
        for carrier in carriers or [{}]:
            yield [*map((values | carrier).get, HEADERS)]


def _features(links: Iterable[Exported]) -> Iterator[dict[str, Any]]:
    """A feature for each link: a line, or a point where the far end is unknown."""
    for link, values, carriers in _named(links):
        points = [(end.lon, end.lat) for end in (link.design.a, link.design.b) if end.position]
        geometry = None
        if points:
            shape, place = ("LineString", points) if len(points) == 2 else ("Point", points[0])
            geometry = {"type": shape, "coordinates": place}
        properties = values | {"carriers": carriers}
        yield {"type": "Feature", "geometry": geometry, "properties": properties}


def _geojson(features: Iterable[dict[str, Any]]) -> Iterator[bytes]:
    yield b'{"type": "FeatureCollection", "features": ['
    for index, feature in enumerate(features):
        text = json.dumps(feature, ensure_ascii=False, default=str)
        yield f"{',' if index else ''}\n{text}".encode()
    yield b"\n]}\n"


def _placemarks(links: Iterable[Exported]) -> Iterator[str]:
    """A folder for each link, with its path drawn from antenna to antenna."""
    for link, values, carriers in _named(links):
        ends = {side: link.design.end(side) for side in Side if link.design.end(side).position}
        points = [(end.lat, end.lon, end.height_m) for end in ends.values()]
        facts = values | {"carriers": "; ".join(map(_carrier_text, carriers))}
        reference = values["reference"]
        marks = [kml.path(reference, points, facts)] if len(points) == 2 else []
        marks += [
            kml.pin(end.name or f"{reference} {side.label}", point, {} if marks else facts)
            for (side, end), point in zip(ends.items(), points, strict=True)
        ]
        yield kml.folder(reference, marks)


def _carrier_text(carrier: Values) -> str:
    return f"{frequencies_text(carrier)} {carrier.get('polarisation', '')}".strip()
