from datetime import date, datetime, time, timedelta
from typing import Self

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from channels.models.append_only import append_only
from channels.models.imports import RegisterImport
from stations import ranges
from stations.models.stations import Site


class EarthStation(models.Model):
    """A satellite earth station's identity. What it is, at any time, is one of its versions."""

    reference = models.CharField(_("reference"), max_length=100, unique=True)
    operator = models.ForeignKey(
        "accounts.Operator",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="earth_stations",
        verbose_name=_("operator"),
    )

    class Meta:
        verbose_name = _("earth station")
        verbose_name_plural = _("earth stations")

    def __str__(self) -> str:
        return self.reference

    def get_absolute_url(self) -> str:
        return reverse("channels:earth_station", args=[self.pk])

    @staticmethod
    def url_of(reference: str) -> str:
        """The way to its page from a study or an audit, which keep only its reference."""
        return reverse("channels:find_earth_station", query={"reference": reference})

    def latest_version(self) -> "EarthStationVersion":
        """The one in force or, if the station has left the register, its last."""
        return self.versions.latest("number")


class EarthStationVersionQuerySet(models.QuerySet["EarthStationVersion"]):
    def current(self) -> Self:
        return self.filter(valid_to=None)

    def on(self, day: date) -> Self:
        """The register as it stood at the close of that day."""
        close = timezone.make_aware(datetime.combine(day + timedelta(days=1), time.min))
        return self.filter(valid_from__lt=close).exclude(valid_to__lt=close)

    def last_of_each_station(self) -> Self:
        station, number = models.OuterRef("station"), models.OuterRef("number")
        later = EarthStationVersion.objects.filter(station=station, number__gt=number)
        return self.filter(~models.Exists(later))

    def mentioning(self, text: str) -> Self:
        return self.filter(
            models.Q(station__reference__icontains=text)
            | models.Q(holder__mentions=text)
            | models.Q(name__mentions=text)
        )

    def for_lists(self) -> Self:
        return self.select_related("station").order_by("station__reference")


class EarthStationVersion(Site):
    """An `EarthStationDesign` and its holder, for as long as they stood."""

    station = models.ForeignKey(
        EarthStation, models.PROTECT, related_name="versions", db_index=False
    )
    number = models.PositiveIntegerField(_("version"))
    valid_from = models.DateTimeField(_("in force from"))
    valid_to = models.DateTimeField(_("in force until"), null=True, blank=True)

    holder = models.CharField(_("holder"), max_length=200)
    height_m = models.FloatField(_("antenna height (m)"), null=True, blank=True)
    gain_dbi = models.FloatField(_("gain (dBi)"), null=True, blank=True)
    satellite_lon_deg = models.FloatField(_("satellite's longitude (°)"), null=True, blank=True)
    min_elevation_deg = models.FloatField(_("least elevation (°)"), null=True, blank=True)
    low_mhz = models.FloatField(_("lowest frequency (MHz)"), null=True, blank=True)
    high_mhz = models.FloatField(_("highest frequency (MHz)"), null=True, blank=True)
    noise_k = models.FloatField(_("noise temperature (K)"), null=True, blank=True)

    objects = EarthStationVersionQuerySet.as_manager()

    class Meta(Site.Meta):
        constraints = [
            *Site.Meta.constraints,
            *ranges.in_range(
                height_m=ranges.HEIGHT_M,
                gain_dbi=ranges.GAIN_DBI,
                satellite_lon_deg=ranges.LONGITUDE_DEG,
                min_elevation_deg=ranges.ELEVATION_DEG,
                low_mhz=ranges.DOWNLINK_MHZ,
                high_mhz=ranges.DOWNLINK_MHZ,
                noise_k=ranges.NOISE_K,
            ),
            models.CheckConstraint(
                name="earth_station_range_rises",
                condition=models.Q(low_mhz__lt=models.F("high_mhz")),
            ),
            models.CheckConstraint(
                name="earth_station_points_or_tracks",
                condition=models.Q(satellite_lon_deg=None) | models.Q(min_elevation_deg=None),
            ),
            models.UniqueConstraint(
                name="earth_station_version_number", fields=["station", "number"]
            ),
            models.UniqueConstraint(
                name="one_current_earth_station_version",
                fields=["station"],
                condition=models.Q(valid_to=None),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.station} v{self.number}"

    def get_absolute_url(self) -> str:
        query = {"version": self.number} if self.valid_to else None
        return reverse("channels:earth_station", args=[self.station_id], query=query)


class EarthStationEventQuerySet(models.QuerySet["EarthStationEvent"]):
    def standing(self) -> Self:
        """Without what undone imports wrote, and without the events that undid it."""
        undone = RegisterImport.objects.undone_with(
            RegisterImport.Subject.EARTH_STATIONS, event_id=models.OuterRef("pk")
        )
        return self.exclude(kind=EarthStationEvent.Kind.UNDONE).exclude(models.Exists(undone))

    def of_versions(self) -> Self:
        """Those that began or ended a version."""
        return self.exclude(kind__in=EarthStationEvent.ACCOUNT_ONLY)


class EarthStationEvent(models.Model):
    """Why an earth station's version began, why its last one ended, or why it changed hands."""

    class Kind(models.TextChoices):
        IMPORTED = "imported", pgettext_lazy("earth station", "Imported")
        ENTERED = "entered", pgettext_lazy("earth station", "Entered by staff")
        CHANGED = "changed", pgettext_lazy("earth station", "Changed by staff")
        REMOVED = "removed", pgettext_lazy("earth station", "Removed from the register")
        UNDONE = "undone", _("Import undone")
        GIVEN = "given", pgettext_lazy("earth station", "Given to its operator")
        TAKEN_BACK = "taken-back", pgettext_lazy("earth station", "Taken back from an operator")

    # These change only which account has the station, and leave its version as it is.
    ACCOUNT_ONLY = (Kind.GIVEN, Kind.TAKEN_BACK)

    station = models.ForeignKey(EarthStation, models.PROTECT, related_name="events")
    # The version that this event started, if any.
    version = models.OneToOneField(
        EarthStationVersion, models.PROTECT, null=True, blank=True, related_name="event"
    )
    kind = models.CharField(max_length=10, choices=Kind)
    at = models.DateTimeField()
    actor = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    document = models.CharField(max_length=255, blank=True)  # the name of an imported file
    reason = models.TextField(blank=True)
    # The one that it was given to, or taken back from.
    operator = models.ForeignKey(
        "accounts.Operator", models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )

    objects = EarthStationEventQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.station}: {self.get_kind_display()}"
