"""A declared ground altitude holds only for the place at which it was declared."""

from radio import geodesy

_SAME_GROUND_KM = 0.03  # a position corrected by this much is still the same tower


def is_same_ground(one: tuple[float, float] | None, other: tuple[float, float] | None) -> bool:
    if one is None or other is None:
        return one == other
    return geodesy.inverse(*one, *other)[2] <= _SAME_GROUND_KM
