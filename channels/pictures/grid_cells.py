"""What one cell of the channel grid says about its candidate."""

import math
from dataclasses import dataclass
from enum import StrEnum

from django.template.defaultfilters import floatformat
from django.utils.translation import gettext as _

from channels.rules.findings import Problem
from channels.study.results import Candidate, Doubt

_AMPLE_MARGIN_DB = 10


class Look(StrEnum):
    AMPLE = "ample"
    FREE = "free"
    INSTEAD = "instead"  # free, but only in place of the chosen carriers
    CLASH = "clash"  # with carriers that the link keeps
    UNSURE = "unsure"  # blocked on paths that lack terrain
    BLOCKED = "blocked"


@dataclass(frozen=True, kw_only=True)
class Cell:
    candidate: Candidate
    url: str = ""
    is_chosen: bool = False
    is_proposed: bool = False
    is_current: bool = False
    clashes_with_chosen: bool = False
    in_whole_db: bool = False

    @property
    def look(self) -> Look:
        candidate = self.candidate
        if clashes_with_own(candidate):
            return Look.CLASH
        if not candidate.free:
            return Look.UNSURE if Doubt.TERRAIN in candidate.rests_on else Look.BLOCKED
        if self.clashes_with_chosen:
            return Look.INSTEAD
        if candidate.margin_db is None or candidate.margin_db >= _AMPLE_MARGIN_DB:
            return Look.AMPLE
        return Look.FREE

    @property
    def is_free(self) -> bool:
        return self.look in (Look.AMPLE, Look.FREE, Look.INSTEAD)

    def mark(self, *, detailed: bool) -> str:
        """The margin with its sign, to a tenth where there is room. A visitor's is rounded down."""
        margin_db = self.candidate.margin_db
        if margin_db is None or self.look == Look.CLASH:
            return ""
        sign = "+" if margin_db >= 0 else "−"
        if self.in_whole_db:
            return f"{sign}{abs(math.floor(margin_db))}"
        return sign + margin_size(margin_db, decimals=1 if detailed else 0)

    @property
    def status(self) -> str:
        """The look in words, for a pointer and a screen reader."""
        if self.look == Look.CLASH:
            return _("clashes with this link's own carriers")
        size = {"db": self.mark(detailed=True)[1:]}
        if self.candidate.margin_db is None:
            parts = [_("free, with no interference worth counting")]
        elif self.candidate.free:
            parts = [_("free, with %(db)s dB to spare") % size]
        else:
            parts = [_("blocked by %(db)s dB") % size]
        if self.look == Look.UNSURE:
            parts.append(_("terrain is missing, and may free it"))
        if self.look == Look.INSTEAD:
            parts.append(_("only instead of the chosen ones"))
        return "; ".join(parts)


def clashes_with_own(candidate: Candidate) -> bool:
    """Whether it would transmit in the half of the band in which its own link receives."""
    return any(finding.code == Problem.MIXED_DIRECTIONS for finding in candidate.findings)


def margin_size(margin_db: float, decimals: int = 1) -> str:
    """Without its sign. A blocked channel never reads as zero."""
    size_db = margin_db if margin_db >= 0 else max(-margin_db, 10**-decimals)
    return floatformat(round(size_db, decimals), decimals)
