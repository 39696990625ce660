"""Ducting and reflection from elevated layers (§4.4)."""

import math

from radio.compiled import compiled
from radio.p452.conditions import Conditions, Surface, inlandness
from radio.p452.geometry import Geometry, PathEnd


@compiled
def ducting_loss_db(
    path: Geometry, surface: Surface, anomaly_percent: float, conditions: Conditions
) -> float:
    """Lba: the loss into and out of the layer, along it, and in its gases."""
    f, tx, rx = conditions.frequency_ghz, path.tx, path.rx
    coupling_db = (
        102.45
        + 20 * math.log10(f * (tx.horizon_km + rx.horizon_km))
        + (45.375 - 137 * f + 92.5 * f**2 if f < 0.5 else 0.0)
        + _site_shielding_db(tx, f)
        + _site_shielding_db(rx, f)
        + _sea_coupling_db(tx, conditions.tx_coast_km, surface)
        + _sea_coupling_db(rx, conditions.rx_coast_km, surface)
    )
    angle_mrad = (
        1000 * path.length_km / path.radius_km
        + min(tx.horizon_mrad, 0.1 * tx.horizon_km)
        + min(rx.horizon_mrad, 0.1 * rx.horizon_km)
    )
    angular_db = 5e-5 * path.radius_km * f ** (1 / 3) * angle_mrad
    ducting_percent = anomaly_percent * _geometry_factor(path, surface) * _roughness_factor(path)
    time_db = _time_variability_db(path.length_km, conditions.time_percent, ducting_percent)
    return coupling_db + angular_db + time_db + conditions.gas_db_km * path.length_km


@compiled
def _site_shielding_db(end: PathEnd, frequency_ghz: float) -> float:
    excess_mrad = end.horizon_mrad - 0.1 * end.horizon_km
    if excess_mrad <= 0:
        return 0.0
    edge = 1 + 0.361 * excess_mrad * math.sqrt(frequency_ghz * end.horizon_km)
    return 20 * math.log10(edge) + 0.264 * excess_mrad * frequency_ghz ** (1 / 3)


@compiled
def _sea_coupling_db(end: PathEnd, coast_km: float, surface: Surface) -> float:
    """A low antenna by the shore couples better into a duct over the sea."""
    if surface.sea_fraction < 0.75 or coast_km > min(end.horizon_km, 5.0):
        return 0.0
    return -3 * math.exp(-0.25 * coast_km**2) * (1 + math.tanh(0.07 * (50 - end.altitude_m)))


@compiled
def _geometry_factor(path: Geometry, surface: Surface) -> float:
    """μ2."""
    alpha = max(-0.6 - 3.5e-9 * path.length_km**3.1 * inlandness(surface), -3.4)
    heights = math.sqrt(path.tx.ducting_height_m) + math.sqrt(path.rx.ducting_height_m)
    return min((500 / path.radius_km * (path.length_km / heights) ** 2) ** alpha, 1.0)


@compiled
def _roughness_factor(path: Geometry) -> float:
    """μ3."""
    between_horizons_km = min(path.length_km - path.tx.horizon_km - path.rx.horizon_km, 40.0)
    return math.exp(-4.6e-5 * max(path.roughness_m - 10, 0.0) * (43 + 6 * between_horizons_km))


@compiled
def _time_variability_db(length_km: float, time_percent: float, ducting_percent: float) -> float:
    """A(p)."""
    log_beta = math.log10(ducting_percent)
    decay = (9.51 - 4.8 * log_beta + 0.198 * log_beta**2) * 1e-6 * length_km**1.13
    gamma = 1.076 / (2.0058 - log_beta) ** 1.012 * math.exp(-decay)
    ratio = time_percent / ducting_percent
    return -12 + (1.2 + 3.7e-3 * length_km) * math.log10(ratio) + 12 * ratio**gamma
