from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class Polarisation(models.TextChoices):
    H = "H", _("Horizontal")
    V = "V", _("Vertical")
    HV = "HV", _("Both polarisations")


class Arrangement(models.TextChoices):
    MAIN = "main", pgettext_lazy("arrangement", "Main")
    INTERLEAVED = "interleaved", pgettext_lazy("arrangement", "Interleaved")
    DIGITAL = "digital", pgettext_lazy("arrangement", "Digital")


class ObstacleKind(models.TextChoices):
    TREES = "trees", _("Trees")
    BUILDING = "building", _("Building")
