from typing import Self

import pgtrigger
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from channels.choices import Polarisation
from stations.choices import Side
from stations.models import Antenna, Link, VersionToken
from stations.models.versions import renewing

# The register has a version for each square of so many degrees: see `study.surroundings.squares`.
SQUARE_DEG = 2
SQUARES_PER_ROW = 1000  # a square's number is its row from the equator times this, plus its column
_SQUARES = (
    f"SELECT DISTINCT floor(lat / {SQUARE_DEG})::int * {SQUARES_PER_ROW}"
    f" + floor(lon / {SQUARE_DEG})::int FROM "
)


class ClaimQuerySet(models.QuerySet["Claim"]):
    def in_force(self) -> Self:
        """A reservation runs out by the calendar, whether or not the scheduler has seen it."""
        return self.exclude(last_day__lt=timezone.localdate())


class Claim(models.Model):
    """A hop or an earth station that holds spectrum now. Its history is kept elsewhere."""

    class Kind(models.TextChoices):
        LICENSED = "licensed", _("Licensed")
        RESERVED = "reserved", _("Reserved")
        SUBMITTED = "submitted", _("Awaiting a decision")
        EARTH_STATION = "earth-station", _("Earth station")

    kind = models.CharField(max_length=13, choices=Kind)
    reference = models.CharField(max_length=100)
    holder = models.CharField(max_length=200)
    operator = models.ForeignKey(
        "accounts.Operator", models.PROTECT, null=True, blank=True, related_name="claims"
    )
    # The licensed link itself, or the one that a submitted project would change.
    link = models.ForeignKey(Link, models.PROTECT, null=True, blank=True, related_name="claims")
    # Shared by the links of one submitted project. A lower place was submitted earlier.
    queue_place = models.BigIntegerField(null=True, blank=True, db_index=True)
    last_day = models.DateField(null=True, blank=True, db_index=True)

    objects = ClaimQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(name="claim_reference", fields=["kind", "reference"]),
            models.CheckConstraint(
                name="claim_fits_its_kind",
                condition=models.Q(
                    kind="licensed", link__isnull=False, queue_place=None, last_day=None
                )
                | models.Q(kind="reserved", queue_place=None, last_day__isnull=False)
                | models.Q(kind="submitted", queue_place__isnull=False, last_day=None)
                | models.Q(kind="earth-station", link=None, queue_place=None, last_day=None),
            ),
        ]
        triggers = renewing(
            VersionToken.Subject.REGISTER,
            _SQUARES + "channels_terminal WHERE claim_id IN (SELECT id FROM {rows})",
            # A claim's terminals are inserted after it, and deleted before it.
            operations=[pgtrigger.Update],
        )

    def __str__(self) -> str:
        return self.reference


class Terminal(models.Model):
    """One end of one carrier of a claim, flat, so that a study reads a region in one scan."""

    claim = models.ForeignKey(Claim, models.CASCADE, related_name="terminals")
    side = models.CharField(max_length=1, choices=Side)
    name = models.CharField(max_length=200, blank=True)
    lat = models.FloatField()
    lon = models.FloatField()
    far_lat = models.FloatField(null=True, blank=True)
    far_lon = models.FloatField(null=True, blank=True)
    azimuth_deg = models.FloatField(null=True, blank=True)
    ground_m = models.FloatField(null=True, blank=True)
    height_m = models.FloatField(null=True, blank=True)
    antenna = models.ForeignKey(Antenna, models.PROTECT, null=True, blank=True, related_name="+")
    gain_dbi = models.FloatField(null=True, blank=True)
    antenna_class = models.PositiveSmallIntegerField(null=True, blank=True)
    front_to_back_db = models.FloatField(null=True, blank=True)
    loss_db = models.FloatField(null=True, blank=True)
    power_dbm = models.FloatField(null=True, blank=True)
    tx_mhz = models.FloatField()
    rx_mhz = models.FloatField()
    # Each end of a one-way link does only one of these.
    transmits = models.BooleanField(default=True)
    receives = models.BooleanField(default=True)
    bandwidth_mhz = models.FloatField(null=True, blank=True)
    polarisation = models.CharField(max_length=2, choices=Polarisation, blank=True)
    # An earth station listens across its bandwidth, and has no azimuth if it tracks.
    is_earth_station = models.BooleanField(default=False)
    elevation_deg = models.FloatField(null=True, blank=True)
    noise_k = models.FloatField(null=True, blank=True)

    class Meta:
        indexes = [models.Index(fields=["lat", "lon"], name="terminal_position")]
        triggers = renewing(VersionToken.Subject.REGISTER, _SQUARES + "{rows}")

    def __str__(self) -> str:
        return f"{self.name} {self.tx_mhz:g} MHz"
