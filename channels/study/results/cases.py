"""The working of one entry: one transmitter at one receiver."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from channels.choices import Polarisation
from channels.design import Position
from channels.study.context import ClaimKey, Kind
from radio.paths import PathModel, Site
from stations.choices import Side
from stations.spelling import figure
from stations.terrain import PATH_MODEL_LABELS

_MOST_LINKS_NAMED = 6

_ROUNDING_DB = 0.02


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
    ELEVATION = "elevation_deg", _("pointing")
    NOISE = "noise_k", _("noise temperature")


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


def references_of(parties: Iterable[Party], counting_the_rest: bool = True) -> str:
    """The first few references, each once, and a sign that there are more."""
    references = list(dict.fromkeys(party.reference for party in parties))
    text = ", ".join(references[:_MOST_LINKS_NAMED])
    more = len(references) - _MOST_LINKS_NAMED
    if more > 0:
        text += f" (+{more})" if counting_the_rest else "…"
    return text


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
    # What lowered F.699 towards the other end.
    antenna_class: int | None = None
    front_to_back_db: float | None = None

    @property
    def pattern_name(self) -> str:
        if self.makers_pattern:
            return str(_("maker's pattern"))
        names = ["F.699"]
        if self.antenna_class:
            names.append(_("class %(number)s") % {"number": self.antenna_class})
        if self.front_to_back_db:
            ratio = {"db": figure(self.front_to_back_db, 1)}
            names.append(_("front-to-back %(db)s dB") % ratio)
        return ", ".join(names)


@dataclass(frozen=True, kw_only=True)
class EarthStationTerms:
    """What a case at an earth station adds: its sum in a duct, its limits and its pointing."""

    short_term_path_loss_db: float
    short_term_i_n_db: float
    long_term_limit_db: float
    short_term_limit_db: float
    margin_db: float  # the lesser of the two
    azimuth_deg: float | None  # none if it tracks
    elevation_deg: float  # the least, if it tracks
    noise_k: float
    rated_i_n_db: float  # the I/N at which a link's receiver would have the same margin

    @property
    def duct_decides(self) -> bool:
        """Whether the margin is that for 0.0015 % of the time."""
        return self.short_term_limit_db - self.short_term_i_n_db < self.margin_db + _ROUNDING_DB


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
    earth_station: EarthStationTerms | None = None

    @property
    def level_db(self) -> float:
        """The figure to hold against the limit for links, and to rank cases by."""
        return self.earth_station.rated_i_n_db if self.earth_station else self.i_n_db

    @property
    def duct_gain_db(self) -> float | None:
        """How much more an earth station hears for 0.0015 % of the time."""
        if self.earth_station is None:
            return None
        return self.earth_station.short_term_i_n_db - self.i_n_db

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
