import re
import uuid
from collections.abc import Iterable
from datetime import date
from typing import ClassVar, Self

from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from pydantic import TypeAdapter

from radio.antennas import Pattern
from stations import ranges
from stations.choices import AntennaClass, System
from stations.modes import Mode

_PATTERN: TypeAdapter[Pattern | None] = TypeAdapter(Pattern | None)
_MODES = TypeAdapter(tuple[Mode, ...])
MOST_SEARCH_LETTERS = 200


def certificate_path(_item: "CatalogueItem", file_name: str) -> str:
    """A folder for each, because object storage overwrites a file of the same name."""
    return f"certificates/{uuid.uuid4().hex}/{file_name}"


class CatalogueQuerySet(models.QuerySet):
    def accepted(self) -> Self:
        return self.filter(accepted=True)

    def homologated_on(self, day: date) -> Self:
        return self.exclude(homologation="").exclude(homologated_until__lt=day)

    def offered_to(self, operator_id: int | None) -> Self:
        """Accepted models, and those that this operator has proposed."""
        if operator_id is None:
            return self.accepted()
        return self.filter(models.Q(accepted=True) | models.Q(proposed_by=operator_id))

    def without_patterns(self) -> Self:
        """Antennas for a list: a pattern is large, so `has_pattern` stands in for it."""
        return self.defer("pattern").annotate(has_pattern=models.Q(pattern__isnull=False))

    def matching(self, search: str) -> Self:
        """Models with each word in their maker, name or homologation, or as their diameter."""
        found = self
        for word in search.replace("\0", "")[:MOST_SEARCH_LETTERS].split():
            has_word = models.Q(manufacturer__mentions=word) | models.Q(model__mentions=word)
            digits = word.replace("-", "")
            if re.fullmatch(r"[0-9]{5,12}", digits):
                has_word |= models.Q(homologation__contains=digits)
            if self.model is Antenna and re.fullmatch(r"[0-9][.,][0-9]{1,2}m?", word):
                has_word |= models.Q(diameter_m=float(word.rstrip("m").replace(",", ".")))
            found = found.filter(has_word)
        return found


