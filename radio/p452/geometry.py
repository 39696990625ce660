"""Path profile analysis (Attachment 2): horizons, the smooth earth and its roughness.

Everything is measured from the straight ray between the antennas. The Recommendation's slopes and
angles differ from these by terms that are the same at every point, so one scan serves them all.
"""

import math
from typing import NamedTuple

import numpy as np

from radio.arrays import Floats
from radio.compiled import compiled, greater

# Two points that come this near to a maximum tie for it, however their sums were rounded.
_TIE = 1e-9


class Ray(NamedTuple):
    """The line between two antennas, above an earth of some effective radius."""

    length_km: float
    tx_m: float
    rx_m: float
    radius_km: float


class Intrusion(NamedTuple):
    """The furthest that a profile rises above a ray. All are negative on a clear path."""

    height_m: float
    tx_slope: float  # m/km, seen from the transmitter: Stim − Str
    rx_slope: float  # m/km, seen from the receiver: Srim + Str
    fresnel: float  # h·|h| / (d1·d2), which is greatest where ν is


class PathEnd(NamedTuple):
    altitude_m: float  # hts, hrs
    horizon_mrad: float  # θt, θr
    horizon_km: float  # dlt, dlr
    diffraction_height_m: float  # above the smooth earth of the diffraction model
    ducting_height_m: float  # hte, hre


class Geometry(NamedTuple):
    length_km: float
    radius_km: float  # ae
    angular_distance_mrad: float  # θ
    roughness_m: float  # hm
    intrusion: Intrusion  # of the bare terrain, at the median radius
    tx: PathEnd
    rx: PathEnd


@compiled
def analyse(
    distances_km: Floats,
    heights_m: Floats,
    tx_height_m: float,
    rx_height_m: float,
    radius_km: float,
) -> Geometry:
    length_km, tx_ground_m, rx_ground_m = distances_km[-1], heights_m[0], heights_m[-1]
    tx_m, rx_m = tx_ground_m + tx_height_m, rx_ground_m + rx_height_m
    ray = Ray(length_km, tx_m, rx_m, radius_km)
    terrain = intrusion(distances_km, heights_m, ray)
    tx_horizon, rx_horizon = _horizon_points(distances_km, heights_m, ray, terrain)

    tx_smooth_m, rx_smooth_m = _least_squares_surface(distances_km, heights_m)
    flat = intrusion(distances_km, heights_m, Ray(length_km, tx_m, rx_m, math.inf))
    # Diffraction lowers that surface by the highest obstruction, shared between the ends.
    drop = flat.height_m / (flat.tx_slope + flat.rx_slope) if flat.height_m > 0 else 0.0
    tx_duct_m, rx_duct_m = min(tx_smooth_m, tx_ground_m), min(rx_smooth_m, rx_ground_m)

    rise = (rx_m - tx_m) / length_km
    tx = PathEnd(
        tx_m,
        _elevation_mrad(ray, max(terrain.tx_slope, 0.0) + rise),
        distances_km[tx_horizon],
        tx_m - min(tx_smooth_m - drop * flat.tx_slope, tx_ground_m),
        tx_m - tx_duct_m,
    )
    rx = PathEnd(
        rx_m,
        _elevation_mrad(ray, max(terrain.rx_slope, 0.0) - rise),
        length_km - distances_km[rx_horizon],
        rx_m - min(rx_smooth_m - drop * flat.rx_slope, rx_ground_m),
        rx_m - rx_duct_m,
    )
    between = slice(min(tx_horizon, rx_horizon), max(tx_horizon, rx_horizon) + 1)
    duct_slope = (rx_duct_m - tx_duct_m) / length_km
    roughness_m = _highest_above(distances_km[between], heights_m[between], duct_slope) - tx_duct_m
    angular_distance_mrad = 1000 * length_km / radius_km + tx.horizon_mrad + rx.horizon_mrad
    return Geometry(length_km, radius_km, angular_distance_mrad, roughness_m, terrain, tx, rx)


