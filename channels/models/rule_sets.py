from collections.abc import Iterable
from copy import copy
from functools import cached_property
from typing import Any, Self

import pgtrigger
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from channels.choices import Arrangement, Polarisation
from channels.plans.clauses import Clauses, Norma0479Clauses
from channels.plans.names import channel_names
from radio import band
from stations import ranges
from stations.ranges import Range

TODAYS_RASTER = "digital-530"
# What may still change in a rule set that a revision has used.
_ABOUT_ITS_LIFE = "{is_default,state,revoked,replaced_by}"
_INTERFERENCE_LIMITS = (
    "max_i_n_db",
    "floor_i_n_db",
    "earth_long_term_i_n_db",
    "earth_short_term_i_n_db",
)

_RULE_SET_RANGES = {
    "max_i_n_db": Range(-40, 20),
    "floor_i_n_db": Range(-60, 20),
    "notice_i_n_db": Range(-60, 20),
    "earth_long_term_i_n_db": Range(-40, 20),
    "earth_short_term_i_n_db": Range(-40, 40),
    "noise_figure_db": Range(0, 20),
    "reach_km": Range(1, 1000),
    "axis_reach_km": Range(1, 1000),
    "axis_angle_deg": Range(0, 180),
    "azimuth_doubt_deg": Range(0, 180),
    "shared_site_m": Range(1, 1000),
    "cross_polar_db": Range(0, 60),
    "ample_margin_db": Range(0, 40),
    "assumed_height_m": ranges.HEIGHT_M,
    "assumed_gain_dbi": ranges.GAIN_DBI,
    "assumed_power_dbm": ranges.POWER_DBM,
    "assumed_loss_db": ranges.LOSS_DB,
    "assumed_bandwidth_mhz": ranges.BANDWIDTH_MHZ,
    "availability_percent": ranges.AVAILABILITY_PERCENT,
    "max_excess_power_db": Range(0, 60),
    "max_beamwidth_deg": ranges.BEAMWIDTH_DEG,
    "max_eirp_dbw": Range(-30, 100),
    "max_power_dbm": ranges.POWER_DBM,
    "min_gain_dbi": ranges.GAIN_DBI,
    "min_path_km": Range(0, 200),
    "max_voice_channels": Range(1, 30_000),
    "max_interleaved_voice_channels": Range(1, 30_000),
    "max_capacity_mbps": Range(0.001, 100_000),
    "television_deviation_khz": Range(1, 100_000),
    "notice_days": Range(1, 365),
    "lapse_days": Range(1, 730),
    "licence_years": Range(1, 50),
}
_PAIR_RANGES = {
    "go_mhz": ranges.FREQUENCY_MHZ,
    "return_mhz": ranges.FREQUENCY_MHZ,
    "width_mhz": ranges.BANDWIDTH_MHZ,
}
_DEVIATION_RANGES = {"deviation_khz": Range(1, 10_000)}
RANGES = _RULE_SET_RANGES | _PAIR_RANGES | _DEVIATION_RANGES


class RuleSetQuerySet(models.QuerySet["RuleSet"]):
    def default(self) -> "RuleSet":
        return self.get(is_default=True)

    def open(self) -> Self:
        """Those that take new filings, the default first."""
        return self.filter(state=RuleSet.State.OPEN)

    def offered_for_study(self) -> Self:
        """The open ones, and today's raster unless it has been closed."""
        raster = models.Q(slug=TODAYS_RASTER, state=RuleSet.State.DRAFT)
        return self.filter(models.Q(state=RuleSet.State.OPEN) | raster)

    def published(self) -> Self:
        """All but the authority's own drafts."""
        return self.filter(~models.Q(state=RuleSet.State.DRAFT) | models.Q(slug=TODAYS_RASTER))

    def with_plan(self) -> Self:
        return self.prefetch_related("pairs", "deviations")


