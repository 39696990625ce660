from django.db import models
from django.utils.translation import gettext_lazy as _


class Polarisation(models.TextChoices):
    H = "H", _("Horizontal")
    V = "V", _("Vertical")
    HV = "HV", _("Both polarisations")