@compiled
def intrusion(distances_km: Floats, heights_m: Floats, ray: Ray) -> Intrusion:
    height_m = tx_slope = rx_slope = fresnel = -math.inf
    for i in range(len(distances_km) - 2):
        from_tx_km = distances_km[i + 1]
        from_rx_km = ray.length_km - from_tx_km
        above_m = _above_ray_m(ray, from_tx_km, heights_m[i + 1])
        scaled = above_m / (from_tx_km * from_rx_km)
        height_m = greater(height_m, above_m)
        tx_slope = greater(tx_slope, scaled * from_rx_km)
        rx_slope = greater(rx_slope, scaled * from_tx_km)
        fresnel = greater(fresnel, scaled * abs(above_m))
    return Intrusion(height_m, tx_slope, rx_slope, fresnel)


@compiled
def smooth_intrusion(distances_km: Floats, ray: Ray) -> Intrusion:
    """Of a profile that is all at 0 m. Where it hides the antennas, only the slopes are exact."""
    # Each slope peaks beside that antenna's horizon on a true sphere, so four points settle both.
    horizons_km = (
        math.sqrt(ray.tx_m * ray.radius_km / 500),
        ray.length_km - math.sqrt(ray.rx_m * ray.radius_km / 500),
    )
    nearby_km, last = np.zeros(6), len(distances_km) - 2
    for end, horizon_km in enumerate(horizons_km):
        beyond = int(np.searchsorted(distances_km, horizon_km))
        nearby_km[2 * end + 1] = distances_km[min(max(beyond - 1, 1), last)]
        nearby_km[2 * end + 2] = distances_km[min(max(beyond, 1), last)]
    hidden = intrusion(nearby_km, np.zeros(6), ray)
    if hidden.height_m > 0:
        return hidden
    return intrusion(distances_km, np.zeros(len(distances_km)), ray)


@compiled
def _above_ray_m(ray: Ray, from_tx_km: float, height_m: float) -> float:
    bulge_m = 500 / ray.radius_km * from_tx_km * (ray.length_km - from_tx_km)
    return height_m + bulge_m - ray.tx_m - (ray.rx_m - ray.tx_m) / ray.length_km * from_tx_km


@compiled
def _elevation_mrad(ray: Ray, slope: float) -> float:
    return 1000 * math.atan(slope / 1000 - ray.length_km / (2 * ray.radius_km))


@compiled
def _horizon_points(
    distances_km: Floats, heights_m: Floats, ray: Ray, terrain: Intrusion
) -> tuple[int, int]:
    """Each antenna's horizon; on a clear path, for both, the point that diffracts most."""
    first, last = 1, len(distances_km) - 2
    if terrain.height_m <= 0:
        fresnel = terrain.fresnel * (1 + _TIE) - _TIE
        while last > first:
            from_tx_km = distances_km[last]
            above_m = _above_ray_m(ray, from_tx_km, heights_m[last])
            if above_m * abs(above_m) >= fresnel * from_tx_km * (ray.length_km - from_tx_km):
                break
            last -= 1
        return last, last

    tx_slope, rx_slope = terrain.tx_slope - _TIE, terrain.rx_slope - _TIE
    while first < last:
        from_tx_km = distances_km[first]
        if _above_ray_m(ray, from_tx_km, heights_m[first]) >= tx_slope * from_tx_km:
            break
        first += 1
    while last > first:
        from_tx_km = distances_km[last]
        from_rx_km = ray.length_km - from_tx_km
        if _above_ray_m(ray, from_tx_km, heights_m[last]) >= rx_slope * from_rx_km:
            break
        last -= 1
    return first, last


@compiled
def _least_squares_surface(distances_km: Floats, heights_m: Floats) -> tuple[float, float]:
    """The altitudes, under each antenna, of the straight line that best fits the profile."""
    area = moment = 0.0
    for i in range(len(distances_km) - 1):
        near, far = distances_km[i], distances_km[i + 1]
        near_m, far_m = heights_m[i], heights_m[i + 1]
        area += (far - near) * (far_m + near_m)
        moment += (far - near) * (far_m * (2 * far + near) + near_m * (far + 2 * near))
    length_km = distances_km[-1]
    return (
        (2 * area * length_km - moment) / length_km**2,
        (moment - area * length_km) / length_km**2,
    )


@compiled
def _highest_above(distances_km: Floats, heights_m: Floats, slope: float) -> float:
    highest_m = -math.inf
    for i in range(len(distances_km)):
        highest_m = greater(highest_m, heights_m[i] - slope * distances_km[i])
    return highest_m


Terminal = PathEnd  # the name under which it was released
