"""The overall prediction: the mechanisms blended into one loss (§4.5)."""

import math
from typing import NamedTuple

from radio.arrays import Floats
from radio.compiled import compiled
from radio.p452 import diffraction
from radio.p452.conditions import (
    ANOMALOUS_RADIUS_KM,
    Conditions,
    Surface,
    anomaly_percent,
    median_radius_km,
)
from radio.p452.ducting import ducting_loss_db
from radio.p452.geometry import Geometry, Ray, analyse, intrusion
from radio.p452.line_of_sight import focusing_db, free_space_loss_db
from radio.p452.troposcatter import troposcatter_loss_db

# The equations divide by an antenna's height, so one on the ground is taken as just above it.
_LEAST_HEIGHT_M = 0.01


class Prediction(NamedTuple):
    """The basic transmission loss not exceeded for p % of the time, and its working."""

    loss_db: float  # Lb
    free_space_db: float  # Lbfsg
    line_of_sight_db: float  # Lb0p
    anomalous_line_of_sight_db: float  # Lb0β
    spherical_earth_db: float  # Ldsph
    median_diffraction_db: float  # Ld50
    diffraction_db: float  # Ldp
    troposcatter_db: float  # Lbs
    ducting_db: float  # Lba
    anomaly_percent: float  # β0
    surface: Surface
    geometry: Geometry


@compiled
def evaluate(
    distances_km: Floats,
    heights_m: Floats,
    cluttered_m: Floats,
    tx_height_m: float,
    rx_height_m: float,
    latitude_deg: float,
    surface: Surface,
    conditions: Conditions,
) -> Prediction:
    """For compiled callers: nothing is checked. Only diffraction sees the clutter."""
    path = analyse(
        distances_km,
        heights_m,
        max(tx_height_m, _LEAST_HEIGHT_M),
        max(rx_height_m, _LEAST_HEIGHT_M),
        median_radius_km(conditions.delta_n),
    )
    percent, beta0 = conditions.time_percent, anomaly_percent(latitude_deg, surface)
    sea = surface.sea_fraction

    free_space_db = free_space_loss_db(path, conditions)
    sight_db = free_space_db + focusing_db(path, percent)
    anomalous_sight_db = free_space_db + focusing_db(path, beta0)

    ends = (path.length_km, path.tx.altitude_m, path.rx.altitude_m)
    median = path.intrusion
    if cluttered_m is not heights_m:
        median = intrusion(distances_km, cluttered_m, Ray(*ends, path.radius_km))
    anomalous = intrusion(distances_km, cluttered_m, Ray(*ends, ANOMALOUS_RADIUS_KM))
    median_db, sphere_db = diffraction.delta_bullington_loss_db(
        distances_km, median, path, path.radius_km, sea, conditions
    )
    anomalous_db, _ = diffraction.delta_bullington_loss_db(
        distances_km, anomalous, path, ANOMALOUS_RADIUS_KM, sea, conditions
    )
    weight = diffraction.time_weight(percent, beta0)
    diffraction_db = _blend(median_db, anomalous_db, weight)
    scatter_db = troposcatter_loss_db(path, conditions)
    duct_db = ducting_loss_db(path, surface, beta0, conditions)

    # Lminb0p: the least loss within sight, with what diffraction there is over land.
    if percent < beta0:
        within_db = sight_db + (1 - sea) * diffraction_db
    else:
        enhanced_db = anomalous_sight_db + (1 - sea) * diffraction_db
        within_db = _blend(free_space_db + median_db, enhanced_db, weight)

    # Lbda: beyond the horizon ducting may undercut diffraction, but not on a short path.
    diffracted_db = sight_db + diffraction_db
    ducted_db = min(_soft_maximum(duct_db, sight_db, 2.5), diffracted_db)
    beyond_db = _blend(ducted_db, diffracted_db, _fade_out(0.5 * (path.length_km - 20) / 20))

    # Lbam, which then shares the path with troposcatter.
    guided_db = _blend(beyond_db, within_db, _fade_out(0.8 * path.intrusion.tx_slope / 0.3))
    loss_db = -_soft_maximum(-guided_db, -scatter_db, 5 / math.log(10))

    return Prediction(
        loss_db,
        free_space_db,
        sight_db,
        anomalous_sight_db,
        sphere_db,
        median_db,
        diffraction_db,
        scatter_db,
        duct_db,
        beta0,
        surface,
        path,
    )


@compiled
def _blend(start: float, end: float, weight: float) -> float:
    return start + (end - start) * weight


@compiled
def _fade_out(x: float) -> float:
    """The shape of Fj and Fk: from 1, through a half at x = 0, to 0."""
    return 0.5 * (1 - math.tanh(3 * x))


@compiled
def _soft_maximum(a: float, b: float, softness: float) -> float:
    """s·ln(exp(a/s) + exp(b/s)), in a form that cannot overflow."""
    return max(a, b) + softness * math.log1p(math.exp(-abs(a - b) / softness))
