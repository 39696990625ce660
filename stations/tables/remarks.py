"""What a user should know about a file that was accepted."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db import models
from django.utils.formats import get_format
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

_MOST_LISTED = 30


class RemarkTopic(models.TextChoices):
    OUTSIDE_BRAZIL = (
        "outside-brazil",
        _("Warning: positions outside Brazil that would be in it with other signs"),
    )
    OUT_OF_BAND = "out-of-band", _("Rows left out: outside the band")
    TOTALS = "totals", _("Rows left out: totals")
    REPEAT = "repeat", _("Warning: rows that repeat an earlier one")
    VALUE_DROPPED = "value-dropped", _("Values that could not be read, taken as unknown")
    PIECE_MISSING = "piece-missing", _("Coordinates with empty minutes or seconds, taken as zero")
    CONVERTED = "converted", _("Columns converted from another unit")
    JOINED = "joined", _("Columns read as the minutes, seconds or hemisphere of a coordinate")
    IGNORED_COLUMN = "ignored-column", _("Columns not recognised, and ignored")
    NO_HEADING = "no-heading", _("Filled columns with no heading, ignored")
    NOT_A_PIN = "not-a-pin", _("Paths and polygons left out: only pins are stations")


@dataclass(frozen=True, slots=True)
class Remark:
    topic: RemarkTopic
    subject: str = ""  # a reference, a station, a heading or a column's letters
    row: int | None = None
    detail: str = ""  # values: nothing that needs translating

    def __str__(self) -> str:
        row = gettext("row %(row)d") % {"row": self.row} if self.row else ""
        detail = self.detail
        if self.topic == RemarkTopic.OUTSIDE_BRAZIL:
            detail = positions_for_reading(detail)
        return " · ".join(filter(None, [self.subject, row, detail]))


def positions_for_reading(detail: str) -> str:
    """Positions that are kept as `-21.5, -47.5`, with the reader's decimal mark."""
    if get_format("DECIMAL_SEPARATOR") == ".":
        return detail
    return detail.replace(",", ";").replace(".", ",")


def sentences(remarks: Iterable[Remark]) -> list[str]:
    """One sentence for each topic, the gravest first."""
    by_topic: dict[RemarkTopic, list[Remark]] = {topic: [] for topic in RemarkTopic}
    for remark in remarks:
        by_topic[remark.topic].append(remark)
    return [listing(topic.label, found) for topic, found in by_topic.items() if found]


def listing(label: object, items: Iterable[object]) -> str:
    """A label and its items as a sentence, with a count in place of those that would not fit."""
    texts = [str(item) for item in items]
    listed = texts[:_MOST_LISTED]
    if len(texts) > len(listed):
        listed.append(gettext("and %(count)d more") % {"count": len(texts) - len(listed)})
    sentence = f"{label} ({len(texts)}): {'; '.join(listed)}"
    return sentence if sentence.endswith("?") else f"{sentence}."
