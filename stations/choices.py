from django.db import models
from django.utils.translation import gettext_lazy as _


class Side(models.TextChoices):
    A = "a", "A"
    B = "b", "B"

    @property
    def other(self) -> "Side":
        return Side.B if self == Side.A else Side.A


class System(models.TextChoices):
    ANALOG = "analog", _("Analog")
    DIGITAL = "digital", _("Digital")


class Service(models.TextChoices):
    PUBLIC_CORRESPONDENCE = "public-correspondence", _("Public correspondence")
    PRIVATE = "private", _("Private network")
    BROADCAST = "broadcast", _("Broadcast auxiliary")
    OTHER = "other", _("Another service")

    @property
    def with_trade_names(self) -> str:
        """The norm's term, and the abbreviations by which licensees know their service."""
        names = {Service.PUBLIC_CORRESPONDENCE: " (SCM, STFC, SMP)", Service.PRIVATE: " (SLP)"}
        return f"{self.label}{names.get(self, '')}"


class AntennaClass(models.IntegerChoices):
    """The radiation envelopes of ETSI EN 302 217-4. A higher class has lower side lobes."""

    CLASS_2 = 2, _("Class 2")
    CLASS_3 = 3, _("Class 3")
    CLASS_4 = 4, _("Class 4")