class RuleSet(models.Model):
    """A norm as data: its channel pairs, its criterion, its assumptions and its limits."""

    class State(models.TextChoices):
        DRAFT = "draft", pgettext_lazy("rule set", "Draft")
        OPEN = "open", pgettext_lazy("rule set", "Open to filings")
        CLOSED = "closed", pgettext_lazy("rule set", "Closed")

    slug = models.SlugField(_("code"), unique=True, help_text=_("Names it in files and the API."))
    name = models.CharField(_("name"), max_length=100)
    source = models.CharField(_("source"), max_length=300, blank=True)
    revoked = models.BooleanField(_("revoked"), default=False)
    replaced_by = models.CharField(_("replaced by"), max_length=300, blank=True)
    follows_04_79 = models.BooleanField(
        _("the clauses of Norma 04/79 apply"),
        default=False,
        help_text=_("Its service, capacities, channel groups, polarisations and deviations."),
    )
    narrowest_width_only = models.BooleanField(
        _("offer only the narrowest width that a radio fits"), default=False
    )
    state = models.CharField(
        _("state"), max_length=6, choices=State, default=State.DRAFT, editable=False
    )
    is_default = models.BooleanField(_("default"), default=False, editable=False)
    frozen = models.BooleanField(_("frozen"), default=False, editable=False)

    max_i_n_db = models.FloatField(_("greatest I/N of a free channel (dB)"), default=-6)
    floor_i_n_db = models.FloatField(_("least I/N that is counted (dB)"), default=-26)
    noise_figure_db = models.FloatField(_("noise figure (dB)"), default=5)
    reach_km = models.FloatField(_("reach of a study (km)"), default=200)
    axis_reach_km = models.FloatField(_("reach along an antenna's axis (km)"), default=400)
    axis_angle_deg = models.FloatField(_("angle that counts as the axis (°)"), default=5)
    azimuth_doubt_deg = models.FloatField(_("doubt in a declared azimuth (°)"), default=5)
    shared_site_m = models.FloatField(_("distance that counts as one site (m)"), default=100)
    cross_polar_db = models.FloatField(_("cross-polar discrimination (dB)"), default=30)
    ample_margin_db = models.FloatField(_("margin that counts in ranking (dB)"), default=10)
    earth_long_term_i_n_db = models.FloatField(
        _("greatest I/N at an earth station, for 20 per cent of the time (dB)"), default=-10
    )
    earth_short_term_i_n_db = models.FloatField(
        _("greatest I/N at an earth station, for 0.0015 per cent of the time (dB)"), default=2.8
    )

    assumed_height_m = models.FloatField(_("antenna height (m)"), default=50)
    assumed_gain_dbi = models.FloatField(_("gain (dBi)"), default=38)
    assumed_power_dbm = models.FloatField(_("power (dBm)"), default=30)
    assumed_loss_db = models.FloatField(_("line loss (dB)"), default=0)
    assumed_bandwidth_mhz = models.FloatField(_("bandwidth (MHz)"), default=40)
    assumed_polarisation = models.CharField(
        _("polarisation"), max_length=2, choices=Polarisation, default=Polarisation.HV
    )

    availability_percent = models.FloatField(_("availability target (%)"), default=99.99)
    max_excess_power_db = models.FloatField(_("power allowed over the least (dB)"), default=3)
    max_beamwidth_deg = models.FloatField(_("greatest beamwidth (°)"), default=3.5)
    max_eirp_dbw = models.FloatField(_("greatest EIRP (dBW)"), default=55)
    max_power_dbm = models.FloatField(_("greatest power (dBm)"), null=True, blank=True)
    min_gain_dbi = models.FloatField(_("least antenna gain (dBi)"), null=True, blank=True)
    min_path_km = models.FloatField(_("least path length (km)"), null=True, blank=True)
    max_voice_channels = models.PositiveIntegerField(_("most voice channels"), default=2700)
    max_interleaved_voice_channels = models.PositiveIntegerField(
        _("most voice channels on an interleaved channel"), default=1800
    )
    max_capacity_mbps = models.FloatField(
        _("greatest digital capacity (Mbit/s)"), null=True, blank=True
    )
    television_deviation_khz = models.FloatField(
        _("television deviation, peak to peak (kHz)"), default=8000
    )

    notice_i_n_db = models.FloatField(_("I/N above which a neighbour is told (dB)"), default=-16)
    notice_days = models.PositiveIntegerField(_("days for a neighbour to answer"), default=30)
    lapse_days = models.PositiveIntegerField(_("days to answer a request for changes"), default=60)
    licence_years = models.PositiveIntegerField(_("licence term (years)"), default=20)

    objects = RuleSetQuerySet.as_manager()

    class Meta:
        verbose_name = _("rule set")
        verbose_name_plural = _("rule sets")
        ordering = ["-is_default", "name"]
        constraints = [
            *ranges.in_range(**_RULE_SET_RANGES),
            models.UniqueConstraint(
                name="one_default_rule_set",
                fields=["is_default"],
                condition=models.Q(is_default=True),
            ),
            models.CheckConstraint(
                name="rule_set_counts_what_matters",
                condition=models.Q(floor_i_n_db__lte=models.F("max_i_n_db"))
                & models.Q(floor_i_n_db__lte=models.F("notice_i_n_db")),
                violation_error_message=_(
                    "The least I/N that is counted must not be above the limit, "
                    "nor above the level at which a neighbour is told."
                ),
            ),
        ]
        triggers = [
            pgtrigger.Protect(
                name="frozen_stays",
                operation=pgtrigger.Delete,
                condition=pgtrigger.Q(old__frozen=True),
            ),
            pgtrigger.Protect(
                name="frozen_never_changes",
                operation=pgtrigger.Update,
                condition=pgtrigger.Condition(
                    f"OLD.frozen AND to_jsonb(OLD) - '{_ABOUT_ITS_LIFE}'::text[]"
                    f" <> to_jsonb(NEW) - '{_ABOUT_ITS_LIFE}'::text[]"
                ),
            ),
        ]

    def __str__(self) -> str:
        return _("%(name)s (revoked)") % {"name": self.name} if self.revoked else self.name

    def save_with(self, pairs: Iterable["ChannelPair"], deviations: Iterable["Deviation"]) -> None:
        """Save a new rule set, with these rows or copies of them."""
        self.save()
        for table, given in ((ChannelPair, pairs), (Deviation, deviations)):
            rows: list[Any] = list(given)
            for row in rows:
                row.pk, row.rule_set = None, self
            table.objects.bulk_create(rows)

    @property
    def is_a_regulation(self) -> bool:
        return self.slug != TODAYS_RASTER

    @property
    def is_open(self) -> bool:
        return self.state == self.State.OPEN

    def for_filing(self) -> "RuleSet":
        """This rule set, with the default's interference limit where that is the stricter.

        The result is for studying with, and is never saved.
        """
        if self.is_default:
            return self
        default = RuleSet.objects.default()
        stricter = copy(self)
        for limit in _INTERFERENCE_LIMITS:
            setattr(stricter, limit, min(getattr(self, limit), getattr(default, limit)))
        return stricter

    @property
    def clauses(self) -> Clauses:
        return Norma0479Clauses() if self.follows_04_79 else Clauses()

    @cached_property
    def plan(self) -> tuple["ChannelPair", ...]:
        return tuple(self.pairs.all())

    @cached_property
    def channel_names(self) -> dict[int, str]:
        """By the id of each pair, a name that no other pair has."""
        return channel_names(self.plan)

    @cached_property
    def deviations_khz(self) -> dict[int, list[float]]:
        """The r.m.s. deviations per voice channel that each capacity may use."""
        allowed: dict[int, list[float]] = {}
        for row in self.deviations.all():
            allowed.setdefault(row.voice_channels, []).append(row.deviation_khz)
        return allowed


