from typing import Any

import django_filters as filters
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from channels.models import Reservation
from projects.models import Project
from projects.reminders import ending_licences
from projects.workflow.states import OPEN, State
from stations.models import LinkVersion
from stations.models.links import LinkVersionQuerySet


def _search() -> Any:
    return filters.CharFilter(label=_("Search"), method="search", max_length=100)


class ProjectFilter(filters.FilterSet):
    q = _search()
    state = filters.ChoiceFilter(
        label=_("State"),
        choices=[("open", _("All open")), *State.choices],
        method="in_state",
        empty_label=_("Any"),
    )

    def search(self, rows: QuerySet[Project], name: str, text: str) -> QuerySet[Project]:
        return rows.filter(Q(title__mentions=text) | Q(protocol__contains=text))

    def in_state(self, rows: QuerySet[Project], name: str, state: str) -> QuerySet[Project]:
        if state == "open":
            return rows.filter(state__in=OPEN)
        return rows.filter(state=state)


class LinkFilter(filters.FilterSet):
    """Filters links by their last version: those in force, unless the ended ones are asked for."""

    q = _search()
    licence = filters.ChoiceFilter(
        label=_("Licence"),
        choices=[("ending", _("To renew")), ("ended", _("No longer in the register"))],
        empty_label=_("In force"),
        method="with_licence",
    )

    def filter_queryset(self, queryset: LinkVersionQuerySet) -> QuerySet[LinkVersion]:
        if self.form.cleaned_data.get("licence") == "ended":
            return super().filter_queryset(queryset.last_of_each_link().exclude(valid_to=None))
        return super().filter_queryset(queryset.current())

    def search(self, rows: LinkVersionQuerySet, name: str, text: str) -> QuerySet[LinkVersion]:
        return rows.mentioning(text)

    def with_licence(
        self, rows: QuerySet[LinkVersion], name: str, value: str
    ) -> QuerySet[LinkVersion]:
        if value == "ending":
            return rows.filter(pk__in=ending_licences())
        return rows  # "ended" is applied by `filter_queryset`


class ReservationFilter(filters.FilterSet):
    q = _search()
    state = filters.ChoiceFilter(
        label=_("State"), choices=Reservation.State.choices, method="in_state", empty_label=_("Any")
    )

    def search(self, rows: QuerySet[Reservation], name: str, text: str) -> QuerySet[Reservation]:
        return rows.filter(
            Q(reference__icontains=text)
            | Q(design_json__a__name__mentions=text)
            | Q(design_json__b__name__mentions=text)
        )

    def in_state(self, rows: QuerySet[Reservation], name: str, state: str) -> QuerySet[Reservation]:
        run_out = Q(state=Reservation.State.GRANTED, last_day__lt=timezone.localdate())
        if state == Reservation.State.EXPIRED:
            return rows.filter(run_out | Q(state=state))
        return rows.filter(state=state).exclude(run_out)
