"""Line-of-sight propagation, with its short-term enhancements (§4.1)."""

import math

from radio.compiled import compiled
from radio.p452.conditions import Conditions
from radio.p452.geometry import Geometry


@compiled
def free_space_loss_db(path: Geometry, conditions: Conditions) -> float:
    """Lbfsg: spreading and gases, along the slant between the antennas."""
    slant_km = math.hypot(path.length_km, (path.tx.altitude_m - path.rx.altitude_m) / 1000)
    spreading_db = 92.4 + 20 * math.log10(conditions.frequency_ghz * slant_km)
    return spreading_db + conditions.gas_db_km * slant_km


@compiled
def focusing_db(path: Geometry, time_percent: float) -> float:
    """Es: the change, never a loss, that multipath and focusing bring for this much of the time."""
    horizons_km = path.tx.horizon_km + path.rx.horizon_km
    return 2.6 * (1 - math.exp(-0.1 * horizons_km)) * math.log10(time_percent / 50)
