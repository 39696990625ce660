from datetime import date, datetime, time, timedelta
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from stations import ranges
from stations.choices import AntennaClass, Service, Side
from stations.models.catalogue import Antenna
from stations.models.stations import Site, Station

_MOST_LISTED = 1000


class Link(models.Model):
    """A link's identity. What it is licensed to be, at any time, is one of its versions."""

    class Source(models.TextChoices):
        TABLE = "table", _("Link table")
        MOSAICO = "mosaico", _("ANATEL export")
        PROJECT = "project", _("Project")

    reference = models.CharField(_("reference"), max_length=100, unique=True)
    holder = models.CharField(_("holder"), max_length=200, db_index=True)
    fistel = models.CharField(_("Fistel number"), max_length=11, blank=True, db_index=True)
    operator = models.ForeignKey(
        "accounts.Operator",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="links",
        verbose_name=_("operator"),
    )
    # What wrote it last. Once that is a project, imports leave the link alone.
    source = models.CharField(_("source"), max_length=7, choices=Source)

    class Meta:
        verbose_name = _("link")
        verbose_name_plural = _("links")

    def __str__(self) -> str:
        return self.reference

    def get_absolute_url(self) -> str:
        return reverse("channels:link", args=[self.pk])


class LinkVersionQuerySet(models.QuerySet["LinkVersion"]):
    def current(self) -> Self:
        return self.filter(valid_to=None)

    def on(self, day: date) -> Self:
        """The register as it stood at the close of that day."""
        close = timezone.make_aware(datetime.combine(day + timedelta(days=1), time.min))
        return self.filter(valid_from__lt=close).exclude(valid_to__lt=close)

    def mentioning(self, text: str) -> Self:
        """In the link's reference, holder or Fistel number, or in the name of an end."""
        about = models.Q(reference__icontains=text) | models.Q(fistel__contains=text)
        links = Link.objects.filter(about | models.Q(holder__mentions=text))
        ends = LinkEnd.objects.filter(name__mentions=text).order_by().values_list("version")
        found = LinkVersion.objects.filter(link__in=links).values_list("pk").union(ends, all=True)
        # A few are listed, which spares a list's count and its page a pass each over every name.
        few = [pk for (pk,) in found[:_MOST_LISTED]]
        return self.filter(pk__in=few if len(few) < _MOST_LISTED else found)

    def last_of_each_link(self) -> Self:
        link, number = models.OuterRef("link"), models.OuterRef("number")
        return self.filter(~models.Exists(LinkVersion.objects.filter(link=link, number__gt=number)))

    def with_design(self) -> Self:
        return self.select_related("link").prefetch_related("ends", "assignments")


class LinkVersion(models.Model):
    link = models.ForeignKey(Link, models.PROTECT, related_name="versions", db_index=False)
    number = models.PositiveIntegerField(_("version"))
    valid_from = models.DateTimeField(_("in force from"))
    valid_to = models.DateTimeField(_("in force until"), null=True, blank=True)
    licence_ends_on = models.DateField(_("licence ends on"), null=True, blank=True)
    service = models.CharField(_("service"), max_length=21, choices=Service, blank=True)
    obstacles_json = models.TextField(blank=True, editable=False)  # empty if there is none

    objects = LinkVersionQuerySet.as_manager()

    class Meta:
        verbose_name = _("link version")
        verbose_name_plural = _("link versions")
        constraints = [
            models.UniqueConstraint(name="link_version_number", fields=["link", "number"]),
            models.UniqueConstraint(
                name="one_current_version", fields=["link"], condition=models.Q(valid_to=None)
            ),
            models.CheckConstraint(
                name="link_version_ends_after_it_starts",
                condition=models.Q(valid_to__gte=models.F("valid_from")),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.link} v{self.number}"


class LinkEnd(Site):
    """An end as it was in one version. A link whose far end is unknown has only side A."""

    version = models.ForeignKey(LinkVersion, models.CASCADE, related_name="ends", db_index=False)
    side = models.CharField(max_length=1, choices=Side)
    station = models.ForeignKey(Station, models.PROTECT, related_name="ends")
    antenna = models.ForeignKey(Antenna, models.PROTECT, null=True, blank=True, related_name="+")
    height_m = models.FloatField(_("antenna height (m)"), null=True, blank=True)
    gain_dbi = models.FloatField(_("gain (dBi)"), null=True, blank=True)
    loss_db = models.FloatField(_("line loss (dB)"), null=True, blank=True)
    azimuth_deg = models.FloatField(_("declared azimuth (°)"), null=True, blank=True)
    antenna_class = models.PositiveSmallIntegerField(
        _("ETSI class"), null=True, blank=True, choices=AntennaClass
    )
    front_to_back_db = models.FloatField(
        _("front-to-back ratio (dB)"),
        null=True,
        blank=True,
        validators=ranges.FRONT_TO_BACK_DB.validators,
    )
    municipality = models.CharField(_("municipality"), max_length=100, blank=True)
    municipality_code = models.CharField(_("IBGE code"), max_length=7, blank=True)
    antenna_homologation = models.CharField(_("antenna's homologation"), max_length=100, blank=True)
    radio_homologation = models.CharField(_("radio's homologation"), max_length=100, blank=True)

    class Meta(Site.Meta):
        ordering = ["side"]
        constraints = [
            *Site.Meta.constraints,
            *ranges.in_range(
                height_m=ranges.HEIGHT_M,
                gain_dbi=ranges.GAIN_DBI,
                loss_db=ranges.LOSS_DB,
                azimuth_deg=ranges.AZIMUTH_DEG,
                antenna_class=ranges.ANTENNA_CLASS,
                front_to_back_db=ranges.FRONT_TO_BACK_DB,
            ),
            models.UniqueConstraint(name="one_end_a_side", fields=["version", "side"]),
        ]