def _frozen_with_its_rule_set() -> pgtrigger.Trigger:
    # FOR SHARE waits for a freeze that is under way, and then sees it.
    return pgtrigger.Trigger(
        name="frozen_with_its_rule_set",
        when=pgtrigger.Before,
        operation=pgtrigger.Insert | pgtrigger.Update | pgtrigger.Delete,
        func="""
            IF true IN (
                SELECT frozen FROM channels_ruleset
                WHERE id IN (OLD.rule_set_id, NEW.rule_set_id) FOR SHARE
            ) THEN
                RAISE EXCEPTION 'A rule set that a revision used never changes';
            END IF;
            RETURN COALESCE(NEW, OLD);
        """,
    )


def outside_the_band() -> str:
    """Why a pair that does not straddle the band's centre is refused."""
    message = _(
        "A go channel must lie from %(low)s to under %(centre)s MHz, and its return channel from "
        "%(centre)s to %(high)s MHz."
    )
    return message % {"low": band.LOW_MHZ, "centre": band.CENTRE_MHZ, "high": band.HIGH_MHZ}


class ChannelPair(models.Model):
    class Use(models.TextChoices):
        ANY = "any", _("Traffic")
        WITHOUT_AUXILIARY = "without", _("Traffic, only without auxiliary channels")
        WITH_AUXILIARY = "with", _("Traffic, only with auxiliary channels")
        AUXILIARY = "auxiliary", _("Auxiliary channel")

    rule_set = models.ForeignKey(RuleSet, models.CASCADE, related_name="pairs")
    arrangement = models.CharField(
        _("arrangement"), max_length=11, choices=Arrangement, default=Arrangement.MAIN
    )
    number = models.PositiveSmallIntegerField(_("channel"))
    go_mhz = models.FloatField(_("go (MHz)"))
    return_mhz = models.FloatField(_("return (MHz)"))
    width_mhz = models.FloatField(_("width (MHz)"))
    analog = models.BooleanField(_("Analog"), default=False)
    digital = models.BooleanField(_("Digital"), default=True)
    use = models.CharField(_("use"), max_length=9, choices=Use, default=Use.ANY)

    class Meta:
        verbose_name = _("channel pair")
        verbose_name_plural = _("channel pairs")
        ordering = ["pk"]
        constraints = [
            *ranges.in_range(**_PAIR_RANGES),
            models.CheckConstraint(
                name="go_is_the_lower_channel",
                condition=models.Q(go_mhz__lt=models.F("return_mhz")),
                violation_error_message=_("The go channel must be below the return channel."),
            ),
            models.CheckConstraint(
                name="pair_serves_a_system",
                condition=models.Q(analog=True) | models.Q(digital=True),
                violation_error_message=_("A pair must serve analog or digital systems."),
            ),
            models.UniqueConstraint(
                name="pair_listed_once",
                fields=["rule_set", "arrangement", "go_mhz", "return_mhz", "width_mhz"],
            ),
        ]
        triggers = [_frozen_with_its_rule_set()]

    def __str__(self) -> str:
        return f"{self.go_mhz:g}/{self.return_mhz:g} MHz"

    def clean(self) -> None:
        if self.go_mhz and self.return_mhz and not self.straddles_the_centre:
            raise ValidationError(outside_the_band())

    @property
    def name(self) -> str:
        return self.rule_set.channel_names[self.pk]

    @property
    def straddles_the_centre(self) -> bool:
        """Whether its go channel is in the band's lower half, and its return in the upper."""
        in_band = band.contains(self.go_mhz) and band.contains(self.return_mhz)
        return (
            in_band and band.in_upper_half(self.return_mhz) and not band.in_upper_half(self.go_mhz)
        )

    @property
    def auxiliary(self) -> bool:
        return self.use == self.Use.AUXILIARY

    @property
    def duplex_mhz(self) -> float:
        return round(self.return_mhz - self.go_mhz, 3)


class Deviation(models.Model):
    """One r.m.s. deviation that an FM telephony system of some capacity may use (3.1.2)."""

    rule_set = models.ForeignKey(RuleSet, models.CASCADE, related_name="deviations")
    voice_channels = models.PositiveSmallIntegerField(_("voice channels"))
    deviation_khz = models.FloatField(_("r.m.s. deviation per channel (kHz)"))

    class Meta:
        verbose_name = _("FM deviation")
        verbose_name_plural = _("FM deviations")
        ordering = ["voice_channels", "deviation_khz"]
        constraints = ranges.in_range(**_DEVIATION_RANGES)
        triggers = [_frozen_with_its_rule_set()]

    def __str__(self) -> str:
        return f"{self.voice_channels}: {self.deviation_khz:g} kHz"
