"""The channels that a hop can have: each candidate, and the best sets of them."""

from dataclasses import dataclass

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from channels.choices import Arrangement, Polarisation
from channels.design import Carrier
from channels.rules.findings import Finding
from channels.study.results.cases import Case
from channels.study.results.coverage import Coverage, Doubt
from stations.choices import Side
from stations.spelling import figure


class Status(models.TextChoices):
    FREE = "free", pgettext_lazy("channel", "Free")
    BLOCKED = "blocked", pgettext_lazy("channel", "Blocked")


@dataclass(frozen=True, kw_only=True)
class Rating:
    status: Status
    worst_i_n_db: float | None  # among fixed links; None when nothing reaches the floor
    margin_db: float | None  # the least at anything that is protected; negative when over a limit
    provisional: bool

    @property
    def free(self) -> bool:
        return self.status == Status.FREE


@dataclass(frozen=True, kw_only=True)
class Channel:
    """A pair of the plan, in one polarisation."""

    arrangement: Arrangement
    channel: int
    go_mhz: float
    return_mhz: float
    polarisation: Polarisation
    auxiliary: bool = False
    name: str = ""  # no other channel of its rule set has it
    width_mhz: float | None = None

    def sent_from(self, go_from: Side) -> Carrier:
        low, high = self.go_mhz, self.return_mhz
        a_tx_mhz, b_tx_mhz = (low, high) if go_from == Side.A else (high, low)
        return Carrier(
            a_tx_mhz=a_tx_mhz,
            b_tx_mhz=b_tx_mhz,
            polarisation=self.polarisation,
            auxiliary=self.auxiliary,
        )


@dataclass(frozen=True, kw_only=True)
class Candidate(Rating, Channel):
    go_from: Side
    findings: tuple[Finding, ...]
    cases: tuple[Case, ...]  # the worst few
    rests_on: tuple[Doubt, ...] = ()  # if it is blocked, and not for sure

    @property
    def carrier(self) -> Carrier:
        return self.sent_from(self.go_from)


class Merit(models.TextChoices):
    CLEAR = "clear", _("No interference reaches the level that is counted.")
    MARGIN = "margin", _("Free, with a margin of %(db)s dB.")
    MISS = "miss", _("Blocked, by %(db)s dB.")
    HIGH_LOW_KEPT = "high-low-kept", _("Each site keeps transmitting in one half of the band.")
    HIGH_LOW_BROKEN = "high-low-broken", _("A site would transmit in both halves of the band.")
    PREFERRED = "preferred", _("In the arrangement that the rule set prefers for this system.")
    NOT_PREFERRED = "not-preferred", _("Outside the arrangement that the rule set prefers.")
    GROUP = "group", _("One of the norm's groups of three (3.1.1.5).")
    ALTERNATING = "alternating", _("Odd and even channels on opposite polarisations (3.1.1.6).")
    AUXILIARY = "auxiliary", _("With its auxiliary channels, studied too (3.1.1.4).")
    AVAILABLE = "available", _("Meets the availability target.")
    UNAVAILABLE = "unavailable", _("Misses the availability target.")
    LOWEST = "lowest", _("The lowest of the equally good channels, to keep the band packed.")


@dataclass(frozen=True)
class Reason:
    code: Merit
    db: float | None = None

    @property
    def favourable(self) -> bool:
        return self.code not in (
            Merit.MISS,
            Merit.HIGH_LOW_BROKEN,
            Merit.NOT_PREFERRED,
            Merit.UNAVAILABLE,
        )

    @property
    def message(self) -> str:
        return str(self.code.label) % {"db": figure(self.db or 0, 1)}

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True, kw_only=True)
class Proposal(Rating):
    """A set of carriers, judged together."""

    go_from: Side
    carriers: tuple[Channel, ...]
    auxiliaries: tuple[Channel, ...]
    reasons: tuple[Reason, ...]

    @property
    def chosen(self) -> tuple[Carrier, ...]:
        """The carriers that accepting it adds to the radio system."""
        return tuple(each.sent_from(self.go_from) for each in self.carriers + self.auxiliaries)


@dataclass(frozen=True, kw_only=True)
class ChannelStudy:
    candidates: tuple[Candidate, ...]
    auxiliaries: tuple[Candidate, ...]
    proposals: tuple[Proposal, ...]  # free, best first
    nearest_misses: tuple[Proposal, ...]  # only when nothing is free
    coverage: Coverage
