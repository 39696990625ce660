"""What the chosen channels of a design do to everyone else, and suffer from them."""

from dataclasses import dataclass
from typing import Literal

from channels.choices import Polarisation
from channels.study.context import ClaimKey
from channels.study.results.cases import Case, EarthStationTerms, Party
from channels.study.results.channels import Rating
from channels.study.results.coverage import Coverage
from radio.interference import degradation_db
from stations.choices import Side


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
    earth_station: EarthStationTerms | None = None  # of the one transmitter that it hears most

    @property
    def level_db(self) -> float:
        """The figure to hold against the limits for links."""
        return self.earth_station.rated_i_n_db if self.earth_station else self.i_n_db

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
    earth_station: EarthStationTerms | None = None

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
class Duct:
    """An entry that would take its receiver down while a duct lasts."""

    case: Case  # for 0.01 % of the time
    fade_margin_db: float
    margin_assumed: bool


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
    ducts: tuple[Duct, ...] = ()  # only an assessment looks for them

    @property
    def inherited(self) -> bool:
        """Whether it is over the limit, but only by interference that was already there."""
        return self.free and (self.margin_db or 0) < 0
