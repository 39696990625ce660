"""The band that Visada plans: 10.7 to 11.7 GHz (clause 1.1)."""

LOW_MHZ = 10_700
HIGH_MHZ = 11_700
CENTRE_MHZ = (LOW_MHZ + HIGH_MHZ) // 2


def contains(frequency_mhz: float) -> bool:
    return LOW_MHZ <= frequency_mhz <= HIGH_MHZ


def in_upper_half(frequency_mhz: float) -> bool:
    return frequency_mhz >= CENTRE_MHZ
