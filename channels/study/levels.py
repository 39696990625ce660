"""Sums of interference, as ratios to the noise and as they are reported."""

import math
from typing import Any

from channels.models import RuleSet
from channels.study.results import Status


def ratio(level_db: float) -> float:
    """A level in decibels as a ratio of powers, which can be added."""
    return 10 ** (level_db / 10)


NO_WORSE_DB = 0.01  # a receiver whose level rises by no more than this is no worse off
NO_WORSE = ratio(NO_WORSE_DB)


def level_db(i_n: float) -> float:
    return rounded_up_db(10 * math.log10(i_n))


def rounded_up_db(exact_db: float) -> float:
    """Rounded up to 0.01 dB, so that no figure at the limit hides a sum that is over it."""
    return math.ceil(100 * exact_db - 1e-9) / 100


def level_or_none_db(i_n: float) -> float | None:
    return level_db(i_n) if i_n > 0 else None


def is_over(i_n: float, rule_set: RuleSet) -> bool:
    return i_n > 0 and level_db(i_n) > rule_set.max_i_n_db


def rating(worst_i_n: float, rule_set: RuleSet, at_earth_stations: float = 0) -> dict[str, Any]:
    """The fields of a `Rating`, from its worst link's receiver and its worst earth station."""
    worst = max(worst_i_n, at_earth_stations)
    if worst <= 0:
        return {"status": Status.FREE, "worst_i_n_db": None, "margin_db": None}
    return {
        "status": Status.BLOCKED if is_over(worst, rule_set) else Status.FREE,
        "worst_i_n_db": level_or_none_db(worst_i_n),
        "margin_db": round(rule_set.max_i_n_db - level_db(worst), 2),
    }
