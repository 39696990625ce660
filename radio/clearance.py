"""Whether a hop's first Fresnel zone clears the ground, and the antenna heights that would."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from radio.arrays import Floats
from radio.geodesy import EARTH_RADIUS_KM


@dataclass(frozen=True)
class ClearanceRule:
    k: float
    share: float  # of the first Fresnel zone's radius that must be clear


CRITERIA = (ClearanceRule(k=4 / 3, share=1.0), ClearanceRule(k=2 / 3, share=0.6))


@dataclass(frozen=True)
class TightestPoint:
    """Where the least share of the zone is clear or, if obstructed, the most metres lack."""

    criterion: ClearanceRule
    distance_km: float
    clearance_m: float
    fresnel_radius_m: float

    @property
    def share(self) -> float:
        return self.clearance_m / self.fresnel_radius_m

    @property
    def spare_m(self) -> float:
        return self.clearance_m - self.criterion.share * self.fresnel_radius_m

    @property
    def clear(self) -> bool:
        return self.spare_m >= -1e-6


def earth_bulge_m(distances_km: Floats, length_km: float, k: float) -> Floats:
    return 500 * distances_km * (length_km - distances_km) / (k * EARTH_RADIUS_KM)


def fresnel_radius_m(distances_km: Floats, length_km: float, frequency_ghz: float) -> Floats:
    """P.530-17, §2.2.1."""
    return 17.3 * np.sqrt(distances_km * (length_km - distances_km) / (frequency_ghz * length_km))


class Path:
    """The ground between two antennas, whose altitudes are given above sea level."""

    def __init__(self, distances_km: Floats, heights_m: Floats, frequency_ghz: float) -> None:
        self._length_km = float(distances_km[-1])
        if not self._length_km > 0:
            raise ValueError("A path needs two distinct ends.")
        # The zone has no width at the ends. A hop shorter than one step is tried at its middle.
        self._km = distances_km[1:-1] if len(distances_km) > 2 else distances_km[-1:] / 2
        self._ground_m = np.interp(self._km, distances_km, heights_m)
        self._radius_m = fresnel_radius_m(self._km, self._length_km, frequency_ghz)
        self._towards_b = self._km / self._length_km

    def tightest_points(self, a_m: float, b_m: float) -> Iterator[TightestPoint]:
        for criterion in CRITERIA:
            clearance_m = self._ray_m(a_m, b_m) - self._bulged_m(criterion)
            spare_m = clearance_m - criterion.share * self._radius_m
            at = np.argmin(spare_m if spare_m.min() < 0 else clearance_m / self._radius_m)
            yield TightestPoint(
                criterion, float(self._km[at]), float(clearance_m[at]), float(self._radius_m[at])
            )

    def least_rise_m(
        self, a_m: float, b_m: float, *, at_a: bool = True, at_b: bool = True
    ) -> float:
        """Whole metres to add at the chosen ends to meet every criterion; negative with spare."""
        floors_m = [self._bulged_m(c) + c.share * self._radius_m for c in CRITERIA]
        lacking_m = np.max(floors_m, axis=0) - self._ray_m(a_m, b_m)
        return float(np.ceil(np.max(lacking_m / self._ray_m(float(at_a), float(at_b)))))

    def _ray_m(self, a_m: float, b_m: float) -> Floats:
        return a_m + (b_m - a_m) * self._towards_b

    def _bulged_m(self, criterion: ClearanceRule) -> Floats:
        return self._ground_m + earth_bulge_m(self._km, self._length_km, criterion.k)


Criterion = ClearanceRule  # the name under which it was released
