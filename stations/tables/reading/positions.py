"""What is checked of a latitude and a longitude together."""

from functools import lru_cache

from stations.spelling import format_number
from stations.spelling.coordinates import BRAZIL_LAT_DEG, is_around_brazil
from stations.tables.remarks import Remark, RemarkTopic
from stations.terrain.territory import in_brazil


def remark_on_signs(subject: str, row: int, positions: list[tuple[float, float]]) -> list[Remark]:
    """A remark if a row has a position outside Brazil that would be in it with other signs."""
    doubts = []
    for position in positions:
        if likelier := _with_other_signs(*position):
            doubts.append(f"{_shown(*position)} → {_shown(*likelier)}?")
    if not doubts:
        return []
    return [Remark(RemarkTopic.OUTSIDE_BRAZIL, subject, row, " / ".join(doubts))]


@lru_cache(maxsize=10_000)  # many rows share a site, and the outline is slow to test
def _with_other_signs(lat: float, lon: float) -> tuple[float, float] | None:
    if is_around_brazil(lat, lon) and -lat not in BRAZIL_LAT_DEG:
        return None  # most of Brazil is too far south for any other sign to fit
    others = [(-lat, -lon), (lat, -lon), (-lat, lon)]
    possible = sorted(other for other in others if is_around_brazil(*other))
    if not possible or (is_around_brazil(lat, lon) and in_brazil(lat, lon)):
        return None
    return next((other for other in possible if in_brazil(*other)), None)


def _shown(lat: float, lon: float) -> str:
    return ", ".join(format_number(round(degrees, 4), decimal_mark=".") for degrees in (lat, lon))
