from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from channels.choices import Polarisation
from channels.models.append_only import append_only
from stations import ranges
from stations.choices import Side, System
from stations.models import Link, LinkVersion, Radio


class Assignment(models.Model):
    """One channel pair of one version of a link: a `Carrier` and its `Equipment`."""

    version = models.ForeignKey(LinkVersion, models.CASCADE, related_name="assignments")

    a_tx_mhz = models.FloatField(_("A transmits (MHz)"))
    b_tx_mhz = models.FloatField(_("B transmits (MHz)"))
    polarisation = models.CharField(
        _("polarisation"), max_length=2, choices=Polarisation, blank=True
    )
    auxiliary = models.BooleanField(default=False)
    one_way_from = models.CharField(max_length=1, choices=Side, blank=True)

    system = models.CharField(_("system"), max_length=7, choices=System, blank=True)
    radio = models.ForeignKey(Radio, models.PROTECT, null=True, blank=True, related_name="+")
    bandwidth_mhz = models.FloatField(_("bandwidth (MHz)"), null=True, blank=True)
    a_power_dbm = models.FloatField(null=True, blank=True)
    b_power_dbm = models.FloatField(null=True, blank=True)
    voice_channels = models.PositiveIntegerField(null=True, blank=True)
    television = models.BooleanField(default=False)
    deviation_khz = models.FloatField(null=True, blank=True)
    capacity_mbps = models.FloatField(null=True, blank=True)
    duplex_mhz = models.FloatField(null=True, blank=True)
    uses_auxiliary = models.BooleanField(default=False)
    auxiliary_bandwidth_mhz = models.FloatField(null=True, blank=True)
    availability_percent = models.FloatField(null=True, blank=True)

    class Meta:
        verbose_name = _("assignment")
        verbose_name_plural = _("assignments")
        ordering = ["pk"]
        constraints = ranges.in_range(
            a_tx_mhz=ranges.FREQUENCY_MHZ,
            b_tx_mhz=ranges.FREQUENCY_MHZ,
            bandwidth_mhz=ranges.BANDWIDTH_MHZ,
            auxiliary_bandwidth_mhz=ranges.BANDWIDTH_MHZ,
            a_power_dbm=ranges.POWER_DBM,
            b_power_dbm=ranges.POWER_DBM,
        )

    def __str__(self) -> str:
        return f"{self.a_tx_mhz:g}/{self.b_tx_mhz:g} MHz {self.polarisation}".strip()


class RegisterEvent(models.Model):
    """Why a link's version began, or why its last one ended."""

    class Kind(models.TextChoices):
        IMPORTED = "imported", _("Imported")
        APPROVED = "approved", _("Licensed by a project")
        RENEWED = "renewed", _("Licence renewed")
        SURRENDERED = "surrendered", _("Given up by its holder")
        REVOKED = "revoked", _("Revoked")
        ANNULLED = "annulled", _("Approval annulled")
        MERGED = "merged", _("Became the far end of another link")

    link = models.ForeignKey(Link, models.PROTECT, related_name="events")
    # The version that this event started; none when it took the link out of the register.
    version = models.OneToOneField(
        LinkVersion, models.PROTECT, null=True, blank=True, related_name="event"
    )
    kind = models.CharField(_("event"), max_length=11, choices=Kind)
    at = models.DateTimeField(_("when"), default=timezone.now)
    actor = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    document = models.CharField(
        _("document"), max_length=255, blank=True, help_text=_("A protocol number or file name.")
    )
    reason = models.TextField(_("reason"), blank=True)

    class Meta:
        verbose_name = _("register event")
        verbose_name_plural = _("register events")
        ordering = ["pk"]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.link}: {self.get_kind_display()}"
