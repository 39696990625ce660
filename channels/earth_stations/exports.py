"""Earth stations as their table, and as the points of a GeoJSON or a KML file."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.utils.translation import gettext as _

from channels.earth_stations.table import EARTH_STATION_TABLE, values_of
from channels.models import Claim, EarthStationVersion
from stations import kml

HEADERS = list(EARTH_STATION_TABLE.by_key)


def rows(versions: Iterable[EarthStationVersion]) -> Iterator[list[object]]:
    for version in versions:
        values = values_of(version)
        yield [values[key] for key in HEADERS]


def features(versions: Iterable[EarthStationVersion]) -> Iterator[dict[str, Any]]:
    for version in versions:
        yield {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": (version.lon, version.lat)},
            # Programs that read the register expect `carriers` in every feature.
            "properties": _facts(version) | {"carriers": []},
        }


def placemarks(versions: Iterable[EarthStationVersion]) -> Iterator[str]:
    """One folder with all their pins, if there are any."""
    pins = []
    for version in versions:
        point = (version.lat, version.lon, version.height_m)
        pins.append(kml.pin(version.name or version.station.reference, point, _facts(version)))
    if pins:
        yield kml.folder(_("Earth stations"), pins)


def _facts(version: EarthStationVersion) -> dict[str, Any]:
    facts = {"kind": Claim.Kind.EARTH_STATION.value}
    for key, value in values_of(version).items():
        if value not in (None, ""):
            facts[key] = value
    return facts
