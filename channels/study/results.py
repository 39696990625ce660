"""What a study answers. Revisions freeze these as JSON: give any new field a default."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from channels.choices import Arrangement, Polarisation
from channels.design import Carrier
from channels.rules.findings import Finding
from channels.study.context import ClaimKey, Kind
from radio.interference import degradation_db
from radio.paths import PathModel, Site
from stations.choices import Side
from stations.spelling import figure
from stations.terrain import PATH_MODEL_LABELS

Position = tuple[float, float]

_MOST_LINKS_NAMED = 6


class Status(models.TextChoices):
    FREE = "free", pgettext_lazy("channel", "Free")
    BLOCKED = "blocked", pgettext_lazy("channel", "Blocked")


class Direction(models.TextChoices):
    CAUSED = "caused", pgettext_lazy("interference", "Caused")
    SUFFERED = "suffered", pgettext_lazy("interference", "Suffered")


class Assumed(models.TextChoices):
    HEIGHT = "height_m", _("antenna height")
    GAIN = "gain_dbi", _("gain")
    POWER = "power_dbm", _("power")
    LOSS = "loss_db", _("line loss")
    BANDWIDTH = "bandwidth_mhz", _("bandwidth")
    POLARISATION = "polarisation", _("polarisation")
    AZIMUTH = "azimuth_deg", _("azimuth")


class NotStudied(models.TextChoices):
    SATELLITE = "satellite", _("Satellite earth stations and mobile users of the band")
    DUCTING = "ducting", _("Short-term ducting")
    SEA = "sea", _("Paths over the sea")
    REFLECTIONS = "reflections", _("Reflections")
    SHARED_TOWER = "shared-tower", _("Coupling on a shared tower: make a site survey there")


@dataclass(frozen=True, kw_only=True)
class Party:
    """One end of a link, and whose it is."""

    kind: Kind
    reference: str
    holder: str = ""
    operator_id: int | None = None
    link_id: int | None = None
    side: Side
    name: str
    position: Position
    far_position: Position | None
    azimuth_deg: float | None
    ground_m: float | None
    height_m: float  # stated or assumed

    @property
    def key(self) -> ClaimKey:
        return self.kind.value, self.reference

    @property
    def site(self) -> Site:
        return Site(*self.position, self.ground_m, self.height_m)


def references_of(parties: Iterable[Party]) -> str:
    references = list(dict.fromkeys(party.reference for party in parties))
    more = len(references) - _MOST_LINKS_NAMED
    return ", ".join(references[:_MOST_LINKS_NAMED]) + (f" (+{more})" if more > 0 else "")


@dataclass(frozen=True, kw_only=True)
class CaseEnd:
    """The transmitter's or the receiver's part in a case."""

    party: Party
    frequency_mhz: float
    bandwidth_mhz: float
    polarisation: Polarisation
    loss_db: float
    off_axis_deg: float
    gain_dbi: float  # towards the other
    cross_polar_gain_dbi: float
    makers_pattern: bool  # otherwise F.699
    assumed: tuple[Assumed, ...]


@dataclass(frozen=True, kw_only=True)
class Case:
    """One transmitter at one receiver: I = P − line losses + coupling − path loss − rejection."""

    direction: Direction
    transmitter: CaseEnd
    receiver: CaseEnd
    distance_km: float
    shared_site: bool
    path_model: PathModel
    co_polar: bool
    power_dbm: float
    line_loss_db: float  # of both ends
    coupling_db: float
    path_loss_db: float  # at the transmitter's frequency
    rejection_db: float
    interference_dbm: float
    noise_dbm: float
    i_n_db: float

    @property
    def own(self) -> CaseEnd:
        return self.transmitter if self.direction == Direction.CAUSED else self.receiver

    @property
    def other(self) -> CaseEnd:
        return self.receiver if self.direction == Direction.CAUSED else self.transmitter

    @property
    def provisional(self) -> bool:
        return bool(self.transmitter.assumed or self.receiver.assumed)

    @property
    def path_model_label(self) -> str:
        return str(PATH_MODEL_LABELS[self.path_model])


@dataclass(frozen=True, kw_only=True)
class Coverage:
    """What a study rests on. Paths are counted where some entry reached the floor."""

    limit_db: float
    floor_db: float
    assumed: tuple[Assumed, ...]  # of the studied link itself
    paths: dict[PathModel, int]
    missing_tiles: tuple[str, ...]  # without them a study usually errs towards blocking
    generated_terrain: bool
    shared_site: bool
    not_studied: tuple[NotStudied, ...] = tuple(NotStudied)

    @property
    def paths_by_label(self) -> list[tuple[str, int]]:
        return [(str(PATH_MODEL_LABELS[model]), count) for model, count in self.paths.items()]


@dataclass(frozen=True, kw_only=True)
class Rating:
    status: Status
    worst_i_n_db: float | None  # None when nothing reaches the floor
    margin_db: float | None  # under the limit; negative when over it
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

    @property
    def carrier(self) -> Carrier:
        return self.sent_from(self.go_from)


class Merit(models.TextChoices):
    CLEAR = "clear", _("No interference reaches the level that is counted.")
    MARGIN = "margin", _("Free, with a margin of %(db)s dB.")
    MISS = "miss", _("Blocked, by %(db)s dB.")
    HIGH_LOW_KEPT = "high-low-kept", _("Each site keeps transmitting in one half of the band.")
    HIGH_LOW_BROKEN = "high-low-broken", _("A site would transmit in both halves of the band.")
    PREFERRED = "preferred", _("In the arrangement that the norm prefers for this system.")
    NOT_PREFERRED = "not-preferred", _("Outside the arrangement that the norm prefers.")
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
        """What accepting it adds to the radio system."""
        return tuple(each.sent_from(self.go_from) for each in self.carriers + self.auxiliaries)


@dataclass(frozen=True, kw_only=True)
class ChannelStudy:
    candidates: tuple[Candidate, ...]
    auxiliaries: tuple[Candidate, ...]
    proposals: tuple[Proposal, ...]  # free, best first
    nearest_misses: tuple[Proposal, ...]  # only when nothing is free
    coverage: Coverage


@dataclass(frozen=True, kw_only=True)
class Receiver:
    """A receiver that the design reaches, or one of its own."""

    party: Party
    rx_mhz: float
    polarisation: Polarisation
    i_n_db: float  # from the design; at its own receivers, from everyone else
    worse_off: bool  # than with the link as it is licensed; always, for a new link
    blocks: bool  # over the limit, and worse off
    provisional: bool
    # From the whole register; only for others' receivers, and only where totals were asked for.
    total_before_db: float | None = None
    total_after_db: float | None = None
    taken_over_limit: bool = False

    @property
    def degradation_before_db(self) -> float:
        return degradation_db(self.total_before_db)

    @property
    def degradation_after_db(self) -> float:
        return degradation_db(self.total_after_db)


@dataclass(frozen=True, kw_only=True)
class Conflict:
    """A claim that blocks the design, and so what a waiver names."""

    party: Party
    caused_i_n_db: float | None
    suffered_i_n_db: float | None

    @property
    def key(self) -> ClaimKey:
        return self.party.key


@dataclass(frozen=True, kw_only=True)
class HighLowBreach:
    """A transmitter on the site of one end, in the other half of the band."""

    side: Side
    half: Literal["lower", "upper"]  # in which the studied end transmits
    party: Party


@dataclass(frozen=True, kw_only=True)
class Verdict(Rating):
    """A design's carriers, judged together. It is blocked exactly when it has conflicts."""

    conflicts: tuple[Conflict, ...]
    neighbours: tuple[Receiver, ...]  # worst first
    own_receivers: tuple[Receiver, ...]
    high_low: tuple[HighLowBreach, ...]
    cases: tuple[Case, ...]  # worst first; the least of very many are left out
    case_count: int
    coverage: Coverage

    @property
    def inherited(self) -> bool:
        """Over the limit, but only by interference that was already there."""
        return self.free and (self.margin_db or 0) < 0
