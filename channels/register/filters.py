import math
from datetime import date
from typing import Any

import django_filters
from django import forms
from django.db.models import Exists, F, OuterRef, Q
from django.db.models.functions import Abs, Coalesce
from django.db.models.lookups import LessThanOrEqual
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from channels.choices import Polarisation
from channels.models import Assignment
from stations import ranges
from stations.choices import System
from stations.fields import DateField, NumberField
from stations.gazetteer import Town, towns_named
from stations.models import LinkEnd, LinkVersion
from stations.models.links import LinkVersionQuerySet

UNKNOWN_BANDWIDTH_MHZ = 40.0
NEAR_A_TOWN_KM = 25
_KM_A_DEGREE = 111.2


class FrequencyFilter(django_filters.Filter):
    field_class = NumberField


class DayFilter(django_filters.Filter):
    field_class = DateField


class RegisterFilter(django_filters.FilterSet):
    """The register now, or as it stood on a date. A filter that is not valid finds nothing."""

    q = django_filters.CharFilter(
        label=_("Reference, holder, station or town"),
        method="search",
        max_length=200,
        widget=forms.SearchInput,
    )
    frequency_mhz = FrequencyFilter(
        label=_("Occupies (MHz)"), method="occupies", allowed=ranges.FREQUENCY_MHZ
    )
    system = django_filters.ChoiceFilter(
        label=_("System"), choices=System.choices, method="has_carrier", empty_label=_("Any")
    )
    polarisation = django_filters.ChoiceFilter(
        label=_("Polarisation"),
        choices=Polarisation.choices,
        method="has_carrier",
        empty_label=_("Any"),
    )
    on = DayFilter(label=_("As it stood on"), method="stood_on")

    def __init__(self, data: Any = None, **kwargs: Any) -> None:
        kwargs.setdefault("queryset", LinkVersion.objects.order_by("link__reference"))
        super().__init__(data or {}, **kwargs)

    def filter_queryset(self, queryset: LinkVersionQuerySet) -> LinkVersionQuerySet:
        if not self.is_valid():
            return queryset.none()
        if not self.form.cleaned_data["on"]:
            queryset = queryset.current()
        return super().filter_queryset(queryset)

    def stood_on(self, versions: LinkVersionQuerySet, name: str, day: date) -> LinkVersionQuerySet:
        return versions.on(min(day, timezone.localdate()))

    def search(self, versions: LinkVersionQuerySet, name: str, text: str) -> LinkVersionQuerySet:
        """The links that mention the text and, if it names a town, those with an end near it."""
        mentioning = versions.mentioning(text)
        near_a_town = Q()
        for town in towns_named(text):
            near_a_town |= near_town(town)
        if not near_a_town:
            return mentioning
        ends = LinkEnd.objects.filter(near_a_town)
        return versions.filter(Q(pk__in=mentioning.values("pk")) | Q(pk__in=ends.values("version")))

    def has_carrier(
        self, versions: LinkVersionQuerySet, name: str, value: str
    ) -> LinkVersionQuerySet:
        carriers = Assignment.objects.filter(version=OuterRef("pk"), **{name: value})
        return versions.filter(Exists(carriers))

    def occupies(
        self, versions: LinkVersionQuerySet, name: str, frequency_mhz: float
    ) -> LinkVersionQuerySet:
        half_width_mhz = Coalesce("bandwidth_mhz", UNKNOWN_BANDWIDTH_MHZ) / 2
        from_a, from_b = (
            Q(LessThanOrEqual(Abs(F(column) - frequency_mhz), half_width_mhz))
            for column in ("a_tx_mhz", "b_tx_mhz")
        )
        carriers = Assignment.objects.filter(from_a | from_b, version=OuterRef("pk"))
        return versions.filter(Exists(carriers))


def near_town(town: Town) -> Q:
    """The sites within `NEAR_A_TOWN_KM` of a town's seat."""
    north_km = (F("lat") - town.lat) * _KM_A_DEGREE
    east_km = (F("lon") - town.lon) * _KM_A_DEGREE * math.cos(math.radians(town.lat))
    return Q(LessThanOrEqual(north_km * north_km + east_km * east_km, NEAR_A_TOWN_KM**2))
