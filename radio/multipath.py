"""Clear-air multipath fades for all percentages of time: ITU-R P.530-17 §2.3.1, 2.3.2 and 2.3.4."""

import math

# Above this occurrence factor the shallow-fade curve is no longer monotonic (§2.3.2).
MOST_OCCURRENCE_PERCENT = 2000.0

_DEEPEST_DB = 200.0
_HALVINGS = 40


def occurrence_percent(
    *,
    length_km: float,
    frequency_ghz: float,
    inclination_mrad: float,
    lower_altitude_m: float,
    gradient_n_km: float,
    roughness_m: float,
) -> float:
    """p0, for detailed link design: where the worst month's deep-fade line meets 0 dB."""
    geoclimatic = 10 ** (-4.4 - 0.0027 * gradient_n_km) * (10 + roughness_m) ** -0.46
    geometry = length_km**3.4 * (1 + inclination_mrad) ** -1.03
    return geoclimatic * geometry * frequency_ghz**0.8 * 10 ** (-0.00076 * lower_altitude_m)


def year_conversion_db(*, latitude_deg: float, length_km: float, inclination_mrad: float) -> float:
    """ΔG: how much rarer a deep fade is over the year than in the worst month."""
    season = abs(math.cos(math.radians(2 * latitude_deg))) ** 0.7
    season = season if abs(latitude_deg) <= 45 else -season
    geometry_db = 1.7 * math.log10(1 + inclination_mrad) - 2.7 * math.log10(length_km)
    return min(10.5 - 5.6 * math.log10(1.1 + season) + geometry_db, 10.8)


class MultipathFading:
    """Fade depth against the percentage of the worst month or, given ΔG, of the year."""

    def __init__(self, occurrence_percent: float, year_conversion_db: float = 0) -> None:
        self._intercept_percent = occurrence_percent * 10 ** (-year_conversion_db / 10)
        # Beyond the method's range only the deep-fade line is left, which errs towards outage.
        self.transition_db = 0.0
        if occurrence_percent <= MOST_OCCURRENCE_PERCENT:
            self.transition_db = max(25 + 1.2 * math.log10(occurrence_percent), 0)

    def percent(self, depth_db: float) -> float:
        """The time for which this depth is exceeded. With no margin at all, a hop is down."""
        if depth_db <= 0:
            return 100.0
        if depth_db >= self.transition_db:
            return min(self._intercept_percent * 10 ** (-depth_db / 10), 100)
        q_a = 2 + _scale(depth_db) * (self._q_t() + _shift(depth_db))
        return -100 * math.expm1(-(10 ** (-q_a * depth_db / 20)))

    def depth_db(self, percent: float) -> float:
        shallow_db, deep_db = 0.0, _DEEPEST_DB
        for _ in range(_HALVINGS):
            middle_db = (shallow_db + deep_db) / 2
            if self.percent(middle_db) > percent:
                shallow_db = middle_db
            else:
                deep_db = middle_db
        return deep_db

    def _q_t(self) -> float:
        """The shape that makes the shallow curve meet the deep-fade line at the transition."""
        depth_db = self.transition_db
        q_a = -20 * math.log10(-math.log1p(-self.percent(depth_db) / 100)) / depth_db
        return (q_a - 2) / _scale(depth_db) - _shift(depth_db)


def _scale(depth_db: float) -> float:
    return (1 + 0.3 * 10 ** (-depth_db / 20)) * 10 ** (-0.016 * depth_db)


def _shift(depth_db: float) -> float:
    return 4.3 * (10 ** (-depth_db / 20) + depth_db / 800)
