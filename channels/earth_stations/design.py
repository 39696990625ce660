"""An earth station as plain values. `None` means unknown: a study assumes a value, and says so."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Self

from django.utils.translation import gettext as _

from channels.choices import Polarisation
from channels.models import EarthStationVersion, Terminal
from channels.register import bulk
from radio import band
from radio.earth_stations import look_angles_deg
from stations.choices import Side
from stations.spelling import figure

ASSUMED = {"height_m": 5.0, "gain_dbi": 42.0, "min_elevation_deg": 5.0, "noise_k": 150.0}


@dataclass(frozen=True, kw_only=True)
class EarthStationDesign:
    name: str = ""
    lat: float
    lon: float
    ground_m: float | None = None
    height_m: float | None = None
    gain_dbi: float | None = None
    # It looks at one geostationary satellite, or else tracks down to a least elevation.
    satellite_lon_deg: float | None = None
    min_elevation_deg: float | None = None
    low_mhz: float | None = None  # the band's edges, where none is given
    high_mhz: float | None = None
    noise_k: float | None = None

    @classmethod
    def of(cls, version: EarthStationVersion) -> Self:
        return cls(**{field.name: getattr(version, field.name) for field in fields(cls)})

    @property
    def position(self) -> tuple[float, float]:
        return self.lat, self.lon

    @property
    def assumed(self) -> dict[str, float]:
        """What a study takes for each value that is unknown, by field."""
        assumed = {name: value for name, value in ASSUMED.items() if getattr(self, name) is None}
        if self.satellite_lon_deg is not None:
            assumed.pop("min_elevation_deg", None)
        return assumed

    @property
    def satellite(self) -> str:
        """Its orbital position as the trade writes it, as `70° W`. Empty if it has none."""
        if self.satellite_lon_deg is None:
            return ""
        words = _("%(degrees)s° W") if self.satellite_lon_deg < 0 else _("%(degrees)s° E")
        return words % {"degrees": figure(abs(self.satellite_lon_deg), 2)}

    @property
    def look_angles_deg(self) -> tuple[float, float] | None:
        """The azimuth and the elevation of its satellite."""
        if self.satellite_lon_deg is None:
            return None
        return look_angles_deg(self.lat, self.lon, self.satellite_lon_deg)

    @property
    def range_mhz(self) -> tuple[float, float]:
        return self.low_mhz or band.LOW_MHZ, self.high_mhz or band.HIGH_MHZ

    def terminal(self) -> Terminal:
        """Its one terminal, unsaved and without a claim."""
        azimuth_deg, elevation_deg = self.look_angles_deg or (None, self.min_elevation_deg)
        low_mhz, high_mhz = self.range_mhz
        return bulk.new(
            Terminal,
            is_earth_station=True,
            transmits=False,
            receives=False,
            side=Side.A,
            name=self.name,
            lat=self.lat,
            lon=self.lon,
            ground_m=self.ground_m,
            height_m=self.height_m,
            gain_dbi=self.gain_dbi,
            loss_db=0,
            azimuth_deg=azimuth_deg,
            elevation_deg=elevation_deg,
            noise_k=self.noise_k,
            tx_mhz=(low_mhz + high_mhz) / 2,
            rx_mhz=(low_mhz + high_mhz) / 2,
            bandwidth_mhz=high_mhz - low_mhz,
            polarisation=Polarisation.HV,
        )


def with_designs(
    versions: Iterable[EarthStationVersion],
) -> list[tuple[EarthStationVersion, EarthStationDesign]]:
    return [(version, EarthStationDesign.of(version)) for version in versions]
