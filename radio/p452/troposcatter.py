"""Tropospheric scatter (§4.3)."""

import math

from radio.compiled import compiled
from radio.p452.conditions import Conditions
from radio.p452.geometry import Geometry


@compiled
def troposcatter_loss_db(path: Geometry, conditions: Conditions) -> float:
    """Lbs."""
    f = conditions.frequency_ghz
    frequency_db = 25 * math.log10(f) - 2.5 * math.log10(f / 2) ** 2
    aperture_coupling_db = 0.051 * math.exp(0.055 * conditions.summed_gain_dbi)
    return (
        190
        + frequency_db
        + 20 * math.log10(path.length_km)
        + 0.573 * path.angular_distance_mrad
        - 0.15 * conditions.n0
        + aperture_coupling_db
        + conditions.scatter_gas_db_km * path.length_km
        - 10.1 * abs(math.log10(50 / conditions.time_percent)) ** 0.7
    )
