"""What an import did, or would do. It is kept as codes, and put into words on display."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from stations.tables.remarks import Remark, RemarkTopic, positions_for_reading


class Outcome(models.TextChoices):
    DUPLICATE = "duplicate", _("Warning: links already in the register under another reference")
    SKIPPED = "skipped", _("Links left out: already in the register under another reference")
    ADDED = "added", _("Links added")
    UPDATED = "updated", _("Links updated")
    UNCHANGED = "unchanged", _("Links unchanged")
    MERGED = "merged", _("Terminals that became the far end of another link")
    HELD = "held", _("Links not overwritten, because a project here made or changed them")
    GONE = "gone", _("Links not brought back, because they have left the register")
    VANISHED = "vanished", _("Links that have vanished from the export, and stay in the register")
    END_VANISHED = "end-vanished", _("Links with one end missing from the export, kept whole")
    NOT_COVERED = "not-covered", _("Links in states that the export does not cover")

    EARTH_STATION_ADDED = "earth-station-added", _("Earth stations added")
    EARTH_STATION_UPDATED = "earth-station-updated", _("Earth stations updated")
    EARTH_STATION_UNCHANGED = "earth-station-unchanged", _("Earth stations unchanged")
    EARTH_STATION_GONE = (
        "earth-station-gone",
        _("Earth stations not brought back, because the authority has removed them"),
    )

    ROWS = "rows", _("Rows read")
    PAIRED = "paired", _("Links with both ends paired")
    NO_PARTNER = "no-partner", _("Rows with no partner, kept as terminals without a far end")
    # Only in the stored reports of version 1.0.
    SEVERAL_PARTNERS = (
        "several-partners",
        _("Rows with several partners, kept as terminals without a far end"),
    )
    NO_AZIMUTH = "no-azimuth", _("Rows with no azimuth, studied as if aimed in every direction")
    ONE_FREQUENCY = "one-frequency", _("Rows with one frequency, taken to send and receive on it")
    OUT_OF_BAND = RemarkTopic.OUT_OF_BAND.value, RemarkTopic.OUT_OF_BAND.label
    TOTALS = RemarkTopic.TOTALS.value, RemarkTopic.TOTALS.label
    UNLICENSED = "unlicensed", _("Rows left out: not licensed")
    REPEATED = "repeated", _("Rows left out: repeats")
    UNUSABLE = (
        "unusable",
        _("Warning: unusable rows left out, whose stations no study will protect"),
    )
    VALUE_DROPPED = RemarkTopic.VALUE_DROPPED.value, RemarkTopic.VALUE_DROPPED.label
    OUTSIDE_BRAZIL = RemarkTopic.OUTSIDE_BRAZIL.value, RemarkTopic.OUTSIDE_BRAZIL.label
    PIECE_MISSING = RemarkTopic.PIECE_MISSING.value, RemarkTopic.PIECE_MISSING.label
    REPEAT = RemarkTopic.REPEAT.value, RemarkTopic.REPEAT.label
    OTHER_DIRECTION = (
        "other-direction",
        _("Rows that give the other direction of a link, joined to it"),
    )
    ONE_WAY = "one-way", _("Rows with one frequency, taken as one-way")
    TOO_LONG = "too-long", _("Warning: links too long for this band (a lost minus sign?)")
    UNKNOWN_MODEL = "unknown-model", _("Models that match no single catalogue entry")
    CONVERTED = RemarkTopic.CONVERTED.value, RemarkTopic.CONVERTED.label
    JOINED = RemarkTopic.JOINED.value, RemarkTopic.JOINED.label
    IGNORED_COLUMN = RemarkTopic.IGNORED_COLUMN.value, RemarkTopic.IGNORED_COLUMN.label
    NO_HEADING = RemarkTopic.NO_HEADING.value, RemarkTopic.NO_HEADING.label


# A report gives these even when they are zero.
LINK_TOTALS = (Outcome.ADDED, Outcome.UPDATED, Outcome.UNCHANGED)
EARTH_STATION_TOTALS = (
    Outcome.EARTH_STATION_ADDED,
    Outcome.EARTH_STATION_UPDATED,
    Outcome.EARTH_STATION_UNCHANGED,
)
_WRITTEN = (
    Outcome.ADDED,
    Outcome.UPDATED,
    Outcome.MERGED,
    Outcome.EARTH_STATION_ADDED,
    Outcome.EARTH_STATION_UPDATED,
)
# These may leave a station unprotected.
_WARNINGS = (Outcome.UNUSABLE, Outcome.OUTSIDE_BRAZIL, Outcome.TOO_LONG)


@dataclass(frozen=True, slots=True)
class Item:
    subject: str = ""  # a reference, a station or a heading
    row: int | None = None
    detail: str = ""  # columns and values: nothing that needs translating

    def __str__(self) -> str:
        row = gettext("row %(row)d") % {"row": self.row} if self.row else ""
        return " · ".join(filter(None, [self.subject, row, self.detail]))


@dataclass(frozen=True)
class Section:
    outcome: Outcome
    count: int
    items: list[Item]


@dataclass
class Report:
    counts: dict[Outcome, int] = field(default_factory=dict)
    items: dict[Outcome, list[Item]] = field(default_factory=dict)

    def count(self, outcome: Outcome, more: int = 1) -> None:
        self.counts[outcome] = self[outcome] + more

    def note(self, outcome: Outcome, item: Item) -> None:
        self.count(outcome)
        self.items.setdefault(outcome, []).append(item)

    def note_remarks(self, remarks: Iterable[Remark]) -> None:
        for remark in remarks:
            self.note(Outcome(remark.topic.value), Item(remark.subject, remark.row, remark.detail))

    def __getitem__(self, outcome: Outcome) -> int:
        return self.counts.get(Outcome(outcome), 0)  # a template tries `report["sections"]` first

    @property
    def changes_register(self) -> bool:
        return any(self[each] for each in _WRITTEN)

    @property
    def duplicates(self) -> list[Item]:
        return self.items.get(Outcome.DUPLICATE, [])

    @property
    def warnings(self) -> list[Section]:
        return [section for section in self.sections() if section.outcome in _WARNINGS]

    def sections(self) -> Iterator[Section]:
        totals = EARTH_STATION_TOTALS if Outcome.EARTH_STATION_ADDED in self.counts else LINK_TOTALS
        for outcome in Outcome:
            if self[outcome] or outcome in totals:
                yield Section(outcome, self[outcome], self._items_for_reading(outcome))

    def _items_for_reading(self, outcome: Outcome) -> list[Item]:
        items = self.items.get(outcome, [])
        if outcome != Outcome.OUTSIDE_BRAZIL:
            return items
        return [replace(item, detail=positions_for_reading(item.detail)) for item in items]
