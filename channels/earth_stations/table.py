"""The table of earth stations: its columns, and a station as that table's flat values."""

from dataclasses import replace
from typing import Any

from channels.earth_stations.design import EarthStationDesign
from channels.models import EarthStationVersion
from channels.register.link_table import HEIGHT, LINK_TABLE
from stations import ranges, spelling
from stations.tables import columns, limits
from stations.tables.cells import Coordinate, Frequency, Number
from stations.tables.layout import Column, Layout

_FREQUENCY = Frequency(ranges.DOWNLINK_MHZ, "MHz")
_ORBIT = replace(spelling.LONGITUDE, allowed=ranges.Range(-180, 360))


class OrbitalPosition(Coordinate):
    """A longitude. Satellite operators also count eastwards all the way round: 290° E is 70° W."""

    def parse(self, text: str) -> float:
        lon_deg = super().parse(text)
        return round(lon_deg - 360, 6) if lon_deg > 180 else lon_deg


EARTH_STATION_TABLE = Layout(
    [
        replace(
            LINK_TABLE.by_key["reference"],
            also="ref, código, code, referência da estação, número da estação, station reference",
        ),
        LINK_TABLE.by_key["holder"],
        replace(columns.NAME, also=f"{columns.NAME.also}, estação terrena, earth station"),
        columns.LAT,
        columns.LON,
        # In this table, a bare "Elevation" may as well be the dish's angle.
        replace(
            columns.GROUND,
            also="altitude, cota, solo, terreno, ground, altitude do terreno, cota do terreno, "
            "ground elevation, ground level, ground height, altitud, elevação m, elevation m",
        ),
        HEIGHT,
        replace(columns.GAIN, also=f"{columns.GAIN.also}, ganho de recepção, receive gain"),
        Column(
            "satellite_lon_deg",
            "Longitude do satélite",
            "Satellite longitude",
            OrbitalPosition(_ORBIT),
            "posição orbital, longitude orbital, posição do satélite, lon satélite, long satélite, "
            "orbital position, orbital longitude, orbital slot, satellite position, sat lon",
        ),
        Column(
            "min_elevation_deg",
            "Elevação mínima",
            "Least elevation",
            Number(ranges.ELEVATION_DEG, "°"),
            "elevação mín, ângulo de elevação mínimo, ângulo mínimo de elevação, "
            "minimum elevation, minimum elevation angle",
        ),
        Column(
            "low_mhz",
            "Frequência inicial",
            "Lowest frequency",
            _FREQUENCY,
            "low, low frequency, lower frequency, start frequency, min frequency, "
            "minimum frequency, frequência mínima, frequência inferior, freq inicial, freq mín, "
            "limite inferior, início da faixa",
        ),
        Column(
            "high_mhz",
            "Frequência final",
            "Highest frequency",
            _FREQUENCY,
            "high, high frequency, upper frequency, end frequency, stop frequency, max frequency, "
            "maximum frequency, frequência máxima, frequência superior, freq final, freq máx, "
            "limite superior, fim da faixa",
        ),
        Column(
            "noise_k",
            "Temperatura de ruído",
            "Noise temperature",
            Number(ranges.NOISE_K, "K"),
            "ruído, noise, temp ruído, temperatura de ruído do sistema, system noise temperature, "
            "Tsys",
        ),
    ],
    most_rows=limits.STATION_ROWS,
)


def values_of(version: EarthStationVersion) -> dict[str, Any]:
    """Keyed like the table's columns."""
    identity = {"reference": version.station.reference, "holder": version.holder}
    return identity | vars(EarthStationDesign.of(version))


def changed_keys(before: dict[str, Any], after: dict[str, Any]) -> list[str]:
    return [key for key in EARTH_STATION_TABLE.by_key if before[key] != after[key]]