class CatalogueItem(models.Model):
    manufacturer = models.CharField(_("manufacturer"), max_length=100)
    model = models.CharField(_("model"), max_length=100)
    homologation = models.CharField(
        _("homologation number"),
        max_length=12,
        blank=True,
        validators=[RegexValidator(r"\A[0-9]{12}\Z")],
    )
    homologated_until = models.DateField(
        _("homologation valid until"),
        null=True,
        blank=True,
        help_text=_("Leave empty if the certificate has no end date."),
    )
    certificate = models.FileField(
        _("certificate"), upload_to=certificate_path, max_length=255, blank=True
    )
    accepted = models.BooleanField(_("accepted"), default=True)
    proposed_by = models.ForeignKey(
        "accounts.Operator",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("proposed by"),
    )

    objects = CatalogueQuerySet.as_manager()

    class Meta:
        abstract = True
        ordering = ["manufacturer", "model"]
        constraints: ClassVar[list[models.BaseConstraint]] = [
            models.UniqueConstraint(
                name="%(class)s_listed_once",
                fields=["manufacturer", "model"],
                condition=models.Q(accepted=True),
                violation_error_message=_("This model is already in the catalogue."),
            ),
            models.CheckConstraint(
                name="%(class)s_homologation_digits",
                condition=models.Q(homologation__regex=r"^([0-9]{12})?$"),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.manufacturer} {self.model}"

    @property
    def homologation_display(self) -> str:
        digits = self.homologation
        return digits and f"{digits[:5]}-{digits[5:7]}-{digits[7:]}"

    def is_homologated_on(self, day: date) -> bool:
        return bool(self.homologation) and day <= (self.homologated_until or day)


class Antenna(CatalogueItem):
    gain_dbi = models.FloatField(_("gain (dBi)"), validators=ranges.GAIN_DBI.validators)
    diameter_m = models.FloatField(
        _("diameter (m)"), null=True, blank=True, validators=ranges.DIAMETER_M.validators
    )
    beamwidth_deg = models.FloatField(
        _("horizontal beamwidth (°)"),
        null=True,
        blank=True,
        validators=ranges.BEAMWIDTH_DEG.validators,
    )
    antenna_class = models.PositiveSmallIntegerField(
        _("ETSI class"), null=True, blank=True, choices=AntennaClass
    )
    front_to_back_db = models.FloatField(
        _("front-to-back ratio (dB)"),
        null=True,
        blank=True,
        validators=ranges.FRONT_TO_BACK_DB.validators,
    )
    directional = models.BooleanField(_("directional"), default=True)
    pattern = models.JSONField(_("pattern envelope"), null=True, blank=True, editable=False)

    class Meta(CatalogueItem.Meta):
        verbose_name = _("antenna")
        verbose_name_plural = _("antennas")
        constraints = CatalogueItem.Meta.constraints + ranges.in_range(
            gain_dbi=ranges.GAIN_DBI,
            diameter_m=ranges.DIAMETER_M,
            beamwidth_deg=ranges.BEAMWIDTH_DEG,
            antenna_class=ranges.ANTENNA_CLASS,
            front_to_back_db=ranges.FRONT_TO_BACK_DB,
        )

    @property
    def envelope(self) -> Pattern | None:
        return _PATTERN.validate_python(self.pattern)

    @envelope.setter
    def envelope(self, pattern: Pattern | None) -> None:
        self.pattern = _PATTERN.dump_python(pattern, mode="json")


class Radio(CatalogueItem):
    """A radio with no table of `modes` has one mode, which is its own columns."""

    system = models.CharField(_("system"), max_length=7, choices=System)
    bandwidth_mhz = models.FloatField(
        _("bandwidth (MHz)"), validators=ranges.BANDWIDTH_MHZ.validators
    )
    min_power_dbm = models.FloatField(
        _("least power (dBm)"), validators=ranges.POWER_DBM.validators
    )
    max_power_dbm = models.FloatField(
        _("greatest power (dBm)"), validators=ranges.POWER_DBM.validators
    )
    threshold_dbm = models.FloatField(
        _("receiver threshold (dBm)"), validators=ranges.THRESHOLD_DBM.validators
    )
    duplex_mhz = models.PositiveSmallIntegerField(_("duplex spacing (MHz)"), default=530)
    capacity_mbps = models.FloatField(_("capacity (Mbit/s)"), null=True, blank=True)
    voice_channels = models.PositiveSmallIntegerField(_("voice channels"), null=True, blank=True)
    modes_json = models.JSONField(_("modes"), default=list, blank=True, editable=False)

    class Meta(CatalogueItem.Meta):
        verbose_name = _("radio")
        verbose_name_plural = _("radios")
        constraints = [
            *CatalogueItem.Meta.constraints,
            *ranges.in_range(
                bandwidth_mhz=ranges.BANDWIDTH_MHZ,
                min_power_dbm=ranges.POWER_DBM,
                max_power_dbm=ranges.POWER_DBM,
                threshold_dbm=ranges.THRESHOLD_DBM,
            ),
            models.CheckConstraint(
                name="radio_powers_in_order",
                condition=models.Q(min_power_dbm__lte=models.F("max_power_dbm")),
                violation_error_message=_("The least power is above the greatest."),
            ),
        ]

    @property
    def bandwidths_mhz(self) -> list[float]:
        return sorted({mode.bandwidth_mhz for mode in self.modes}) or [self.bandwidth_mhz]

    @property
    def modes(self) -> tuple[Mode, ...]:
        return _MODES.validate_python(self.modes_json)

    @modes.setter
    def modes(self, modes: Iterable[Mode]) -> None:
        """The columns then give the top mode's figures, and the greatest power of any mode."""
        ordered = tuple(sorted(modes, key=lambda mode: mode.order))
        self.modes_json = _MODES.dump_python(ordered, mode="json")
        if ordered:
            top = ordered[-1]
            self.bandwidth_mhz = top.bandwidth_mhz
            self.capacity_mbps = top.capacity_mbps
            self.threshold_dbm = top.threshold_dbm
            self.max_power_dbm = max(mode.max_power_dbm for mode in ordered)
