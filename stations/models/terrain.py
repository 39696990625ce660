import uuid
from typing import Self

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from radio.elevation.sheets import Footprint


def _own_folder(_row: models.Model, file_name: str) -> str:
    # The path is also the tile's version, so a replacement must never reuse it.
    return f"terrain/{uuid.uuid4().hex}/{file_name}"


class TerrainTile(models.Model):
    """An uploaded SRTM tile. It is used in preference to one in the terrain folder."""

    name = models.CharField(_("tile"), max_length=7, unique=True)
    file = models.FileField(_("file"), upload_to=_own_folder)
    arc_seconds = models.PositiveSmallIntegerField(_("resolution (″)"))
    void_cells = models.PositiveIntegerField(_("void cells"))
    uploaded_at = models.DateTimeField(_("uploaded at"), auto_now=True)
    uploaded_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("uploaded by")
    )

    class Meta:
        verbose_name = _("terrain tile")
        verbose_name_plural = _("terrain tiles")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class TerrainSheet(models.Model):
    """An uploaded GeoTIFF. It may cover part of a degree square, or several."""

    name = models.CharField(_("file"), max_length=255, unique=True)
    file = models.FileField(_("file"), upload_to=_own_folder)
    # The figures of a `Footprint`, so that no page has to open the file.
    footprint = models.JSONField()
    uploaded_at = models.DateTimeField(_("uploaded at"), auto_now=True)
    uploaded_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("uploaded by")
    )

    class Meta:
        verbose_name = _("GeoTIFF sheet")
        verbose_name_plural = _("GeoTIFF sheets")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    @property
    def squares(self) -> list[str]:
        return sorted(Footprint(**self.footprint).squares)


class TerrainSourceChoice(models.Model):
    """Where the authority chose to fetch terrain from. The latest row stands."""

    source = models.CharField(max_length=200, blank=True)  # as `VISADA_TERRAIN_SOURCE` takes it
    chosen_at = models.DateTimeField(auto_now_add=True)
    chosen_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return self.source


class FetchedTileQuerySet(models.QuerySet["FetchedTile"]):
    def waiting(self) -> Self:
        return self.filter(state=FetchedTile.State.WAITING)

    def due(self) -> Self:
        return self.waiting().filter(next_attempt_at__lte=timezone.now())

    def unsuccessful(self) -> Self:
        return self.filter(state__in=[FetchedTile.State.ABSENT, FetchedTile.State.FAILED])


class FetchedTile(models.Model):
    """A degree square that was asked of the terrain source, and what came of it."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        HELD = "held", _("Held")
        SEA = "sea", _("Open sea")
        ABSENT = "absent", _("Not at the source")
        FAILED = "failed", _("Failed")

    class Cause(models.TextChoices):
        NO_ANSWER = "no-answer", _("The source does not answer.")
        CERTIFICATE = "certificate", _("The source's certificate could not be verified.")
        BUSY = "busy", _("The source is out of order or too busy.")
        REFUSED = "refused", _("The source refused the request, or sent it elsewhere.")
        NOT_FOUND = "not-found", _("The source does not have this square, though it has land.")
        CUT_SHORT = "cut-short", _("The download was cut short.")
        TOO_SLOW = "too-slow", _("The download took too long.")
        TOO_LARGE = "too-large", _("The file is far larger than a tile.")
        DAMAGED = "damaged", _("The file is damaged, or is not a GeoTIFF.")
        WRONG_SQUARE = "wrong-square", _("The file is for another place.")
        NOT_HEIGHTS = "not-heights", _("The file's values are not altitudes.")
        NOT_STORED = "not-stored", _("The tile could not be stored. The server's log says why.")

    name = models.CharField(max_length=7, unique=True)
    state = models.CharField(max_length=7, choices=State, default=State.WAITING)
    file = models.FileField(upload_to=_own_folder, blank=True)  # converted to SRTM's format
    for_study = models.BooleanField(default=False)  # Someone is waiting, so it goes first.
    asked_at = models.DateTimeField(default=timezone.now)
    attempts = models.PositiveSmallIntegerField(default=0)
    attempted_at = models.DateTimeField(null=True, blank=True)
    next_attempt_at = models.DateTimeField(default=timezone.now)
    cause = models.CharField(max_length=12, choices=Cause, blank=True)  # of the last failure
    http_status = models.PositiveSmallIntegerField(null=True, blank=True)

    objects = FetchedTileQuerySet.as_manager()

    class Meta:
        ordering = ["name"]
        constraints = [
            models.CheckConstraint(
                name="fetched_tile_has_file_when_held",
                condition=(models.Q(state="held") & ~models.Q(file=""))
                | (~models.Q(state="held") & models.Q(file="")),
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def explanation(self) -> str:
        if self.http_status:
            return f"{self.get_cause_display()} (HTTP {self.http_status})"
        return self.get_cause_display()


class TerrainAllowance(models.Model):
    """How many tiles a user's studies had fetched on the last day that they had any."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    day = models.DateField(default=timezone.localdate)
    tiles = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.day}: {self.tiles}"

    @property
    def left_today(self) -> int:
        used = self.tiles if self.day == timezone.localdate() else 0
        return max(settings.VISADA_TERRAIN_TILES_A_DAY - used, 0)
