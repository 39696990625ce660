from django.db import models
from django.utils.translation import gettext_lazy as _

from stations import ranges


class Site(models.Model):
    name = models.CharField(_("name"), max_length=200, blank=True)
    lat = models.FloatField(_("latitude"), validators=ranges.LATITUDE_DEG.validators)
    lon = models.FloatField(_("longitude"), validators=ranges.LONGITUDE_DEG.validators)
    ground_m = models.FloatField(
        _("ground altitude (m)"), null=True, blank=True, validators=ranges.GROUND_M.validators
    )

    class Meta:
        abstract = True
        constraints = ranges.in_range(
            lat=ranges.LATITUDE_DEG, lon=ranges.LONGITUDE_DEG, ground_m=ranges.GROUND_M
        )

    def __str__(self) -> str:
        return self.name or f"{self.lat:.5f}, {self.lon:.5f}"


class Station(Site):
    """One holder's site as it stands now. Two holders on one tower have a station each.

    A station is private to its operator: the public sees only the ends of licensed links.
    """

    holder = models.CharField(_("holder"), max_length=200)
    operator = models.ForeignKey(
        "accounts.Operator",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="stations",
        verbose_name=_("operator"),
    )
    # Made for a link's end, and not entered by its operator.
    from_register = models.BooleanField(default=False, editable=False)

    class Meta(Site.Meta):
        verbose_name = _("station")
        verbose_name_plural = _("stations")
        indexes = [models.Index(fields=["lat", "lon"], name="station_position")]
