"""An audit's two tables: filtered, on the map, and as a spreadsheet."""

from collections.abc import Iterable, Iterator
from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from channels.models import Audit, AuditConflict, AuditedReceiver
from channels.models.audits import AuditedEnd
from channels.pictures import maps
from channels.study.results import Doubt
from stations.spelling import figure

MOST_ON_THE_MAP = 500
_MARKS = {
    "new": (_("New since the last audit"), Q(is_new=True)),
    "not-waived": (pgettext_lazy("conflict", "Not waived"), Q(waived_in="")),
    "waived": (_("Waived conflicts"), ~Q(waived_in="")),
}


class AuditFilter(forms.Form):
    search = forms.CharField(label=_("Link, holder or station"), required=False, max_length=200)
    imported_from = forms.ChoiceField(label=_("Brought in by"), required=False)
    marked = forms.ChoiceField(
        label=pgettext_lazy("conflict", "Standing"),
        required=False,
        choices=[("", _("All")), *((key, label) for key, (label, _rule) in _MARKS.items())],
    )

    def __init__(self, audit: Audit, query: QueryDict) -> None:
        super().__init__(query)
        files = audit.conflicts.exclude(imported_from="").order_by("imported_from").distinct()
        self.fields["imported_from"].choices = [  # type: ignore[attr-defined]
            ("", _("Any origin")),
            *files.values_list("imported_from", "imported_from"),
        ]
        self.full_clean()

    def naming(self, prefix: str = "") -> Q:
        if not (text := self.cleaned_data.get("search")):
            return Q()
        names = (f"{prefix}{column}__mentions" for column in ("reference", "holder", "name"))
        return Q(*((name, text) for name in names), _connector=Q.OR)

    def of_conflicts(self) -> Q:
        """The chosen origin and mark."""
        condition = Q()
        if self.cleaned_data.get("imported_from"):
            condition &= Q(imported_from=self.cleaned_data["imported_from"])
        if self.cleaned_data.get("marked"):
            _label, marked = _MARKS[self.cleaned_data["marked"]]
            condition &= marked
        return condition


class Receivers:
    name = "receivers"
    most_on_the_map = MOST_ON_THE_MAP
    headers = [
        *(_("Link"), _("Holder"), _("Station"), _("Latitude"), _("Longitude")),
        *(_("Receives (MHz)"), _("Polarisation"), _("Total I/N (dB)"), _("Degradation (dB)")),
        _("Provisional"),
        _("Rests on"),
        _("Short-term I/N (dB)"),
        _("Margin (dB)"),
    ]

    def __init__(self, audit: Audit, form: AuditFilter) -> None:
        self.limit_db = audit.limit_db
        self.rows: QuerySet[AuditedReceiver] = audit.receivers.filter(form.naming())
        if form.of_conflicts():
            conflicts = audit.conflicts.filter(form.of_conflicts())
            self.rows = self.rows.filter(pk__in=conflicts.values("receiver"))

    def features(self) -> list[maps.Feature]:
        """The worst come last, to be drawn on top."""
        return [
            maps.site(
                (row.lat, row.lon),
                "conflict" if row.is_over(self.limit_db) else "licensed",
                _map_label(row),
                row.link_url,
                is_earth_station=row.is_earth_station,
            )
            for row in reversed(self.rows[:MOST_ON_THE_MAP])
        ]

    def cells(self, rows: Iterable[AuditedReceiver]) -> Iterator[tuple[Any, ...]]:
        for row in rows:
            degradation_db = None if row.is_earth_station else round(row.degradation_db, 2)
            levels = row.i_n_db, degradation_db
            rests_on = ", ".join(str(Doubt(each).label) for each in row.rests_on or ())
            place = row.lat, row.lon, row.rx_mhz, row.polarisation
            doubts = _yes_or_no(row.provisional), rests_on
            yield *_names(row), *place, *levels, *doubts, row.short_term_i_n_db, row.margin_db


class Conflicts:
    name = "conflicts"
    most_on_the_map = MOST_ON_THE_MAP
    headers = [
        *(_("Receiver"), _("Holder"), _("Station"), _("Receives (MHz)")),
        *(_("Transmitter"), _("Holder"), _("Station"), _("Distance (km)"), _("I/N (dB)")),
        *(_("Brought in by"), _("Provisional"), _("Waived in"), _("New since the last audit")),
    ]

    def __init__(self, audit: Audit, form: AuditFilter) -> None:
        named = form.naming() | form.naming("receiver__")
        chosen = audit.conflicts.filter(named, form.of_conflicts())
        self.rows: QuerySet[AuditConflict] = chosen.select_related("receiver")

    def features(self) -> list[maps.Feature]:
        features, victims = [], []
        for row in self.rows[:MOST_ON_THE_MAP]:
            receiver = row.receiver
            source, victim = (row.lat, row.lon), (receiver.lat, receiver.lon)
            label = f"{row.reference} → {receiver.reference}: {figure(row.i_n_db, 1)} dB"
            features += [
                maps.line(source, victim, "path", label),
                maps.site(source, "licensed", str(row), row.link_url),
            ]
            victims.append(
                maps.site(
                    victim,
                    "conflict",
                    str(receiver),
                    receiver.link_url,
                    is_earth_station=receiver.is_earth_station,
                )
            )
        return features + victims

    def cells(self, rows: Iterable[AuditConflict]) -> Iterator[tuple[Any, ...]]:
        for row in rows:
            ends = *_names(row.receiver), row.receiver.rx_mhz, *_names(row)
            figures = round(row.distance_km, 2), row.i_n_db
            marks = _yes_or_no(row.provisional), row.waived_in, _yes_or_no(row.is_new)
            yield *ends, *figures, row.imported_from, *marks


TABLES: dict[str, type[Receivers | Conflicts]] = {
    Receivers.name: Receivers,
    Conflicts.name: Conflicts,
}


def _map_label(receiver: AuditedReceiver) -> str:
    if not receiver.is_earth_station:
        return f"{receiver}: {figure(receiver.degradation_db, 1)} dB"
    if receiver.i_n_db is None:
        return str(receiver)
    return f"{receiver}: I/N {figure(receiver.i_n_db, 1)} dB"


def _names(end: AuditedEnd) -> tuple[str, str, str]:
    return end.reference, end.holder, end.name


def _yes_or_no(value: bool) -> str:
    return str(_("Yes") if value else _("No"))
