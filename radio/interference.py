"""Interference between one antenna's carriers and many terminals, entry by entry.

I = P − line losses + antenna coupling − path loss − rejection
"""

import math


def degradation_db(i_n_db: float | None) -> float:
    """How much of its threshold a receiver loses."""
    return 0.0 if i_n_db is None else 10 * math.log10(1 + 10 ** (i_n_db / 10))
