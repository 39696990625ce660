"""Rain fades on a terrestrial hop: ITU-R P.838-3 and P.530-17 §2.4.1."""

import math
from dataclasses import dataclass

# The percentages of a year for which the Recommendation gives its power law.
LEAST_PERCENT = 0.001
MOST_PERCENT = 1.0

HORIZONTAL_DEG = 0.0
VERTICAL_DEG = 90.0

_MOST_DISTANCE_FACTOR = 2.5


@dataclass(frozen=True)
class _Fit:
    """P.838-3's sum of Gaussians over a straight line, in the logarithm of the frequency."""

    heights: tuple[float, ...]
    centres: tuple[float, ...]
    widths: tuple[float, ...]
    slope: float
    offset: float

    def at(self, frequency_ghz: float) -> float:
        x = math.log10(frequency_ghz)
        terms = zip(self.heights, self.centres, self.widths, strict=True)
        bells = sum(a * math.exp(-(((x - b) / c) ** 2)) for a, b, c in terms)
        return bells + self.slope * x + self.offset


_LOG_K_H = _Fit(
    (-5.33980, -0.35351, -0.23789, -0.94158),
    (-0.10008, 1.26970, 0.86036, 0.64552),
    (1.13098, 0.45400, 0.15354, 0.16817),
    slope=-0.18961,
    offset=0.71147,
)
_LOG_K_V = _Fit(
    (-3.80595, -3.44965, -0.39902, 0.50167),
    (0.56934, -0.22911, 0.73042, 1.07319),
    (0.81061, 0.51059, 0.11899, 0.27195),
    slope=-0.16398,
    offset=0.63297,
)
_ALPHA_H = _Fit(
    (-0.14318, 0.29591, 0.32177, -5.37610, 16.1721),
    (1.82442, 0.77564, 0.63773, -0.96230, -3.29980),
    (-0.55187, 0.19822, 0.13164, 1.47828, 3.43990),
    slope=0.67849,
    offset=-1.95537,
)
_ALPHA_V = _Fit(
    (-0.07771, 0.56727, -0.20238, -48.2991, 48.5833),
    (2.33840, 0.95545, 1.14520, 0.791669, 0.791459),
    (-0.76284, 0.54039, 0.26809, 0.116226, 0.116479),
    slope=-0.053739,
    offset=0.83433,
)


def coefficients(
    frequency_ghz: float, tilt_deg: float, elevation_deg: float = 0
) -> tuple[float, float]:
    """P.838-3's k and α: rain of R mm/h takes k·R^α dB a kilometre."""
    k_h, k_v = 10 ** _LOG_K_H.at(frequency_ghz), 10 ** _LOG_K_V.at(frequency_ghz)
    lean = math.cos(math.radians(elevation_deg)) ** 2 * math.cos(math.radians(2 * tilt_deg))
    horizontal, vertical = k_h * (1 + lean) / 2, k_v * (1 - lean) / 2
    k = horizontal + vertical
    return k, (horizontal * _ALPHA_H.at(frequency_ghz) + vertical * _ALPHA_V.at(frequency_ghz)) / k


class RainFading:
    """How deep rain fades a hop, against the percentage of an average year."""

    def __init__(
        self, *, rate_mm_h: float, length_km: float, frequency_ghz: float, tilt_deg: float
    ) -> None:
        """`rate_mm_h` is the rain rate exceeded for 0.01 % of the year."""
        k, alpha = coefficients(frequency_ghz, tilt_deg)
        shortening = 0.477 * length_km**0.633 * rate_mm_h ** (0.073 * alpha) * frequency_ghz**0.123
        shortening -= 10.579 * (1 - math.exp(-0.024 * length_km))
        effective_km = length_km / max(shortening, 1 / _MOST_DISTANCE_FACTOR)

        c0 = 0.12 + 0.4 * math.log10(max(frequency_ghz / 10, 1) ** 0.8)
        self._one_percent_db = k * rate_mm_h**alpha * effective_km * 0.07**c0 * 0.12 ** (1 - c0)
        self._c2 = 0.855 * c0 + 0.546 * (1 - c0)
        self._c3 = 0.139 * c0 + 0.043 * (1 - c0)
        # In logarithms the law is a parabola. Past its vertex, rarer fades would be shallower.
        self._vertex = -self._c2 / (2 * self._c3)

    def depth_db(self, percent: float) -> float:
        x = max(math.log10(percent), self._vertex)
        return self._one_percent_db * 10 ** (-x * (self._c2 + self._c3 * x))

    def percent(self, depth_db: float) -> float:
        """The time for which this depth is exceeded; an extrapolation outside 0.001 % to 1 %."""
        if depth_db <= self.depth_db(100):
            return 100.0
        if depth_db >= self.depth_db(10**self._vertex):
            return 0.0
        rise = math.log10(depth_db / self._one_percent_db)
        return 10 ** (self._vertex + math.sqrt(max(self._vertex**2 - rise / self._c3, 0)))
