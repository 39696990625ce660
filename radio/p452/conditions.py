"""What a prediction needs besides the terrain, and the radio climate it implies (§3.2.1)."""

import math
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from radio.arrays import Floats
from radio.compiled import compiled
from radio.geodesy import EARTH_RADIUS_KM

# The effective radius that is exceeded for β0 % of the time.
ANOMALOUS_RADIUS_KM = 3 * EARTH_RADIUS_KM


class Zone(IntEnum):
    """Radio-climatic zones A1, A2 and B."""

    COASTAL_LAND = 1
    INLAND = 2
    SEA = 3


class Conditions(NamedTuple):
    frequency_ghz: float
    time_percent: float
    delta_n: float
    n0: float
    vertical: bool
    summed_gain_dbi: float  # of both antennas, towards their horizons
    tx_coast_km: float
    rx_coast_km: float
    gas_db_km: float  # at the humidity of this path's mix of land and sea
    scatter_gas_db_km: float  # in the drier air of the scattering volume


class Surface(NamedTuple):
    """How land and sea lie along the path."""

    longest_land_km: float  # dtm
    longest_inland_km: float  # dlm
    sea_fraction: float  # ω


@compiled
def surface_of(distances_km: Floats, zones: NDArray[np.int64]) -> Surface:
    """Each point's zone reaches half-way to its neighbours."""
    last = len(zones) - 1
    start_km = distances_km[0]
    land_km = sea_km = longest_land_km = longest_inland_km = 0.0
    for i, zone in enumerate(zones):
        if i < last and zones[i + 1] == zone:
            continue
        end_km = (distances_km[i] + distances_km[min(i + 1, last)]) / 2
        stretch_km, start_km = end_km - start_km, end_km
        if zone == Zone.SEA:
            sea_km, land_km = sea_km + stretch_km, 0.0
        else:
            land_km += stretch_km
            longest_land_km = max(longest_land_km, land_km)
        if zone == Zone.INLAND:
            longest_inland_km = max(longest_inland_km, stretch_km)
    return Surface(longest_land_km, longest_inland_km, min(sea_km / distances_km[last], 1.0))


@compiled
def median_radius_km(delta_n: float) -> float:
    return EARTH_RADIUS_KM * 157 / (157 - delta_n)


@compiled
def inlandness(surface: Surface) -> float:
    """τ: 0 at sea, nearing 1 on a long inland path."""
    return 1 - math.exp(-4.12e-4 * surface.longest_inland_km**2.41)


@compiled
def anomaly_percent(latitude_deg: float, surface: Surface) -> float:
    """β0: for how much of the time the lowest 100 m of air lapse by over 100 N-units/km."""
    tau, latitude = inlandness(surface), abs(latitude_deg)
    over_land = 10 ** (-surface.longest_land_km / (16 - 6.6 * tau))
    mu1 = min((over_land + 10 ** (-5 * (0.496 + 0.354 * tau))) ** 0.2, 1.0)
    if latitude > 70:
        return 4.17 * mu1**1.3
    return 10 ** (1.67 - 0.015 * latitude) * mu1 ** (0.065 + 0.0176 * latitude)
