"""One direction of a hop: its received level, its fade margin and the least power it needs."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

import radio
from radio import multipath, rain
from radio.climate import Climate

DIPOLE_GAIN_DBI = 2.15
MINUTES_A_YEAR = 365.25 * 24 * 60

_DEEPEST_DB = 4096.0
_HALVINGS = 42


@dataclass(frozen=True, kw_only=True)
class HopPath:
    length_km: float
    latitude_deg: float
    inclination_mrad: float
    lower_altitude_m: float  # of the lower antenna
    climate: Climate


@dataclass(frozen=True, kw_only=True)
class Chain:
    """The equipment from transmitter to receiver. Power and threshold may be unknown."""

    power_dbm: float | None
    tx_loss_db: float
    tx_gain_dbi: float
    rx_gain_dbi: float
    rx_loss_db: float
    threshold_dbm: float | None
    interference_db: float = 0  # the threshold that the receiver loses to it

    @property
    def net_gain_db(self) -> float:
        return self.tx_gain_dbi + self.rx_gain_dbi - self.tx_loss_db - self.rx_loss_db

    @property
    def eirp_dbm(self) -> float | None:
        if self.power_dbm is None:
            return None
        return self.power_dbm - self.tx_loss_db + self.tx_gain_dbi

    @property
    def erp_dbm(self) -> float | None:
        return None if self.eirp_dbm is None else self.eirp_dbm - DIPOLE_GAIN_DBI


@dataclass(frozen=True)
class Outage:
    percent: float  # of an average year

    @property
    def availability_percent(self) -> float:
        return 100 - self.percent

    @property
    def minutes_a_year(self) -> float:
        return self.percent / 100 * MINUTES_A_YEAR


@dataclass(frozen=True, kw_only=True)
class Budget:
    """Assumes a clear path. A figure is `None` when it needs an unknown power or threshold."""

    chain: Chain
    frequency_mhz: float
    free_space_db: float
    gases_db: float
    rain_fade_db: float  # the depths that each alone exceeds for the time that the target allows
    multipath_fade_db: float
    received_dbm: float | None
    fade_margin_db: float | None
    rain: Outage | None
    multipath: Outage | None
    least_power_dbm: float | None  # rounded up to 0.1 dB
    # The depth that both together exceed for that time. A budget frozen by the first release has
    # none: it held each to the target by itself.
    total_fade_db: float | None = None

    @property
    def needed_margin_db(self) -> float:
        return max(self.rain_fade_db, self.multipath_fade_db, self.total_fade_db or 0)

    @property
    def total(self) -> Outage | None:
        if self.rain is None or self.multipath is None:
            return None
        return Outage(min(self.rain.percent + self.multipath.percent, 100))

    @property
    def meets_target(self) -> bool | None:
        if self.fade_margin_db is None:
            return None
        return self.fade_margin_db >= self.needed_margin_db - 1e-9


class Fading:
    """What a hop loses at one frequency and polarisation: always, and now and then."""

    def __init__(self, hop: HopPath, frequency_mhz: float, tilt_deg: float) -> None:
        frequency_ghz = frequency_mhz / 1000
        self.free_space_db = 92.45 + 20 * math.log10(frequency_ghz * hop.length_km)
        self.gases_db = radio.p676.specific_attenuation_db_km(frequency_ghz) * hop.length_km
        self.rain = rain.RainFading(
            rate_mm_h=hop.climate.rain_mm_h,
            length_km=hop.length_km,
            frequency_ghz=frequency_ghz,
            tilt_deg=tilt_deg,
        )
        self.multipath = _multipath_fading(hop, frequency_ghz)

    def outage(self, chain: Chain) -> Outage:
        """The total outage of a chain whose power and threshold are known."""
        if chain.power_dbm is None or chain.threshold_dbm is None:
            raise ValueError("An outage needs a power and a threshold.")
        received_dbm = chain.power_dbm + chain.net_gain_db - self.free_space_db - self.gases_db
        margin_db = received_dbm - chain.threshold_dbm - chain.interference_db
        return Outage(min(self.rain.percent(margin_db) + self.multipath.percent(margin_db), 100))

    def depth_db(self, percent: float) -> float:
        """The depth that rain and multipath together exceed for this share of the year."""
        shallow_db, deep_db = 0.0, _DEEPEST_DB
        for _ in range(_HALVINGS):
            middle_db = (shallow_db + deep_db) / 2
            if self.rain.percent(middle_db) + self.multipath.percent(middle_db) > percent:
                shallow_db = middle_db
            else:
                deep_db = middle_db
        return deep_db


@lru_cache(maxsize=4096)  # a search for designs asks for the same few hundred many times
def loss_at_target_db(
    hop: HopPath, frequency_mhz: float, tilt_deg: float, target_percent: float
) -> float:
    """The loss between the antennas that is exceeded only for the time that the target allows."""
    fading = Fading(hop, frequency_mhz, tilt_deg)
    return fading.free_space_db + fading.gases_db + fading.depth_db(100 - target_percent)


def settable_dbm(power_dbm: Any) -> Any:
    """A power, or an array of them, rounded up to 0.1 dB."""
    return np.ceil(10 * power_dbm - 1e-9) / 10 + 0.0


def budget(
    hop: HopPath, chain: Chain, *, frequency_mhz: float, tilt_deg: float, target_percent: float
) -> Budget:
    """Work out one direction, holding the outages by rain and multipath together to the target."""
    if not (hop.length_km > 0 and 0 < target_percent < 100):
        raise ValueError("A budget needs a hop of some length, and a target under 100 %.")
    fading = Fading(hop, frequency_mhz, tilt_deg)
    steady_loss_db = fading.free_space_db + fading.gases_db
    faded_loss_db = loss_at_target_db(hop, frequency_mhz, tilt_deg, target_percent)

    received_dbm = margin_db = least_power_dbm = in_rain = in_multipath = None
    if chain.power_dbm is not None:
        received_dbm = chain.power_dbm + chain.net_gain_db - steady_loss_db
    if chain.threshold_dbm is not None:
        threshold_dbm = chain.threshold_dbm + chain.interference_db
        least_power_dbm = float(settable_dbm(threshold_dbm + faded_loss_db - chain.net_gain_db))
        if received_dbm is not None:
            margin_db = received_dbm - threshold_dbm
            in_rain = Outage(fading.rain.percent(margin_db))
            in_multipath = Outage(fading.multipath.percent(margin_db))
    return Budget(
        chain=chain,
        frequency_mhz=frequency_mhz,
        free_space_db=fading.free_space_db,
        gases_db=fading.gases_db,
        rain_fade_db=fading.rain.depth_db(100 - target_percent),
        multipath_fade_db=fading.multipath.depth_db(100 - target_percent),
        total_fade_db=faded_loss_db - steady_loss_db,
        received_dbm=received_dbm,
        fade_margin_db=margin_db,
        rain=in_rain,
        multipath=in_multipath,
        least_power_dbm=least_power_dbm,
    )


def _multipath_fading(hop: HopPath, frequency_ghz: float) -> multipath.MultipathFading:
    occurrence_percent = multipath.occurrence_percent(
        length_km=hop.length_km,
        frequency_ghz=frequency_ghz,
        inclination_mrad=hop.inclination_mrad,
        lower_altitude_m=hop.lower_altitude_m,
        gradient_n_km=hop.climate.gradient_n_km,
        roughness_m=hop.climate.roughness_m,
    )
    conversion_db = multipath.year_conversion_db(
        latitude_deg=hop.latitude_deg,
        length_km=hop.length_km,
        inclination_mrad=hop.inclination_mrad,
    )
    return multipath.MultipathFading(occurrence_percent, conversion_db)


Hop = HopPath  # the name under which it was released
