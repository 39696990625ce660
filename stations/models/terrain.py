import uuid

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _


def _own_folder(_tile: "TerrainTile", file_name: str) -> str:
    # The path is also the tile's version, so a replacement must never reuse it.
    return f"terrain/{uuid.uuid4().hex}/{file_name}"


class TerrainTile(models.Model):
    """An uploaded SRTM tile. It is used in preference to one in the terrain folder."""

    name = models.CharField(_("tile"), max_length=7, unique=True)
    file = models.FileField(_("file"), upload_to=_own_folder)
    arc_seconds = models.PositiveSmallIntegerField(_("resolution (″)"))
    void_cells = models.PositiveIntegerField(_("voids filled"))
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
