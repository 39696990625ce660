"""One direction of a hop: its received level, its fade margin and the least power it needs."""

import math
from dataclasses import dataclass

import radio
from radio import multipath, rain
from radio.climate import Climate

DIPOLE_GAIN_DBI = 2.15
MINUTES_A_YEAR = 365.25 * 24 * 60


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
    rain_fade_db: float  # the depths that are exceeded only for the time the target allows
    multipath_fade_db: float
    received_dbm: float | None
    fade_margin_db: float | None
    rain: Outage | None
    multipath: Outage | None
    least_power_dbm: float | None  # rounded up to 0.1 dB

    @property
    def needed_margin_db(self) -> float:
        return max(self.rain_fade_db, self.multipath_fade_db)

    @property
    def meets_target(self) -> bool | None:
        if self.fade_margin_db is None:
            return None
        return self.fade_margin_db >= self.needed_margin_db - 1e-9


def budget(
    hop: HopPath, chain: Chain, *, frequency_mhz: float, tilt_deg: float, target_percent: float
) -> Budget:
    """Rain and multipath seldom come together, so each is held to the target by itself."""
    if not (hop.length_km > 0 and 0 < target_percent < 100):
        raise ValueError("A budget needs a hop of some length, and a target under 100 %.")
    frequency_ghz = frequency_mhz / 1000
    in_rain = rain.RainFading(
        rate_mm_h=hop.climate.rain_mm_h,
        length_km=hop.length_km,
        frequency_ghz=frequency_ghz,
        tilt_deg=tilt_deg,
    )
    in_clear_air = _multipath_fading(hop, frequency_ghz)
    rain_fade_db = in_rain.depth_db(100 - target_percent)
    multipath_fade_db = in_clear_air.depth_db(100 - target_percent)

    free_space_db = 92.45 + 20 * math.log10(frequency_ghz * hop.length_km)
    gases_db = radio.p676.specific_attenuation_db_km(frequency_ghz) * hop.length_km
    gains_db = chain.tx_gain_dbi + chain.rx_gain_dbi - chain.tx_loss_db - chain.rx_loss_db
    net_loss_db = free_space_db + gases_db - gains_db

    received_dbm = None if chain.power_dbm is None else chain.power_dbm - net_loss_db
    margin_db = least_power_dbm = None
    if chain.threshold_dbm is not None:
        least_received_dbm = chain.threshold_dbm + max(rain_fade_db, multipath_fade_db)
        least_power_dbm = math.ceil(10 * (least_received_dbm + net_loss_db)) / 10
        if received_dbm is not None:
            margin_db = received_dbm - chain.threshold_dbm
    return Budget(
        chain=chain,
        frequency_mhz=frequency_mhz,
        free_space_db=free_space_db,
        gases_db=gases_db,
        rain_fade_db=rain_fade_db,
        multipath_fade_db=multipath_fade_db,
        received_dbm=received_dbm,
        fade_margin_db=margin_db,
        rain=None if margin_db is None else Outage(in_rain.percent(margin_db)),
        multipath=None if margin_db is None else Outage(in_clear_air.percent(margin_db)),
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
