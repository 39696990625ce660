from typing import Self

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from channels.choices import Polarisation
from channels.models.append_only import append_only
from channels.models.imports import RegisterImport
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


class RegisterEventQuerySet(models.QuerySet["RegisterEvent"]):
    def standing(self) -> Self:
        """Without what undone imports wrote, and without the events that undid it."""
        undone = RegisterImport.objects.undone_with(
            RegisterImport.Subject.LINKS, event_id=models.OuterRef("pk")
        )
        return self.exclude(kind=RegisterEvent.Kind.UNDONE).exclude(models.Exists(undone))

    def of_versions(self) -> Self:
        """Those that began or ended a version."""
        return self.exclude(kind__in=RegisterEvent.ACCOUNT_ONLY)

    def links_taken_out_by(self, *kinds: str) -> set[int]:
        """The ids of the links that are out of the register by an event of one of these kinds."""
        endings = self.of_versions().filter(version=None).order_by("pk")
        last_kinds = dict(endings.values_list("link", "kind"))
        link_ids = {link_id for link_id, kind in last_kinds.items() if kind in kinds}
        back = LinkVersion.objects.current().filter(link__in=link_ids)
        return link_ids.difference(back.values_list("link", flat=True))


class RegisterEvent(models.Model):
    """Why a link's version began, why its last one ended, or why it changed hands."""

    class Kind(models.TextChoices):
        IMPORTED = "imported", _("Imported")
        APPROVED = "approved", _("Licensed by a project")
        RENEWED = "renewed", _("Licence renewed")
        SURRENDERED = "surrendered", _("Given up by its holder")
        REVOKED = "revoked", _("Revoked")
        ANNULLED = "annulled", _("Approval annulled")
        MERGED = "merged", _("Became the far end of another link")
        UNDONE = "undone", _("Import undone")
        TRANSFERRED = "transferred", _("Transferred to another holder")
        GIVEN = "given", _("Given to its operator")
        TAKEN_BACK = "taken-back", _("Taken back from an operator")
        BY_FISTEL = "by-fistel", _("Given to the operator verified for its Fistel number")
        FISTEL_LOST = "fistel-lost", _("Taken back, as its operator's verification was withdrawn")

    # These change only which account has the link, and leave its version as it is.
    ACCOUNT_ONLY = (Kind.GIVEN, Kind.TAKEN_BACK, Kind.BY_FISTEL, Kind.FISTEL_LOST)

    link = models.ForeignKey(Link, models.PROTECT, related_name="events")
    # The version that this event started, if any.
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

    # What the link's own row said before a new version replaced it. Empty where not recorded.
    former_holder = models.CharField(max_length=200, blank=True)
    former_fistel = models.CharField(max_length=11, blank=True)
    former_source = models.CharField(max_length=7, choices=Link.Source, blank=True)
    # Set when a link that was already there changed hands.
    from_operator = models.ForeignKey(
        "accounts.Operator", models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    to_operator = models.ForeignKey(
        "accounts.Operator", models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )

    objects = RegisterEventQuerySet.as_manager()

    class Meta:
        verbose_name = _("register event")
        verbose_name_plural = _("register events")
        ordering = ["pk"]
        indexes = [
            models.Index(
                name="approval_of_project", fields=["document"], condition=models.Q(kind="approved")
            )
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.link}: {self.get_kind_display()}"
