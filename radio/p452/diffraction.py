"""Diffraction by the delta-Bullington method (§4.2)."""

import math

from radio.arrays import Floats
from radio.compiled import compiled
from radio.p452.conditions import Conditions
from radio.p452.geometry import Geometry, Intrusion, Ray, smooth_intrusion

# Relative permittivity, and conductivity in S/m.
_LAND = (22.0, 0.003)
_SEA = (80.0, 5.0)
_WAVELENGTH_AT_1_GHZ_M = 0.2998


@compiled
def delta_bullington_loss_db(
    distances_km: Floats,
    actual: Intrusion,
    path: Geometry,
    radius_km: float,
    sea_fraction: float,
    conditions: Conditions,
) -> tuple[float, float]:
    """§4.2.3: the loss Ld over terrain and clutter, and the spherical-earth loss within it."""
    length_km, frequency_ghz = path.length_km, conditions.frequency_ghz
    ray = Ray(length_km, path.tx.diffraction_height_m, path.rx.diffraction_height_m, radius_km)
    smooth = smooth_intrusion(distances_km, ray)
    sphere_db = spherical_earth_loss_db(ray, sea_fraction, conditions)

    shortfall_db = max(sphere_db - bullington_loss_db(smooth, length_km, frequency_ghz), 0.0)
    return bullington_loss_db(actual, length_km, frequency_ghz) + shortfall_db, sphere_db


@compiled
def bullington_loss_db(obstacle: Intrusion, length_km: float, frequency_ghz: float) -> float:
    """§4.2.1: one knife edge, where the horizon rays meet or where a clear path is tightest."""
    scale = 0.002 * length_km * frequency_ghz / _WAVELENGTH_AT_1_GHZ_M
    if obstacle.height_m > 0:
        nu = math.sqrt(scale * obstacle.tx_slope * obstacle.rx_slope)
    else:
        nu = -math.sqrt(scale * abs(obstacle.fresnel))
    if nu <= -0.78:
        return 0.0
    edge_db = 6.9 + 20 * math.log10(math.sqrt((nu - 0.1) ** 2 + 1) + nu - 0.1)
    return edge_db + (1 - math.exp(-edge_db / 6)) * (10 + 0.02 * length_km)


@compiled
def spherical_earth_loss_db(ray: Ray, sea_fraction: float, conditions: Conditions) -> float:
    """§4.2.2: Ldsph, with the ray's heights taken above the sphere."""
    length_km, tx_m, rx_m, radius_km = ray
    grazing_radius_km = 500 * (length_km / (math.sqrt(tx_m) + math.sqrt(rx_m))) ** 2
    if radius_km <= grazing_radius_km:
        return _first_term_loss_db(ray, sea_fraction, conditions)

    # The ray is clear of the sphere: find where it comes nearest.
    c = (tx_m - rx_m) / (tx_m + rx_m)
    m = 250 * length_km**2 / (radius_km * (tx_m + rx_m))
    angle = math.acos(1.5 * c * math.sqrt(3 * m / (m + 1) ** 3))
    b = 2 * math.sqrt((m + 1) / (3 * m)) * math.cos((math.pi + angle) / 3)
    from_tx_km = length_km * (1 + b) / 2
    from_rx_km = length_km - from_tx_km
    clearance_m = (
        (tx_m - 500 * from_tx_km**2 / radius_km) * from_rx_km
        + (rx_m - 500 * from_rx_km**2 / radius_km) * from_tx_km
    ) / length_km
    wavelength_m = _WAVELENGTH_AT_1_GHZ_M / conditions.frequency_ghz
    needed_m = 17.456 * math.sqrt(from_tx_km * from_rx_km * wavelength_m / length_km)
    if clearance_m > needed_m:
        return 0.0
    grazing = Ray(length_km, tx_m, rx_m, grazing_radius_km)
    grazing_db = _first_term_loss_db(grazing, sea_fraction, conditions)
    return (1 - clearance_m / needed_m) * max(grazing_db, 0.0)


@compiled
def time_weight(time_percent: float, anomaly_percent: float) -> float:
    """§4.2.4: Fi, from 0 for the median atmosphere to 1 for the anomalous one."""
    if time_percent <= anomaly_percent:
        return 1.0
    return _normal_deviate(time_percent / 100) / _normal_deviate(anomaly_percent / 100)


@compiled
def _first_term_loss_db(ray: Ray, sea_fraction: float, conditions: Conditions) -> float:
    loss_db = (1 - sea_fraction) * _first_term_over_db(_LAND, ray, conditions)
    if sea_fraction > 0:
        loss_db += sea_fraction * _first_term_over_db(_SEA, ray, conditions)
    return loss_db


@compiled
def _first_term_over_db(ground: tuple[float, float], ray: Ray, conditions: Conditions) -> float:
    """The first term of the residue series, over one kind of ground."""
    permittivity, conductivity = ground
    f, radius_km = conditions.frequency_ghz, ray.radius_km
    root = (radius_km * f) ** (1 / 3)
    conduction = (18 * conductivity / f) ** 2
    k = 0.036 / (root * math.sqrt(math.sqrt((permittivity - 1) ** 2 + conduction)))
    if conditions.vertical:
        k *= math.sqrt(permittivity**2 + conduction)
    beta = (1 + 1.6 * k**2 + 0.67 * k**4) / (1 + 4.5 * k**2 + 1.53 * k**4)

    x = 21.88 * beta * root / radius_km * ray.length_km
    if x >= 1.6:
        distance_db = 11 + 10 * math.log10(x) - 17.6 * x
    else:
        distance_db = -20 * math.log10(x) - 5.6488 * x**1.425

    b_per_m = 0.9575 * beta**2 * f / root
    floor_db = 2 + 20 * math.log10(k)
    tx_gain_db = max(_height_gain_db(b_per_m * ray.tx_m), floor_db)
    rx_gain_db = max(_height_gain_db(b_per_m * ray.rx_m), floor_db)
    return -distance_db - tx_gain_db - rx_gain_db


@compiled
def _height_gain_db(b: float) -> float:
    if b > 2:
        return 17.6 * math.sqrt(b - 1.1) - 5 * math.log10(b - 1.1) - 8
    return 20 * math.log10(b + 0.1 * b**3)


@compiled
def _normal_deviate(probability: float) -> float:
    """Attachment 3: the inverse of the cumulative normal distribution, up to one half."""
    t = math.sqrt(-2 * math.log(probability))
    numerator = (0.010328 * t + 0.802853) * t + 2.515516698
    return numerator / (((0.001308 * t + 0.189269) * t + 1.432788) * t + 1) - t
