"""An audit's two tables: filtered, on the map, and as a spreadsheet."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from channels.models import Audit, AuditConflict, AuditedReceiver
from channels.models.audits import AuditedEnd
from channels.pictures import maps
from channels.study.results import Doubt
from stations.spelling import figure

MOST_ON_THE_MAP = 500


class AuditFilter(forms.Form):
    search = forms.CharField(label=_("Link, holder or station"), required=False, max_length=200)
    imported_from = forms.ChoiceField(label=_("Brought in by"), required=False)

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

    def importing(self) -> Q:
        file = self.cleaned_data.get("imported_from")
        return Q(imported_from=file) if file else Q()


class Receivers:
    name = "receivers"
    most_on_the_map = MOST_ON_THE_MAP
    headers = [
        *(_("Link"), _("Holder"), _("Station"), _("Latitude"), _("Longitude")),
        *(_("Receives (MHz)"), _("Polarisation"), _("Total I/N (dB)"), _("Degradation (dB)")),
        _("Provisional"),
        _("Rests on"),
    ]

    def __init__(self, audit: Audit, form: AuditFilter) -> None:
        self.limit_db = audit.limit_db
        self.rows: QuerySet[AuditedReceiver] = audit.receivers.filter(form.naming())
        if importing := form.importing():
            self.rows = self.rows.filter(
                pk__in=audit.conflicts.filter(importing).values("receiver")
            )

    def features(self) -> list[maps.Feature]:
        """The worst come last, to be drawn on top."""
        return [
            maps.site(
                (row.lat, row.lon),
                "conflict" if row.i_n_db is not None and row.i_n_db > self.limit_db else "licensed",
                f"{row}: {figure(row.degradation_db, 1)} dB",
                row.link_url,
            )
            for row in reversed(self.rows[:MOST_ON_THE_MAP])
        ]

    def cells(self) -> Iterator[tuple[Any, ...]]:
        for row in self.rows.iterator():
            levels = row.i_n_db, round(row.degradation_db, 2)
            rests_on = ", ".join(str(Doubt(each).label) for each in row.rests_on or ())
            place = row.lat, row.lon, row.rx_mhz, row.polarisation
            yield *_names(row), *place, *levels, _yes_or_no(row.provisional), rests_on


class Conflicts:
    name = "conflicts"
    most_on_the_map = MOST_ON_THE_MAP
    headers = [
        *(_("Receiver"), _("Holder"), _("Station"), _("Receives (MHz)")),
        *(_("Transmitter"), _("Holder"), _("Station"), _("Distance (km)"), _("I/N (dB)")),
        *(_("Brought in by"), _("Provisional")),
    ]

    def __init__(self, audit: Audit, form: AuditFilter) -> None:
        chosen = audit.conflicts.filter(form.naming() | form.naming("receiver__"), form.importing())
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
            victims.append(maps.site(victim, "conflict", str(receiver), receiver.link_url))
        return features + victims

    def cells(self) -> Iterator[tuple[Any, ...]]:
        for row in self.rows.iterator():
            ends = *_names(row.receiver), row.receiver.rx_mhz, *_names(row)
            figures = round(row.distance_km, 2), row.i_n_db
            yield *ends, *figures, row.imported_from, _yes_or_no(row.provisional)


TABLES: dict[str, type[Receivers | Conflicts]] = {
    Receivers.name: Receivers,
    Conflicts.name: Conflicts,
}


def _names(end: AuditedEnd) -> tuple[str, str, str]:
    return end.reference, end.holder, end.name


def _yes_or_no(value: bool) -> str:
    return str(_("Yes") if value else _("No"))
