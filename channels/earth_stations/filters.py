"""The public register's search, applied to its earth stations."""

from typing import Any

from django.db.models import Q
from django.db.models.functions import Coalesce
from django.db.models.lookups import GreaterThanOrEqual, LessThanOrEqual
from django.utils.translation import gettext as _

from channels.models import EarthStationVersion
from channels.register.filters import RegisterFilter, near_town
from radio import band
from stations.gazetteer import towns_named


class EarthStationFilter(RegisterFilter):
    def __init__(self, data: Any = None) -> None:
        super().__init__(data, queryset=EarthStationVersion.objects.for_lists())
        self.filters["q"].label = _("Reference, holder, name or town")
        self.filters["frequency_mhz"].label = _("Receives (MHz)")

    def search(self, versions: Any, name: str, text: str) -> Any:
        """The stations that mention the text and, if it names a town, those near it."""
        found = Q(pk__in=versions.mentioning(text).values("pk"))
        for town in towns_named(text):
            found |= near_town(town)
        return versions.filter(found)

    def has_carrier(self, versions: Any, name: str, value: str) -> Any:
        """Whoever asks for a system or a polarisation is looking for links."""
        return versions.none()

    def occupies(self, versions: Any, name: str, frequency_mhz: float) -> Any:
        return versions.filter(
            LessThanOrEqual(Coalesce("low_mhz", float(band.LOW_MHZ)), frequency_mhz),
            GreaterThanOrEqual(Coalesce("high_mhz", float(band.HIGH_MHZ)), frequency_mhz),
        )
