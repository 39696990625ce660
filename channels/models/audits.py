from typing import Self

from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Count, Max, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrPromise

from channels.choices import Polarisation
from channels.models.earth_stations import EarthStation
from channels.models.rule_sets import RuleSet
from radio.interference import degradation_db
from stations.models import Link


class AuditQuerySet(models.QuerySet["Audit"]):
    def with_progress(self) -> Self:
        return self.annotate(
            region_count=Count("regions"),
            regions_left=Count("regions", filter=Q(regions__done_at=None)),
            advanced_at=Max("regions__done_at", default=models.F("started_at")),
        )

    def finished(self) -> Self:
        return self.exclude(pk__in=AuditRegion.objects.filter(done_at=None).values("audit"))


class Audit(models.Model):
    """A study of every licensed or reserved receiver against all the other links."""

    rule_set = models.ForeignKey(RuleSet, models.PROTECT, verbose_name=_("rule set"))
    limit_db = models.FloatField()
    started_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, verbose_name=_("started by")
    )
    started_at = models.DateTimeField(_("started"), default=timezone.now)
    # The last finished audit under the same rule set, by which a conflict is new or not.
    compared_with = models.ForeignKey(
        "self", models.SET_NULL, null=True, blank=True, related_name="+"
    )
    # A digest of the terrain of each square within reach. Null in an audit that did not record it.
    terrain = models.JSONField(null=True, blank=True)

    objects = AuditQuerySet.as_manager()

    class Meta:
        verbose_name = _("register audit")
        verbose_name_plural = _("register audits")
        ordering = ["-pk"]

    def __str__(self) -> str:
        return _("Register audit %(number)s") % {"number": self.pk}

    def get_absolute_url(self) -> str:
        return reverse("admin:channels_audit_change", args=[self.pk])

    def receivers_over_the_limit(self) -> models.QuerySet["AuditedReceiver"]:
        links = Q(is_earth_station=False, i_n_db__gt=self.limit_db)
        return self.receivers.filter(links | Q(margin_db__lt=0))

    def summary(self) -> list[tuple[StrPromise, int]]:
        counts = [
            (_("Receivers studied"), self.receivers.count()),
            (_("Over the limit"), self.receivers_over_the_limit().count()),
            (_("Conflicts"), self.conflicts.count()),
            (_("Brought in by imports"), self.conflicts.exclude(imported_from="").count()),
            (_("Waived conflicts"), self.conflicts.exclude(waived_in="").count()),
        ]
        new = self.conflicts.filter(is_new=True).count()
        if new or self.compared_with_id:
            counts.append((_("New since the last audit"), new))
        return counts


class AuditRegion(models.Model):
    """One task's share: the receivers from its south and west edges up to the other two."""

    audit = models.ForeignKey(Audit, models.CASCADE, related_name="regions")
    south = models.FloatField()
    west = models.FloatField()
    north = models.FloatField()
    east = models.FloatField()
    done_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return f"{self.south:g}, {self.west:g} – {self.north:g}, {self.east:g}"


class AuditedEnd(models.Model):
    """An end as the audit found it: its claim may be gone by the time that anyone looks."""

    link = models.ForeignKey(Link, models.PROTECT, null=True, related_name="+", db_index=False)
    reference = models.CharField(max_length=100)
    holder = models.CharField(max_length=200)
    name = models.CharField(max_length=200, blank=True)
    lat = models.FloatField()
    lon = models.FloatField()
    provisional = models.BooleanField()

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.reference} · {self.name}" if self.name else self.reference

    @property
    def link_url(self) -> str:
        return reverse("channels:link", args=[self.link_id]) if self.link_id else ""


class AuditedReceiver(AuditedEnd):
    audit = models.ForeignKey(Audit, models.CASCADE, related_name="receivers")
    rx_mhz = models.FloatField()
    polarisation = models.CharField(max_length=2, choices=Polarisation)
    i_n_db = models.FloatField(null=True)  # the total; none when nothing reaches the floor
    # Of an earth station, whose `i_n_db` is that of one transmitter: its I/N in a duct, and the
    # lesser of its margins under its own two limits.
    is_earth_station = models.BooleanField(default=False)
    short_term_i_n_db = models.FloatField(null=True)
    margin_db = models.FloatField(null=True)
    # Of a receiver over the limit: the doubts that this rests on, and what would settle them.
    # Null in an audit that did not record them.
    rests_on = ArrayField(models.CharField(max_length=10), null=True)
    missing_tiles = ArrayField(models.CharField(max_length=7), null=True)
    assumed = ArrayField(models.CharField(max_length=20), null=True)

    class Meta:
        ordering = [models.F("i_n_db").desc(nulls_last=True), "pk"]

    @property
    def link_url(self) -> str:
        return EarthStation.url_of(self.reference) if self.is_earth_station else super().link_url

    def is_over(self, links_limit_db: float) -> bool:
        if self.is_earth_station:
            return self.margin_db is not None and self.margin_db < 0
        return self.i_n_db is not None and self.i_n_db > links_limit_db

    @property
    def degradation_db(self) -> float:
        return degradation_db(self.i_n_db)


class AuditConflict(AuditedEnd):
    """The transmitting end of a link that helps take a receiver over the limit."""

    audit = models.ForeignKey(Audit, models.CASCADE, related_name="conflicts")
    receiver = models.ForeignKey(AuditedReceiver, models.DO_NOTHING, related_name="conflicts")
    i_n_db = models.FloatField()
    distance_km = models.FloatField()
    # The file's name, where the later of the two links came into the register by an import.
    imported_from = models.CharField(max_length=255, blank=True)
    # The protocol number or the reservation whose decision waived it.
    waived_in = models.CharField(max_length=20, blank=True)
    is_new = models.BooleanField(default=False)

    class Meta:
        ordering = ["-i_n_db", "pk"]
